import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { writeReport } from '@blue-branch/experiments';
import { graphOfChords } from '@blue-branch/graph';
import { parseHTML } from 'linkedom';
import { afterAll, expect, test } from 'vitest';
import { branchSearch } from '../../packages/search/src/kernels/branch/branch.ts';
import { lollipopSearch } from '../../packages/search/src/kernels/lollipop/lollipop.ts';
import { paperSearch } from '../../packages/search/src/kernels/paper/paper.ts';
import { everyChordArray } from '../support/brute-force.js';
import { runToEnd } from '../support/kernels.js';
import { batchRecord, growingRuns, scratchFolder } from '../support/records.js';
import { table } from '../support/vectors.js';

const scratch = scratchFolder();
afterAll(scratch.remove);

async function report(records, options) {
  const paths = await writeReport([scratch.write('r.jsonl', records)], scratch.path('out/r.html'), options);
  const html = readFileSync(paths[0], 'utf8');
  expect(html).not.toMatch(/NaN|undefined|Infinity/);
  const { document } = parseHTML(html);
  const texts = (selector, within = document) =>
    [...within.querySelectorAll(selector)].map((node) => node.textContent);
  /** For each series, its table's columns by heading. */
  const tables = [...document.querySelectorAll('table')].map((node) =>
    Object.fromEntries(
      texts('th', node).map((heading, at) => [heading, texts(`td:nth-child(${at + 1})`, node)]),
    ),
  );
  return { files: paths.map((path) => basename(path)), html, texts, tables };
}

const runs = (fields) => growingRuns({ sizes: [20, 30, 40], median: (n) => 1.2 ** n, seeds: 4, ...fields });

test('a census reproduces the brute-force totals', async () => {
  const expected = table('totals.tsv').filter(({ n }) => n <= 12);
  const records = expected.flatMap(({ n }) =>
    [...everyChordArray(n)].flatMap((mate, seed) => {
      const { cycles } = runToEnd(branchSearch(graphOfChords(mate).neighbours, { goal: 'count' }));
      const { leaves, hamiltonianLeaves, alternatingCycles } = runToEnd(paperSearch(mate, { goal: 'tree' }));
      return [
        { task: 'count', status: 'counted', cycles: Number(cycles) },
        { method: 'lollipop', rotations: runToEnd(lollipopSearch(mate)).rotations },
        {
          task: 'tree',
          status: 'counted',
          leaves,
          hamiltonianLeaves,
          alternatingCycles: Number(alternatingCycles),
        },
      ].map((fields) => batchRecord({ family: 'all', n, seed, ...fields }));
    }),
  );
  const [count, lollipop, tree] = (await report(records)).tables;
  const column = (name) => expected.map((row) => row[name].toLocaleString('en'));
  expect(count).toMatchObject({ runs: column('instances'), cycles: column('hamiltonian_cycles') });
  expect(lollipop).toMatchObject({
    rotations: column('rotations'),
    'most rotations': column('most_rotations'),
  });
  expect(tree['alternating cycles']).toEqual(column('alternating_through_0'));
  expect(tree['runs with no Hamiltonian leaf']).toEqual(column('none_connected_through_0'));
});

test('each figure is also a file, and one left by an earlier report goes', async () => {
  const { files, texts } = await report(
    runs({ method: 'paper' }).map((run) => ({ ...run, fallback: run.seed === 0 })),
  );
  expect(files).toEqual(['r.html', 'r-growth.svg', 'r-cactus.svg', 'r-fallback.svg']);
  expect(texts('svg text')).toEqual(
    expect.arrayContaining(['3 of 12 runs needed the fallback', 'solve paper: 12 of 12 solved']),
  );
  expect(readFileSync(scratch.path('out/r-growth.svg'), 'utf8')).toMatch(
    /^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"/,
  );
  expect((await report(runs({ task: 'tree' }))).files).toEqual(['r.html', 'r-growth.svg']);
  expect(existsSync(scratch.path('out/r-cactus.svg'))).toBe(false);
});

test.each([
  [{ task: 'tree' }, true],
  [{ method: 'paper' }, true],
  [{ method: 'lollipop' }, false],
  [{ task: 'count' }, false],
])("for %j, the paper's bound is drawn: %s", async (fields, drawn) => {
  expect((await report(runs(fields))).html.includes('1.23103')).toBe(drawn);
});

test('timeouts are censored, unsolved, and among the hardest with their command', async () => {
  const { tables, texts } = await report(runs({ method: 'branch', cutOff: 1000, timeout: 5 }));
  expect(tables[0]).toMatchObject({ timeout: ['–', '–', '4'], 'steps, median': ['38', '237', '≥ 1,000'] });
  expect(texts('svg text')).toContain('solve branch: 8 of 12 solved');
  expect(texts('li')[0]).toMatch(/^≥ 1,000 steps at n = 40, timeout/);
  expect(texts('li code')[0]).toBe(
    'blue-branch generate random --n 40 --seed 0 | blue-branch solve --method branch --timeout 5',
  );
});

test('plain results are one series, whose totals are exact and leave out partial counts', async () => {
  const results = [
    { n: 8, status: 'counted', cycles: '9007199254740993' },
    { status: 'invalid', error: 'no graph' },
    { n: 8, status: 'counted', cycles: 2 },
    { n: 8, status: 'timeout', partial: { cycles: 100 } },
  ];
  const { tables } = await report(results.map((result, index) => ({ schema: 1, index, ...result })));
  expect(tables).toMatchObject([
    { n: ['–', '8'], invalid: ['1', '–'], cycles: ['–', '9,007,199,254,740,995'] },
  ]);
});

test('no records, zero steps at one size, and long-cycle each give a page', async () => {
  expect((await report([])).texts('p')).toEqual([expect.stringContaining('no results')]);
  expect((await report(runs({ sizes: [10], median: () => 0 }))).texts('svg text')).toContain('0');
  expect((await report([batchRecord({ task: 'long-cycle' })])).files).toEqual(['r.html']);
});

test('each of thirty series is in a legend', async () => {
  const families = Array.from({ length: 30 }, (_, at) => `f${at}`);
  const { texts } = await report(families.flatMap((family) => runs({ family, task: 'tree' })));
  expect(texts('svg text').filter((text) => text.endsWith(': tree'))).toEqual(
    families.map((family) => `${family}: tree`),
  );
});

test("users' names stay text", async () => {
  const name = '<img src=x>&amp;';
  const { texts, html } = await report(runs({ family: undefined, file: `${name}\0`, task: 'tree' }), {
    title: name,
  });
  expect(texts('img, script, link')).toEqual([]);
  expect(texts('h1')).toEqual([name]);
  expect(texts('svg text')).toContain(`${name}\uFFFD: tree`);
  expect(html).not.toContain('\0');
});

test('a report neither overwrites its input nor fails obscurely', async () => {
  const file = scratch.write('kept.jsonl', runs({}));
  await expect(writeReport([file], file)).rejects.toThrow(/would overwrite/);
  const other = scratch.write('other.jsonl', runs({}));
  await expect(writeReport([file], other)).rejects.toThrow(/would overwrite/);
  await expect(writeReport([file], `${file}/r.html`)).rejects.toThrow(/^cannot write the report/);
});
