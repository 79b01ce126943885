/** A command's dealings with its process: output, the exit status, and the wish to stop. */
import { setMaxListeners } from 'node:events';
import type { Writable } from 'node:stream';
import type { Progress, Rendered } from '@blue-branch/engine';
import { BlueBranchError, fileFault } from '@blue-branch/graph';
import type { WaitOptions } from '../settings.ts';
import { complaint, EXIT, EXIT_FOR } from './printer.ts';
import { ProgressDisplay } from './progress-display.ts';
import { endBy, heedSignals } from './signals.ts';
import { closeStandardOutput, standardOutput } from './standard-output.ts';

/** Small pieces of output are gathered up to this size. */
const GATHERED = 1 << 16;
/** After a signal, a reader has this long to take a piece of output. */
const READER_GRACE_MS = 500;

export class Terminal {
  readonly #stop = new AbortController();
  readonly #progress = new ProgressDisplay();
  readonly #output = standardOutput();
  #exit: number = EXIT.answered;
  /** The reader of standard output has gone, as `head` does, or has stalled past a signal. That ends the command quietly. */
  #abandoned = false;
  /** The signal that cut the work short, and what to say about it at the end. */
  #interruption: { readonly signal: NodeJS.Signals; readonly farewell: string } | undefined;
  readonly #noticed = new Set<string>();

  constructor() {
    setMaxListeners(0, this.#stop.signal);
    // Each write hears of its own failure.
    this.#output.on('error', () => {});
    process.stderr.on('error', () => {});
  }

  /** Aborts when output has nowhere to go, and, once `catchSignals` was called, on SIGINT and SIGTERM. */
  get signal(): AbortSignal {
    return this.#stop.signal;
  }

  /** Turns SIGINT and SIGTERM into an abort, so that the command can tidy up. A second SIGINT ends it at once. */
  catchSignals(onSignal?: (signal: NodeJS.Signals) => void): AbortSignal {
    const stop = (signal: NodeJS.Signals): void => {
      if (this.signal.aborted) return;
      onSignal?.(signal);
      this.#stop.abort();
    };
    process.once('SIGINT', stop).on('SIGTERM', stop);
    return this.signal;
  }

  /** What a waiting command passes on. After a signal it ends with `farewell`, and `detail` words its progress. */
  waitOptions(farewell: string, detail?: (progress: Progress) => string): Required<WaitOptions> {
    return {
      signal: this.catchSignals((signal) => {
        this.#interruption = { signal, farewell };
      }),
      onProgress: (progress) => this.#progress.show(progress, detail?.(progress)),
      onNotice: (message) => this.complain(message),
    };
  }

  /** The highest status applies. */
  raise(exit: number): void {
    if (!this.#abandoned) this.#exit = Math.max(this.#exit, exit);
  }

  complain(message: string, exit: number = EXIT.answered): void {
    this.raise(exit);
    this.#writeError(complaint(message));
  }

  /** Says each thing once, however many instances give cause to, and whatever their figures are. */
  notice(message: string | undefined): void {
    const kind = message?.replace(/\d[\d,]*/g, '') ?? '';
    if (!message || this.#noticed.has(kind)) return;
    this.#noticed.add(kind);
    this.complain(message);
  }

  async print({ text, remarks, statuses, notice }: Rendered): Promise<void> {
    this.notice(notice);
    for (const status of statuses) this.raise(EXIT_FOR[status]);
    if (text) await this.write(text);
    if (remarks) this.#writeError(remarks);
  }

  /** Resolves when the text has left the process. */
  async write(text: string | Uint8Array, encoding: BufferEncoding = 'utf8'): Promise<void> {
    if (this.#abandoned) return;
    if (process.stdout.isTTY) this.#progress.clear();
    const fault = await this.#send(this.#output, text, encoding);
    if (!fault) return heedSignals();
    this.#stop.abort();
    if (fault !== 'stalled' && fault.code !== 'EPIPE' && fault.code !== 'ECONNRESET') {
      // Status 1 would say that the output is whole, but for some undecided instances.
      this.raise(EXIT.badInput);
      throw new BlueBranchError(unwritten(this.#output.errored ?? fault));
    }
    this.#abandoned = true;
  }

  /** Writes many small pieces in few calls. */
  async writeAll(pieces: Iterable<string> | AsyncIterable<string>): Promise<void> {
    let gathered = '';
    try {
      for await (const piece of pieces) {
        gathered += piece;
        if (gathered.length < GATHERED) continue;
        const full = gathered;
        gathered = '';
        await this.write(full);
        if (this.#abandoned) return;
      }
    } finally {
      if (gathered) await this.write(gathered);
    }
  }

  /** Ends the process once all that was said has left it. Standard input may still be open, and would keep it alive. */
  async end(): Promise<void> {
    try {
      closeStandardOutput();
    } catch (error) {
      this.complain(unwritten(error), EXIT.badInput);
    }
    // A farewell tells what became of the work, which is not known if Redis could not be reached.
    if (this.#interruption && this.#exit !== EXIT.redis) this.complain(this.#interruption.farewell);
    this.#progress.clear();
    await this.#send(process.stderr, '');
    if (this.#interruption) endBy(this.#interruption.signal);
    process.exit(this.#exit);
  }

  /** Writes, and gives what went wrong. It waits for the reader without limit, until the command is to stop. */
  #send(
    stream: Writable,
    text: string | Uint8Array,
    encoding: BufferEncoding = 'utf8',
  ): Promise<NodeJS.ErrnoException | 'stalled' | undefined> {
    return new Promise((resolve) => {
      let grace: NodeJS.Timeout | undefined;
      const startGrace = (): void => {
        grace = setTimeout(resolve, READER_GRACE_MS, 'stalled');
      };
      if (this.signal.aborted) startGrace();
      else this.signal.addEventListener('abort', startGrace);
      stream.write(text, encoding, (error) => {
        this.signal.removeEventListener('abort', startGrace);
        clearTimeout(grace);
        resolve(error ?? undefined);
      });
    });
  }

  #writeError(text: string): void {
    if (this.#abandoned) return;
    this.#progress.clear();
    process.stderr.write(text);
  }
}

function unwritten(error: unknown): string {
  return `cannot write the output: ${fileFault(error)}`;
}
