/** Work that a release left open goes on from where it was. */
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { DEFAULT_PACE, firstSlice } from '@blue-branch/engine';
import { parseInstances } from '@blue-branch/graph';
import { makeQuestion } from '@blue-branch/search';
import { Redis } from 'ioredis';
import { describe, expect, test } from 'vitest';
import { ownRedis, rig } from '../cluster/rig.js';
import { redisFrom, storedCopy } from '../releases/support.js';
import { output, results, run, scratch, start, until } from '../support/cli.js';
import { fixture } from '../support/vectors.js';

/**
 * A run that started again would reach the same totals. So each test adds this to the stored count of tasks, which
 * decides nothing, and looks for it in the result.
 */
const MARK = 1_000_000;

/** Marks the checkpoint in a folder whose name begins so, in the file format of the releases. */
function markCheckpoint(folder, beginning = '') {
  const file = `${folder}/${readdirSync(folder).find((name) => name.startsWith(beginning))}`;
  const { format, saved } = JSON.parse(readFileSync(file, 'utf8'));
  saved.counters.tasks = String(Number(saved.counters.tasks) + MARK);
  const checksum = createHash('sha256').update(JSON.stringify(saved)).digest('hex').slice(0, 16);
  writeFileSync(file, JSON.stringify({ format, checksum, saved }));
}

test('a tree goes on from its checkpoint', async () => {
  const path = storedCopy('1.0.0');
  markCheckpoint(path('checkpoint'));
  const [result] = await results(['tree', path('large.lcf'), '--checkpoint', path('checkpoint')]);
  expect(result).toMatchObject({ status: 'counted', nodes: 2_434_222, alternatingCycles: 1_456_552 });
  expect(result.tasks).toBeGreaterThan(MARK);
});

test('a new worker finishes a batch in Redis', async () => {
  const flags = ['--redis', await redisFrom(storedCopy('1.0.0')())];
  start(['worker', ...flags, '--threads', 2]);
  await output(['batch', 'wait', 'xlvbtojzwmscmwzy', ...flags]);
  const { results: records } = await run(['batch', 'results', 'xlvbtojzwmscmwzy', ...flags]);
  expect(records.map(({ status }) => status)).toEqual(Array(12).fill('counted'));
  expect(records.reduce((sum, { nodes }) => sum + nodes, 0)).toBe(7_838_507);
});

describe.each([
  {
    name: 'count',
    command: 'count count.lcf',
    id: 'mlcorpcazcxzzqwg',
    answer: { status: 'counted', cycles: 7_601_749 },
  },
  {
    name: 'shard',
    command: 'count count.lcf --shard 1/2',
    id: 'avvqinreucklksnb',
    answer: { status: 'shard', partial: { cycles: 3_983_785 } },
  },
  {
    name: 'tree',
    command: 'tree tree.lcf',
    id: 'iqavghicngfczkwg',
    answer: { nodes: 1_674_069, leaves: 894_015, hamiltonianLeaves: 185_259, alternatingCycles: 1_026_370 },
  },
  {
    name: 'solve',
    command: 'solve solve.lcf --method lollipop',
    id: 'vyihhdfxqdmvooez',
    answer: { status: 'found', rotations: 16_504_895, difference: [94] },
  },
])('$command, in progress,', ({ name, command, id, answer }) => {
  async function expectFinished(result, path) {
    expect(result).toMatchObject(answer);
    expect(result.tasks).toBeGreaterThan(MARK);
    if (!result.shard) return;
    const own = scratch({ own: JSON.stringify(result) })('own');
    const merged = await results(['merge', path('in-progress/other-shard.jsonl'), own]);
    expect(merged).toMatchObject([{ status: 'counted', cycles: 7_601_749 }]);
  }

  test('goes on from its checkpoint', async () => {
    const path = storedCopy('1.0.0');
    markCheckpoint(path(`in-progress/${name}`));
    // A run that ends within its first slices never looks for a checkpoint.
    const args = [...command.split(' '), '--checkpoint', name, '--slice-ms', 10];
    const [result] = await results(args, { cwd: path('in-progress') });
    await expectFinished(result, path);
  });

  test('goes on in Redis', async () => {
    const path = storedCopy('1.0.0');
    const url = await redisFrom(path('in-progress'));
    const client = new Redis(url);
    await client.hincrby(`${name}:v1:run:${id}:counters`, 'tasks', MARK);
    client.disconnect();
    const flags = ['--redis', url, '--prefix', name];
    start(['worker', ...flags, '--threads', 2]);
    await output(['batch', 'wait', id, ...flags]);
    const [result] = await results(['batch', 'results', id, ...flags]);
    await expectFinished(result, path);
  });
});

test.each([
  ['race', 'traps/trap-1008.lcf', 'found'],
  ['first-cycle', 'bare/gp-53-2.s6', 'not-hamiltonian'],
])('a %s, whose tasks have changed, starts again by itself', async (name, file, status) => {
  const folder = storedCopy('1.0.0')(`in-progress/${name}`);
  markCheckpoint(folder);
  const { saved } = JSON.parse(readFileSync(`${folder}/${readdirSync(folder)[0]}`, 'utf8'));
  const { frontier, addWorker } = await rig(await ownRedis());
  const problem = { instance: parseInstances(readFileSync(fixture(file)))[0].instance, index: 0 };
  const { run } = firstSlice(
    { ...problem, question: makeQuestion('solve', {}) },
    { ms: 0, pace: DEFAULT_PACE, opensOnly: true },
  );
  const id = await frontier.submit({ ...run, ...saved, format: 1 });
  await addWorker();
  const result = JSON.parse(await until('the result', () => frontier.result(id)));
  expect(result).toMatchObject({ status, task: 'solve' });
  expect(result.tasks).toBeGreaterThan(MARK);
});

describe('release 1.1.0:', () => {
  test('a count goes on from its checkpoint', async () => {
    const path = storedCopy('1.1.0');
    markCheckpoint(path('checkpoint'), 'count');
    const args = [
      'count',
      'quartic.s6',
      '--method',
      'branch',
      '--checkpoint',
      'checkpoint',
      '--slice-ms',
      10,
    ];
    const [result] = await results(args, { cwd: path() });
    expect(result).toMatchObject({ status: 'counted', cycles: 2_466_510 });
    expect(result.tasks).toBeGreaterThan(MARK);
  });

  test('a solve that was saved in the race for C0 ends, though the race may start again', async () => {
    const args = ['solve', 'race.hcp', '--checkpoint', 'checkpoint', '--slice-ms', 10];
    expect(await results(args, { cwd: storedCopy('1.1.0')() })).toMatchObject([{ status: 'unique' }]);
  });

  test('a new worker finishes a batch and a solve in Redis', async () => {
    const flags = ['--redis', await redisFrom(storedCopy('1.1.0')())];
    start(['worker', ...flags, '--threads', 2]);
    async function recordsOf(id) {
      await output(['batch', 'wait', id, ...flags]);
      return (await run(['batch', 'results', id, ...flags])).results;
    }
    const counts = await recordsOf('ypsytlzizzhitaft');
    expect(counts.map(({ status }) => status)).toEqual(Array(4).fill('counted'));
    expect(counts.reduce((sum, { cycles }) => sum + cycles, 0)).toBe(5_753_960);
    expect(await recordsOf('tfefjinfqvxzcodn')).toMatchObject([{ status: 'unique' }]);
  });
});
