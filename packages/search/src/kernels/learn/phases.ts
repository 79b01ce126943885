/** Which way to decide each variable. A *phase* is the literal that a decision makes true. */
import type { Workspace } from '../table/workspace.ts';

export class Phases {
  /** For each variable: the guess that the search begins with, and the literal that was true last. */
  readonly first: Int32Array;
  readonly saved: Int32Array;
  /** Its literal on the longest trail without a conflict, or 0 if it has been on none. */
  readonly #target: Int32Array;
  #targetLength = 0;

  constructor(count: number, work: Workspace) {
    this.first = work.ints(count);
    this.saved = work.ints(count);
    this.#target = work.ints(count);
  }

  /** A calm search climbs: it returns to its longest trail, and tries to extend that. */
  of(variable: number, isCalm: boolean): number {
    return (isCalm && this.#target[variable]) || this.saved[variable] || this.first[variable];
  }

  noteTrail(trail: Int32Array, length: number): void {
    if (length <= this.#targetLength) return;
    this.#targetLength = length;
    for (let place = 0; place < length; place++) this.#target[trail[place] >> 1] = trail[place];
  }

  /** Lets any trail become the target. Going `afresh`, it also returns to the first guesses. */
  release(afresh: boolean): void {
    this.#targetLength = 0;
    if (!afresh) return;
    this.#target.fill(0);
    this.saved.fill(0);
  }
}
