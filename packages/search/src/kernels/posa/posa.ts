/**
 * Pósa's walk. Grow a path while its free end has a neighbour off the path. When it has none, rotate as the
 * lollipop does, which gives a new free end, until the path has every vertex and closes.
 *
 * For a second cycle the path starts as C0 less one edge, and may not close into C0 again.
 */
import { type Graph, hasEdge, InputError, newBytes, newInts, pack, scramble } from '@blue-branch/graph';
import type { EdgeState, Kernel, Search, Subtask, Tally, Verdict } from '../../core/kernel.ts';
import { storedCount, storedVertices } from '../../core/stored.ts';
import {
  APPEND_EFFORT,
  newPath,
  pathEdgeState,
  type ReversiblePath,
  rotationEffort,
} from '../reversible-path/index.ts';

/** With one end fixed, rotations soon go round in a circle. The ends swap roles once in this many. */
const SWAP_ODDS = 16;

/** A racer that never gives up. Every degree must be at least 2. For `second`, C0 is 0, 1, …, n-1. */
export function posaSearch(graph: Graph, seed: number, goal: 'first' | 'second' = 'first'): Search {
  const { n } = graph;
  const salt = scramble(seed);
  return {
    start(tally) {
      const start = (salt >>> 1) % n;
      const order = newInts(goal === 'first' ? 1 : n);
      for (let at = 0; at < order.length; at++) order[at] = (start + at) % n;
      return new Posa(graph, goal, tally, { order, dropped: start, draws: salt >>> 2 });
    },
    resume(state, tally) {
      const order = storedVertices(state.path, n, goal === 'first' ? 1 : n);
      if (!order.every((vertex, at) => at === 0 || hasEdge(graph, order[at - 1], vertex))) {
        throw new InputError("the task's path does not follow the graph's edges");
      }
      const dropped = storedCount(state.dropped, 'last pivot', n);
      return new Posa(graph, goal, tally, {
        order,
        dropped,
        draws: storedCount(state.draws, 'draw count', DRAWS),
      });
    },
  };
}

interface Position {
  readonly order: Int32Array;
  readonly dropped: number;
  readonly draws: number;
}

/** The count of random draws wraps round here, so that it stays a small integer. */
const DRAWS = 2 ** 30;

class Posa implements Kernel {
  readonly #graph: Graph;
  readonly #tally: Tally;
  readonly #path: ReversiblePath;
  readonly #isOnPath: Uint8Array;
  /** The number of each vertex's neighbours that are on the path. */
  readonly #hemmedIn: Int32Array;
  /** The XOR of each vertex's neighbours along the path. At an end, that is its one neighbour. */
  readonly #along: Int32Array;
  #length = 0;
  /** The path's fixed end and its free end. */
  #start: number;
  #end = 0;
  /** The last rotation's pivot, which would only undo it. */
  #dropped: number;
  /** A draw is this count, scrambled. So the count is all the state that the random numbers have. */
  #draws: number;
  /** For a second cycle: the edges of the path that are not on C0. */
  #chords: number | undefined;

  constructor(graph: Graph, goal: 'first' | 'second', tally: Tally, { order, dropped, draws }: Position) {
    const { n } = graph;
    this.#graph = graph;
    this.#tally = tally;
    this.#path = newPath(n);
    this.#isOnPath = newBytes(n);
    this.#hemmedIn = newInts(n);
    this.#along = newInts(n);
    this.#start = order[0];
    this.#dropped = dropped;
    this.#draws = draws;
    for (let at = 0; at < order.length; at++) this.#extend(order[at]);
    if (goal === 'first') return;
    this.#chords = 0;
    for (let at = 1; at < n; at++) this.#chords += this.#chordsIn(order[at - 1], order[at]);
  }

