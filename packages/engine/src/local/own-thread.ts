/**
 * A command's main thread, as the host of a resident that began in its first slice. On a search thread that kernel would
 * have to start again, and so would the compiling of its code, which together take longer than most searches.
 */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { startClock } from '../clock.ts';
import { sumOfCounters } from '../handlers/counters.ts';
import type { PreparedPhase } from '../handlers/search-handler.ts';
import { type Context, DEFAULT_PACE, type Job, type SliceEnd } from '../protocol.ts';
import { PROCESS_GAUGE } from '../table-memory.ts';
import type { SliceRequest } from '../threads/messages.ts';
import type { Thread } from '../threads/search-thread.ts';

/** Signals, output and the other threads wait for the resident this long. */
const STINT_MS = 5;
/** A new thread compiles for about this long. A copy of the resident that began there any sooner would only slow it. */
const ALONE_MS = 1500;
/** Nothing can interrupt a plan that is replayed. Once that has kept signals waiting this long, a search thread takes over. */
const LONGEST_WAIT_MS = 1000;

export class OwnThread implements Thread {
  isInterrupted = false;
  readonly #age = startClock();
  readonly #run: string;
  #phase: string | undefined;
  #prepared: PreparedPhase;
  /** The phase of its last slice, if that left no search to go on with. */
  #finished: string | undefined;

  constructor({ run, phase }: Job, prepared: PreparedPhase) {
    this.#run = run;
    this.#phase = phase;
    this.#prepared = prepared;
  }

  /** Beyond its resident, it takes only the task that moves the plan on. No other thread waits for it meanwhile. */
  takes({ run, phase }: Job): boolean {
    return run === this.#run && this.#finished !== undefined && phase !== this.#finished;
  }

  isPreparedFor(phase: string): boolean {
    return phase === this.#phase;
  }

  get heldBytes(): number {
    return Number(Atomics.load(PROCESS_GAUGE, 0));
  }

  setInterrupted(interrupted: boolean): void {
    this.isInterrupted = interrupted;
  }

  async run(
    phase: string,
    context: Context | undefined,
    given: SliceRequest['assignment'],
  ): Promise<SliceEnd> {
    if (context) {
      this.#prepared = this.#prepared.after(context.phaseData);
      this.#phase = phase;
    }
    const assignment = {
      ...given,
      liveThreads: this.#age.elapsed() < ALONE_MS ? 1 : given.liveThreads,
      sliceMs: Math.min(given.sliceMs, given.carryOn ? STINT_MS : DEFAULT_PACE.sliceMs),
    };
    const slice = startClock();
    for (let spent = {}; ; ) {
      await nextTurn();
      if (phase !== this.#phase) throw new Error('its thread was stopped');
      const clock = startClock();
      const { next, counters, ...end } = this.#prepared.run({ ...assignment, clock });
      spent = sumOfCounters(spent, counters);
      this.#finished = leavesNoSearch(next) && clock.elapsed() < LONGEST_WAIT_MS ? phase : undefined;
      const goesOn = given.carryOn && next.kind === 'stay' && !this.isInterrupted;
      if (!goesOn || slice.elapsed() >= given.sliceMs) return { ...end, next, counters: spent };
    }
  }

  forget(phase: string): void {
    if (phase !== this.#phase) return;
    this.#prepared.drop();
    this.#phase = undefined;
  }

  rename(_phase: string, to: string): void {
    this.#phase = to;
  }

  /** This thread cannot end to free its tables at once, and may allocate too little for V8 to collect them soon. */
  async terminate(): Promise<void> {
    if (this.#phase) this.forget(this.#phase);
    process.getBuiltinModule('node:v8').setFlagsFromString('--expose-gc');
    process.getBuiltinModule('node:vm').runInNewContext('gc()');
  }
}

function leavesNoSearch(next: SliceEnd['next']): boolean {
  if (next.kind === 'tasks') return next.tasks.length === 0;
  return next.kind === 'phase' && next.tasks.length === 1 && !next.tasks[0].held;
}
