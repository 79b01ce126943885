import { writeFileSync } from 'node:fs';
import { ReadModel, RedisFrontier } from '@blue-branch/engine/redis';
import { instanceOfRecord } from '@blue-branch/experiments';
import { resultFault } from '@blue-branch/search';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import {
  batchResults,
  batchStatus,
  count,
  deleteBatch,
  formatInstance,
  generate,
  listBatches,
  runBatch,
  startWorker,
  submitBatch,
  waitForBatch,
} from '../../../dist/index.js';
import {
  csvRows,
  deterministic,
  HEAWOOD,
  manifestOf,
  recordLines,
  recordsIn,
  specText,
} from '../../batch/support.js';
import { Relay } from '../../cluster/relay.js';
import { cluster, output, results, run, scratch, start, until } from '../../support/cli.js';
import { findRedis, freePort, startRedis } from '../../support/redis.js';

const TREE = [{ task: 'tree' }];
const random = (seeds, n = 20) => [{ family: 'random', n, seeds }];

let redis;
beforeAll(async () => {
  redis = await findRedis();
});
afterAll(() => redis?.stop());

/** `on` is what the library takes, and `work` starts a worker in this process. */
function newCluster() {
  const own = cluster(redis.url);
  const on = { redis: own.url, prefix: own.prefix };
  async function work() {
    const worker = await startWorker({ ...on, threads: 1, logLevel: 'silent' });
    onTestFinished(() => worker.stop());
  }
  return { ...own, on, work };
}

async function killed(running) {
  running.kill('SIGKILL');
  await running.done;
}

/** Leaves a folder as a submitter does that is killed before any worker has come. Gives the batch's id. */
async function abandon(spec, out, flags) {
  const submitter = start(['batch', 'run', spec, '--out', out, ...flags]);
  await until('the submission', () => submitter.stderr.includes('submitted batch'));
  await killed(submitter);
  return manifestOf(out).submission.id;
}

test('local and cluster runs agree, each id once, though processes are killed on the way', async () => {
  const { flags, on, addWorker } = newCluster();
  const instances = [...random(150, 30), ...random(3, 80), { file: 'graphs' }];
  const runs = [...TREE, { task: 'count' }, { task: 'solve', method: 'paper', sequential: true }];
  const at = scratch({ graphs: `${HEAWOOD}\nnonsense\n`, spec: specText(instances, runs, { cycles: true }) });
  const args = (out) => ['batch', 'run', at('spec'), '--out', at(out), '--slice-ms', 4, '--width', 4];
  const holds = (out, records) => until(`${records} records`, () => recordLines(at(out)).length >= records);

  const local = start(args('local'));
  await holds('local', 50);
  await killed(local);
  await runBatch(at('spec'), { out: at('local') });

  // The worker's commits go through a few at a time, so that the batch cannot end before the kill.
  const relay = await Relay.to(redis.url);
  relay.holdAfter(0);
  const doomed = await addWorker(['--redis', relay.url]);
  const submitter = start([...args('remote'), ...flags]);
  await until('50 records in Redis', async () => {
    if ((await listBatches(on))[0]?.done >= 50) return true;
    relay.holdAfter(2);
    return false;
  });
  await holds('remote', 50);
  await Promise.all([killed(doomed), killed(submitter)]);
  const { id } = manifestOf(at('remote')).submission;
  const kept = recordLines(at('remote'));
  expect((await batchStatus(id, on)).status).toBe('running');
  await addWorker();
  await until('records with no submitter', async () => (await batchStatus(id, on)).done > kept.length + 20);
  const resumed = await run([...args('remote'), ...flags, '--json']);

  expect([resumed.status, resumed.results]).toMatchObject([2, [{ id, done: 465, counts: { invalid: 3 } }]]);
  expect(await listBatches(on)).toMatchObject([{ id, done: 465 }]);
  const records = recordsIn(at('remote'));
  expect([records.length, new Set(records.map((record) => record.id)).size]).toEqual([465, 465]);
  expect(deterministic(records)).toEqual(deterministic(recordsIn(at('local'))));
  expect(recordLines(at('remote')).slice(0, kept.length)).toEqual(kept);
});

