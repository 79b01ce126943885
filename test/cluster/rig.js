/** A cluster of real processes for one test, with a view of its ledger. */
import { execFileSync } from 'node:child_process';
import { readdirSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import { ReadModel, RedisFrontier } from '../../packages/engine/src/redis/index.ts';
import { afterTest, CLI, cleanEnv, cluster, start, until } from '../support/cli.js';
import { findRedis, startRedis } from '../support/redis.js';
import { Relay } from './relay.js';

export function printed(...args) {
  const options = { encoding: 'utf8', env: cleanEnv, maxBuffer: 1 << 28 };
  return execFileSync(process.execPath, [CLI, ...args.map(String)], options).trimEnd();
}

export const randomLcf = (n, ...flags) => printed('generate', 'random', '--n', n, ...flags);

export function totalsOf({ status, cycles, nodes, leaves, hamiltonianLeaves, alternatingCycles }) {
  return cycles === undefined
    ? { status, nodes, leaves, hamiltonianLeaves, alternatingCycles }
    : { status, cycles };
}

/** A question, with the totals of an undisturbed run on one thread. */
export function question(task, n) {
  const args = [task, '--json', '--lcf', randomLcf(n)];
  return { args, totals: totalsOf(JSON.parse(printed(...args, '--threads', 1))) };
}

/** It takes a fraction of a second, but at least 64 commits, since the coordinator opens that many tasks. */
export const TREE = question('tree', 80);
/** No test will see the end of this tree, or of any one of its slices. */
export const ENDLESS = ['tree', '--json', '--lcf', randomLcf(400), '--slice-ms', 3_600_000];

export async function expectExact(command, { totals } = TREE) {
  const { status, stdout, stderr, results } = await command.done;
  expect(status, stderr + stdout).toBe(0);
  expect(results.map(totalsOf)).toEqual([totals]);
  return results[0];
}

/** One Redis for all of a file's tests. Its `url` is there once they run. */
export function sharedRedis() {
  const redis = {};
  beforeAll(async () => void Object.assign(redis, await findRedis()));
  afterAll(() => redis.stop?.());
  return redis;
}

/** A Redis that the test may kill or reconfigure. */
export async function ownRedis(...args) {
  const redis = await startRedis({ args });
  afterTest(() => redis.stop());
  return redis;
}

/** A Redis with an append-only file. `bookmark` gives the way to cut that file back to where it is now. */
export async function loggingRedis() {
  const redis = await ownRedis('--appendonly', 'yes', '--appendfsync', 'no');
  const names = readdirSync(redis.dir, { recursive: true });
  const log = join(
    redis.dir,
    names.find((name) => /(incr|^appendonly)\.aof$/.test(name)),
  );
  function bookmark() {
    const { size } = statSync(log);
    // A few bytes more leave half a command at the end, as a power cut would.
    return () => truncateSync(log, size + 5);
  }
  return Object.assign(redis, { bookmark });
}

export async function rig({ url }) {
  const { prefix, flags, addWorker } = cluster(url);
  const frontier = await RedisFrontier.open({ url, prefix, patienceMs: 60_000, warn: () => {} });
  afterTest(() => frontier.close());
  const model = new ReadModel(frontier);
  const seen = new Set();

  /** An open task as the ledger has it, or null. */
  const stored = async ({ run, task }) =>
    JSON.parse(await frontier.ask((redis) => redis.hget(frontier.key(run, 'tasks'), task)));

  return {
    prefix,
    flags,
    frontier,
    model,
    addWorker,
    stored,
    relay: () => Relay.to(url),
    /** A worker whose connections pass through the relay. */
    addWorkerBehind: (relay, args = [], options = {}) => addWorker(['--redis', relay.url, ...args], options),

    /** Starts a waiting command, and resolves when its run is in the ledger. */
    async submit(args = [...TREE.args, '--slice-ms', 5]) {
      const [name, ...rest] = args;
      const command = start([name, ...flags, ...rest]);
      const { id } = await until('the run', async () => (await model.runs()).find(({ id }) => !seen.has(id)));
      seen.add(id);
      return Object.assign(command, { id, view: () => frontier.view(id) });
    },

    /** Waits until so many workers are held at a commit, checks that each has an open task, and gives the jobs. */
    async caught(relay, workers = 1) {
      await until('a worker to reach its commit', () => relay.held.length >= workers);
      for (const job of relay.held) {
        expect((await stored(job)).deliveries).toBeGreaterThan(0);
        expect((await frontier.view(job.run)).status).toBe('running');
      }
      return [...relay.held];
    },

    /** Waits until so many of the run's tasks have been begun, and gives their ids. */
    searching(run, count = 1) {
      return until('a slice to begin', async () => {
        const tasks = await frontier.ask((redis) => redis.hgetall(frontier.key(run, 'tasks')));
        const begun = Object.keys(tasks).filter((task) => JSON.parse(tasks[task]).deliveries > 0);
        return begun.length >= count && begun;
      });
    },

    closed: (job) => until('the task to be committed', async () => !(await stored(job))),
  };
}

/** A worker's log. */
export function logOf({ stderr }) {
  return stderr
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}

export const says = (command, words) => until(`"${words}"`, () => command.stderr.includes(words));

export const DEBUG = ['--log-level', 'debug'];

/** The log lines of a worker that was started with `DEBUG`, one for each slice. */
export const commitsOf = (worker) => logOf(worker).filter(({ msg }) => msg === 'slice committed');

export async function rigWithWorkers(shared, count) {
  const cluster = await rig(shared);
  await Promise.all(Array.from({ length: count }, () => cluster.addWorker()));
  return cluster;
}
