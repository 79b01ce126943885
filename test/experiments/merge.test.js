import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { mergeShards, writeReport } from '@blue-branch/experiments';
import { InputError } from '@blue-branch/graph';
import { afterAll, describe, expect, test } from 'vitest';
import { batchRecord, collect, jsonLines, scratchFolder } from '../support/records.js';

const scratch = scratchFolder();
afterAll(scratch.remove);

const saved = (shards) => shards.map((records, at) => scratch.write(`f${at}`, records));
const merged = (shards) => collect(mergeShards(saved(shards)));

/** The refusal, which must come before the first record. */
async function refusal(shards) {
  const error = await mergeShards(saved(shards))
    .next()
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message.replaceAll(scratch.path('f'), 'f').replace('cannot merge: ', '');
}

describe('shards of a count', () => {
  const invalid = { schema: 1, index: 0, status: 'invalid', error: 'vertex 3 has degree 2' };
  const share = (index, shard, fields) => ({
    ...{ schema: 1, index, n: 8, status: 'shard', nodes: 10, tasks: 2, ms: 0.1 },
    partial: { cycles: index === 1 ? Number.MAX_SAFE_INTEGER : shard.index },
    shard: { input: `graph ${index}`, ...shard },
    ...fields,
  });
  const shard = (index, of = 3) => [invalid, share(1, { index, of }), share(2, { index, of })];
  // The shares are as release 1.0.0 wrote them, without `task`.
  const sums = { schema: 1, n: 8, status: 'counted', task: 'count', nodes: 30, tasks: 6, ms: 0.3 };
  const whole = [
    invalid,
    { ...sums, index: 1, cycles: '27021597764222973' },
    { ...sums, index: 2, cycles: 3 },
  ];

  test('add up exactly, in any order, with an invalid instance once', async () => {
    expect(await merged([shard(2), shard(0), shard(1)])).toEqual(whole);
  });

  test('may be joined in one file, or come through a pipe', async () => {
    const joined = [0, 1, 2].flatMap((index) => shard(index));
    expect(await merged([joined])).toEqual(whole);
    const pipe = scratch.path('pipe');
    execFileSync('mkfifo', [pipe]);
    const [records] = await Promise.all([collect(mergeShards([pipe])), writeFile(pipe, jsonLines(joined))]);
    expect(records).toEqual(whole);
  });

  test('of an input that is all invalid give it once', async () => {
    expect(await merged([[invalid], [invalid]])).toEqual([invalid]);
  });

  test('of a graph with no cycle give it once', async () => {
    const none = { schema: 1, index: 0, n: 10, status: 'not-hamiltonian' };
    expect(await merged([0, 1].map((index) => [{ ...none, shard: { index, of: 2, input: 'p' } }]))).toEqual([
      none,
    ]);
  });

  const secondWith = (fields, place) => shard(1).with(2, share(2, { index: 1, of: 3, ...place }, fields));
  test.each([
    [[shard(1)], 'shard 0/3 (also written 3/3) is missing; shard 2/3 is missing'],
    [[shard(0), [], shard(2)], 'shard 1/3 is missing'],
    [[shard(0), shard(1), shard(2), shard(1)], 'shard 1/3 is repeated, in f1 and f3'],
    [[shard(0), [...shard(1), ...shard(1)], shard(2)], 'shard 1/3 in f1 is repeated: instance 1 comes twice'],
    [
      [shard(0), shard(1).slice(0, 2), shard(2)],
      'shard 1/3 in f1 is unfinished: it has no result for instance 2',
    ],
    ...['timeout', 'cancelled', 'failed'].map((status) => [
      [shard(0), secondWith({ status }), shard(2)],
      `shard 1/3 in f1 is unfinished: instance 2 has status ${status}`,
    ]),
    [
      [secondWith({}, { input: 'other' }), shard(0), shard(2)],
      'shard 1/3 is missing; shard 1/3 in f0 is from another input or question than f1',
    ],
    [
      [shard(1, 4), shard(0), shard(1), shard(2)],
      'shard 1/4 in f0 is from another division: the others are shards of 3',
    ],
  ])('are refused, case %#', async (shards, message) => {
    expect(await refusal(shards)).toBe(message);
  });

  test('go through the same checks in a report', async () => {
    const out = scratch.path('report.html');
    await expect(writeReport(saved([shard(0), shard(2)]), out)).rejects.toThrow('shard 1/3 is missing');
    expect(existsSync(out)).toBe(false);
  });
});

describe('shards of a batch', () => {
  const run = (seed) => batchRecord({ seed, status: seed === 1 ? 'timeout' : 'found' });
  function shard(index, of, total, input = 'spec') {
    const seeds = [...Array(total).keys()].filter((seed) => seed % of === index);
    return seeds.map((seed) => ({
      ...run(seed),
      batchShard: { index, of, input, runs: seeds.length, total },
    }));
  }

  test('give the union of their records, timeouts included', async () => {
    expect(await merged([shard(0, 2, 5), shard(1, 2, 5)])).toEqual([0, 2, 4, 1, 3].map(run));
  });

  test('past the last run are rightly empty or absent', async () => {
    expect(await merged([shard(0, 7, 2), shard(1, 7, 2), []])).toEqual([0, 1].map(run));
  });

  const [early, late] = shard(1, 2, 5);
  const unfinished = 'shard 1/2 in f1 is unfinished: it has 1 of its 2 runs';
  test.each([
    [[shard(0, 7, 3), shard(2, 7, 3)], 'shard 1/7 is missing'],
    [[shard(0, 2, 5), [early]], unfinished],
    [[shard(0, 2, 5), [early, early]], unfinished],
    [[shard(0, 2, 5), [early, { ...late, status: 'cancelled' }]], unfinished],
    [[shard(0, 2, 5), [early, late], [early, late]], 'shard 1/2 is repeated, in f1 and f2'],
    [
      [shard(0, 2, 5), shard(1, 2, 5, 'other')],
      'shard 1/2 is missing; shard 1/2 in f1 is from another input or question than f0',
    ],
  ])('are refused, case %#', async (shards, message) => {
    expect(await refusal(shards)).toBe(message);
  });
});

test('unsharded files pass through in order', async () => {
  const plain = ['invalid', 'not-hamiltonian', 'timeout', 'found', 'invalid'].map((status, index) => ({
    schema: 1,
    index,
    status,
  }));
  const files = [plain, [batchRecord({})], plain];
  expect(await merged(files)).toEqual(files.flat());
});
