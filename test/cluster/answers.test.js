import { join } from 'node:path';
import { expect, test } from 'vitest';
import { linesOf, output, results, scratch, start, until } from '../support/cli.js';
import { publicData } from '../support/vectors.js';
import { expectExact, logOf, printed, randomLcf, rig, sharedRedis, TREE, totalsOf } from './rig.js';

const shared = sharedRedis();
const DEBUG = ['--log-level', 'debug'];
const commitsOf = (worker) => logOf(worker).filter(({ msg }) => msg === 'slice committed');

async function withWorkers(count) {
  const cluster = await rig(shared);
  const workers = await Promise.all(Array.from({ length: count }, () => cluster.addWorker(DEBUG)));
  return { ...cluster, workers };
}

/** Checks that the command has no answer until there are workers, that one of them commits it, and that it is valid. */
async function expectAnsweredByWorker(...inputs) {
  const cluster = await rig(shared);
  const commands = [];
  for (const input of inputs)
    commands.push(await cluster.submit(['solve', '--method', 'paper', '--json', ...input]));
  for (const command of commands) expect((await command.view()).openTasks).toBeGreaterThan(1);
  const workers = await Promise.all([cluster.addWorker(DEBUG), cluster.addWorker(DEBUG)]);

  for (const [at, command] of commands.entries()) {
    const { stdout, results } = await command.done;
    expect(results).toMatchObject([{ status: 'found' }]);
    const answers = () =>
      workers.flatMap(commitsOf).filter(({ run, next }) => run === command.id && next === 'result');
    await until('the log of the answer', () => answers().length === 1);
    await output(['verify', ...inputs[at], '--results', scratch({ 'out.jsonl': stdout })('out.jsonl')]);
  }
}

test('random instances with 2,000 vertices are answered by a worker', async () => {
  const codes = linesOf(randomLcf(2000, '--count', 3, '--triangle-free', '--x-free'));
  await expectAnsweredByWorker(...codes.map((code) => ['--lcf', code]));
});

test.runIf(publicData)('Flinders graph 1 is answered by a worker', async () => {
  const file = (name) => join(publicData, 'flinders', name);
  await expectAnsweredByWorker([file('graph1.hcp'), '--cycle', file('graph1.tou')]);
});

test('the fallback completes the published algorithm', async () => {
  const { flags } = await withWorkers(1);
  const answers = await results(['solve', '--method', 'paper', '--lcf', '[5,-5]^8', ...flags]);
  expect(answers).toMatchObject([{ status: 'found', fallback: true, solvedBy: 'branch' }]);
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
  const { flags, frontier } = await withWorkers(2);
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
  const { flags } = await withWorkers(2);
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
