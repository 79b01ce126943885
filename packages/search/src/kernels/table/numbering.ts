/** A hash table that numbers triples of 32-bit integers 0, 1, 2, … in the order in which they first come. */
import type { Workspace } from './workspace.ts';

export const ABSENT = -1;

function hashOf(a: number, b: number, c: number): number {
  const mixed = Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35);
  return Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d);
}

export class Numbering {
  size = 0;
  /** The triples, one after another. */
  keys: Int32Array;
  readonly #work: Workspace;
  /** Open addressing: each slot is 0, or one more than a triple's number. At most half are filled. */
  #slots: Int32Array;
  #shift = 0;

  constructor(work: Workspace, expected = 0) {
    this.#work = work;
    this.keys = work.intPool.borrow(3 * expected);
    this.#slots = this.#emptySlots(expected);
  }

  /** The triple's number, or ABSENT. */
  find(a: number, b: number, c: number): number {
    return this.#slots[this.#slotOf(a, b, c)] - 1;
  }

  /** The triple's number, which is the old size if the triple is new. */
  number(a: number, b: number, c: number): number {
    const slot = this.#slotOf(a, b, c);
    const known = this.#slots[slot];
    if (known !== 0) return known - 1;
    const at = 3 * this.size;
    if (at + 3 > this.keys.length) this.keys = this.#work.intPool.widened(this.keys, at + (at >> 2) + 3, at);
    this.keys[at] = a;
    this.keys[at + 1] = b;
    this.keys[at + 2] = c;
    this.#slots[slot] = ++this.size;
    if (this.size >>> (31 - this.#shift) !== 0) this.#rehash();
    return this.size - 1;
  }

  recycle(): void {
    this.#work.intPool.recycle(this.keys);
    this.#work.intPool.recycle(this.#slots);
  }

  #slotOf(a: number, b: number, c: number): number {
    const slots = this.#slots;
    const { keys } = this;
    const mask = -1 >>> this.#shift;
    let slot = hashOf(a, b, c) >>> this.#shift;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const at = 3 * slots[slot] - 3;
      if (keys[at] === a && keys[at + 1] === b && keys[at + 2] === c) break;
    }
    return slot;
  }

  #emptySlots(size: number): Int32Array {
    this.#shift = Math.clz32(Math.max(size, 7)) - 1;
    const length = 2 ** (32 - this.#shift);
    return this.#work.intPool.borrow(length).fill(0, 0, length);
  }

  #rehash(): void {
    const { keys } = this;
    this.#work.intPool.recycle(this.#slots);
    this.#slots = this.#emptySlots(this.size);
    const slots = this.#slots;
    const mask = -1 >>> this.#shift;
    for (let at = 0; at < this.size; at++) {
      let slot = hashOf(keys[3 * at], keys[3 * at + 1], keys[3 * at + 2]) >>> this.#shift;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = at + 1;
    }
  }
}
