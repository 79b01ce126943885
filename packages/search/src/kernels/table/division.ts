/** Divides the cycles of a graph into shards, by keeping or avoiding a few edges. */
import { type Edge, UNDECIDED } from '../../core/kernel.ts';
import type { Shard } from '../../core/question.ts';
import { MAX_WIDTH } from './bits.ts';
import { roughCost } from './cost.ts';
import type { Constraints, Edges } from './edges.ts';
import type { Pausable, Workspace } from './workspace.ts';

/**
 * The edges that make one shard. Each chosen edge halves a range of shards, until one is left, so the shards are
 * disjoint and cover everything. When a small graph runs out of edges, all but one shard of a range are made empty.
 */
export function* divisionOf(
  edges: Edges,
  order: Int32Array,
  shard: Shard,
  work: Workspace,
): Pausable<Constraints> {
  const gains = yield* gainsOf(edges, order, work);
  const [keep, avoid]: Edge[][] = [[], []];
  const touched = new Set<number>();
  let [from, to] = [0, shard.of];
  while (to - from > 1) {
    const edge = yield* bestEdge(edges, gains, touched, work);
    if (edge === undefined) break;
    const middle = Math.ceil((from + to) / 2);
    (shard.index < middle ? keep : avoid).push(edge);
    [from, to] = shard.index < middle ? [from, middle] : [middle, to];
  }
  work.drop(gains);
  if (shard.index === from) return { keep, avoid };
  const contradiction: Edge = [edges.ends[0], edges.ends[1]];
  return { keep: [contradiction], avoid: [contradiction] };
}

/**
 * From the turn of an edge's first end to that of its second, the second is on the boundary, and fixing the edge about
 * halves the tables. So the gain of an edge is the cost of those turns.
 */
function* gainsOf(edges: Edges, order: Int32Array, work: Workspace): Pausable<Float64Array> {
  const { n, offsets, neighbours, ends, states } = edges;
  work.take(8 * (states.length + n));
  const gains = new Float64Array(states.length);
  const costBefore = new Float64Array(n);
  const isReached = work.ints(n);
  let width = 0;
  let cost = 0;
  yield* work.sweep(n, offsets[n] / n, (from, to) => {
    for (const vertex of order.subarray(from, to)) {
      width -= isReached[vertex];
      isReached[vertex] = 1;
      for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
        width += 1 - isReached[neighbours[slot]];
        isReached[neighbours[slot]] = 1;
      }
      costBefore[vertex] = cost;
      cost += roughCost(Math.min(width, MAX_WIDTH));
    }
  });
  yield* work.sweep(states.length, 1, (from, to) => {
    for (let edge = from; edge < to; edge++)
      gains[edge] = Math.abs(costBefore[ends[2 * edge]] - costBefore[ends[2 * edge + 1]]);
  });
  work.drop(isReached, costBefore);
  return gains;
}

/** The undecided edge with the most gain that has no end in common with an earlier choice, which might force it. */
function* bestEdge(
  { ends, states }: Edges,
  gains: Float64Array,
  touched: Set<number>,
  work: Workspace,
): Pausable<Edge | undefined> {
  let best = -1;
  yield* work.sweep(states.length, 0.5, (from, to) => {
    for (let edge = from; edge < to; edge++) {
      if (states[edge] !== UNDECIDED || (best >= 0 && gains[edge] <= gains[best])) continue;
      if (!touched.has(ends[2 * edge]) && !touched.has(ends[2 * edge + 1])) best = edge;
    }
  });
  if (best < 0) return undefined;
  touched.add(ends[2 * best]).add(ends[2 * best + 1]);
  return [ends[2 * best], ends[2 * best + 1]];
}
