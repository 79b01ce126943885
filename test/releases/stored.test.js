/** What the releases stored opens whole. test/full/releases.test.js finishes the work that they left open. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { output, results, run } from '../support/cli.js';
import { byId, recordsIn, redisFrom, storedCopy } from './support.js';

function rowsOf(file) {
  const lines = readFileSync(file, 'utf8').trimEnd().split(/\r?\n/);
  const [header, ...rows] = lines.map((line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/));
  return rows.map((row) => Object.fromEntries(header.map((name, column) => [name, row[column]])));
}

const answersOf = (records) =>
  byId(records).map(({ id, task, status, cycles, leaves }) => ({ id, task, status, cycles, leaves }));

const FIRST = {
  release: '1.0.0',
  spec: 'spec.yaml',
  folder: 'finished',
  total: 98,
  counts: { found: 56, counted: 37, invalid: 5 },
  words: ['98 runs', 'lollipop', 'long-cycle', 'petersen'],
};
const SECOND = {
  ...FIRST,
  release: '1.1.0',
  total: 116,
  counts: { found: 12, unique: 3, 'not-hamiltonian': 14, counted: 58, passed: 12, rejected: 17 },
  words: ['116 runs', 'unique', 'table', 'filter'],
};
const HUNT = {
  release: '1.1.0',
  spec: 'hunt.yaml',
  folder: 'hunted',
  total: 4,
  counts: { found: 4 },
  words: ['4 runs', 'lollipop'],
};

describe.each([FIRST, SECOND, HUNT])(
  '$release: $folder',
  ({ release, spec, folder, total, counts, words }) => {
    test('runs nothing again', async () => {
      const path = storedCopy(release);
      const stored = readFileSync(path(`${folder}/results.jsonl`), 'utf8');
      const rows = rowsOf(path(`${folder}/results.csv`));
      const ran = await run(['batch', 'run', path(spec), '--out', path(folder), '--json']);
      expect(ran.results).toMatchObject([{ status: 'done', total, done: total, added: 0, counts }]);
      expect(readFileSync(path(`${folder}/results.jsonl`), 'utf8')).toBe(stored);
      // A later release may add columns to the table, but keeps every cell of the old ones.
      expect(rowsOf(path(`${folder}/results.csv`))).toMatchObject(rows);
    });

    test('is reported on', async () => {
      const path = storedCopy(release);
      await output(['report', path(`${folder}/results.jsonl`), '--out', path('report.html')]);
      const page = readFileSync(path('report.html'), 'utf8');
      for (const text of ['<svg', ...words]) expect(page).toContain(text);
    });
  },
);

describe.each([
  { ...FIRST, added: 58, merged: { n: 60, cycles: 4421 }, id: 'gxdlwsumwrpcdvrr', name: 'released' },
  {
    ...SECOND,
    added: 66,
    merged: { n: 100, cycles: 467_260_456_608 },
    id: 'risxqjknwxzrjbvh',
    name: 'release',
  },
])('$release:', ({ release, total, counts, added, merged, id, name }) => {
  test('a batch that was cut short keeps its records, and ends with the same ids', async () => {
    const path = storedCopy(release);
    const kept = readFileSync(path('half/results.jsonl'), 'utf8');
    const ran = await run(['batch', 'run', path('spec.yaml'), '--out', path('half'), '--json']);
    expect(ran.results).toMatchObject([{ status: 'done', total, done: total, added }]);
    expect(readFileSync(path('half/results.jsonl'), 'utf8').slice(0, kept.length)).toBe(kept);
    const answersIn = (folder) => answersOf(recordsIn(path(`${folder}/results.jsonl`)));
    expect(answersIn('half')).toEqual(answersIn('finished'));
  });

  test('three shards of a count merge', async () => {
    const path = storedCopy(release);
    const shards = [0, 1, 2].map((index) => path(`shard-${index}.jsonl`));
    expect(await results(['merge', ...shards])).toMatchObject([{ status: 'counted', ...merged }]);
    expect(await output(['merge', ...shards])).toContain(`${merged.cycles} Hamiltonian cycles`);
  });

  test("Redis gives a finished batch's records", async () => {
    const path = storedCopy(release);
    const flags = ['--redis', await redisFrom(path())];
    expect(await results(['batch', 'status', id, ...flags])).toMatchObject([
      { status: 'done', name, total, done: total, counts },
    ]);
    const { results: records } = await run(['batch', 'results', id, ...flags]);
    expect(answersOf(records)).toEqual(answersOf(recordsIn(path('finished/results.jsonl'))));
  });
});

test('1.1.0: three parts of a census merge', async () => {
  const parts = [0, 1, 2].map((index) => `summary-${index}.json`);
  expect(await results(['merge', ...parts], { cwd: storedCopy('1.1.0')() })).toMatchObject([
    { status: 'counted', graphs: 509, undecided: 0, total: 3678 },
  ]);
});
