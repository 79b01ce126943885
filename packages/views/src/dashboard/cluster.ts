/** Redis as a web server needs it: every call answers or fails soon, and no call is kept for after an outage. */
import { RedisError, type RunView } from '@blue-branch/engine';
import { ReadModel, type RedisFrontier } from '@blue-branch/engine/redis';
import { stoppedResult } from '@blue-branch/experiments';
import { InputError } from '@blue-branch/graph';
import type { Result } from '@blue-branch/search';

const PATIENCE_MS = 2500;

/** Records are read about this many characters at a time, so that one reply holds up nobody. */
const READ_SIZE = 128 << 10;
const FIRST_READ_RECORDS = 4;

/** The result of a single run on a larger graph may take hundreds of megabytes. */
const MOST_READ_VERTICES = 1_000_000;

export class Cluster {
  readonly frontier: RedisFrontier;
  readonly #model: ReadModel;
  /** Calls that ran out of patience and are still unanswered. While there is one, no more are sent. */
  #overdue = 0;

  constructor(frontier: RedisFrontier) {
    this.frontier = frontier;
    this.#model = new ReadModel(frontier);
  }

  /** Rejects with a RedisError if Redis is away or silent. */
  ask<Value>(call: (model: ReadModel, frontier: RedisFrontier) => Promise<Value>): Promise<Value> {
    const { client, address } = this.frontier.connection;
    const silence = (): RedisError => new RedisError(`Redis at ${address} does not answer`);
    if (client.status !== 'ready' || this.#overdue > 0) return Promise.reject(silence());
    return new Promise((resolve, reject) => {
      let state: 'waiting' | 'overdue' | 'settled' = 'waiting';
      const giveUp = (): void => {
        if (state === 'settled') return;
        state = 'overdue';
        this.#overdue++;
        reject(silence());
      };
      // If this process was the slow one, the reply is waiting, and is read before the next immediate.
      const timer = setTimeout(() => setImmediate(giveUp), PATIENCE_MS);
      call(this.#model, this.frontier)
        .then(resolve, reject)
        .finally(() => {
          clearTimeout(timer);
          if (state === 'overdue') this.#overdue--;
          state = 'settled';
        });
    });
  }

  /** A restarted Redis may have lost its last writes, so whatever was remembered of it must go. */
  onReconnect(forget: () => void): void {
    this.frontier.connection.client.on('ready', forget);
  }

  /** A batch's records `from` to `to` - 1, as lines of JSON, many at a time. */
  async *lines(id: string, from: number, to: number): AsyncGenerator<string[]> {
    let count = FIRST_READ_RECORDS;
    for (let position = from; position < to; ) {
      const wanted = Math.min(count, to - position);
      const records = await this.ask((_model, frontier) => frontier.records(id, position, wanted));
      if (records.length === 0) throw new InputError(`Redis no longer has the results of batch ${id}`);
      const lines = records.map(({ text }) => text);
      yield lines;
      position += lines.length;
      count = Math.ceil(READ_SIZE / Math.max(...lines.map((line) => line.length)));
    }
  }

  /** The result of a single run. Undefined while it runs, and if it is too large to read or Redis has freed it. */
  async result(view: RunView): Promise<Result | undefined> {
    const { id, status, about } = view;
    if (status === 'running') return undefined;
    if (status !== 'done') return stoppedResult(view, status, await this.ask((model) => model.input(id)));
    if (Number(about.n) > MOST_READ_VERTICES) return undefined;
    const stored = await this.ask((_model, frontier) => frontier.result(id));
    return stored === undefined ? undefined : JSON.parse(stored);
  }
}