test('a folder finds its batch without the id, widens it, and refuses another experiment meanwhile', async () => {
  const { flags, on, work } = newCluster();
  const at = scratch({ spec: specText(random(5), TREE) });
  const out = at('out');
  await abandon(at('spec'), out, flags);
  const manifest = manifestOf(out);
  writeFileSync(
    at('out/manifest.json'),
    JSON.stringify({ ...manifest, submission: { ...manifest.submission, id: undefined } }),
  );
  await expect(runBatch({ instances: random(4), runs: TREE }, { out, ...on })).rejects.toThrow(
    'another experiment',
  );
  await work();
  expect((await runBatch({ instances: random(8), runs: TREE }, { out, ...on })).done).toBe(8);
  expect((await listBatches(on)).map(({ done }) => done)).toEqual([3, 5]);
});

test('what is missing is submitted again if Redis no longer has the batch', async () => {
  const { flags, on, work } = newCluster();
  const at = scratch({ spec: specText(random(8), TREE) });
  await runBatch({ instances: random(5), runs: TREE }, { out: at('out') });
  await deleteBatch(await abandon(at('spec'), at('out'), flags), on);
  await work();
  expect(await runBatch(at('spec'), { out: at('out'), ...on })).toMatchObject({ done: 8, added: 3 });
  expect(await listBatches(on)).toMatchObject([{ total: 3 }]);
});

test('submit, status, wait, cancel, results and delete', async () => {
  const { url, prefix, on, work } = newCluster();
  const env = { BLUE_BRANCH_REDIS_URL: url, BLUE_BRANCH_PREFIX: prefix };
  const batch = (...args) => run(['batch', ...args], { env });
  const runs = [{ task: 'solve', method: 'lollipop' }];
  const at = scratch({ spec: specText([{ family: 'chain', n: [20, 400] }], runs, { name: 'a\u001b[2J' }) });
  const { stdout } = await batch('submit', at('spec'));
  expect(stdout).toMatch(/^[a-z]{16}\n$/);
  const id = stdout.trim();
  expect((await batch('status', id)).stdout).toMatch(/a\\u001b\[2J +running.*0 of 2 runs +paused: no worker/);

  const waiter = start(['batch', 'wait', id], { env });
  await until('the notice', () => waiter.stderr.includes('no worker is connected'));
  waiter.kill('SIGINT');
  expect(await waiter.done).toMatchObject({
    status: 130,
    stderr: expect.stringContaining('is still running'),
  });
  await work();
  await until('a record', async () => (await batchStatus(id, on)).done === 1);

  const cancelled = await batch('cancel', id, '--json');
  expect(cancelled).toMatchObject({ status: 0, results: [{ status: 'cancelled', counts: { found: 1 } }] });
  expect(await batch('results', id)).toMatchObject({ status: 1, results: [{ n: 20, rotations: 69 }] });
  expect((await batch('results', id, '--out', at('out'))).status).toBe(1);
  expect(csvRows(at('out'))).toHaveLength(1);
  expect((await batch('delete', id)).status).toBe(0);
  expect(await batch('status', id)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('has no batch'),
  });
});

test('a count whose coordinator was killed goes on, and the batch commands find it', async () => {
  const { flags, on, work } = newCluster();
  const graph = formatInstance(generate('random', { n: 50 }), 'lcf');
  const coordinator = start(['count', ...flags], { input: graph });
  await until('the run', async () => (await listBatches(on)).length > 0);
  await killed(coordinator);
  const [{ id, kind }] = await results(['batch', 'list', ...flags]);
  await work();
  expect([kind, await results(['batch', 'wait', id, ...flags])]).toMatchObject([
    'search',
    [{ counts: { counted: 1 } }],
  ]);
  expect(await results(['batch', 'results', id, ...flags])).toMatchObject([
    { cycles: (await count(graph)).cycles },
  ]);
});

