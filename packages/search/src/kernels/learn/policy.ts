/** When the learner restarts, and what it forgets. None of this can change an answer, only the time that it takes. */
import { luby } from '../../core/restarts.ts';
import { GLUE, LAST_USE, SIZE } from './store.ts';

export interface Tuning {
  /** The most states of a thin part. With 0, every edge is a part of its own. */
  readonly mostStates: number;
  /** It restarts when the recent glue is this many times the long average. */
  readonly restartMargin: number;
  /** The conflicts before it first forgets. Each later wait is longer, so that every search ends. */
  readonly firstWait: number;
  /** A cut with more literals may be forgotten. */
  readonly longestKeptCut: number;
}

export const TUNING: Tuning = { mostStates: 4, restartMargin: 1.15, firstWait: 2000, longestKeptCut: 30 };

/** The conflicts over which the glue is averaged. */
const RECENT = 32;
const LONG_RUN = 8192;
const FEWEST_BETWEEN_RESTARTS = 2;
const CALM_RESTART = 512;
const CALM_DECAY = 0.99;
const HASTY_DECAY = 0.95;
const ROUND = 2000;
const HASTY_EVERY = 3;
const AFRESH_EVERY = 2;
const ROUND_GROWTH = 1;
const WAIT_GROWTH = 0.15;
/** A clause with this glue is kept for good, and one with up to the next for as long as it is used now and then. */
const BEST_GLUE = 2;
const GOOD_GLUE = 6;
const SHARE_FORGOTTEN = 0.75;

export class Policy {
  /** The conflicts and cuts so far, which are the learner's clock. */
  now = 0;
  readonly #tuning: Tuning;
  #conflicts = 0;
  #recentGlue = 0;
  #usualGlue = 0;
  #lastRestart = 0;
  #lastForgetting = 0;
  #wait: number;
  isCalm = false;
  #round = 0;
  #roundEnd = ROUND;
  #calmRestarts = 0;

  constructor(tuning: Tuning) {
    this.#tuning = tuning;
    this.#wait = tuning.firstWait;
  }

  noteConflict(glue: number): void {
    this.now++;
    this.#conflicts++;
    this.#recentGlue += (glue - this.#recentGlue) / Math.min(this.#conflicts, RECENT);
    this.#usualGlue += (glue - this.#usualGlue) / Math.min(this.#conflicts, LONG_RUN);
  }

  noteCut(): void {
    this.now++;
  }

  noteRestart(): void {
    this.#lastRestart = this.#conflicts;
    if (this.isCalm) this.#calmRestarts++;
  }

  get decay(): number {
    return this.isCalm ? CALM_DECAY : HASTY_DECAY;
  }

  get isRoundOver(): boolean {
    return this.now >= this.#roundEnd;
  }

  nextRound(): boolean {
    this.#round++;
    this.#roundEnd = this.now + ROUND * (1 + ROUND_GROWTH * this.#round);
    this.isCalm = this.#round % HASTY_EVERY !== 0;
    return this.#round % AFRESH_EVERY === 1;
  }

  get isTimeToRestart(): boolean {
    if (this.isCalm) return this.#conflicts >= this.#lastRestart + CALM_RESTART * luby(this.#calmRestarts);
    return (
      this.#conflicts >= this.#lastRestart + FEWEST_BETWEEN_RESTARTS &&
      this.#recentGlue > this.#tuning.restartMargin * this.#usualGlue
    );
  }

  get isTimeToForget(): boolean {
    return this.now >= this.#lastForgetting + this.#wait;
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
      return glue > BEST_GLUE && age > this.#wait * (glue <= GOOD_GLUE ? 2 : 0.25);
    });
    idle.sort(
      (one, other) => arena[other + GLUE] - arena[one + GLUE] || arena[other + SIZE] - arena[one + SIZE],
    );
    this.#lastForgetting = this.now;
    this.#wait += WAIT_GROWTH * this.#tuning.firstWait;
    return new Set(idle.slice(0, SHARE_FORGOTTEN * idle.length));
  }
}
