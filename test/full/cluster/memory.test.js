/** Work that is many times larger than Redis's memory limit. */
import { expect } from 'vitest';
import { batchStatus, deleteFinishedBatches, generate, listBatches, verify } from '../../../dist/index.js';
import { manifestOf, recordLines, recordsIn, specText } from '../../batch/support.js';
import { ENDLESS, expectExact, ownRedis, printed, randomLcf, rig, says } from '../../cluster/rig.js';
import {
  afterTest,
  linesOf,
  output,
  overlapping,
  results,
  run,
  scratch,
  start,
  until,
} from '../../support/cli.js';

const N = 50_000;
/** The records of so many instances take 11 MB. */
const SEEDS = 40;
const largeSpec = specText([{ family: 'random', n: N, seeds: SEEDS }], [{ task: 'solve' }], { cycles: true });

/**
 * A cluster whose Redis has so many megabytes more than it uses when it is empty. Redis 8 soon takes over 2 of them for
 * its scripts and its statistics.
 */
async function smallCluster(megabytes) {
  const server = await ownRedis();
  const cluster = await rig(server);
  const redis = cluster.frontier.connection.client;
  const used = async () => Number(/used_memory:(\d+)/.exec(await redis.info('memory'))[1]);
  await redis.config('SET', 'maxmemory', (await used()) + megabytes * 1e6);
  const batch = (...args) => run(['batch', ...args, ...cluster.flags]);
  return { ...cluster, redis, used, batch, on: { redis: server.url, prefix: cluster.prefix } };
}

function expectVerified(records) {
  expect(new Set(records.map(({ seed }) => seed)).size).toBe(SEEDS);
  expect(records).toHaveLength(SEEDS);
  for (const record of records)
    expect(verify(generate('random', { n: N, seed: record.seed }), record)).toEqual({ valid: true });
}

overlapping(
  'a batch passes through, though its submitter is killed, and Redis says what it freed',
  async () => {
    const { flags, on, addWorker, batch } = await smallCluster(7);
    const at = scratch({ spec: largeSpec });
    const args = ['run', at('spec'), '--out', at('out')];
    await addWorker(['--threads', 2]);
    const doomed = start(['batch', ...args, ...flags]);
    await until('some records', () => recordLines(at('out')).length >= 3);
    doomed.kill('SIGKILL');
    await doomed.done;

    const { id } = manifestOf(at('out')).submission;
    await until('the pause', async () => (await batchStatus(id, on)).paused?.includes('memory limit'));
    expect(await batch(...args, '--json')).toMatchObject({ status: 0, results: [{ id, done: SEEDS }] });
    expectVerified(recordsIn(at('out')));

    const { freed, total } = await batchStatus(id, on);
    expect([freed > SEEDS / 3, total]).toEqual([true, SEEDS]);
    const told = { status: 1, stderr: expect.stringContaining(`freed ${freed} of the ${SEEDS} records`) };
    const later = await batch('results', id);
    expect(later).toMatchObject(told);
    expect(later.results).toHaveLength(SEEDS - freed);
    expect(await batch('results', id, '--out', at('another'))).toMatchObject(told);

    const dashboard = start(['dashboard', '--port', 0, ...flags]);
    const [url] = await until('the dashboard', () => /http:\S+/.exec(dashboard.stdout + dashboard.stderr));
    const page = async (path) => (await fetch(new URL(`/runs/${id}${path}`, url))).text();
    expect(await page('')).toContain('Freed after delivery');
    for (const path of ['/results.jsonl', '/results/0'])
      expect(await page(path)).toContain('Redis needed room');
  },
);

overlapping(
  'a submitted batch loses nothing, and goes on each time that it is saved into a folder',
  async () => {
    const { on, addWorker, batch } = await smallCluster(9);
    const at = scratch({ spec: largeSpec });
    const id = (await batch('submit', at('spec'))).stdout.trim();
    await addWorker();
    const halt = async () => {
      const { status, paused } = await batchStatus(id, on);
      return status === 'done' || paused?.includes('memory limit');
    };
    await until('the pause', halt);
    expect((await batch('results', id)).stderr).not.toContain('freed');
    expect(await batchStatus(id, on)).toMatchObject({ status: 'running', freed: undefined });
    while ((await batch('results', id, '--out', at('out'))).status !== 0) await until('the next halt', halt);
    expectVerified(recordsIn(at('out')));
  },
);

overlapping('a stream passes through, and its oldest results are freed first', async () => {
  const { flags, on, addWorker, batch } = await smallCluster(5);
  await addWorker(['--threads', 2]);
  const input = randomLcf(N, '--count', 24);
  const { status, stderr, results } = await run(['solve', '--json', ...flags], { input });
  expect(status, stderr).toBe(0);
  expect(results.map(({ index, status }) => [index, status])).toEqual(
    linesOf(input).map((_, index) => [index, 'found']),
  );
  const listed = await listBatches(on);
  expect([listed.length, listed[0].freed]).toEqual([24, undefined]);
  expect(listed.at(-1)).toMatchObject({ freed: 1, counts: { found: 1 } });
  expect(await batch('results', listed.at(-1).id)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('had already delivered'),
  });
});

