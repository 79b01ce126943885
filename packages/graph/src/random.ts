/** Scrambles 32 bits, one to one: the finalizer of MurmurHash3. */
export function scramble(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/**
 * Seeded random numbers by Doty-Humphrey's sfc32. The families are drawn from this stream, and their
 * output for a seed never changes, so neither may the stream.
 */
export class Random {
  #a: number;
  #b: number;
  #c = 0x9e3779b9 | 0;
  #counter = 1;

  /** Any whole number from 0 to 2^53 - 1 is a seed. */
  constructor(seed: number) {
    this.#a = scramble(seed | 0);
    this.#b = scramble(Math.floor(seed / 2 ** 32));
    for (let round = 0; round < 12; round++) this.bits();
  }

  /** Four words that say where the stream stands. Setting them goes on from there. */
  get position(): Int32Array {
    return Int32Array.of(this.#a, this.#b, this.#c, this.#counter);
  }

  set position(words: Int32Array) {
    [this.#a, this.#b, this.#c, this.#counter] = words;
  }

  /** 32 random bits, as a signed integer. */
  bits(): number {
    const sum = (this.#a + this.#b + this.#counter) | 0;
    this.#counter = (this.#counter + 1) | 0;
    this.#a = this.#b ^ (this.#b >>> 9);
    this.#b = (this.#c + (this.#c << 3)) | 0;
    this.#c = (((this.#c << 21) | (this.#c >>> 11)) + sum) | 0;
    return sum;
  }

  /** A whole number from 0 to `bound` - 1, each equally likely. The bound is at most 2^31. */
  below(bound: number): number {
    const mask = bound <= 1 ? 0 : -1 >>> Math.clz32(bound - 1);
    for (;;) {
      const candidate = this.bits() & mask;
      if (candidate < bound) return candidate;
    }
  }

  /** Puts the values in a uniformly random order, in place. */
  shuffle(values: Int32Array): Int32Array {
    for (let at = values.length - 1; at > 0; at--) {
      const other = this.below(at + 1);
      const value = values[at];
      values[at] = values[other];
      values[other] = value;
    }
    return values;
  }
}
