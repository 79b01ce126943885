/** Searches that are quick from some starts and slow from others, tried afresh whenever one takes too long. */
import {
  cycleOf,
  type EdgeState,
  edgeStateOf,
  type GaveUp,
  type Kernel,
  type Search,
  type Subtask,
  stateOf,
  stepsOf,
  type Tally,
  type Verdict,
} from './kernel.ts';
import { storedCount, storedState } from './stored.ts';

export interface RestartPlan {
  /** The search of each attempt, numbered from 0. */
  search(attempt: number): Search;
  /** The steps that the first attempts may take: at least 1. Later ones get multiples of it. */
  readonly allowance: number;
  /** The effort of setting an attempt up, which can rival that of its search. */
  readonly setUpEffort: number;
  /** Whether a cycle will do. If not, the next attempt begins; so one that is refused must have cost a step. */
  accepts?(cycle: Int32Array): boolean;
}

/** It goes on until an attempt finds a cycle, exhausts its search or gives up. */
export function restartSearch(plan: RestartPlan): Search {
  return {
    start: (tally) => new Restarts(plan, tally, 0, 0, plan.search(0).start(tally)),
    resume(state, tally) {
      const attempt = storedCount(state.attempt, 'attempt');
      const spent = storedCount(state.spent, 'step count', allowanceOf(plan, attempt) + 1);
      const kernel = plan.search(attempt).resume(storedState(state.search), tally);
      return new Restarts(plan, tally, attempt, spent, kernel);
    },
  };
}

/** Allowances grow only after this many attempts have failed, since another start is the better bet. */
const ATTEMPTS_PER_TERM = 8;

function allowanceOf(plan: RestartPlan, attempt: number): number {
  return plan.allowance * luby(Math.floor(attempt / ATTEMPTS_PER_TERM));
}

/**
 * The terms 1, 1, 2, 1, 1, 2, 4, 1, … of Luby, Sinclair and Zuckerman, from index 0. Allowances in these
 * proportions lose only a logarithmic factor against the best fixed allowance, whatever that is.
 */
export function luby(index: number): number {
  let position = index + 1;
  for (;;) {
    let power = 1;
    while (2 * power <= position) power *= 2;
    if (position === 2 * power - 1) return power;
    position -= power - 1;
  }
}

class Restarts implements Kernel {
  readonly #plan: RestartPlan;
  readonly #tally: Tally;
  #attempt: number;
  /** The steps that the attempt has taken. */
  #spent: number;
  #kernel: Kernel;

  constructor(plan: RestartPlan, tally: Tally, attempt: number, spent: number, kernel: Kernel) {
    this.#plan = plan;
    this.#tally = tally;
    this.#attempt = attempt;
    this.#spent = spent;
    this.#kernel = kernel;
  }

  get gaveUp(): GaveUp | undefined {
    return this.#kernel.gaveUp;
  }

  run(budget: number): Verdict {
    const plan = this.#plan;
    const end = stepsOf(this.#tally) + budget;
    for (;;) {
      const allowance = allowanceOf(plan, this.#attempt);
      const before = stepsOf(this.#tally);
      const verdict = this.#kernel.run(Math.min(allowance - this.#spent, end - before));
      this.#spent += stepsOf(this.#tally) - before;
      if (verdict === 'exhausted' || verdict === 'gave-up') return verdict;
      if (verdict === 'found' && (plan.accepts?.(cycleOf(this.#kernel)) ?? true)) return verdict;
      if (verdict === 'paused' && this.#spent < allowance) return verdict;
      this.#kernel = plan.search(++this.#attempt).start(this.#tally);
      this.#tally.effort += plan.setUpEffort;
      this.#spent = 0;
    }
  }

  cycle(): Int32Array {
    return cycleOf(this.#kernel);
  }

  suspend(): Subtask[] {
    const state = { attempt: this.#attempt, spent: this.#spent, search: stateOf(this.#kernel) };
    return [{ state, share: 1, racer: false }];
  }

  edgeState(from: number, to: number): EdgeState {
    return edgeStateOf(this.#kernel, from, to);
  }
}
