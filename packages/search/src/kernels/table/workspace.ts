/** What every routine of the table kernel shares: the count of its steps, and the account of its memory. */
import type { GaveUp, Tally } from '../../core/kernel.ts';
import type { Memory } from '../../core/memory.ts';

/** A computation that yields whenever the kernel's budget is spent, and at last returns a value. */
export type Pausable<Value = void> = Generator<undefined, Value>;

/** Thrown to end the kernel without an answer. */
export class GiveUp extends Error implements GaveUp {
  override readonly cause: GaveUp['cause'];

  constructor(cause: GaveUp['cause']) {
    super(`the tables gave up for ${cause}`);
    this.cause = cause;
  }
}

/** About the most steps that a routine takes before it looks at the budget again. */
export const GRANULE = 1 << 14;

/** Memory is taken from the shared account in multiples of this many bytes. */
const GRAIN = 1 << 16;

export class Workspace {
  readonly intPool = new Pool<Int32Array>(this, Int32Array);
  readonly floatPool = new Pool<Float64Array>(this, Float64Array);
  /** The steps and the effort so far. */
  steps = 0;
  effort = 0;
  /** The kernel pauses once it has taken this many steps. */
  limit = 0;
  /** The bytes in use, and the bytes taken from the account to cover them. */
  #used = 0;
  #taken = 0;
  readonly #memory: Memory;
  #reportedSteps = 0;
  #reportedEffort = 0;
  /** While this is set, a refusal of memory is overlooked. */
  overdraws = false;

  constructor(memory: Memory) {
    this.#memory = memory;
  }

  /** Counts work that was done, and tells whether it is time to yield. */
  spend(steps: number, effort = steps): boolean {
    this.steps += steps;
    this.effort += effort;
    return this.steps >= this.limit;
  }

  /** Calls `visit` on ranges that cover 0 to `length` - 1. Each item costs `weight` steps. */
  *sweep(length: number, weight: number, visit: (from: number, to: number) => void): Pausable {
    const stride = Math.ceil(GRANULE / weight);
    for (let from = 0; from < length; from += stride) {
      const to = Math.min(length, from + stride);
      visit(from, to);
      if (this.spend(Math.ceil(weight * (to - from)))) yield;
    }
  }

  report(tally: Tally): void {
    tally.states += this.steps - this.#reportedSteps;
    tally.effort += this.effort - this.#reportedEffort;
    this.#reportedSteps = this.steps;
    this.#reportedEffort = this.effort;
  }

  take(bytes: number): void {
    this.#used += bytes;
    if (this.#used <= this.#taken) return;
    const lacking = GRAIN * Math.ceil((this.#used - this.#taken) / GRAIN);
    if (this.#memory.take(lacking)) this.#taken += lacking;
    else if (!this.overdraws) throw new GiveUp('memory');
  }

  give(bytes: number): void {
    this.#used -= bytes;
    const idle = GRAIN * Math.floor((this.#taken - this.#used) / GRAIN);
    if (idle <= GRAIN) return;
    this.#memory.give(idle);
    this.#taken -= idle;
  }

  /** The start of a stage that leaves nothing behind. */
  mark(): number {
    this.#emptyPools();
    return this.#used;
  }

  /** Gives back all that was taken since the mark. */
  dropSince(mark: number): void {
    this.#emptyPools();
    this.give(this.#used - mark);
  }

  /** Leaves all that is in use on the account for good, because it outlives the kernel. */
  bequeath(): void {
    this.#emptyPools();
    this.#used = this.#taken = 0;
  }

  /** Gives back everything. */
  close(): void {
    this.#emptyPools();
    if (this.#taken > 0) this.#memory.give(this.#taken);
    this.#used = this.#taken = 0;
  }

  #emptyPools(): void {
    this.intPool.empty();
    this.floatPool.empty();
  }

  /** A zero-filled array, on the account. */
  ints(length: number): Int32Array {
    this.take(4 * length);
    return new Int32Array(length);
  }

  /** The array itself if it is long enough, or else a longer copy, which takes its place on the account. */
  widened(array: Int32Array, length: number): Int32Array {
    if (length <= array.length) return array;
    const wider = this.ints(Math.max(length, 2 * array.length));
    wider.set(array);
    this.drop(array);
    return wider;
  }

  drop(...arrays: ArrayBufferView[]): void {
    for (const array of arrays) this.give(array.byteLength);
  }
}

/** Arrays up to this length come in powers of two, and longer ones are made to measure. */
const LONGEST_STOCKED = 1 << 14;
/** An array made to measure has this much room to spare, so that it will fit the next few tables too. */
const HEADROOM = 1.3;
/** What a typed array costs beside its contents. */
export const ARRAY_BYTES = 200;

/** Arrays for tables that come and go. Reuse saves page faults, and leaves the garbage collector nothing to lag behind. */
class Pool<Numbers extends Int32Array | Float64Array> {
  readonly #work: Workspace;
  readonly #type: { new (length: number): Numbers; readonly BYTES_PER_ELEMENT: number };
  /** The free arrays of each power of two, by its leading zeros. */
  readonly #stock: Numbers[][] = [];
  /** The free long arrays, shortest first. */
  readonly #long: Numbers[] = [];

  constructor(work: Workspace, type: { new (length: number): Numbers; readonly BYTES_PER_ELEMENT: number }) {
    this.#work = work;
    this.#type = type;
  }

  /** An array of at least this length, with any contents. */
  borrow(length: number): Numbers {
    if (length <= LONGEST_STOCKED) {
      const zeros = Math.clz32(Math.max(length, 8) - 1);
      return this.#stock[zeros]?.pop() ?? this.#make(1 << (32 - zeros));
    }
    const fit = this.#long.findIndex((array) => array.length >= length);
    if (fit >= 0) return this.#long.splice(fit, 1)[0];
    // The tables have outgrown the free arrays, which would only lie idle.
    this.#discard(this.#long);
    return this.#make(Math.ceil(HEADROOM * length));
  }

  recycle(array: Numbers): void {
    if (array.length > LONGEST_STOCKED) {
      this.#long.push(array);
      this.#long.sort((a, b) => a.length - b.length);
    } else {
      const zeros = Math.clz32(array.length - 1);
      this.#stock[zeros] ??= [];
      this.#stock[zeros].push(array);
    }
  }

  /** The borrowed array itself if it is long enough, or else a longer one that begins with its first `used` numbers. */
  widened(array: Numbers, length: number, used: number): Numbers {
    if (length <= array.length) return array;
    const wider = this.borrow(length);
    wider.set(array.subarray(0, used));
    this.recycle(array);
    return wider;
  }

  empty(): void {
    this.#discard(this.#long);
    for (const arrays of this.#stock) if (arrays) this.#discard(arrays);
  }

  #discard(arrays: Numbers[]): void {
    for (const array of arrays.splice(0)) this.#work.give(array.byteLength + ARRAY_BYTES);
  }

  #make(length: number): Numbers {
    // Positions in a table are 32-bit integers.
    if (length >= 2 ** 30) throw new GiveUp('cost');
    this.#work.take(length * this.#type.BYTES_PER_ELEMENT + ARRAY_BYTES);
    return new this.#type(length);
  }
}