  run(budget: number): Verdict {
    const graph = this.#graph;
    const { n } = graph;
    const length = this.#length;
    for (let rotations = 0; ; rotations++) {
      if (this.#length < n) this.#grow();
      // A Hamiltonian path with no chord is C0 less an edge, and can close into nothing else.
      const isClosed = this.#length === n && this.#chords !== 0 && hasEdge(graph, this.#end, this.#start);
      if (isClosed || rotations >= budget) {
        // Each step reads a row of the graph. Choosing a vertex costs about twice as much again as adding it.
        const row = Math.floor(graph.neighbours.length / n / 4);
        this.#tally.rotations += rotations;
        this.#tally.effort +=
          rotations * (rotationEffort(n) + row) + 3 * (APPEND_EFFORT + row) * (this.#length - length);
        return isClosed ? 'found' : 'paused';
      }
      this.#rotate();
    }
  }

  /** Extends the path as far as it goes, each time to the neighbour that has the fewest other ways in. */
  #grow(): void {
    const { offsets, neighbours } = this.#graph;
    const hemmedIn = this.#hemmedIn;
    for (let end = this.#end; hemmedIn[end] < offsets[end + 1] - offsets[end]; end = this.#end) {
      let best = -1;
      let bestScore = 0;
      for (let slot = offsets[end]; slot < offsets[end + 1]; slot++) {
        const vertex = neighbours[slot];
        if (this.#isOnPath[vertex] === 1) continue;
        const waysIn = offsets[vertex + 1] - offsets[vertex] - hemmedIn[vertex];
        const score = (this.#draw() & 255) - 256 * waysIn;
        if (best >= 0 && score <= bestScore) continue;
        best = vertex;
        bestScore = score;
      }
      this.#extend(best);
    }
  }

  #extend(vertex: number): void {
    const { offsets, neighbours } = this.#graph;
    this.#path.append(vertex);
    this.#isOnPath[vertex] = 1;
    for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) this.#hemmedIn[neighbours[slot]]++;
    if (this.#length++ > 0) {
      this.#along[this.#end] ^= vertex;
      this.#along[vertex] = this.#end;
    }
    this.#end = vertex;
  }

  /** For a free end whose neighbours are all on the path. */
  #rotate(): void {
    const along = this.#along;
    const end = this.#end;
    const draw = this.#draw();
    const pivot = this.#pivotBy(draw);
    const freed = this.#path.reverseAfter(pivot);
    along[pivot] ^= freed ^ end;
    along[end] ^= pivot;
    along[freed] ^= pivot;
    if (this.#chords !== undefined) this.#chords += this.#chordsIn(pivot, end) - this.#chordsIn(pivot, freed);
    this.#dropped = pivot;
    this.#end = freed;
    if ((draw & (SWAP_ODDS - 1)) !== 0) return;
    this.#path.reverse();
    this.#end = this.#start;
    this.#start = freed;
  }

  /** A random neighbour of the free end, other than the one along the path. It is the dropped one only if it must be. */
  #pivotBy(draw: number): number {
    const { offsets, neighbours } = this.#graph;
    const first = offsets[this.#end];
    const last = offsets[this.#end + 1] - 1;
    const previous = this.#along[this.#end];
    let choices = last - first;
    for (let slot = first; slot <= last; slot++) {
      if (neighbours[slot] === this.#dropped && neighbours[slot] !== previous) choices--;
    }
    let passed = Math.floor(((draw >>> 8) * choices) / 2 ** 24);
    for (let slot = first; slot <= last; slot++) {
      const neighbour = neighbours[slot];
      if (neighbour !== previous && neighbour !== this.#dropped && passed-- === 0) return neighbour;
    }
    return this.#dropped;
  }

  /** 1 if the edge is a chord of C0, else 0. */
  #chordsIn(from: number, to: number): number {
    const gap = Math.abs(from - to);
    return gap === 1 || gap === this.#graph.n - 1 ? 0 : 1;
  }

  #draw(): number {
    this.#draws = (this.#draws + 1) & (DRAWS - 1);
    return scramble(this.#draws);
  }

  cycle(): Int32Array {
    return this.#path.toArray();
  }

  suspend(): Subtask[] {
    const state = { path: pack(this.#path.toArray()), dropped: this.#dropped, draws: this.#draws };
    return [{ state, share: 0, racer: true }];
  }

  edgeState(from: number, to: number): EdgeState {
    return pathEdgeState(this.#path, from, to);
  }
}
