/** A table with a row for each subset of one size, and in the row an entry for each member. A subset is a bit mask. */
import { newInts } from '@blue-branch/graph';

/** A subset's row is found from its low bits and its high bits, by one look-up each. */
const LOW_BITS = 12;
const LOW_MASK = (1 << LOW_BITS) - 1;

/** For each pattern of low bits, the number of smaller patterns with as many ones. */
let lowRanks: Int32Array | undefined;

export class Layer {
  /** The number of members of each subset. */
  size = 0;
  readonly ways: Int32Array;
  readonly #elements: number;
  readonly #lowRanks: Int32Array;
  /** For each pattern of high bits, the number of subsets of this size whose high bits are smaller. */
  readonly #highRanks: Int32Array;

  static entries(elements: number, size: number): number {
    return size * binomial(elements, size);
  }

  constructor(elements: number, mostEntries: number) {
    lowRanks ??= rankLowBits();
    this.ways = newInts(mostEntries);
    this.#elements = elements;
    this.#lowRanks = lowRanks;
    this.#highRanks = newInts(1 << Math.max(0, elements - LOW_BITS));
  }

  /** Becomes a table of zeros for the subsets of another size. */
  reset(size: number): void {
    const highRanks = this.#highRanks;
    this.size = size;
    this.ways.fill(0, 0, Layer.entries(this.#elements, size));
    for (let high = 1; high < highRanks.length; high++) {
      highRanks[high] = highRanks[high - 1] + binomial(LOW_BITS, size - onesIn(high - 1));
    }
  }

  /** The index in `ways` of the entry for the subset's lowest member. */
  rowOf(subset: number): number {
    return this.size * (this.#highRanks[subset >> LOW_BITS] + this.#lowRanks[subset & LOW_MASK]);
  }
}

function rankLowBits(): Int32Array {
  const seen = new Int32Array(LOW_BITS + 1);
  return new Int32Array(1 << LOW_BITS).map((_, low) => seen[onesIn(low)]++);
}

function onesIn(bits: number): number {
  let ones = 0;
  for (let rest = bits; rest !== 0; rest &= rest - 1) ones++;
  return ones;
}

/** The next larger mask with as many ones (Gosper's hack). */
export function nextSubset(subset: number): number {
  const lowest = subset & -subset;
  const raised = subset + lowest;
  return raised | ((subset ^ raised) >> (33 - Math.clz32(lowest)));
}

export function binomial(n: number, k: number): number {
  let value = k < 0 || k > n ? 0 : 1;
  for (let taken = 0; taken < k && value > 0; taken++) value = (value * (n - taken)) / (taken + 1);
  return value;
}
