/**
 * Keeps a worker open to newcomers. Nothing can interrupt the set-up of a large instance, which may take seconds. So
 * a job that has been in hand for long is ended in the queue while its task goes on, kept by the worker's heartbeats.
 * A job of another group that then arrives does not wait for a core, but runs beside it.
 */
import { JOBS_PER_THREAD, type Job } from '../protocol.ts';
import type { TaskRunner } from '../task-runner.ts';
import type { RedisFrontier } from './redis-frontier.ts';

/** Over twice a usual slice, since a job may first have to wait for one. */
const LONG_MS = 500;

export class Intake {
  readonly #runner: TaskRunner;
  readonly #frontier: RedisFrontier;
  readonly #threads: number;
  readonly #onFault: (job: Job, error: unknown) => void;
  /** The turns that have outlasted their jobs, each with its group. */
  readonly #long = new Map<Promise<void>, Promise<string | undefined>>();

  constructor(
    runner: TaskRunner,
    frontier: RedisFrontier,
    threads: number,
    onFault: (job: Job, error: unknown) => void,
  ) {
    this.#runner = runner;
    this.#frontier = frontier;
    this.#threads = threads;
    this.#onFault = onFault;
  }

  /** Resolves when the worker is ready for another job in place of this one. */
  async take(job: Job): Promise<void> {
    if (await this.#isNewcomer(job)) return this.#runner.work(job, 'beside');
    const turn = this.#runner.work(job);
    // A group has no more jobs than this in the queue, so one group cannot fill the worker.
    if ((await endsWithin(LONG_MS, turn)) || this.#long.size >= JOBS_PER_THREAD * this.#threads) return turn;
    const end: Promise<void> = turn
      .catch((error) => this.#onFault(job, error))
      .finally(() => this.#long.delete(end));
    this.#long.set(end, this.#groupOf(job));
  }

  /** Resolves when the turns that have outlasted their jobs are over. */
  async settled(): Promise<void> {
    await Promise.all(this.#long.keys());
  }

  async #isNewcomer(job: Job): Promise<boolean> {
    if (this.#long.size === 0) return false;
    const [group, ...others] = await Promise.all([this.#groupOf(job), ...this.#long.values()]);
    return !others.includes(group);
  }

  #groupOf({ run }: Job): Promise<string | undefined> {
    return this.#frontier.groupOf(run).catch(() => undefined);
  }
}

/** Whether the work succeeds or fails within so many milliseconds. It waits no longer. */
export async function endsWithin(ms: number, work: Promise<unknown>): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const hasEnded = await new Promise<boolean>((resolve) => {
    timer = setTimeout(resolve, ms, false);
    Promise.allSettled([work]).then(() => resolve(true));
  });
  clearTimeout(timer);
  return hasEnded;
}
