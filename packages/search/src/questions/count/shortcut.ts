import type { Shortcut } from '../../core/question.ts';
import type { CommonResult } from '../../core/result.ts';
import { SmallSearch } from '../../kernels/small/small-search.ts';
import type { CountTotals } from './index.ts';

/** Counts the cycles of a small graph, up to a limit. */
export function countShortcut(
  opening: CommonResult,
  isBrief: boolean,
  limit = Infinity,
): Shortcut<CountTotals> {
  const search = new SmallSearch();
  const demand = { limit, keep: [], avoid: [] };
  const work = { nodes: 0, rotations: 0, tasks: 0, ms: 0 };
  const counted = { ...opening, status: 'counted' as const, solvedBy: 'small-graph', cycles: 0, ...work };
  const stopped = { ...opening, status: 'stopped' as const, ...work, partial: { cycles: limit } };
  return (cursor) => {
    const graph = cursor.smallGraph();
    if (!graph) return undefined;
    search.begin(graph);
    if (!search.run(demand)) return undefined;
    const { cycles, nodes } = search.findings;
    // Only the plan can say why a graph has no cycle.
    if (cycles === 0 && !isBrief) return undefined;
    const result = cycles < limit ? counted : stopped;
    counted.cycles = cycles;
    result.n = graph.n;
    result.nodes = nodes;
    return result;
  };
}
