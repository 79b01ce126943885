/** Tables behind the questions: what `auto` chooses, and what happens when a table gives up. */
import { readFileSync } from 'node:fs';
import { boundedMemory, firstSlice } from '@blue-branch/engine';
import { generateInstance, parseInstances } from '@blue-branch/graph';
import { makeQuestion } from '@blue-branch/search';
import { describe, expect, test } from 'vitest';
import { newGauge } from '../../../packages/engine/src/table-memory.ts';
import { ask, askInSlices, bare } from '../../support/asking.js';
import { fixture } from '../../support/vectors.js';

const read = (name) => parseInstances(readFileSync(fixture(name)))[0].instance;
const sum = (values) => values.reduce((total, value) => total + BigInt(value), 0n);

function askWithin(bytes, instance, task, options, gauge = newGauge()) {
  const problem = { instance, question: makeQuestion(task, options), index: 0 };
  const memory = boundedMemory(bytes, gauge);
  return firstSlice(problem, { ms: Infinity, memory, pace: { sliceMs: 1, width: 1 }, skipsShortcut: true });
}

describe('auto', () => {
  test.each([
    ['a thin graph', generateInstance('petersen', 198), 'table', 3],
    ['a ring', read('bare/ring-300.s6'), 'table', String(2n ** 100n)],
    ['a small graph', read('bare/fullerene-60.s6'), 'branch', 1090],
    ['a random graph', generateInstance('random', 104, 2), 'branch', expect.any(Number)],
  ])('counts %s by the quicker method', (_, instance, solvedBy, cycles) => {
    expect(ask(instance, 'count')).toMatchObject({ status: 'counted', method: 'auto', solvedBy, cycles });
  });

  test('drops the table of a random graph before any join, and so do all its shards alike', () => {
    const instance = generateInstance('random', 110, 1);
    const whole = ask(instance, 'count');
    expect(whole.states).toBeLessThan(100_000);
    const shares = [0, 1, 2, 3, 4].map((index) => ask(instance, 'count', { shard: `${index}/5` }));
    expect(shares.map(({ solvedBy, shard }) => [solvedBy, shard.division])).toEqual(
      Array(5).fill(['branch', undefined]),
    );
    expect(sum(shares.map(({ partial }) => partial.cycles))).toBe(BigInt(whole.cycles));
  });

  test('is left out of a count, so that the ids of records stay as they were', () => {
    expect(makeQuestion('count', { method: 'auto' })).toStrictEqual({ task: 'count' });
  });

  test('solves a trap by a table, and an easy graph without one', () => {
    expect(ask(read('traps/trap-384.lcf'), 'solve')).toMatchObject({ status: 'found', solvedBy: 'table' });
    expect(ask(generateInstance('random', 5000, 1), 'solve')).not.toHaveProperty('states');
  });

  test('a count with a limit that branching reaches at once builds no table', () => {
    const instance = bare(generateInstance('random', 66, 1), 1);
    const result = ask(instance, 'count', { path: true, limit: 2 });
    expect([result.status, result.states]).toEqual(['stopped', undefined]);
  });

  test('count with a limit of 1 is a search for a first cycle, which keeps and avoids edges', () => {
    const large = bare(generateInstance('random', 3000, 1), 1);
    const [kept, avoided] = large.edges();
    const { result, listed } = askWithin(Infinity, large, 'count', {
      limit: 1,
      list: true,
      keepEdge: [kept],
      avoidEdge: [avoided],
    });
    expect(result).toMatchObject({ status: 'stopped', partial: { cycles: 1 } });
    expect(listed).toHaveLength(1);
    expect(ask(read('bare/gp-53-2.s6'), 'count', { limit: 1 })).toMatchObject({
      status: 'counted',
      cycles: 0,
    });
  });
});

describe('at the bound on memory', () => {
  const thin = generateInstance('petersen', 150);

  test('table fails, naming the flag, and auto goes on with branch', () => {
    const gauge = newGauge();
    const failed = askWithin(
      3 << 20,
      read('bare/fullerene-180.s6'),
      'count',
      { method: 'table' },
      gauge,
    ).result;
    expect(failed).toMatchObject({ status: 'failed', error: expect.stringMatching(/width \d+.*--memory/) });
    expect(failed).not.toHaveProperty('cycles');
    expect(gauge[0]).toBe(0n);
    expect(askWithin(1, thin, 'count', {}).result).toMatchObject({ solvedBy: 'branch', cycles: 3 });
    expect(askWithin(1, thin, 'solve', { method: 'table' }).result.status).toBe('failed');
  });

  test('a table that others have crowded out is not failed, but left for the frontier', () => {
    const gauge = newGauge();
    boundedMemory(1 << 30, gauge).take(1 << 30);
    expect(askWithin(1 << 30, thin, 'count', { method: 'table' }, gauge)).toHaveProperty('run');
  });

  test('shards add up even if only some of them had the memory', () => {
    const shares = [0, 1, 2, 3, 4].map(
      (index) => askWithin(index % 2 ? 1 : Infinity, thin, 'count', { shard: `${index}/5` }).result,
    );
    expect(new Set(shares.map(({ solvedBy }) => solvedBy))).toEqual(new Set(['table', 'branch']));
    expect(new Set(shares.map(({ shard }) => `${shard.input} ${shard.division}`)).size).toBe(1);
    expect(sum(shares.map(({ partial }) => partial.cycles))).toBe(3n);
  });
});

test.each([0, 1, 2])(
  'cycles through each edge are the same by both methods, however sliced (seed %i)',
  (seed) => {
    const instance = bare(generateInstance('random', 44, seed), seed);
    const [byTable, byBranch] = ['table', 'branch'].map((method) =>
      askInSlices(instance, 'count', { method, perEdge: true }, seed),
    );
    expect(byTable.edges).toEqual(byBranch.edges);
    expect(byTable.edges.map(([from, to]) => [from, to])).toEqual(instance.edges());
    expect(sum(byTable.edges.map(([, , cycles]) => cycles))).toBe(44n * BigInt(byTable.cycles));
    expect(byTable.edges.filter(([, , cycles]) => cycles % 2 !== 0)).toEqual([]);
  },
);

test('a table stops at maxSteps in the same place, however it is sliced', () => {
  const options = { method: 'table', maxSteps: 5000 };
  const { status, states } = ask(read('bare/ring-300.s6'), 'count', options);
  expect(status).toBe('timeout');
  expect(askInSlices(read('bare/ring-300.s6'), 'count', options, 1)).toMatchObject({
    status,
    states,
    partial: { cycles: 0 },
  });
});
