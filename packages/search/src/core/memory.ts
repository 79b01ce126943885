/** The bound on what tables and caches may hold. A kernel asks before it allocates, and gives back what it drops. */
export interface Memory {
  /** False if so many more bytes would pass the bound. Nothing is taken then. */
  take(bytes: number): boolean;
  give(bytes: number): void;
  /** The bytes that all users of the bound hold together, where there may be others. */
  readonly used?: number;
}

export const UNBOUNDED_MEMORY: Memory = { take: () => true, give() {} };

/** One user's part of a bound, so that all it holds can be given back without asking its kernels. */
export class MemoryAccount implements Memory {
  /** Whether it was refused while others held some, so that it might have managed alone. */
  wasCrowdedOut = false;
  readonly #source: Memory;
  #held = 0;

  constructor(source: Memory) {
    this.#source = source;
  }

  get used(): number | undefined {
    return this.#source.used;
  }

  take(bytes: number): boolean {
    const isGranted = this.#source.take(bytes);
    if (isGranted) this.#held += bytes;
    else this.wasCrowdedOut = (this.#source.used ?? 0) > this.#held;
    return isGranted;
  }

  give(bytes: number): void {
    this.#held -= bytes;
    this.#source.give(bytes);
  }

  giveAll(): void {
    if (this.#held !== 0) this.give(this.#held);
  }
}
