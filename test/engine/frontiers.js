/** Both frontiers behind one test bench, in which the test plays the workers. */
import { randomUUID } from 'node:crypto';
import { afterAll, beforeAll } from 'vitest';
import { MemoryFrontier } from '../../packages/engine/src/local/index.ts';
import { RedisFrontier } from '../../packages/engine/src/redis/index.ts';
import { findRedis } from '../support/redis.js';

export const FORMAT = 7;

export const task = (payload, more) => ({ payload, share: 1, ...more });
export const tasks = (count) =>
  Array.from({ length: count }, (_, at) => task(`t${at}`, { share: 1 / count }));

export function newRun(changes) {
  return {
    kind: 'test',
    format: FORMAT,
    about: { name: 'a run' },
    input: 'the input',
    phaseData: 'first phase',
    tasks: [task('root')],
    counters: {},
    keep: 'result',
    sliceMs: 200,
    width: 64,
    ...changes,
  };
}

export const into = (children, more) => ({ counters: {}, next: { kind: 'tasks', tasks: children }, ...more });
export const result = (text, status = 'found') => ({
  counters: {},
  next: { kind: 'result', result: text, status },
});

class Bench {
  /** `take` empties the queue, and gives its jobs in order. */
  constructor(frontier, take, close) {
    Object.assign(this, { frontier, take, close });
  }

  claim(job) {
    return this.frontier.claim(job, true);
  }

  /** Commits and queues, as a worker does. Tells whether the commit won. */
  async commit(job, commit) {
    const due = await this.frontier.commit(job, commit);
    await this.frontier.enqueue(due ?? []);
    return due !== undefined;
  }

  /** Empties the queue, and gives the jobs whose tasks are open, each with its claim. */
  async claimAll() {
    const claimed = [];
    for (const job of await this.take()) {
      const claim = await this.claim(job);
      if (claim) claimed.push({ job, ...claim });
    }
    return claimed;
  }
}

export async function memoryBench(threads) {
  const queue = [];
  const frontier = new MemoryFrontier(threads, (job) => queue.push(job));
  return new Bench(
    frontier,
    async () => queue.splice(0),
    () => frontier.close(),
  );
}

export async function redisBench(url, threads) {
  const prefix = `test-${randomUUID()}`;
  const frontier = await RedisFrontier.open({ url, prefix, patienceMs: 30_000, warn: () => {} });
  const redis = frontier.connection.client;
  // What the sweep would count, but with no expiry for a slow test to run into.
  await redis.set(`${frontier.space}threads`, threads);
  async function take() {
    const jobs = await frontier.queue.getWaiting();
    await frontier.queue.drain();
    return jobs.map(({ data }) => data);
  }
  async function close() {
    await redis.unlink(await redis.keys(`${prefix}:*`));
    await frontier.close();
  }
  return new Bench(frontier, take, close);
}

/** For `describe.each`: each frontier's name, and how to open a bench with so many live threads. */
export function bothFrontiers() {
  let redis;
  beforeAll(async () => {
    redis = await findRedis();
  });
  afterAll(() => redis?.stop());
  return { memory: memoryBench, Redis: (threads) => redisBench(redis.url, threads) };
}
