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
    const [high, low] = hashOf(id);
    if (!this.#insert(high, low)) return false;
    if (4 * ++this.#size > this.#slots.length) this.#grow();
    return true;
  }

  has(id: string): boolean {
    const [high, low] = hashOf(id);
    return this.#slots[this.#slotFor(high, low)] !== 0;
  }

  #insert(high: number, low: number): boolean {
    const slot = this.#slotFor(high, low);
    if (this.#slots[slot] !== 0) return false;
    this.#slots[slot] = high;
    this.#slots[slot + 1] = low;
    return true;
  }

  /** Where the hash is, or else the free slot where it belongs. */
  #slotFor(high: number, low: number): number {
    const slots = this.#slots;
    const mask = slots.length - 2;
    let slot = low & mask;
    while (slots[slot] !== 0 && (slots[slot] !== high || slots[slot + 1] !== low)) slot = (slot + 2) & mask;
    return slot;
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Int32Array(2 * old.length);
    for (let slot = 0; slot < old.length; slot += 2) {
      if (old[slot] !== 0) this.#insert(old[slot], old[slot + 1]);
    }
  }
}

function hashOf(id: string): [high: number, low: number] {
  let high = 1;
  let low = 2;
  for (let at = 0; at < id.length; at++) {
    high = scramble(high + id.charCodeAt(at)) ^ low;
    low = scramble(low + high);
  }
  return [high | 1, low];
}
