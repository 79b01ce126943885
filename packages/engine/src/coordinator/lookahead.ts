/** A piece of work's place in the line, from when it is known until its output has been printed. */
export interface Place {
  /** Resolves when the work may begin. */
  readonly admitted: Promise<void>;
  /** Changes the weight of the work and its output. */
  grow(change: number): void;
  leave(): void;
}

interface Standing {
  readonly rank: number;
  weight: number;
  readonly admit: () => void;
}

/**
 * Keeps work from running far ahead of output that is printed in order. Work begins only when all that ranks
 * before it weighs less than the limit, so the first in line never waits.
 */
export class Lookahead {
  #limit = 1;
  readonly #line: Standing[] = [];

  resize(limit: number): void {
    this.#limit = limit;
    this.#admit();
  }

  enter(rank: number, weight: number): Place {
    let admit = (): void => {};
    const admitted = new Promise<void>((resolve) => {
      admit = resolve;
    });
    const standing = { rank, weight, admit };
    this.#line.splice(this.#line.findLastIndex((other) => other.rank <= rank) + 1, 0, standing);
    this.#admit();
    return {
      admitted,
      grow: (change) => {
        standing.weight += change;
        this.#admit();
      },
      leave: () => {
        this.#line.splice(this.#line.indexOf(standing), 1);
        this.#admit();
      },
    };
  }

  #admit(): void {
    let before = 0;
    for (const { weight, admit } of this.#line) {
      if (before >= this.#limit) return;
      admit();
      before += weight;
    }
  }
}
