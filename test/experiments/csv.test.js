import { readFileSync } from 'node:fs';
import { csvHeader, csvRow } from '@blue-branch/experiments';
import { expect, test } from 'vitest';
import { batchRecord } from '../support/records.js';

function cellsOf(record) {
  const split = (line) =>
    [...line.matchAll(/(?:"((?:[^"]|"")*)"|([^",\n]*))[,\n]/gy)].map(
      ([, quoted, bare]) => bare ?? quoted.replaceAll('""', '"'),
    );
  const [names, cells] = [split(csvHeader()), split(csvRow(record))];
  expect(cells).toHaveLength(new Set(names).size);
  return Object.fromEntries(names.map((name, at) => [name, cells[at]]));
}

test('the columns of release 1.1.0 keep their places', () => {
  const stored = new URL('../fixtures/releases/1.1.0/finished/results.csv', import.meta.url);
  const [header] = readFileSync(stored, 'utf8').split('\n');
  expect(csvHeader().slice(0, header.length + 1)).toBe(`${header},`);
});

test('nested fields are flattened, and big totals stay exact', () => {
  const start = { vertex: -3, direction: 'backward' };
  const record = batchRecord({
    seed: 7,
    familyOptions: { xFree: true },
    options: {
      seed: 9,
      keepEdge: [
        [0, 1],
        [2, 3],
      ],
    },
    partial: { cycles: '123456789012345678901234567890' },
    starts: { least: 1, leastStart: start, most: 8, mostStart: start },
    difference: [4, 6],
    cycle: [0, 2, 1, 3],
  });
  expect(cellsOf(record)).toMatchObject({
    seed: '7',
    searchSeed: '9',
    xFree: 'true',
    keepEdge: '0,1 2,3',
    cycles: '',
    partialCycles: '123456789012345678901234567890',
    mostSteps: '8',
    mostStart: '-3',
    difference: '4 6',
    cycle: '0 2 1 3',
  });
});

test('a plain result gets its task from its fields', () => {
  expect(cellsOf({ schema: 1, index: 0, status: 'counted', leaves: 0 })).toMatchObject({
    task: 'tree',
    leaves: '0',
  });
});

test.each(['=1+1', '+1', '-x', '@SUM(A1)', '\t=1', '\r=1'])('%j stays text in a spreadsheet', (name) => {
  expect(cellsOf(batchRecord({ file: name, cycle: [name, 'b'] }))).toMatchObject({
    file: `'${name}`,
    cycle: `'${name} b`,
  });
});

test('commas, quotes and line ends survive', () => {
  const error = 'a "b",\r\nc';
  expect(cellsOf(batchRecord({ error })).error).toBe(error);
});