overlapping('walks that would fill Redis together take turns, in a batch and in a stream', async () => {
  const { flags, addWorker, batch } = await smallCluster(8);
  await addWorker(['--threads', 4]);
  const sizes = [0, 1, 2, 3, 4, 5].map((step) => 200_000 + 2 * step);
  const runs = [{ task: 'solve', method: 'lollipop', timeout: 0.3 }];
  const at = scratch({ spec: specText([{ family: 'chain', n: sizes }], runs) });
  const { results } = await batch('run', at('spec'), '--out', at('out'), '--slice-ms', 20, '--json');
  expect(results).toMatchObject([{ status: 'done', counts: { timeout: 6 } }]);

  const input = `${printed('generate', 'chain', '--n', sizes[0])}\n`.repeat(6);
  const walk = ['solve', '--method', 'lollipop', '--max-steps', 2000, '--slice-ms', 1, '--json', ...flags];
  const streamed = await run(walk, { input });
  expect(streamed.results.map(({ rotations }) => rotations >= 2000)).toEqual(Array(6).fill(true));
});

overlapping('a run waits for room, and its timeout and Ctrl-C are heard meanwhile', async () => {
  const { flags, redis, model, addWorker } = await smallCluster(8);
  await redis.setrange('ballast', 6e6, 'x');
  const input = randomLcf(2 * N);
  const solve = (...args) => start(['solve', '--json', ...args, ...flags], { input });
  const [timed, interrupted, patient] = [solve('--timeout', 0.5), solve(), solve()];
  await Promise.all([says(interrupted, 'waiting for room'), says(patient, 'waiting for room')]);
  interrupted.kill('SIGINT');
  expect((await timed.done).results).toMatchObject([{ status: 'timeout' }]);
  expect((await interrupted.done).results).toMatchObject([{ status: 'cancelled' }]);
  expect(await model.runs()).toEqual([]);
  await Promise.all([redis.del('ballast'), addWorker()]);
  expect((await patient.done).results).toMatchObject([{ status: 'found' }]);
});

overlapping('what can never fit is refused with both sizes, and holds nothing else up', async () => {
  const { flags, addWorker, batch, submit } = await smallCluster(4);
  await addWorker();
  expect(await run(['solve', '--lcf', '[5,-5]^500000', ...flags])).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/maxmemory of \d\.\d MB, too little for a search of 5\.3 MB/),
  });
  const instances = [{ family: 'random', n: 800_000 }];
  const at = scratch({ spec: specText(instances, [{ task: 'solve' }], { cycles: true }) });
  expect(await batch('run', at('spec'), '--out', at('out'))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/failed: it needs \d+ MB at once.*the same command resumes/),
  });
  await expectExact(await submit());
});

overlapping(
  'a full Redis still lists, cancels and deletes, and a worker that joins it hears notices later',
  async () => {
    const { flags, on, redis, used, addWorker, batch, frontier } = await smallCluster(50);
    const detach = async () => (await output([...ENDLESS, '--detach', ...flags])).trim();
    const ids = [await detach(), await detach(), await detach(), await detach()];
    await redis.setrange('ballast', 20e6, 'x');
    await redis.config('SET', 'maxmemory', (await used()) - 10e6);

    expect(await batch('cancel', ids[0], '--json')).toMatchObject({
      status: 0,
      results: [{ status: 'cancelled' }],
    });
    expect((await batch('delete', ids[1], 'unknown')).status).toBe(2);
    expect((await batch('list', '--json')).results).toHaveLength(4);
    expect((await batch('delete', ids[1], ids[2])).status).toBe(0);
    expect(await batch('delete', '--finished')).toMatchObject({ status: 0, stdout: `${ids[0]}\n` });
    for (const args of [[], [ids[3], '--finished']]) expect((await batch('delete', ...args)).status).toBe(2);
    expect(await deleteFinishedBatches(on)).toEqual([]);
    expect(await listBatches(on)).toMatchObject([{ id: ids[3], status: 'running' }]);

    await addWorker();
    await redis.call('CLIENT', 'KILL', 'TYPE', 'pubsub');
    await until('the worker to be listed', async () => (await frontier.workers()).length > 0);
    await redis.del('ballast');
    // One subscriber is the test's own, which was cut off while Redis was full.
    await until(
      'both subscribers',
      async () => (await redis.pubsub('NUMSUB', `${frontier.space}notices`))[1] === 2,
    );
  },
);

overlapping('a listing goes on where no slice of it fits under the threshold', async () => {
  const { flags, redis, used, addWorker } = await smallCluster(8);
  await addWorker();
  // Redis grows when it first meets each script and command.
  await output(['count', '--list', '--lcf', '[5,-5]^8', ...flags]);
  await redis.config('SET', 'maxmemory', Math.round((await used()) / 0.8));
  const listed = await output([
    'count',
    '--list',
    '--limit',
    100,
    '--lcf',
    '[3,3,3,-3,-3,-3]^1000',
    ...flags,
  ]);
  expect(new Set(linesOf(listed)).size).toBe(100);
});

overlapping('the buffer of a frozen replica takes no room from a run', async () => {
  const { flags, redis, used, addWorker, on } = await smallCluster(8);
  await redis.config('SET', 'repl-diskless-sync-delay', 0);
  const replica = await ownRedis('--replicaof', '127.0.0.1', new URL(on.redis).port);
  await until('the replica', async () => (await redis.info('replication')).includes('state=online'));
  process.kill(replica.pid, 'SIGSTOP');
  afterTest(() => process.kill(replica.pid, 'SIGCONT'));
  while ((await used()) < 30e6) await redis.set('churn', 'x'.repeat(200_000));
  await addWorker();
  expect(await results(['solve', '--lcf', '[5,-5]^8', ...flags])).toMatchObject([{ status: 'found' }]);
});
