/** Waiting for a run: its records as they come, then its last view. */
import { BlueBranchError } from '@blue-branch/graph';
import type { Ending, Frontier, RunView } from '../protocol.ts';

/** Notices can be lost, so the ledger is read at least this often. */
const POLL_MS = 250;
/** A run in Redis that was cancelled from here is read this much longer. What is left of its records stays there. */
const LAST_READING_MS = 500;

export interface FollowOptions {
  /** Cancels the run. */
  readonly signal?: AbortSignal;
  /** The `performance.now()` at which the run times out. */
  readonly deadline?: number;
  /** Free the records once they have been handled. */
  readonly discard?: boolean;
  /** Let Redis free the records once they have been handled, if it needs the room. */
  readonly acknowledge?: boolean;
  /** Only wait for the end. */
  readonly withoutRecords?: boolean;
  /** Called with each view while the run is running. */
  readonly onView?: (view: RunView) => void | Promise<void>;
  /** The longest time between two views, if it should be shorter than usual. */
  readonly pollMs?: number;
  /** Called just before the run is ended from here. */
  readonly onEnding?: () => void;
  /**
   * Called if Redis has lost records that were already given, as after a restart from a truncated log. They
   * then come again from the first. With it, records that Redis has freed are passed over. Without it, both are errors.
   */
  readonly onRewind?: () => void;
}

export async function* follow(
  frontier: Frontier,
  id: string,
  options: FollowOptions = {},
): AsyncGenerator<string[], RunView> {
  const { signal, deadline = Infinity, pollMs = POLL_MS } = options;
  const bell = new Bell();
  const ring = (): void => bell.ring();
  const stopListening = frontier.listen(({ run }) => run === id && ring());
  const onAbort = (): void => {
    // On a slow link a read may take long, and the cancel must not wait for it. The loop sees that it was made.
    if (!options.onEnding) frontier.end(id, 'cancelled').catch(() => {});
    ring();
  };
  signal?.addEventListener('abort', onAbort);
  /** The records given so far, and the mark of the last, which is looked up after each read to see that it stands. */
  let position = 0;
  let last: string | undefined;
  let readUntil = Infinity;

  try {
    for (;;) {
      const late = performance.now() >= deadline;
      const ending: Ending | undefined = signal?.aborted ? 'cancelled' : late ? 'timeout' : undefined;
      if (ending) {
        options.onEnding?.();
        await frontier.end(id, ending);
        if (options.acknowledge) readUntil = Math.min(readUntil, performance.now() + LAST_READING_MS);
      }
      const view = await frontier.view(id);
      if (!view) {
        throw new BlueBranchError(
          `Redis no longer has run ${id}: it restarted empty, or the run was deleted`,
        );
      }
      const running = view.status === 'running';
      if (running) await options.onView?.(view);
      if (performance.now() > readUntil) return view;

      if (!options.withoutRecords && (view.records !== position || (!running && position > 0))) {
        if (view.discarded > position) {
          if (!options.onRewind) throw new BlueBranchError(`another reader took the output of run ${id}`);
          [position, last] = [view.discarded, undefined];
        }
        const read = await frontier.records(id, position, Infinity);
        if (last !== undefined && (await frontier.markBefore(id, position)) !== last) {
          if (!options.onRewind)
            throw new BlueBranchError(`Redis lost part of the output of run ${id}; run it again`);
          options.onRewind();
          [position, last] = [0, undefined];
          continue;
        }
        if (read.length > 0) {
          position += read.length;
          last = read.at(-1)?.mark;
          yield read.map(({ text }) => text);
          if (options.discard) await frontier.discard(id, position);
          if (options.acknowledge) await frontier.acknowledge?.(id, position);
        }
        if (read.length > 0 || view.records > position) continue;
      }
      if (!running) {
        if (options.acknowledge) await frontier.acknowledge?.(id, position);
        return view;
      }
      await bell.wait(Math.min(POLL_MS, pollMs, deadline - performance.now()));
    }
  } finally {
    stopListening();
    signal?.removeEventListener('abort', onAbort);
  }
}

/** Runs a generator to its end, and gives what it returns. */
export async function drain<Item, Final>(
  items: AsyncGenerator<Item, Final>,
  each?: (item: Item) => void | Promise<void>,
): Promise<Final> {
  try {
    for (;;) {
      const step = await items.next();
      if (step.done) return step.value;
      await each?.(step.value);
    }
  } finally {
    await items.return(undefined as Final);
  }
}

/** Wakes one waiter. A ring while nobody waits is kept for the next wait. */
class Bell {
  #rung = false;
  #wake: (() => void) | undefined;

  ring(): void {
    this.#rung = true;
    this.#wake?.();
  }

  async wait(ms: number): Promise<void> {
    if (!this.#rung) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
        timer = setTimeout(resolve, Math.max(0, ms));
      });
      clearTimeout(timer);
    }
    this.#rung = false;
  }
}
