/**
 * A long cycle other than C0 in a Hamiltonian graph of minimum degree 3, in O(m) time: the second result of
 * Deligkas, Mertzios, Spirakis and Zamaraev. The cycle follows C0 except where it takes one, two or four chords.
 * Vertices are numbered along C0 throughout, and the *loss* of a cycle is the number of vertices it leaves out.
 */
import { type Graph, guaranteeOf, newInts } from '@blue-branch/graph';
import { renumbered } from '../../reductions/renumber.ts';

export interface LongCycle {
  cycle: Int32Array;
  /** The number of edges that the theorem guarantees. */
  bound: number;
  shape: 'chord' | 'crossing' | 'crossing-pairs';
}

/** A part of C0, both ends included, walked forwards (1) or backwards (-1). */
type Arc = readonly [from: number, to: number, step: 1 | -1];

/** A cycle: arcs of C0, each joined to the next by a chord. */
interface Detour {
  readonly shape: LongCycle['shape'];
  readonly loss: number;
  readonly arcs: readonly Arc[];
}

/**
 * Two chords whose four ends lie in the order a, b, c, d around C0. A cycle through both skips the inside of
 * a..b and of c..d.
 *
 *     ──a···b──        ──a···b──
 *        ╲ ╱             │   │
 *        ╱ ╲             │   │
 *     ──d···c──        ──d···c──
 *     crossing:        parallel: two cycles, which a
 *     one cycle        second pair across them joins
 */
interface Pair {
  readonly a: number;
  readonly b: number;
  readonly c: number;
  readonly d: number;
  readonly loss: number;
}

/** The longest cycle that one pass sees, at least `bound` long. Every degree must be 3 or more. */
export function longCycle(graph: Graph, c0: Int32Array): LongCycle {
  const { n } = graph;
  const { bound, intervals } = guaranteeOf(graph);
  const along = renumbered(graph, c0);
  let best = byShortestChord(along);
  // Once the bound is met the intervals owe nothing to the proof, and finer ones find closer pairs.
  const sweep = new PairSweep(along, n - best.loss >= bound ? Math.floor(Math.sqrt(n)) : intervals);
  sweep.run();
  if (sweep.crossing && sweep.crossing.loss < best.loss) best = byCrossing(sweep.crossing);
  best = byCrossingPairs(sweep.parallels, n, best.loss) ?? best;
  return { cycle: trace(best, c0), bound, shape: best.shape };
}

/** The number of steps forwards along C0 from one vertex to another. */
function distance(from: number, to: number, n: number): number {
  const steps = to - from;
  // Adds n to a negative number, without a branch that random chords would make unpredictable.
  return steps + ((steps >> 31) & n);
}

function byShortestChord({ n, offsets, neighbours }: Graph): Detour {
  let shortest = n;
  let start = 0;
  for (let vertex = 0; vertex < n; vertex++) {
    for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
      const length = distance(vertex, neighbours[slot], n);
      if (length < shortest && length > 1 && length < n - 1) {
        shortest = length;
        start = vertex;
      }
    }
  }
  return { shape: 'chord', loss: shortest - 1, arcs: [[(start + shortest) % n, start, 1]] };
}

/**
 * Cuts C0 into intervals whose sizes differ by at most one, and meets each chord from both of its ends, in the
 * order of C0. It takes O(m) time, and its state is O(√n) and stays in the cache.
 *
 * A chord is compared with the last two that led into the same interval. That never misses that two intervals
 * are joined by disjoint chords: until they are, the chords between them form a star, and a chord that avoids the
 * star's centre meets at most one of any two of its rays.
 */
class PairSweep {
  /** The crossing pair of least loss so far. */
  crossing: Pair | undefined;
  /** For each interval, the parallel pair of least loss that leads from it into one interval, if any. */
  readonly parallels: (Pair | undefined)[] = [];
  readonly #graph: Graph;
  readonly #intervals: number;
  /** Four entries an interval: the near and far end of the last chord into it, then of the one before, or -1. */
  readonly #recent: Int32Array;

  constructor(graph: Graph, intervals: number) {
    this.#graph = graph;
    this.#intervals = intervals;
    this.#recent = newInts(4 * intervals).fill(-1);
  }

