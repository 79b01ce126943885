/** Graphs too large for the main thread. How soon all this happens is measured in bench/jobs/large.js. */
import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { formatInstance, generate, solve, verify } from '../../../dist/index.js';
import { cluster, results, scratch, start, until } from '../../support/cli.js';
import { startRedis } from '../../support/redis.js';

const N = 200_010;
/** The paper's search would outlast any test on this one. */
const petersen = formatInstance(generate('petersen', { n: N }), 'lcf');

let redis;
beforeAll(async () => {
  redis = await startRedis();
});
afterAll(() => redis.stop());

test('a library call leaves the event loop free, and its answer comes from a thread', async () => {
  const instance = generate('random', { n: N });
  const stop = new AbortController();
  setImmediate(() => stop.abort());
  const aborted = await solve(instance, { method: 'lollipop', signal: stop.signal });
  expect(aborted).toMatchObject({ status: 'cancelled', rotations: 0 });
  expect(verify(instance, await solve(instance, { method: 'lollipop' }))).toEqual({ valid: true });
});

test("the paper's search saves its progress, and obeys SIGTERM", async () => {
  const path = scratch();
  const flags = ['--json', '--threads', 1, '--checkpoint', path(), '--checkpoint-every', 0.2];
  const running = start(['solve', '--method', 'paper', ...flags], { input: petersen });
  const savedNodes = () => {
    const file = readdirSync(path()).find((name) => name.endsWith('.json'));
    return file ? Number(JSON.parse(readFileSync(path(file), 'utf8')).saved.counters.nodes ?? 0) : 0;
  };
  await until('a checkpoint with progress', () => savedNodes() > 0);
  running.kill('SIGTERM');
  const { status, results: printed } = await running.done;
  expect([status, printed]).toMatchObject([143, [{ status: 'cancelled' }]]);
  expect(savedNodes()).toBe(printed[0].nodes);
});

test('on a one-thread worker, a small count overtakes it', async () => {
  const { flags, addWorker } = cluster(redis.url);
  const worker = await addWorker(['--log-level', 'debug']);
  const large = start(['solve', '--method', 'paper', '--json', ...flags], { input: petersen });
  await until('a slice of the large run', () => worker.stderr.includes('slice committed'));
  expect(await results(['count', '--lcf', '[5,-5]^7', ...flags])).toMatchObject([{ cycles: 24 }]);
  large.kill('SIGINT');
  expect((await large.done).results).toMatchObject([{ status: 'cancelled' }]);
  worker.kill('SIGTERM');
  expect((await worker.done).status).toBe(0);
});
