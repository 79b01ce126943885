/**
 * Which way to decide each variable. A *phase* is the literal that a decision makes true. The search *climbs*: it returns
 * to the longest trail that had no conflict, and tries to extend that. These are the target phases of Biere and Fleury.
 */
import type { Workspace } from '../table/workspace.ts';

export class Phases {
  /** For each variable: the first guess, and the literal that was true last, or 0. */
  readonly first: Int32Array;
  readonly saved: Int32Array;
  /** Its literal on the longest trail, or 0 if it has been on none. */
  readonly #target: Int32Array;
  #targetLength = 0;
  #climbs = 0;

  constructor(count: number, work: Workspace) {
    this.first = work.ints(count);
    this.saved = work.ints(count);
    this.#target = work.ints(count);
  }

  of(variable: number): number {
    return this.#target[variable] || this.saved[variable] || this.first[variable];
  }

  /** Hears of a trail that has no conflict up to this length. */
  noteTrail(trail: Int32Array, length: number): void {
    if (length <= this.#targetLength) return;
    this.#targetLength = length;
    for (let place = 0; place < length; place++) this.#target[trail[place] >> 1] = trail[place];
  }

  /** Lets any trail become the target. Every other climb starts from the first guesses, in case the last hill was wrong. */
  climbAgain(): void {
    this.#targetLength = 0;
    if (++this.#climbs % 2 === 0) return;
    this.#target.fill(0);
    this.saved.fill(0);
  }
}
