/** A path that can be rotated: the one data structure behind the lollipop and Pósa's walk. */
import { newInts } from '@blue-branch/graph';
import { SplayPath } from './splay-path.ts';

/** A sequence of distinct vertices from 0..n-1. It starts empty. */
export interface ReversiblePath {
  clear(): void;
  append(vertex: number): void;
  /** Reverses everything after `pivot`, which must not be last, and returns the new last vertex. */
  reverseAfter(pivot: number): number;
  reverse(): void;
  /** The vertices in order, as a fresh array. */
  toArray(): Int32Array;
}

/** The array is quicker below this many vertices. */
const SPLAY_FROM = 256;

export function newPath(n: number): ReversiblePath {
  return n < SPLAY_FROM ? new ArrayPath(n) : new SplayPath(n);
}

/** A reversal costs its length. */
export class ArrayPath implements ReversiblePath {
  readonly #order: Int32Array;
  /** Each vertex's index in `order`. */
  readonly #position: Int32Array;
  #length = 0;

  constructor(n: number) {
    this.#order = newInts(n);
    this.#position = newInts(n);
  }

  clear(): void {
    this.#length = 0;
  }

  append(vertex: number): void {
    const at = this.#length++;
    this.#order[at] = vertex;
    this.#position[vertex] = at;
  }

  reverseAfter(pivot: number): number {
    return this.#reverseFrom(this.#position[pivot] + 1);
  }

  reverse(): void {
    this.#reverseFrom(0);
  }

  toArray(): Int32Array {
    const vertices = newInts(this.#length);
    for (let at = 0; at < vertices.length; at++) vertices[at] = this.#order[at];
    return vertices;
  }

  #reverseFrom(first: number): number {
    const order = this.#order;
    const position = this.#position;
    const end = order[first];
    for (let low = first, high = this.#length - 1; low < high; low++, high--) {
      const rising = order[low];
      const falling = order[high];
      order[low] = falling;
      order[high] = rising;
      position[falling] = low;
      position[rising] = high;
    }
    return end;
  }
}
