/** What lists, dashboards and metrics may know about a cluster, without knowing its keys. */
import { InputError } from '@blue-branch/graph';
import { isId } from '../ids.ts';
import type { RunView } from '../protocol.ts';
import type { RedisFrontier } from './redis-frontier.ts';

export interface QueueDepth {
  /** Open tasks in the ledger, whether or not they have a job yet. */
  readonly openTasks: number;
  readonly waitingJobs: number;
  readonly activeJobs: number;
}

export class ReadModel {
  readonly #frontier: RedisFrontier;

  constructor(frontier: RedisFrontier) {
    this.#frontier = frontier;
  }

  /** The run with an id that a user gave. */
  async find(id: string): Promise<RunView> {
    const view = isId(id) ? await this.#frontier.view(id) : undefined;
    if (view) return view;
    throw new InputError(
      `Redis has no batch or run ${JSON.stringify(id)} under the prefix ${this.#frontier.prefix}`,
    );
  }

  /** Batches and single runs, newest first. */
  async runs(from = 0, count = Infinity): Promise<RunView[]> {
    const last = Number.isFinite(count) ? from + count - 1 : -1;
    const ids = await this.#frontier.ask((redis) =>
      redis.zrevrange(`${this.#frontier.space}runs`, from, last),
    );
    const views = await Promise.all(ids.map((id) => this.#frontier.view(id)));
    return views.filter((view) => view !== undefined);
  }

  /** Their ids alone, for a reader that remembers those that have ended. */
  runIds(): Promise<string[]> {
    return this.#frontier.ask((redis) => redis.zrevrange(`${this.#frontier.space}runs`, 0, -1));
  }

  runCount(): Promise<number> {
    return this.#frontier.ask((redis) => redis.zcard(`${this.#frontier.space}runs`));
  }

  /** A run's input, unless it has finished and kept none. */
  async input(run: string): Promise<string | undefined> {
    return (await this.#frontier.ask((redis) => redis.hget(this.#frontier.key(run), 'input'))) ?? undefined;
  }

  async attachment(run: string, name: string): Promise<string | undefined> {
    return (
      (await this.#frontier.ask((redis) => redis.hget(this.#frontier.key(run, 'attachments'), name))) ??
      undefined
    );
  }

  async depth(): Promise<QueueDepth> {
    const { queue, space } = this.#frontier;
    const [openTasks, waitingJobs, activeJobs] = await this.#frontier.ask((redis) =>
      Promise.all([redis.scard(`${space}open`), queue.getWaitingCount(), queue.getActiveCount()]),
    );
    return { openTasks, waitingJobs, activeJobs };
  }
}
