/** What release 1.0.0 stored opens whole. test/full/releases.test.js finishes the work that it left open. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { output, results, run } from '../support/cli.js';
import { byId, recordsIn, redisFrom, storedCopy } from './support.js';

const COUNTS = { found: 56, counted: 37, invalid: 5 };

test('a finished batch runs nothing again', async () => {
  const path = storedCopy();
  const stored = readFileSync(path('finished/results.jsonl'), 'utf8');
  const ran = await run(['batch', 'run', path('spec.yaml'), '--out', path('finished'), '--json']);
  expect(ran.results).toMatchObject([{ status: 'done', total: 98, done: 98, added: 0, counts: COUNTS }]);
  expect(readFileSync(path('finished/results.jsonl'), 'utf8')).toBe(stored);

  // A later release may add columns to the table, but keeps every cell of the old ones.
  const rowsOf = (file) => {
    const lines = readFileSync(file, 'utf8').trimEnd().split(/\r?\n/);
    const [header, ...rows] = lines.map((line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/));
    return rows.map((row) => Object.fromEntries(header.map((name, column) => [name, row[column]])));
  };
  expect(rowsOf(path('finished/results.csv'))).toMatchObject(rowsOf(storedCopy()('finished/results.csv')));
});

test('a finished batch is reported on', async () => {
  const path = storedCopy();
  await output(['report', path('finished/results.jsonl'), '--out', path('report.html')]);
  const page = readFileSync(path('report.html'), 'utf8');
  for (const text of ['98 runs', '<svg', 'lollipop', 'long-cycle', 'petersen']) expect(page).toContain(text);
});

test('a batch that was cut short keeps its records, and ends with the same ids', async () => {
  const path = storedCopy();
  const kept = readFileSync(path('half/results.jsonl'), 'utf8');
  const ran = await run(['batch', 'run', path('spec.yaml'), '--out', path('half'), '--json']);
  expect(ran.results).toMatchObject([{ status: 'done', total: 98, done: 98, added: 58 }]);
  expect(readFileSync(path('half/results.jsonl'), 'utf8').slice(0, kept.length)).toBe(kept);

  const totalsIn = (folder) =>
    byId(recordsIn(path(`${folder}/results.jsonl`))).map(({ id, task, cycles, leaves }) => ({
      id,
      task,
      cycles,
      leaves,
    }));
  expect(totalsIn('half')).toEqual(totalsIn('finished'));
});

test('three shards of a count merge', async () => {
  const path = storedCopy();
  const shards = [0, 1, 2].map((index) => path(`shard-${index}.jsonl`));
  expect(await results(['merge', ...shards])).toMatchObject([{ status: 'counted', n: 60, cycles: 4421 }]);
  expect(await output(['merge', ...shards])).toContain('4421 Hamiltonian cycles');
});

test("Redis gives a finished batch's records", async () => {
  const path = storedCopy();
  const flags = ['--redis', await redisFrom(path())];
  expect(await results(['batch', 'status', 'gxdlwsumwrpcdvrr', ...flags])).toMatchObject([
    { status: 'done', name: 'released', total: 98, done: 98, counts: COUNTS },
  ]);
  const { results: records } = await run(['batch', 'results', 'gxdlwsumwrpcdvrr', ...flags]);
  const answersOf = (all) =>
    byId(all).map(({ id, status, cycles, leaves }) => ({ id, status, cycles, leaves }));
  expect(answersOf(records)).toEqual(answersOf(recordsIn(path('finished/results.jsonl'))));
});
