import { type ChunkCursor, Instance, lowestOf, SMALL_VERTICES, walkFault } from '@blue-branch/graph';
import { refuseFaulty } from '../../core/plan.ts';
import type { Shortcut } from '../../core/question.ts';
import type { CommonResult } from '../../core/result.ts';
import { SmallSearch } from '../../kernels/small/small-search.ts';
import type { Checklist } from './checklist.ts';
import { conditionsOf, type FilterOptions, pairedProperty } from './conditions.ts';
import { judge, statusFor } from './judge.ts';
import { PairChecklist } from './pair-checklist.ts';
import type { Subject } from './properties.ts';
import { RowChecklist } from './row-checklist.ts';

/** Judges a small graph. */
export function filterShortcut(options: FilterOptions, opening: CommonResult, isBrief: boolean): Shortcut {
  const conditions = conditionsOf(options);
  const search = new SmallSearch();
  const { findings } = search;
  const mostEdges = (SMALL_VERTICES * (SMALL_VERTICES - 1)) / 2;
  const list = pairedProperty(options) && new PairChecklist(SMALL_VERTICES, mostEdges);
  const result = { ...opening, nodes: 0, rotations: 0, tasks: 0, ms: 0 };

  function checklist(): Checklist {
    if (!list) return new RowChecklist(findings.graph);
    const { n, rows } = findings.graph;
    list.clear();
    for (let low = 0; low < n; low++) {
      for (let higher = rows[low] & (-1 << low); higher !== 0; higher &= higher - 1)
        list.addEdge(low, lowestOf(higher));
    }
    return list;
  }

  function subjectAt(cursor: ChunkCursor): Subject {
    let ticked: Checklist | undefined;
    function instance(): Instance {
      const { instance } = cursor.entry();
      if (instance instanceof Instance) return instance;
      throw instance;
    }
    return {
      n: findings.graph.n,
      graph: () => instance().graph,
      checklist: () => (ticked ??= checklist()),
      witness: (demand, walk) => refuseFaulty(walkFault(instance(), demand, walk)),
    };
  }

  return (cursor) => {
    const graph = cursor.smallGraph();
    if (!graph) return undefined;
    search.begin(graph);
    const judging = judge(conditions, subjectAt(cursor));
    let step = judging.next();
    for (; !step.done; step = judging.next(findings)) if (!search.run(step.value)) return undefined;
    // Only the plan words the reason for a failure.
    if (step.value && !isBrief) return undefined;
    result.status = statusFor(step.value, options);
    result.n = graph.n;
    result.nodes = findings.nodes;
    return result;
  };
}
