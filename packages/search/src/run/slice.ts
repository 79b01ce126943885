/** One slice of searching, within its time and the question's limits. The caller supplies the clock. */

import { bulkOf, expand } from '../core/expand.ts';
import {
  addTally,
  cycleOf,
  type Kernel,
  type KernelState,
  type Subtask,
  subtasksOf,
  type Tally,
} from '../core/kernel.ts';
import { isComplete, type Outcome, outcomeOf, seeksOneCycle } from '../core/plan.ts';
import { NO_STEPS, stepsBy } from '../core/steps.ts';
import type { Result } from '../questions/index.ts';
import type { Attempt } from './attempt.ts';
import { answeredResult, reachedLimit, unansweredResult } from './conclude.ts';
import {
  boundedQuantum,
  type Clock,
  canFinish,
  FIRST_QUANTUM,
  nextQuantum,
  type SliceTimes,
  sliceTimes,
} from './timing.ts';
import { noWork, stepsIn, sumOfWork, type Work } from './work.ts';

export interface Allowance {
  readonly clock: Clock;
  /** The slice's length. It is stretched to repay a long set-up, but by a bounded time. */
  readonly ms: number;
  /** A bound on that stretch, below the usual one. */
  readonly mostStretchMs?: number;
  /** A phase with more vertices is left unopened, because nothing can interrupt the set-up of its kernel. */
  readonly mostVertices?: number;
  /** What the run's earlier slices did. */
  readonly before?: Work;
  /** The run's limit on search time. */
  readonly maxMs?: number;
  /** Whether a resident kernel can stay in this thread for more slices. */
  readonly mayStay?: boolean;
}

/** What a subtask's remainder may be cut into. */
export interface Cut {
  readonly pieces: number;
  /** The threads that serve the run. */
  readonly liveThreads: number;
}

/** A limit of the run was reached. */
export type Halt = 'timeout' | 'stopped';

/** What is left of a phase: its subtasks, or all of it if no kernel was started. */
export type Unfinished = Subtask[] | 'unopened';

/**
 * How a subtask's slice ended: with what is left of the subtask, or with what ends the whole phase. A `resident`
 * kernel could not be stored. It waits in the slice for `carryOn`, as does the kernel of a subtask that `stays`.
 */
export type SubtaskEnd = Subtask[] | Outcome | Halt | 'resident';

/** An expansion that takes longer than this stops, and leaves the rest of the splitting to later slices. */
const MOST_EXPANSION_MS = 300;
/** A listing slice ends when its cycles hold this many vertices. */
const MOST_LISTED_VERTICES = 1 << 18;
/** Each subtask costs O(m) to make, so a large graph gets fewer. */
const MOST_EXPANDED_VERTICES = 1 << 23;

function lackedMemory(outcome: Outcome): boolean {
  return outcome.kind === 'gave-up' && outcome.cause === 'memory';
}

export class Slice {
  /** What this slice has done. */
  readonly work: Work = noWork();
  /** The verified cycles that this slice has listed. */
  readonly listed: Int32Array[] = [];
  readonly #attempt: Attempt;
  #allowance: Allowance;
  /** Fixed once the first kernel has begun. */
  #times: SliceTimes | undefined;
  /** The subtask that is being run, and its kernel. */
  #running: { readonly kernel: Kernel; readonly racer: boolean } | undefined;

  constructor(attempt: Attempt, allowance: Allowance) {
    this.#attempt = attempt;
    this.#allowance = allowance;
  }

