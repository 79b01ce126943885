import type { Question, Shortcut } from '../../core/question.ts';
import type { CommonResult } from '../../core/result.ts';
import { SmallSearch } from '../../kernels/small/small-search.ts';
import { smallDemand } from '../common/small-demand.ts';

/** Finds a cycle or a path in a small graph. It uses no masks, so what it shows depends on that graph alone. */
export function findShortcut(question: Question, opening: CommonResult): Shortcut {
  const search = new SmallSearch();
  const demandAt = smallDemand(question, 1);
  const work = { nodes: 0, rotations: 0, tasks: 0, ms: 0 };
  const result: CommonResult = { ...opening, status: 'found', solvedBy: 'small-graph', ...work };
  return (cursor) => {
    if (!search.take(cursor)) return undefined;
    // graph6 has neither labels nor a cycle of its own.
    const instance = cursor.chunk.format === 'graph6' ? undefined : cursor.instance();
    // The plan gives the input's own cycle, and only the plan can say why a graph has none.
    if (instance?.c0 || !search.run(demandAt(cursor)) || search.cycles === 0) return undefined;
    const { n, cycle } = search;
    const isReversed =
      question.path && question.from === undefined && (question.to !== undefined || cycle[0] > cycle[n - 1]);
    const labels = [];
    for (let at = 0; at < n; at++) {
      const vertex = cycle[isReversed ? n - 1 - at : at];
      labels.push(instance ? instance.labelOf(vertex) : vertex);
    }
    result[question.path ? 'path' : 'cycle'] = labels;
    result.n = n;
    result.nodes = search.nodes;
    return result;
  };
}
