/**
 * When the learner restarts, and what it forgets. None of this can change an answer, only the time that it takes. All
 * times are counted in *failures*: conflicts and cuts. Every wait grows without bound, so that every search ends.
 */
import { luby } from '../../core/restarts.ts';
import { GLUE, LAST_USE, SIZE } from './store.ts';

export interface Tuning {
  /** The most states of a thin part. With 0, every edge is a part of its own. */
  readonly mostStates: number;
  /** The shortest wait between restarts. */
  readonly restartWait: number;
  /** The first wait before it forgets, and the length of the first climb. */
  readonly firstWait: number;
  /** A cut with more literals may be forgotten. */
  readonly longestKeptCut: number;
}

export const TUNING: Tuning = { mostStates: 4, restartWait: 512, firstWait: 2000, longestKeptCut: 30 };

/** Each wait before it forgets is longer than the last by this part of the first. */
const WAIT_GROWTH = 0.15;
/** A clause with this glue is kept for good, and one with up to the next for as long as it is used now and then. */
const BEST_GLUE = 2;
const GOOD_GLUE = 6;
const SHARE_FORGOTTEN = 0.75;

export class Policy {
  /** The failures so far. */
  now = 0;
  readonly #tuning: Tuning;
  #restarts = 0;
  #climbs = 1;
  #forgettingWait: number;
  #nextRestart: number;
  #nextClimb: number;
  #nextForgetting: number;

  constructor(tuning: Tuning) {
    this.#tuning = tuning;
    this.#nextRestart = tuning.restartWait;
    this.#nextClimb = this.#nextForgetting = this.#forgettingWait = tuning.firstWait;
  }

  /** Whether it is time to restart. If so, the next wait begins. */
  restarts(): boolean {
    if (this.now < this.#nextRestart) return false;
    this.#nextRestart = this.now + this.#tuning.restartWait * luby(++this.#restarts);
    return true;
  }

  /** The same for a new climb: see `phases.ts`. */
  climbsAgain(): boolean {
    if (this.now < this.#nextClimb) return false;
    this.#nextClimb = this.now + this.#tuning.firstWait * ++this.#climbs;
    return true;
  }

  /** The same for forgetting. */
  forgets(): boolean {
    if (this.now < this.#nextForgetting) return false;
    this.#forgettingWait += WAIT_GROWTH * this.#tuning.firstWait;
    this.#nextForgetting = this.now + this.#forgettingWait;
    return true;
  }

  keepsCutOf(size: number): boolean {
    return size <= this.#tuning.longestKeptCut;
  }

  /** Chooses what to forget: of the learned constraints that have lain idle, those with the most glue. */
  useless(constraints: readonly number[], arena: Int32Array): Set<number> {
    const idle = constraints.filter((constraint) => {
      const glue = arena[constraint + GLUE];
      // Times are stored in 32 bits.
      const age = (this.now - arena[constraint + LAST_USE]) >>> 0;
      return glue > BEST_GLUE && age > this.#forgettingWait * (glue <= GOOD_GLUE ? 2 : 0.25);
    });
    idle.sort(
      (one, other) => arena[other + GLUE] - arena[one + GLUE] || arena[other + SIZE] - arena[one + SIZE],
    );
    return new Set(idle.slice(0, SHARE_FORGOTTEN * idle.length));
  }
}