  /** Runs phases from their roots. Gives the result, or what is left of the phase in which time ran out. */
  proceed(width: number, liveThreads = 1): Result | Unfinished {
    const attempt = this.#attempt;
    for (;;) {
      if (attempt.answer) {
        if (attempt.answer.listed) this.listed.push(...attempt.answer.listed);
        return answeredResult(attempt.problem, attempt.answer, this.#total());
      }
      if (!this.#mayOpen()) return 'unopened';
      const tally = this.#tally();
      const before = { ...tally };
      const kernel = attempt.phase.search.start(tally);
      const end = this.#drive(kernel);
      if (end === 'timeout' || end === 'stopped') return this.halt(end);
      if (end !== 'paused' && !this.wasCrowdedOut(end)) {
        this.endPhase(end);
        continue;
      }
      const parts = end === 'paused' ? this.#spread(kernel, width, liveThreads) : undefined;
      if (parts) return this.#keeping(kernel, parts);
      const [root] = subtasksOf(attempt.phase.search.start(tally), 1);
      if (end === 'paused' && this.mayStay) return this.#keeping(kernel, [{ ...root, stays: true }]);
      // The phase starts again where it can stay. How far it got depends on the clock, so those steps are not counted.
      Object.assign(
        tally,
        stepsBy((field) => before[field]),
      );
      return [root];
    }
  }

  /**
   * Whether the present kernel can stay for more slices. A resident may have to start again, so `takeSpent` commits no
   * totals. That rules out a slice in which earlier phases have counted something.
   */
  get mayStay(): boolean {
    if (!this.#allowance.mayStay) return false;
    return this.#running !== undefined || Object.keys(this.work.main.totals).length === 0;
  }

  /** Keeps the kernel if one of its subtasks stays. Where that is not allowed, the subtask starts again like the others. */
  #keeping(kernel: Kernel, subtasks: Subtask[]): Subtask[] {
    const staying = subtasks.find(({ stays }) => stays);
    if (!staying) return subtasks;
    if (this.mayStay) {
      this.#running = { kernel, racer: staying.racer };
      return subtasks;
    }
    this.#attempt.memory.giveAll();
    return subtasks.map((subtask) => ({ ...subtask, stays: false }));
  }

  /** Moves the plan on, and tells it what the phase counted. No other slice may still be adding to that. */
  endPhase(outcome: Outcome): void {
    const totals = this.#attempt.totalsOfPhase(this.#total().main.totals);
    if (!totals) this.#attempt.advance(outcome);
    else
      this.#attempt.advance(isComplete(outcome) ? { ...outcome, totals } : { ...outcome, partial: totals });
    if (lackedMemory(outcome) && !this.#attempt.answer) this.work.main.dropped++;
  }

  /** Whether a kernel gave up for want of memory that others held. Alone, it might not. */
  wasCrowdedOut(outcome: Outcome): boolean {
    return lackedMemory(outcome) && this.#attempt.memory.wasCrowdedOut;
  }

  /** Expands the top of the current phase, and finishes nothing. */
  open(width: number): Unfinished {
    if (!this.#mayOpen()) return 'unopened';
    const subtasks = this.#spread(this.#attempt.phase.search.start(this.#tally()), width);
    if (!subtasks) throw new Error('a fresh kernel could not be stored');
    return subtasks;
  }

  /** Runs a subtask of the current phase. */
  resume(state: KernelState, racer: boolean, cut: Cut): SubtaskEnd {
    this.#running = { kernel: this.#attempt.phase.search.resume(state, this.#tally()), racer };
    return this.#runSubtask(cut);
  }

  /** For a kernel that stays: takes the steps and the time so far out of `work`, to be committed. Totals wait for the end. */
  takeSpent(): Work {
    const { first, main, tasks } = this.work;
    const { clock, before = noWork() } = this.#allowance;
    const spent = {
      first: { ...first, totals: {} },
      main: { ...main, totals: {} },
      tasks,
      ms: clock.elapsed(),
    };
    for (const tally of [first, main]) Object.assign(tally, NO_STEPS, { dropped: 0 });
    this.work.tasks = 0;
    this.#allowance = { ...this.#allowance, before: sumOfWork(before, spent) };
    return spent;
  }

  /** Gives the resident kernel another slice. */
  carryOn(next: Cut & { readonly clock: Clock; readonly sliceMs: number }): SubtaskEnd {
    this.#allowance = { ...this.#allowance, clock: next.clock };
    this.#times = { due: next.sliceMs, latest: next.sliceMs };
    return this.#runSubtask(next);
  }

  #runSubtask({ pieces, liveThreads }: Cut): SubtaskEnd {
    if (!this.#running) throw new Error('no subtask is running');
    const { kernel, racer } = this.#running;
    const end = this.#drive(kernel);
    if (end === 'paused') {
      const parts = kernel.suspend(this.#affordable(pieces), this.#spare(liveThreads));
      return parts ? this.#keeping(kernel, parts) : 'resident';
    }
    if (typeof end === 'string') return end;
    if (end.kind === 'found') this.#attempt.verify(end.cycle);
    // A racer speaks for the whole phase. Any other subtask that is exhausted leaves the rest of the phase to do.
    return racer || kernel.isConclusive || end.kind !== 'exhausted' || end.extremes || end.data ? end : [];
  }

  halt(reason: Halt): Result {
    return unansweredResult(this.#attempt.problem, reason, this.#total());
  }

  /** A plan may have so many phases that the time runs out although each ends in its first quantum. */
  #mayOpen(): boolean {
    const { clock, mostVertices = Infinity } = this.#allowance;
    if (this.#attempt.phase.graph.n > mostVertices) return false;
    return !this.#times || (clock.elapsed() < this.#times.latest && !clock.interrupted());
  }

  #drive(kernel: Kernel): Outcome | Halt | 'paused' {
    const { clock, ms, mostStretchMs, before, maxMs = Infinity } = this.#allowance;
    const { question, instance } = this.#attempt.problem;
    const { goal, graph, enough = Infinity, isOneOfMany, likelySteps = instance.n } = this.#attempt.phase;
    const maxSteps = (question.maxSteps ?? Infinity) - (before ? stepsIn(before) : 0);
    // A search for one cycle often ends with its first descent, so a turn lasts that long if time allows.
    const leastSteps = seeksOneCycle(this.#attempt.phase) ? likelySteps : 1;
    let now = clock.elapsed();

    for (let quantum = isOneOfMany ? 1 : FIRST_QUANTUM; ; ) {
      quantum = boundedQuantum(quantum, graph.n);
      const verdict = kernel.run(Math.max(0, Math.min(quantum, maxSteps - stepsIn(this.work))));
      // A kernel that runs others sets them up only when it first runs.
      this.#times ??= sliceTimes(
        ms,
        clock.elapsed(),
        !!this.#running || this.#attempt.history.length > 0,
        mostStretchMs,
      );
      if (verdict === 'found' && goal === 'list') this.#list(cycleOf(kernel));
      else if (verdict !== 'paused') return outcomeOf(kernel, verdict);

      const then = now;
      now = clock.elapsed();
      const steps = stepsIn(this.work);
      const cycles = (this.work.main.totals.cycles ?? 0n) + (before?.main.totals.cycles ?? 0n);
      if (reachedLimit(question, cycles)) return 'stopped';
      if (cycles - this.#attempt.cyclesBefore >= enough) return { kind: 'had-enough' };
      if ((verdict === 'paused' && steps >= maxSteps) || now + (before?.ms ?? 0) >= maxMs) return 'timeout';
      if (clock.interrupted()) return 'paused';
      const { due, latest } = this.#times;
      const effort = this.mayStay || goal === 'list' ? undefined : kernel.remainingEffort;
      const isOver =
        effort === undefined
          ? now >= (steps >= leastSteps ? due : latest)
          : !canFinish(effort, now, this.#times);
      if (isOver) return 'paused';
      if (this.listed.length * instance.n >= MOST_LISTED_VERTICES) return 'paused';
      if (verdict === 'paused') quantum = nextQuantum(quantum, now - then);
    }
  }

  #list(cycle: Int32Array): void {
    const { lift } = this.#attempt.phase;
    if (!lift) throw new Error('this phase has no way to verify what it lists');
    this.listed.push(lift(cycle));
  }

  #spread(kernel: Kernel, asked: number, liveThreads = 1): Subtask[] | undefined {
    const width = this.#affordable(asked);
    const tally = this.#tally();
    const first = kernel.suspend(Math.min(width, 2), this.#spare(liveThreads));
    const { clock } = this.#allowance;
    const end = clock.elapsed() + MOST_EXPANSION_MS;
    const isOver = (): boolean => clock.interrupted() || clock.elapsed() >= end;
    return first && expand(this.#attempt.phase.search, first, width, (step) => addTally(tally, step), isOver);
  }

  /** Whether the phase must stay one task. */
  #isWhole(): boolean {
    const { sequential, maxSteps } = this.#attempt.problem.question;
    return this.#attempt.phase.whole || sequential || maxSteps !== undefined;
  }

  /** Copies of a resident are worth having only beside one that stays. */
  #spare(liveThreads: number): number {
    return this.mayStay && !this.#isWhole() ? liveThreads - 1 : 0;
  }

  #affordable(pieces: number): number {
    if (this.#isWhole()) return 1;
    const { instance } = this.#attempt.problem;
    return Math.max(1, Math.min(pieces, Math.floor(MOST_EXPANDED_VERTICES / bulkOf(instance.graph))));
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
