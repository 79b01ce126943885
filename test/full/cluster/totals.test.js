import { expect, test } from 'vitest';
import {
  commitsOf,
  DEBUG,
  expectExact,
  printed,
  question,
  randomLcf,
  rig,
  rigWithWorkers,
  sharedRedis,
  TREE,
  totalsOf,
} from '../../cluster/rig.js';
import { linesOf, output, start, until } from '../../support/cli.js';

const shared = sharedRedis();

test('totals are the same whatever the workers, the slice and the width', async () => {
  const cluster = await rig(shared);
  const count = question('count', 90);
  for (const [threads, sliceMs, width] of [
    [1, 1, 1],
    [2, 1, 500],
    [1, 1000, 7],
  ]) {
    await cluster.addWorker(['--threads', threads]);
    const pace = ['--slice-ms', sliceMs, '--width', width, ...cluster.flags];
    await Promise.all([TREE, count].map((asked) => expectExact(start([...asked.args, ...pace]), asked)));
  }
});

test('both workers commit slices of a tree', async () => {
  const cluster = await rig(shared);
  const relay = await cluster.relay();
  relay.holdAfter(0);
  const workers = await Promise.all([1, 2].map(() => cluster.addWorkerBehind(relay, DEBUG)));
  const command = await cluster.submit();
  await cluster.caught(relay, 2);
  relay.release();
  const { tasks } = await expectExact(command);
  await until('a log line for each task', () => workers.flatMap(commitsOf).length === tasks);
  for (const worker of workers) expect(commitsOf(worker).length).toBeGreaterThan(0);
});

test('a listing has each cycle once, and leaves nothing behind', async () => {
  const { flags, frontier } = await rigWithWorkers(shared, 2);
  const code = randomLcf(60);
  const edgesOf = (line) => {
    const cycle = line.split(' ').map(Number);
    return cycle
      .map((vertex, at) => [vertex, cycle.at(at - 1)].sort().join('-'))
      .sort()
      .join();
  };
  const listed = linesOf(await output(['count', '--list', '--lcf', code, '--slice-ms', 1, ...flags]));
  const { cycles } = JSON.parse(printed('count', '--json', '--lcf', code));
  expect(cycles).toBeGreaterThan(100);
  expect([listed.length, new Set(listed.map(edgesOf)).size]).toEqual([cycles, cycles]);
  expect(await frontier.ask((redis) => redis.keys(`${frontier.space}[rgo]*`))).toEqual([]);
});

test('a stream of small, large and bad instances comes back in order', async () => {
  const { flags } = await rigWithWorkers(shared, 2);
  const input = [
    randomLcf(24, '--count', 1500),
    randomLcf(80),
    '[2,2,2]',
    randomLcf(30, '--count', 20),
    '',
  ].join('\n');
  const answer = async (where) => {
    const { status, results } = await start(['tree', '--json', '--slice-ms', 5, ...where], { input }).done;
    return { status, results: results.map((result) => ({ index: result.index, ...totalsOf(result) })) };
  };
  const [remote, local] = await Promise.all([answer(flags), answer(['--threads', 1])]);
  expect(remote).toEqual(local);
  expect(remote.status).toBe(2);
  expect(remote.results).toHaveLength(1522);
  expect(remote.results[1500]).toEqual({ index: 1500, ...TREE.totals });
});
