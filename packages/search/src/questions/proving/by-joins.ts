/** A proof by joins is only an order of the vertices. The tables' own finders give it, and the checker then tries it. */
import { type Claim, checkRefutation, insist, type Refutation, withinEffort } from '@blue-branch/graph';
import type { Memory } from '../../core/memory.ts';
import type { Routine } from '../../core/routine.ts';
import { LineFinder } from '../../kernels/table/line.ts';
import { TreeFinder } from '../../kernels/table/tree.ts';
import { GiveUp, type Pausable, Workspace } from '../../kernels/table/workspace.ts';

/** The checker's plain tables seldom manage a vertex with more neighbours than this. */
const WIDEST = 14;
const THIN = 6;
const LINE_STARTS = 4;

export function* byJoins(claim: Claim, memory: Memory): Routine<Refutation> {
  const work = new Workspace(memory);
  const proof = { kind: 'joins', order: yield* reporting(orderOf(claim, work), work) } as const;
  work.close();
  yield* withinEffort(checkRefutation(claim, proof));
  return proof;
}

/** Work on tables as a routine. */
function* reporting<Value>(working: Pausable<Value>, work: Workspace): Routine<Value> {
  try {
    for (let reported = 0; ; reported = work.effort) {
      const { done, value } = working.next();
      if (done) return value;
      yield work.effort - reported;
    }
  } catch (error) {
    insist(!(error instanceof GiveUp), 'the joins need more memory');
    throw error;
  }
}

/** If no order is narrow enough for the whole graph, it is that of the thin parts, one of which may have no way through. */
function* orderOf({ graph }: Claim, work: Workspace): Pausable<number[]> {
  const trees = new TreeFinder(graph, work);
  yield* trees.begin(0);
  yield* trees.eliminate(THIN, Infinity);
  const thin = trees.length;
  const isWhole = yield* trees.eliminate(WIDEST, Infinity);
  let order = [...trees.vertices.subarray(0, isWhole ? graph.n : thin)];
  let cost = isWhole ? trees.cost : Infinity;
  const lines = new LineFinder(graph, work);
  for (let start = 0; start < LINE_STARTS; start++) {
    if (
      yield* lines.lineFrom(
        Math.floor((start * graph.n) / LINE_STARTS),
        Math.min(cost, graph.n * 2.4 ** WIDEST),
      )
    )
      [order, cost] = [[...lines.vertices], lines.cost];
  }
  return order;
}
