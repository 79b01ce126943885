/** Lets a few pieces of work run at once. Of those that wait, the lowest rank goes first. */
export class RankedSemaphore {
  #inside = 0;
  readonly #waiting: { readonly rank: number; readonly admit: () => void }[] = [];

  async pass<Value>(rank: number, capacity: number, work: () => Promise<Value>): Promise<Value> {
    if (this.#inside < capacity) this.#inside++;
    else {
      await new Promise<void>((admit) => {
        const place = this.#waiting.findLastIndex((other) => other.rank <= rank) + 1;
        this.#waiting.splice(place, 0, { rank, admit });
      });
    }
    try {
      return await work();
    } finally {
      const next = this.#waiting.shift();
      if (next) next.admit();
      else this.#inside--;
    }
  }
}
