import type { Question, Shortcut } from '../../core/question.ts';
import type { CommonResult } from '../../core/result.ts';
import { SmallSearch } from '../../kernels/small/small-search.ts';
import { smallDemand } from '../common/small-demand.ts';
import type { CountTotals } from './plan.ts';

/** Counts the cycles or paths of a small graph, up to a limit. */
export function countShortcut(
  question: Question,
  opening: CommonResult,
  totalsOnly: boolean,
): Shortcut<CountTotals> {
  const { limit = Infinity, path } = question;
  const search = new SmallSearch();
  const demandAt = smallDemand(question, limit);
  const total = path ? 'paths' : 'cycles';
  const work = { nodes: 0, rotations: 0, tasks: 0, ms: 0 };
  const counted: CommonResult & CountTotals = {
    ...opening,
    status: 'counted',
    solvedBy: 'small-graph',
    [total]: 0,
    ...work,
  };
  const stopped = {
    ...opening,
    status: 'stopped' as const,
    solvedBy: counted.solvedBy,
    ...work,
    partial: { [total]: limit },
  };
  return (cursor) => {
    if (!search.take(cursor) || !search.run(demandAt(cursor))) return undefined;
    // Only the plan can say why a graph has none.
    if (search.cycles === 0 && !totalsOnly) return undefined;
    const result = search.cycles < limit ? counted : stopped;
    counted[total] = search.cycles;
    result.n = search.n;
    result.nodes = search.nodes;
    return result;
  };
}
