/**
 * Pósa's walk. Grow a path while its free end has a neighbour off the path. When it has none, rotate as the
 * lollipop does, which gives a new free end, until the path has every vertex and closes.
 */
import { type CubicRows, InputError, newBytes, newInts, pack, scramble } from '@blue-branch/graph';
import type { EdgeState, Kernel, KernelState, Search, Subtask, Tally, Verdict } from '../../core/kernel.ts';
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

/** A racer that never gives up. */
export function posaSearch(neighbours: CubicRows, seed: number): Search {
  const n = neighbours.length / 3;
  const salt = scramble(seed);
  return {
    start: (tally) => new Posa(neighbours, tally, (salt >>> 1) % n, salt >>> 2),
    resume(state, tally) {
      const order = storedVertices(state.path, n, 1);
      return new Posa(neighbours, tally, order[0], storedCount(state.draws, 'draw count', DRAWS)).load(
        order,
        state,
      );
    },
  };
}

/** The count of random draws wraps round here, so that it stays a small integer. */
const DRAWS = 2 ** 30;

class Posa implements Kernel {
  readonly #neighbours: CubicRows;
  readonly #tally: Tally;
  readonly #path: ReversiblePath;
  readonly #isOnPath: Uint8Array;
  /** The XOR of each vertex's neighbours along the path. At an end, that is its one neighbour. */
  readonly #along: Int32Array;
  #length = 1;
  /** The path's fixed end and its free end. */
  #start: number;
  #end: number;
  /** The last rotation's pivot, which would only undo it. */
  #dropped: number;
  /** A draw is this count, scrambled. So the count is all the state that the random numbers have. */
  #draws: number;

  constructor(neighbours: CubicRows, tally: Tally, start: number, draws: number) {
    const n = neighbours.length / 3;
    this.#neighbours = neighbours;
    this.#tally = tally;
    this.#path = newPath(n);
    this.#isOnPath = newBytes(n);
    this.#along = newInts(n);
    this.#start = this.#end = this.#dropped = start;
    this.#draws = draws;
    this.#path.append(start);
    this.#isOnPath[start] = 1;
  }

  load(order: Int32Array, state: KernelState): this {
    for (const vertex of order.subarray(1)) {
      if (!this.#areAdjacent(this.#end, vertex)) {
        throw new InputError("the task's path does not follow the graph's edges");
      }
      this.#extend(vertex);
    }
    this.#dropped = storedCount(state.dropped, 'last pivot', this.#isOnPath.length);
    return this;
  }

  run(budget: number): Verdict {
    const n = this.#isOnPath.length;
    const length = this.#length;
    for (let rotations = 0; ; rotations++) {
      if (this.#length < n) this.#grow();
      const isClosed = this.#length === n && this.#areAdjacent(this.#end, this.#start);
      if (isClosed || rotations >= budget) {
        this.#tally.rotations += rotations;
        // Choosing a vertex costs about twice as much again as adding it.
        this.#tally.effort += rotations * rotationEffort(n) + 3 * APPEND_EFFORT * (this.#length - length);
        return isClosed ? 'found' : 'paused';
      }
      this.#rotate();
    }
  }

  /** Extends the path as far as it goes, each time to the neighbour that has the fewest other ways in. */
  #grow(): void {
    const neighbours = this.#neighbours;
    const isOnPath = this.#isOnPath;
    for (;;) {
      let best = -1;
      let bestScore = -1;
      for (let slot = 3 * this.#end, last = slot + 3; slot < last; slot++) {
        const vertex = neighbours[slot];
        if (isOnPath[vertex] === 1) continue;
        const hemmedIn =
          isOnPath[neighbours[3 * vertex]] +
          isOnPath[neighbours[3 * vertex + 1]] +
          isOnPath[neighbours[3 * vertex + 2]];
        const score = 256 * hemmedIn + (this.#draw() & 255);
        if (score <= bestScore) continue;
        best = vertex;
        bestScore = score;
      }
      if (best < 0) return;
      this.#extend(best);
    }
  }

  #extend(vertex: number): void {
    this.#path.append(vertex);
    this.#isOnPath[vertex] = 1;
    this.#along[this.#end] ^= vertex;
    this.#along[vertex] = this.#end;
    this.#end = vertex;
    this.#length++;
  }

  /** For a free end whose neighbours are all on the path. */
  #rotate(): void {
    const neighbours = this.#neighbours;
    const along = this.#along;
    const end = this.#end;
    const draw = this.#draw();
    const one = neighbours[3 * end + (neighbours[3 * end] === along[end] ? 1 : 0)];
    const other = neighbours[3 * end + (neighbours[3 * end + 2] === along[end] ? 1 : 2)];
    const pivot = one === this.#dropped || (other !== this.#dropped && draw < 0) ? other : one;
    const freed = this.#path.reverseAfter(pivot);
    along[pivot] ^= freed ^ end;
    along[end] ^= pivot;
    along[freed] ^= pivot;
    this.#dropped = pivot;
    this.#end = freed;
    if ((draw & (SWAP_ODDS - 1)) !== 0) return;
    this.#path.reverse();
    this.#end = this.#start;
    this.#start = freed;
  }

  #draw(): number {
    this.#draws = (this.#draws + 1) & (DRAWS - 1);
    return scramble(this.#draws);
  }

  #areAdjacent(from: number, to: number): boolean {
    const neighbours = this.#neighbours;
    return neighbours[3 * from] === to || neighbours[3 * from + 1] === to || neighbours[3 * from + 2] === to;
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