  run(): void {
    const { n } = this.#graph;
    for (let interval = 0; interval < this.#intervals; interval++) {
      const [start, end] = [interval, interval + 1].map((border) =>
        Math.ceil((border * n) / this.#intervals),
      );
      this.parallels.push(undefined);
      this.#scan(start, end);
    }
  }

  #scan(start: number, end: number): void {
    const { n, offsets, neighbours } = this.#graph;
    const recent = this.#recent;
    for (let near = start; near < end; near++) {
      for (let slot = offsets[near]; slot < offsets[near + 1]; slot++) {
        const far = neighbours[slot];
        const length = distance(near, far, n);
        if (length === 1 || length === n - 1) continue;
        const entry = 4 * Math.floor((far * this.#intervals) / n);
        this.#compare(recent[entry], recent[entry + 1], near, far, start);
        this.#compare(recent[entry + 2], recent[entry + 3], near, far, start);
        recent[entry + 2] = recent[entry];
        recent[entry + 3] = recent[entry + 1];
        recent[entry] = near;
        recent[entry + 1] = far;
      }
    }
  }

  /** Keeps the chords at a and b as a pair if they are the best of their kind. `start` begins b's interval. */
  #compare(a: number, farOfA: number, b: number, farOfB: number, start: number): void {
    const { n } = this.#graph;
    const loss = b - a + Math.abs(farOfA - farOfB) - 2;
    const interval = this.parallels.length - 1;
    const beatsCrossing = loss < (this.crossing?.loss ?? n);
    const beatsParallel = loss < (this.parallels[interval]?.loss ?? n) && a >= start;
    if (!(beatsCrossing || beatsParallel) || a < 0 || a === b || farOfA === farOfB) return;
    const c = Math.min(farOfA, farOfB);
    const d = Math.max(farOfA, farOfB);
    if (c <= b && a <= d) return;
    if (c === farOfA) {
      if (beatsCrossing) this.crossing = { a, b, c, d, loss };
    } else if (beatsParallel) this.parallels[interval] = { a, b, c, d, loss };
  }
}

function byCrossing({ a, b, c, d, loss }: Pair): Detour {
  const arcs: Arc[] = [
    [b, c, 1],
    [a, d, -1],
  ];
  return { shape: 'crossing', loss, arcs };
}

/**
 * The best cycle through two parallel pairs that cross, if it loses less than `lossToBeat`. There are at most √n
 * pairs, so trying every two takes O(n).
 *
 * This is where the bound is met if no chord and no crossing pair meets it. Then every interval has a parallel
 * pair, and the pair that spans the fewest intervals is crossed by the pair of any interval under it.
 */
function byCrossingPairs(
  parallels: readonly (Pair | undefined)[],
  n: number,
  lossToBeat: number,
): Detour | undefined {
  const pairs = parallels.filter((pair) => pair !== undefined);
  let best: Detour | undefined;
  let least = lossToBeat;
  for (const first of pairs) {
    for (const second of pairs) {
      if (first.loss + second.loss >= least || !liesAcross(first, second, n)) continue;
      least = first.loss + second.loss;
      const arcs: Arc[] = [
        [first.b, second.a, 1],
        [second.d, first.a, 1],
        [first.d, second.c, 1],
        [second.b, first.c, 1],
      ];
      best = { shape: 'crossing-pairs', loss: least, arcs };
    }
  }
  return best;
}

/** Whether the second pair's a..b lies within the first's b..c, and its c..d within the first's d..a. */
function liesAcross(first: Pair, second: Pair, n: number): boolean {
  const isWithin = (from: number, to: number, low: number, high: number): boolean =>
    distance(low, from, n) + distance(from, to, n) <= distance(low, high, n);
  return isWithin(second.a, second.b, first.b, first.c) && isWithin(second.c, second.d, first.d, first.a);
}

/** The vertices of a detour, in the graph's own numbers. */
function trace({ loss, arcs }: Detour, c0: Int32Array): Int32Array {
  const n = c0.length;
  const cycle = newInts(n - loss);
  let length = 0;
  for (const [from, to, step] of arcs) {
    for (let at = from; ; at += step) {
      if (at === n) at = 0;
      else if (at < 0) at = n - 1;
      cycle[length++] = c0[at];
      if (at === to) break;
    }
  }
  return cycle;
}
