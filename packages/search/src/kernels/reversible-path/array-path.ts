import { newInts } from '@blue-branch/graph';
import type { ReversiblePath } from './path.ts';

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