test('--detach gives the results in input order, with their cycles and instances', async () => {
  const { flags, on, work } = newCluster();
  const graphs = await output(['generate', 'random', '--n', 60, '--count', 600]);
  const at = scratch({ graphs, 'k4.g6': 'C~\nC~\nC~\n', tour: '0 2 1 3' });
  await work();
  async function detached(args, input) {
    const id = (await output(['solve', ...args, '--detach', ...flags], { input })).trim();
    await waitForBatch(id, on);
    const records = [];
    for await (const record of batchResults(id, on)) records.push(record);
    return { id, records };
  }

  const input = ['--lcf', HEAWOOD, at('graphs'), '-'];
  const { id, records } = await detached([...input, '--slice-ms', 1], '[3]^6');
  expect(records.map(({ index, n }) => [index, n])).toEqual(
    [14, ...Array(600).fill(60), 6].map((n, index) => [index, n]),
  );
  const frontier = await RedisFrontier.open({
    url: on.redis,
    prefix: on.prefix,
    patienceMs: 1000,
    warn() {},
  });
  onTestFinished(() => frontier.close());
  const model = new ReadModel(frontier);
  for (const record of [0, 1, 500, 601].map((index) => records[index])) {
    expect(resultFault(await instanceOfRecord(model, id, record), record)).toBeUndefined();
  }

  const one = await detached([at('k4.g6'), '--only', 1, '--cycle', at('tour')]);
  expect(one.records).toMatchObject([
    { index: 1, status: 'found', file: at('k4.g6'), cycleFile: at('tour') },
  ]);
  expect((await instanceOfRecord(model, one.id, one.records[0])).cycle()).toEqual([0, 2, 1, 3]);
});

test('a small batch is not kept waiting by an endless one', async () => {
  const { on, work } = newCluster();
  await work();
  const endless = await submitBatch({ instances: random(1000, 200), runs: TREE }, { ...on, sliceMs: 10 });
  const small = await submitBatch({ instances: random(3), runs: TREE }, on);
  expect(await waitForBatch(small, on)).toMatchObject({ status: 'done', counts: { counted: 3 } });
  expect((await batchStatus(endless, on)).status).toBe('running');
  await deleteBatch(endless, on);
});

test("near Redis's memory limit a batch pauses and says why, and it goes on when there is room", async () => {
  const small = await startRedis({ args: ['--maxmemory', '12mb'] });
  const client = new Redis(small.url);
  const on = { redis: small.url };
  const worker = await startWorker({ ...on, threads: 1, logLevel: 'silent' });
  onTestFinished(async () => {
    await worker.stop();
    client.disconnect();
    await small.stop();
  });
  const id = await submitBatch({ instances: random(50_000), runs: [{ task: 'solve' }] }, on);
  await until('the pause', async () => (await batchStatus(id, on)).paused?.includes('memory limit'));
  await client.config('SET', 'maxmemory', '0');
  expect(await waitForBatch(id, on)).toMatchObject({ done: 50_000, counts: { found: 50_000 } });
});

test('what cannot work is refused, with its exit status', async () => {
  const absent = ['--redis', `redis://127.0.0.1:${await freePort()}`];
  for (const [args, status, reason] of [
    [['solve', '--lcf', HEAWOOD, '--detach'], 2, '--detach needs a cluster'],
    [['count', '--lcf', HEAWOOD, '--detach', '--list', ...absent], 2, '--detach cannot go with --list'],
    [['batch', 'list'], 2, '--redis is needed'],
    [['batch', 'list', ...absent], 3, 'Redis'],
  ]) {
    expect(await run(args)).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(reason) });
  }
});
