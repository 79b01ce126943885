import { Worker } from 'node:worker_threads';
import { CODE_RANGE_MB } from '../machine.ts';
import type { Context, SliceEnd } from '../protocol.ts';
import { newGauge, PROCESS_GAUGE, writeOff } from '../table-memory.ts';
import type { Reply, Request, Setup, SliceRequest } from './messages.ts';

/** A thread stays prepared for this many phases, or for fewer if their inputs are large. */
const MOST_PREPARED_PHASES = 16;
const MOST_PREPARED_BYTES = 16 << 20;

/** What every search thread of a process is started with. */
export interface ThreadSetting {
  /** The module that it runs. */
  readonly threadFile: URL;
  /** The bound on the tables of the process. With Infinity, they take a share of what is left. */
  readonly memoryBytes: number;
}

/** What a worker asks of a thread. */
export type Thread = Omit<SearchThread, 'slices'>;

/** The main thread's handle on one search thread. After any failure the thread is replaced. */
export class SearchThread {
  /** The slices since it started. With them grows the code that V8 has compiled for it. */
  slices = 0;
  readonly #setting: ThreadSetting;
  readonly #interruptFlag = new Int32Array(new SharedArrayBuffer(4));
  #held = newGauge();
  #worker: Worker | undefined;
  #settle: ((reply: Reply) => void) | undefined;
  /** The phases that the thread is prepared for, least recently used first, with their sizes. */
  readonly #prepared = new Map<string, number>();

  constructor(setting: ThreadSetting) {
    this.#setting = setting;
  }

  isPreparedFor(phase: string): boolean {
    return this.#prepared.has(phase);
  }

  /** What its kernels hold. */
  get heldBytes(): number {
    return Number(Atomics.load(this.#held, 0));
  }

  get isInterrupted(): boolean {
    return Atomics.load(this.#interruptFlag, 0) !== 0;
  }

  /** Asks the current or next slice to end early, or takes that request back. */
  setInterrupted(interrupted: boolean): void {
    Atomics.store(this.#interruptFlag, 0, interrupted ? 1 : 0);
  }

  /** Rejects if the handler throws or the thread dies. */
  async run(
    phase: string,
    context: Context | undefined,
    assignment: SliceRequest['assignment'],
  ): Promise<SliceEnd> {
    this.#makeRoom(phase, context);
    this.#worker ??= this.#spawn();
    this.slices++;
    this.#send({ phase, context, assignment });
    const reply = await new Promise<Reply>((resolve) => {
      this.#settle = resolve;
    });
    if ('end' in reply) return reply.end;
    await this.terminate();
    throw new Error(reply.error);
  }

  /** Lets the thread drop what it prepared for a phase, caches included, once its present slice has ended. */
  forget(phase: string): void {
    if (this.#prepared.delete(phase)) this.#send({ forget: phase });
  }

  /** The last slice has begun a new phase, and the thread holds a resident of that one. */
  rename(phase: string, to: string): void {
    const size = this.#prepared.get(phase);
    if (size === undefined || phase === to) return;
    this.#prepared.delete(phase);
    this.#prepared.set(to, size);
    this.#send({ rename: phase, to });
  }

  async terminate(): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
    this.#prepared.clear();
    this.slices = 0;
    this.#settle?.({ error: 'its thread was stopped' });
    await worker?.terminate();
  }

  #send(request: Request): void {
    this.#worker?.postMessage(request);
  }

  #spawn(): Worker {
    const { threadFile, memoryBytes } = this.#setting;
    this.#held = newGauge();
    const memory = { limitBytes: memoryBytes, all: PROCESS_GAUGE, own: this.#held };
    const workerData: Setup = { interruptFlag: this.#interruptFlag, memory };
    // The host program's flags, such as --input-type, need not suit a thread.
    const worker = new Worker(threadFile, {
      workerData,
      execArgv: [],
      resourceLimits: { codeRangeSizeMb: CODE_RANGE_MB },
    });
    const died = (error: string): void => {
      if (this.#worker !== worker) return;
      this.#settle?.({ error });
      void this.terminate();
    };
    worker.on('message', (reply: Reply) => this.#worker === worker && this.#settle?.(reply));
    worker.on('error', (error) => died(error.message));
    worker.on('exit', (code) => {
      writeOff(memory.own);
      died(`its thread exited with code ${code}`);
    });
    return worker;
  }

  /** Marks the phase as the latest used, and forgets those that no longer fit. */
  #makeRoom(phase: string, context: Context | undefined): void {
    const size = context ? context.input.length + context.phaseData.length : (this.#prepared.get(phase) ?? 0);
    this.#prepared.delete(phase);
    let bytes = [...this.#prepared.values()].reduce((sum, other) => sum + other, size);
    for (const [old, oldSize] of this.#prepared) {
      if (this.#prepared.size < MOST_PREPARED_PHASES && bytes <= MOST_PREPARED_BYTES) break;
      this.forget(old);
      bytes -= oldSize;
    }
    this.#prepared.set(phase, size);
  }
}
