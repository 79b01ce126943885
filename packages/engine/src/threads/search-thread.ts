import { Worker } from 'node:worker_threads';
import type { Commit, Context } from '../protocol.ts';
import type { Reply, Request, Setup } from './messages.ts';

/** A thread stays prepared for this many phases, or for fewer if their inputs are large. */
const MOST_PREPARED_PHASES = 16;
const MOST_PREPARED_BYTES = 16 << 20;

/** The main thread's handle on one search thread. After any failure the thread is replaced. */
export class SearchThread {
  readonly #file: URL;
  readonly #interruptFlag = new Int32Array(new SharedArrayBuffer(4));
  #worker: Worker | undefined;
  #settle: ((reply: Reply) => void) | undefined;
  /** The phases that the thread is prepared for, least recently used first, with their sizes. */
  readonly #prepared = new Map<string, number>();

  constructor(file: URL) {
    this.#file = file;
  }

  isPreparedFor(phase: string): boolean {
    return this.#prepared.has(phase);
  }

  /** Asks the current or next slice to end early, or takes that request back. */
  setInterrupted(interrupted: boolean): void {
    Atomics.store(this.#interruptFlag, 0, interrupted ? 1 : 0);
  }

  /** Rejects if the handler throws or the thread dies. */
  async run(phase: string, context: Context | undefined, assignment: Request['assignment']): Promise<Commit> {
    const request: Request = { phase, context, forget: this.#makeRoom(phase, context), assignment };
    this.#worker ??= this.#spawn();
    this.#worker.postMessage(request);
    const reply = await new Promise<Reply>((resolve) => {
      this.#settle = resolve;
    });
    if ('commit' in reply) return reply.commit;
    await this.terminate();
    throw new Error(reply.error);
  }

  async terminate(): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
    this.#prepared.clear();
    this.#settle?.({ error: 'its thread was stopped' });
    await worker?.terminate();
  }

  #spawn(): Worker {
    const workerData: Setup = { interruptFlag: this.#interruptFlag };
    // The host program's flags, such as --input-type, need not suit a thread.
    const worker = new Worker(this.#file, { workerData, execArgv: [] });
    const died = (error: string): void => {
      if (this.#worker !== worker) return;
      this.#settle?.({ error });
      void this.terminate();
    };
    worker.on('message', (reply: Reply) => this.#worker === worker && this.#settle?.(reply));
    worker.on('error', (error) => died(error.message));
    worker.on('exit', (code) => died(`its thread exited with code ${code}`));
    return worker;
  }

  /** Marks the phase as the latest used, and gives those that no longer fit. */
  #makeRoom(phase: string, context: Context | undefined): string[] {
    const size = context ? context.input.length + context.phaseData.length : (this.#prepared.get(phase) ?? 0);
    this.#prepared.delete(phase);
    let bytes = [...this.#prepared.values()].reduce((sum, other) => sum + other, size);
    const forget: string[] = [];
    for (const [old, oldSize] of this.#prepared) {
      if (this.#prepared.size < MOST_PREPARED_PHASES && bytes <= MOST_PREPARED_BYTES) break;
      this.#prepared.delete(old);
      bytes -= oldSize;
      forget.push(old);
    }
    this.#prepared.set(phase, size);
    return forget;
  }
}
