import type { ChunkCursor } from '@blue-branch/graph';
import type { Shortcut } from '../../core/question.ts';
import type { CommonResult } from '../../core/result.ts';
import { SMALL_VERTICES } from '../../kernels/small/assembled.ts';
import type { Demand } from '../../kernels/small/demand.ts';
import { type Sieve, SmallSearch } from '../../kernels/small/small-search.ts';
import { Checklist } from './checklist.ts';
import { type Conditions, conditionsOf, type FilterOptions } from './conditions.ts';
import { judge, statusFor } from './judge.ts';
import { ANY_CYCLE, ANY_PATH } from './properties.ts';
import type { Subject } from './subject.ts';

/** Judges a small graph. */
export function filterShortcut(options: FilterOptions, opening: CommonResult, totalsOnly: boolean): Shortcut {
  const conditions = conditionsOf(options);
  const sieve = sieveFor(conditions, options.invert === true);
  const search = new SmallSearch();
  const list = new Checklist(SMALL_VERTICES, (SMALL_VERTICES * (SMALL_VERTICES - 1)) / 2);
  const addEdge = list.addEdge.bind(list);
  const witness = search.witness.bind(search);
  const result = { ...opening, solvedBy: 'small-graph', nodes: 0, rotations: 0, tasks: 0, ms: 0 };

  function subjectAt(cursor: ChunkCursor): Subject {
    let isListed = false;
    function checklist(): Checklist {
      if (isListed) return list;
      isListed = true;
      list.clear();
      search.forEachEdge(addEdge);
      return list;
    }
    return { n: search.n, graph: () => cursor.instance().graph, checklist, witness };
  }

  return (cursor, copier) => {
    if (!(sieve && copier ? search.sift(cursor, sieve, copier) : search.take(cursor))) return undefined;
    const judging = judge(conditions, subjectAt(cursor));
    let step = judging.next();
    for (; !step.done; step = judging.next(search)) if (!search.run(step.value)) return undefined;
    // Only the plan words the reason for a failure.
    if (step.value && !totalsOnly) return undefined;
    result.status = statusFor(step.value, options);
    result.n = search.n;
    result.nodes = search.nodes;
    return result;
  };
}

/** There is one if a degree, or the mere presence of a cycle or a path, can settle the conditions. */
function sieveFor(conditions: Conditions, invert: boolean): Sieve | undefined {
  const passes = (demand: Demand, found: number): boolean | undefined => {
    const holds = verdictAfter(conditions, demand, found);
    return holds === undefined ? undefined : holds !== invert;
  };
  const demand = passes(ANY_CYCLE, 1) === undefined ? ANY_PATH : ANY_CYCLE;
  const [passesWith, passesWithout] = [passes(demand, 1), passes(demand, 0)];
  const leastDegree = Math.max(0, ...conditions.properties.map((rule) => rule.leastDegree ?? 0));
  const sieve = { demand, passesWith, passesWithout, leastDegree, passesIfThin: invert };
  if (leastDegree > 0) return sieve;
  if (passesWith === undefined) return undefined;
  // A graph with a degree below 2 has no cycle.
  return demand.path || passesWithout === undefined
    ? sieve
    : { ...sieve, leastDegree: 2, passesIfThin: passesWithout };
}

/** Whether the conditions hold, if the judge can tell from this one answer without looking at the graph. */
function verdictAfter(conditions: Conditions, demand: Demand, cycles: number): boolean | undefined {
  const look = (): never => {
    throw new Error('it depends on the graph');
  };
  const judging = judge(conditions, {
    get n() {
      return look();
    },
    graph: look,
    checklist: look,
    witness: look,
  });
  try {
    if (judging.next().value !== demand) return undefined;
    const { done, value: failure } = judging.next({ cycles, cycle: new Int32Array(0) });
    return done ? failure === undefined : undefined;
  } catch {
    return undefined;
  }
}
