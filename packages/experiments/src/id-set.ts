import { scramble } from '@blue-branch/graph';

/**
 * A set of record ids that keeps 63 bits of hash for each, by open addressing: a million take 16 MB. The
 * chance that any two of a million are confused is below one in ten million.
 */
export class IdSet {
  /** The two halves of each hash, side by side. The first is odd, so zero marks a free slot. */
  #slots = new Int32Array(16);
  #size = 0;

  get size(): number {
    return this.#size;
  }

  /** Adds the id, and tells whether it was new. */
  add(id: string): boolean {
    let high = 1;
    let low = 2;
    for (let at = 0; at < id.length; at++) {
      high = scramble(high + id.charCodeAt(at)) ^ low;
      low = scramble(low + high);
    }
    if (!this.#insert(high | 1, low)) return false;
    if (4 * ++this.#size > this.#slots.length) this.#grow();
    return true;
  }

  #insert(high: number, low: number): boolean {
    const slots = this.#slots;
    const mask = slots.length - 2;
    let slot = low & mask;
    for (; slots[slot] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] === high && slots[slot + 1] === low) return false;
    }
    slots[slot] = high;
    slots[slot + 1] = low;
    return true;
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Int32Array(2 * old.length);
    for (let slot = 0; slot < old.length; slot += 2) {
      if (old[slot] !== 0) this.#insert(old[slot], old[slot + 1]);
    }
  }
}
