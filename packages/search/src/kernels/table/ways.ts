/**
 * For each state of a table, a whole number of any size. The numbers are kept as limbs of 52 bits in doubles, with one
 * array for each limb, so that a table whose numbers are small pays for one array and one multiplication for each link.
 */
import type { Pausable, Workspace } from './workspace.ts';

const LIMB_BITS = 52n;
export const LIMB = 2 ** 52;
const HALF_LIMB = 2 ** 26;

export class Ways {
  /** The least significant first. */
  readonly limbs: Float64Array[];
  /** Whether the numbers stop at LIMB rather than grow another limb. All that stay below it are still exact. */
  readonly isCapped: boolean;
  readonly #work: Workspace;
  size = 0;

  /** No numbers yet, and room for this many. */
  constructor(work: Workspace, isCapped: boolean, room: number) {
    this.#work = work;
    this.isCapped = isCapped;
    this.limbs = [work.floatPool.borrow(room)];
  }

  static ones(work: Workspace, size: number): Ways {
    const ways = new Ways(work, false, size);
    ways.extend(size, size);
    ways.limbs[0].fill(1, 0, size);
    return ways;
  }

  /** Appends zeros until there are `size` numbers. If that needs a longer array, it makes room for `room`. */
  extend(size: number, room: number): void {
    const { limbs } = this;
    for (let limb = 0; limb < limbs.length; limb++) {
      if (size > limbs[limb].length) limbs[limb] = this.#work.floatPool.widened(limbs[limb], room, this.size);
      limbs[limb].fill(0, this.size, size);
    }
    this.size = size;
  }

  valueAt(state: number): bigint {
    return this.#valueOfLimbs(state, 0, this.limbs.length);
  }

  /** Halving the limbs keeps the time near linear in their number. */
  #valueOfLimbs(state: number, from: number, to: number): bigint {
    if (to - from === 1) return BigInt(this.limbs[from][state]);
    const middle = (from + to) >> 1;
    const high = this.#valueOfLimbs(state, middle, to) << (LIMB_BITS * BigInt(middle - from));
    return high + this.#valueOfLimbs(state, from, middle);
  }

  recycle(): void {
    for (const digits of this.limbs) this.#work.floatPool.recycle(digits);
  }

  /** For each i below `count`, adds `a[aStates[i]]` times `b[bStates[i]]` to the number of `states[i]`. */
  *addProducts(
    states: Int32Array,
    a: Ways,
    aStates: Int32Array,
    b: Ways,
    bStates: Int32Array,
    count: number,
  ): Pausable {
    for (let i = 0; i < a.limbs.length; i++) {
      for (let j = 0; j < b.limbs.length; j++) {
        this.#addLimbProducts(i + j, states, a.limbs[i], aStates, b.limbs[j], bStates, count);
        if (this.#work.spend(1 + (count >> 2))) yield;
      }
    }
  }

  #addLimbProducts(
    limb: number,
    states: Int32Array,
    a: Float64Array,
    aStates: Int32Array,
    b: Float64Array,
    bStates: Int32Array,
    count: number,
  ): void {
    for (let link = 0; link < count; link++) {
      // The product of two top limbs may well be 0, so a limb is added only for a number that needs it.
      if (limb < this.limbs.length)
        link = addSmallProducts(this.limbs[limb], states, a, aStates, b, bStates, link, count);
      if (link < count) this.#addLargeProduct(limb, states[link], a[aStates[link]], b[bStates[link]]);
    }
  }

  #addLargeProduct(limb: number, state: number, x: number, y: number): void {
    if (this.isCapped) this.limbs[0][state] = LIMB;
    else if (x * y < LIMB) this.#add(limb, state, x * y);
    else {
      // Products of half limbs are exact, and so is the sum of two of them.
      const xHigh = Math.floor(x / HALF_LIMB);
      const yHigh = Math.floor(y / HALF_LIMB);
      const xLow = x - xHigh * HALF_LIMB;
      const yLow = y - yHigh * HALF_LIMB;
      const middle = xHigh * yLow + xLow * yHigh;
      const middleHigh = Math.floor(middle / HALF_LIMB);
      this.#add(limb, state, xLow * yLow);
      this.#add(limb, state, (middle - middleHigh * HALF_LIMB) * HALF_LIMB);
      this.#add(limb + 1, state, xHigh * yHigh + middleHigh);
    }
  }

  /** The amount is at most LIMB. */
  #add(lowest: number, state: number, amount: number): void {
    const { limbs } = this;
    for (let limb = lowest, carry = amount; carry > 0; limb++) {
      while (limb >= limbs.length) limbs.push(this.#work.floatPool.borrow(this.size).fill(0, 0, this.size));
      const sum = limbs[limb][state] + carry;
      carry = sum < LIMB ? 0 : 1;
      limbs[limb][state] = sum - carry * LIMB;
    }
  }
}

/** The innermost loop, which calls nothing. It goes on until a sum would not fit its limb, and returns where it stopped. */
function addSmallProducts(
  sums: Float64Array,
  states: Int32Array,
  a: Float64Array,
  aStates: Int32Array,
  b: Float64Array,
  bStates: Int32Array,
  from: number,
  to: number,
): number {
  const limit = LIMB;
  for (let link = from; link < to; link++) {
    const state = states[link];
    const sum = sums[state] + a[aStates[link]] * b[bStates[link]];
    if (sum >= limit) return link;
    sums[state] = sum;
  }
  return to;
}
