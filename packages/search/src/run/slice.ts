/** One slice of searching, within its time and the question's limits. The caller supplies the clock. */
import {
  addTally,
  cycleOf,
  type Kernel,
  type KernelState,
  type Subtask,
  subtasksOf,
  type Tally,
} from '../core/kernel.ts';
import type { Outcome } from '../core/plan.ts';
import type { Result } from '../questions/index.ts';
import { type Attempt, outcomeOf } from './attempt.ts';
import { answeredResult, reachedLimit, unansweredResult } from './conclude.ts';
import { expand } from './expand.ts';
import { noWork, stepsIn, sumOfWork, type Work } from './work.ts';

export interface Clock {
  /** Milliseconds since the slice began, set-up included. */
  elapsed(): number;
  /** Whether the slice is wanted back at once. */
  interrupted(): boolean;
}

export interface Allowance {
  readonly clock: Clock;
  /** The slice's length. It is stretched to ten times its set-up. */
  readonly ms: number;
  /** What the run's earlier slices did. */
  readonly before?: Work;
  /** The run's limit on search time. */
  readonly maxMs?: number;
}

/** A limit of the run was reached. */
export type Halt = 'timeout' | 'stopped';

/** A kernel is asked for about this much work between two looks at the clock. */
const QUANTUM_MS = 1;
const FIRST_QUANTUM_STEPS = 128;
/** A listing slice ends when its cycles hold this many vertices. */
const MOST_LISTED_VERTICES = 1 << 18;
/** Each subtask costs O(n) to make, so a large graph gets fewer. */
const MOST_EXPANDED_VERTICES = 1 << 23;

export class Slice {
  /** What this slice has done. */
  readonly work: Work = noWork();
  /** The verified cycles that this slice has listed. */
  readonly listed: Int32Array[] = [];
  readonly #attempt: Attempt;
  readonly #allowance: Allowance;
  /** The most time after its set-up that the slice is stretched to. */
  readonly #mostStretchMs: number;
  /** When the slice ends. Fixed once the first kernel is set up. */
  #end: number | undefined;

  constructor(attempt: Attempt, allowance: Allowance, mostStretchMs = Infinity) {
    this.#attempt = attempt;
    this.#allowance = allowance;
    this.#mostStretchMs = mostStretchMs;
  }

  /** Runs phases from their roots. Gives the result, or the subtasks of the phase in which time ran out. */
  proceed(width: number): Result | Subtask[] {
    const attempt = this.#attempt;
    for (;;) {
      if (attempt.answer) return answeredResult(attempt.problem, attempt.answer, this.#total());
      const kernel = attempt.phase.search.start(this.#tally());
      const end = this.#drive(kernel);
      if (end === 'paused') return this.#spread(kernel, width);
      if (typeof end === 'string') return this.halt(end);
      this.endPhase(end);
    }
  }

  /** Moves the plan on, and tells it what the phase counted. No other slice may still be adding to that. */
  endPhase(outcome: Outcome): void {
    const totals = this.#attempt.totalsOfPhase(this.#total().main.totals);
    this.#attempt.advance(totals ? { ...outcome, totals } : outcome);
  }

  /** Expands the top of the current phase, and finishes nothing. */
  open(width: number): Subtask[] {
    return this.#spread(this.#attempt.phase.search.start(this.#tally()), width);
  }

  /** Runs a subtask of the current phase. Gives what is left of it, or else what ends the whole phase. */
  resume(state: KernelState, pieces: number): Subtask[] | Outcome | Halt {
    const kernel = this.#attempt.phase.search.resume(state, this.#tally());
    const end = this.#drive(kernel);
    if (end === 'paused') return subtasksOf(kernel, this.#affordable(pieces));
    if (typeof end === 'string') return end;
    if (end.cycle) this.#attempt.verify(end.cycle);
    return end.cycle || end.extremes ? end : [];
  }

  halt(reason: Halt): Result {
    return unansweredResult(this.#attempt.problem, reason, this.#total());
  }

  #drive(kernel: Kernel): Outcome | Halt | 'paused' {
    const { clock, ms, before, maxMs = Infinity } = this.#allowance;
    const { question, instance } = this.#attempt.problem;
    const { goal } = this.#attempt.phase;
    const maxSteps = (question.maxSteps ?? Infinity) - (before ? stepsIn(before) : 0);
    // A search for one cycle often ends with its first descent, so a turn is never shorter than that.
    const leastSteps = goal === 'first' || goal === 'second' ? instance.n : 1;
    let now = clock.elapsed();
    this.#end ??= Math.max(ms, now + Math.min(9 * now, this.#mostStretchMs));

    for (let quantum = FIRST_QUANTUM_STEPS; ; ) {
      const verdict = kernel.run(Math.max(0, Math.min(quantum, maxSteps - stepsIn(this.work))));
      if (verdict === 'found' && goal === 'list') this.#list(cycleOf(kernel));
      else if (verdict !== 'paused') return outcomeOf(kernel, verdict);

      const then = now;
      now = clock.elapsed();
      const steps = stepsIn(this.work);
      if (reachedLimit(question, (this.work.main.totals.cycles ?? 0n) + (before?.main.totals.cycles ?? 0n)))
        return 'stopped';
      if ((verdict === 'paused' && steps >= maxSteps) || now + (before?.ms ?? 0) >= maxMs) return 'timeout';
      if (clock.interrupted() || (now >= this.#end && steps >= leastSteps)) return 'paused';
      if (this.listed.length * instance.n >= MOST_LISTED_VERTICES) return 'paused';
      if (verdict === 'paused') quantum = now - then < QUANTUM_MS ? 2 * quantum : Math.ceil(quantum / 2);
    }
  }

  #list(cycle: Int32Array): void {
    this.#attempt.verify(cycle);
    this.listed.push(cycle);
  }

  #spread(kernel: Kernel, asked: number): Subtask[] {
    const width = this.#affordable(asked);
    const tally = this.#tally();
    const first = subtasksOf(kernel, Math.min(width, 2));
    return expand(this.#attempt.phase.search, first, width, (step) => addTally(tally, step));
  }

  #affordable(pieces: number): number {
    const { question, instance } = this.#attempt.problem;
    if (this.#attempt.phase.whole || question.sequential || question.maxSteps !== undefined) return 1;
    return Math.max(1, Math.min(pieces, Math.floor(MOST_EXPANDED_VERTICES / instance.n)));
  }

  #tally(): Tally {
    return this.#attempt.phase.goal === 'first' ? this.work.first : this.work.main;
  }

  /** The whole run's work, up to now. */
  #total(): Work {
    const { clock, before } = this.#allowance;
    this.work.ms = clock.elapsed();
    return before ? sumOfWork(before, this.work) : this.work;
  }
}
