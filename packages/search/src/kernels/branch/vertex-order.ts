/** Vertex orders for counting, whose work grows exponentially with the edges that leave the part already passed. */
import { type CubicRows, newBytes, newInts, Random } from '@blue-branch/graph';
import { type Memory, UNBOUNDED_MEMORY } from '../../core/memory.ts';
import { Endgame, LARGEST_REGION } from './endgame.ts';

export interface VertexOrder {
  /** The vertices to branch at. */
  readonly order: Int32Array;
  /** Counts the ways through the other vertices, if there are any. */
  readonly endgame?: Endgame;
}

/** Below this many vertices, an endgame or a careful order costs more than it saves. */
const SMALL = 56;
/** Orders are tried until there are this many, or they have this many vertices in all. */
const MOST_TRIALS = 32;
const TRIAL_VERTICES = 1 << 18;
/** The two halves of the work are about equal when the endgame has this part of the vertices. */
const ENDGAME_PART = 0.48;
/** How far a region's size may stray for the sake of a narrower cut. */
const SLACK = 4;

/** An order of every vertex, the best of several trials. O(n). */
export function wholeOrder(neighbours: CubicRows): VertexOrder {
  return { order: narrowOrder(neighbours, newBytes(neighbours.length / 3)) };
}

/** An order for a search that will soon start again with another seed. It is the better of two trials. */
export function quickOrder(neighbours: CubicRows, seed = 0): VertexOrder {
  const none = newBytes(neighbours.length / 3);
  const first = greedyOrder(neighbours, none, seed % none.length, false);
  const second = greedyOrder(neighbours, none, first.order[first.order.length - 1], false);
  return second.cost < first.cost ? second : first;
}

/** A graph's vertices on the two sides of a narrow cut, each side in its order. */
interface Halves {
  readonly order: Int32Array;
  readonly region: Int32Array;
}

/** Gives orders that meet an endgame in the middle, at a narrow cut. The cut is found once, when it is first needed. */
export function countingOrders(neighbours: CubicRows): (memory?: Memory) => VertexOrder {
  const n = neighbours.length / 3;
  let halves: Halves | undefined;
  return (memory = UNBOUNDED_MEMORY) => {
    if (n < SMALL) return wholeOrder(neighbours);
    halves ??= halvesOf(neighbours);
    return { order: halves.order, endgame: new Endgame(halves.region, n, memory) };
  };
}

function halvesOf(neighbours: CubicRows): Halves {
  const n = neighbours.length / 3;
  const size = Math.min(Math.floor(ENDGAME_PART * n), LARGEST_REGION - SLACK);
  const inside = narrowRegion(neighbours, wholeOrder(neighbours).order.subarray(n - size));
  const outside = inside.map((bit) => 1 - bit);
  const [order, region] = [inside, outside].map((leftOut) => narrowOrder(neighbours, leftOut));
  return { order, region };
}

/**
 * The narrowest of several greedy orders of the vertices not left out. Half of them start where the one before
 * ended, which in a long graph is at one end: two fronts would multiply each other's dead ends.
 */
function narrowOrder(neighbours: CubicRows, leftOut: Uint8Array): Int32Array {
  const n = leftOut.length;
  const trials = n < SMALL ? 0 : Math.min(MOST_TRIALS, Math.ceil(TRIAL_VERTICES / n));
  let last = greedyOrder(neighbours, leftOut, 0, false);
  let best = last;
  for (let trial = 0; trial < trials; trial++) {
    const start = trial % 2 === 0 ? last.order[last.order.length - 1] : Math.floor((trial * n) / trials);
    last = greedyOrder(neighbours, leftOut, start, trial % 4 >= 2);
    if (last.cost < best.cost) best = last;
  }
  return best.order;
}

/**
 * Takes next a vertex with two neighbours taken, or else the oldest or newest with one. The cost is the sum of the
 * fourth powers of the widths, so that the widest part counts most. O(n).
 */
function greedyOrder(
  neighbours: CubicRows,
  leftOut: Uint8Array,
  start: number,
  isNewestFirst: boolean,
): { order: Int32Array; cost: number } {
  const n = leftOut.length;
  const order = newInts(n);
  /** Neighbours taken; negative once the vertex itself is. */
  const touches = newInts(n);
  const touchedOnce = newInts(n + 1);
  const touchedTwice = newInts(n);
  touchedOnce[0] = start;
  let [oldest, once, twice, untouched] = [0, 1, 0, 0];
  let [taken, width, cost] = [0, 0, 0];
  while (twice > 0 || oldest < once || untouched < n) {
    let vertex: number;
    if (twice > 0) vertex = touchedTwice[--twice];
    else if (oldest < once) vertex = touchedOnce[isNewestFirst ? --once : oldest++];
    else vertex = untouched++;
    if (touches[vertex] < 0 || leftOut[vertex]) continue;
    width += 3 - 2 * touches[vertex];
    cost += width * width * width * width;
    touches[vertex] = -4;
    order[taken++] = vertex;
    for (let slot = 3 * vertex; slot < 3 * vertex + 3; slot++) {
      const count = ++touches[neighbours[slot]];
      if (count === 1) touchedOnce[once++] = neighbours[slot];
      if (count === 2) touchedTwice[twice++] = neighbours[slot];
    }
  }
  return { order: order.subarray(0, taken), cost };
}

/** The energy of one more edge across the cut, in halvings of a move's chance. */
const EDGE_ENERGY = 4;

/** The energy that holds a region near its size. */
function strain(excess: number): number {
  return (excess * excess) >> 2;
}

/**
 * Marks a region of about the draft's size that few edges leave, by a Metropolis walk from the draft. The walk is
 * seeded and in whole numbers, so every machine finds the same region. It takes a few hundredths of the time
 * that counting a random graph would, and a few milliseconds at most.
 */
function narrowRegion(neighbours: CubicRows, draft: Int32Array): Uint8Array {
  const n = neighbours.length / 3;
  const inside = newBytes(n);
  for (const vertex of draft) inside[vertex] = 1;
  const best = inside.slice();
  const random = new Random(0);
  let energy = 0;
  let leastEnergy = 0;
  let excess = 0;
  for (let moves = 1 << Math.min(3 + Math.floor(n / 7), 18); moves > 0; moves--) {
    const vertex = random.below(n);
    const slot = 3 * vertex;
    const neighboursInside =
      inside[neighbours[slot]] + inside[neighbours[slot + 1]] + inside[neighbours[slot + 2]];
    const growth = 1 - 2 * inside[vertex];
    const rise = EDGE_ENERGY * growth * (3 - 2 * neighboursInside) + strain(excess + growth) - strain(excess);
    if (rise > Math.clz32(random.bits())) continue;
    inside[vertex] ^= 1;
    energy += rise;
    excess += growth;
    if (energy < leastEnergy && excess <= SLACK) {
      leastEnergy = energy;
      best.set(inside);
    }
  }
  return best;
}
