/**
 * The lollipop walk in any graph whose degrees are all odd. The free end then has an even number of edges off the path.
 * They are paired in the order of their other ends on C0, first with second and third with fourth, and the walk leaves
 * by the partner of the edge that it has just dropped. So each path again has two ways on, and none comes twice.
 * In a cubic graph this is the walk of lollipop.ts, which needs only the chords and is quicker.
 */
import { type Graph, hasEdge, InputError, newInts, pack } from '@blue-branch/graph';
import type { Direction, EdgeState, Kernel, Search, Subtask, Tally, Verdict } from '../../core/kernel.ts';
import { storedCount, storedVertices } from '../../core/stored.ts';
import { newPath, pathEdgeState, type ReversiblePath, rotationEffort } from '../reversible-path/index.ts';

/** The walk that keeps the edge from `start` in the given direction, where C0 is 0, 1, …, n-1. */
export function oddLollipopSearch(graph: Graph, start = 0, direction: Direction = 'forward'): Search {
  const { n } = graph;
  const onC0 = (steps: number): number => (start + (direction === 'forward' ? steps : n - steps)) % n;
  return {
    start(tally) {
      const order = newInts(n);
      for (let at = 0; at < n; at++) order[at] = onC0(at);
      return new OddLollipop(graph, tally, order, start);
    },
    resume(state, tally) {
      const order = storedVertices(state.path, n);
      const dropped = storedCount(state.dropped, 'last pivot', n);
      const isWalked = order.every((vertex, at) => hasEdge(graph, vertex, order[at + 1] ?? dropped));
      if (order[0] !== start || order[1] !== onC0(1) || !isWalked || dropped === order[n - 2]) {
        throw new InputError("the task's path is not one of this walk");
      }
      return new OddLollipop(graph, tally, order, dropped);
    },
  };
}

class OddLollipop implements Kernel {
  readonly #graph: Graph;
  readonly #tally: Tally;
  readonly #path: ReversiblePath;
  /** The XOR of each vertex's neighbours along the path. At an end, that is its one neighbour. */
  readonly #along: Int32Array;
  /** The path's fixed end and its free end, and the neighbour that the free end has just lost. */
  readonly #start: number;
  #end: number;
  #dropped: number;

  constructor(graph: Graph, tally: Tally, order: Int32Array, dropped: number) {
    const { n } = graph;
    this.#graph = graph;
    this.#tally = tally;
    this.#path = newPath(n);
    this.#along = newInts(n);
    for (let at = 0; at < n; at++) {
      this.#path.append(order[at]);
      this.#along[order[at]] = (at > 0 ? order[at - 1] : 0) ^ (at + 1 < n ? order[at + 1] : 0);
    }
    this.#start = order[0];
    this.#end = order[n - 1];
    this.#dropped = dropped;
  }

  run(budget: number): Verdict {
    const { n, offsets } = this.#graph;
    const along = this.#along;
    for (let rotations = 0; ; rotations++) {
      const end = this.#end;
      const pivot = this.#partnerOfDropped();
      if (pivot === this.#start) return 'found';
      if (rotations >= budget) return 'paused';
      const freed = this.#path.reverseAfter(pivot);
      along[pivot] ^= freed ^ end;
      along[end] ^= pivot;
      along[freed] ^= pivot;
      this.#end = freed;
      this.#dropped = pivot;
      this.#tally.rotations++;
      this.#tally.effort += rotationEffort(n) + ((offsets[end + 1] - offsets[end]) >> 1);
    }
  }

  /** The next neighbour above the dropped one if an even number are below it, or else the next below. */
  #partnerOfDropped(): number {
    const { n, offsets, neighbours } = this.#graph;
    const end = this.#end;
    const dropped = this.#dropped;
    let below = -1;
    let above = n;
    let rank = 0;
    for (let slot = offsets[end]; slot < offsets[end + 1]; slot++) {
      const neighbour = neighbours[slot];
      if (neighbour === this.#along[end] || neighbour === dropped) continue;
      if (neighbour > dropped) above = Math.min(above, neighbour);
      else {
        below = Math.max(below, neighbour);
        rank++;
      }
    }
    return rank % 2 === 0 ? above : below;
  }

  cycle(): Int32Array {
    return this.#path.toArray();
  }

  suspend(): Subtask[] {
    return [{ state: { path: pack(this.#path.toArray()), dropped: this.#dropped }, share: 1, racer: false }];
  }

  edgeState(from: number, to: number): EdgeState {
    return pathEdgeState(this.#path, from, to);
  }
}
