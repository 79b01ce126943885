import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { writeReport } from '@blue-branch/experiments';
import { graphOfChords } from '@blue-branch/graph';
import { knownFamilies } from '@blue-branch/search';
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
  expect(files).toEqual(['r.html', 'r-growth.svg', 'r-time.svg', 'r-cactus.svg', 'r-fallback.svg']);
  expect(texts('svg text')).toEqual(
    expect.arrayContaining(['3 of 12 runs needed the fallback', 'solve paper: 12 of 12 solved']),
  );
  expect(readFileSync(scratch.path('out/r-growth.svg'), 'utf8')).toMatch(
    /^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"/,
  );
  expect((await report(runs({ task: 'tree' }))).files).toEqual(['r.html', 'r-growth.svg', 'r-time.svg']);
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

test('each panel is a titled SVG of its own, and those of a larger report go', async () => {
  const methods = ['auto', 'branch', 'lollipop', 'table'];
  const records = ['chain', 'petersen'].flatMap((family) =>
    methods.flatMap((method) => runs({ family, method })),
  );
  const { files, texts } = await report(records);
  expect(files.slice(1, 5)).toEqual(['r-growth.svg', 'r-growth-2.svg', 'r-time.svg', 'r-time-2.svg']);
  expect(texts('svg > text[font-weight]').slice(0, 2)).toEqual([
    'Steps against n: chain',
    'Steps against n: petersen',
  ]);
  await report(runs({}));
  expect(existsSync(scratch.path('out/r-growth-2.svg'))).toBe(false);
});

test('a tall axis labels its zero, and the axis of n all its ticks', async () => {
  const { texts } = await report(runs({ sizes: [1e4, 1e5, 1e6], median: (n) => (n > 1e4 ? n ** 2.5 : 0) }));
  expect(texts('figure:first-child svg text')).toEqual(expect.arrayContaining(['0', '10¹⁴', '3×10⁵']));
});

test('time is plotted without steps, and is called CPU time only if every run has that', async () => {
  const records = runs({ method: 'auto', median: () => 0, cpuMs: 7 });
  const { texts, tables } = await report(records);
  expect(texts('svg text')).toContain('median CPU time (ms)');
  expect(tables[0]['ms, median']).toEqual(['7', '7', '7']);
  expect(texts('li')).toHaveLength(3);
  const mixed = await report([...records, batchRecord({ method: 'auto', ms: 9 })]);
  expect(mixed.texts('svg text')).toContain('median search time (ms)');
});

test('timeouts are censored, unsolved, and listed apart with the largest n first', async () => {
  const walk = (n, rotations, status) =>
    batchRecord({ method: 'lollipop', n, nodes: 0, rotations, status, ms: 1, timeout: 5 });
  const records = [
    walk(20, 50, 'found'),
    walk(20, 9000, 'timeout'),
    walk(40, 1000, 'timeout'),
    walk(10, 7, 'unique'),
  ];
  const { tables, texts } = await report(records);
  expect(tables[0]).toMatchObject({
    timeout: ['–', '1', '1'],
    'steps, median': ['7', '≥ 4,525', '≥ 1,000'],
    'most rotations': ['7', '≥ 9,000', '≥ 1,000'],
  });
  expect(texts('svg text')).toContain('solve lollipop: 2 of 4 solved');
  expect(texts('h2').slice(-2)).toEqual(['Hardest instances', 'Runs that were cut off']);
  expect(texts('li').map((text) => text.split(' and ')[0])).toEqual([
    'n = 20: found in 50 steps',
    'n = 10: unique in 7 steps',
    'n = 40: timeout after 1,000 steps',
    'n = 20: timeout after 9,000 steps',
  ]);
  expect(texts('li code')[2]).toBe(
    'npx blue-branch generate random --n 40 --seed 0 | npx blue-branch solve --method lollipop --max-steps 1000',
  );
});

test('the instances that needed the fallback are listed, whatever the order of the records', async () => {
  const records = runs({ method: 'paper' }).map((run) => ({
    ...run,
    fallback: run.n > 20 && run.seed % 2 === 1,
  }));
  const { texts, html } = await report(records);
  expect(texts('ul li').map((text) => text.split('npx')[0])).toEqual([
    'n = 30: seeds 1, 3',
    'n = 40: seeds 1, 3',
  ]);
  expect((await report(records.toReversed())).texts('body')).toEqual(texts('body'));
  expect(html).not.toContain('incomplete');
});

test("a report on a folder's records says how many its manifest still expects", async () => {
  scratch.write('manifest.json', '{ "runs": 1500 }');
  const [page] = await writeReport([scratch.write('results.jsonl', runs({}))], scratch.path('part.html'));
  expect(readFileSync(page, 'utf8')).toContain('1,488 of its 1,500 runs are missing');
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
  const names = families.map((family) => `${family}: tree`);
  expect(texts('svg text').filter((text) => text.endsWith(': tree'))).toEqual([...names, ...names]);
});

test("users' names stay text", async () => {
  const name = '<img src=x>&amp;';
  const { texts, html } = await report(runs({ family: undefined, file: `${name}\0`, task: 'tree' }), {
    title: name,
  });
  expect(texts('img, script, link')).toEqual([]);
  expect(texts('h1')).toEqual([name]);
  expect(texts('svg text')).toContain(`Steps against n: ${name}\uFFFD`);
  expect(html).not.toContain('\0');
});

test('a report neither overwrites its input nor fails obscurely', async () => {
  const file = scratch.write('kept.jsonl', runs({}));
  await expect(writeReport([file], file)).rejects.toThrow(/would overwrite/);
  const other = scratch.write('other.jsonl', runs({}));
  await expect(writeReport([file], other)).rejects.toThrow(/would overwrite/);
  await expect(writeReport([file], `${file}/r.html`)).rejects.toThrow(/^cannot write the report/);
});

test("a hunt's best finds stand beside the known families, and its winner is drawn", async () => {
  const find = (n, steps, graph, fields) => ({
    ...{
      schema: 1,
      index: 0,
      status: 'found',
      task: 'hunt',
      objective: 'lollipop',
      nodes: 0,
      rotations: 1e9,
    },
    ...{ n, steps, graph, command: `solve ${graph}`, ...fields },
  });
  const { files, texts, tables } = await report([
    find(16, 40, '[5,-5]^8'),
    find(16, 47, '[3,-3]^8'),
    find(14, 29, '[5,-5]^7'),
    find(18, undefined, undefined, { status: 'timeout', command: undefined }),
    find(12, 10, 'no graph', { objective: 'tree' }),
  ]);
  expect(files.slice(1, 5)).toEqual(['r-finds.svg', 'r-finds-2.svg', 'r-finds-3.svg', 'r-growth.svg']);
  expect(texts('svg title').slice(0, 3)).toEqual([
    'Best finds against n: lollipop',
    'The winner for lollipop: n\u00a0=\u00a016, 47 steps',
    'Best finds against n: tree',
  ]);
  expect(texts('svg text')).toEqual(expect.arrayContaining(['chain', 'long-walk', '[5,-5]^k']));
  expect(tables[0]['steps, median']).toEqual(['29', '43.5', '–']);
  expect(texts('li code')[0]).toBe('solve [3,-3]^8');
});

test('the known families take the steps that their own commands take', () => {
  const [, longWalk] = knownFamilies('lollipop', undefined, [30, 42]);
  expect(longWalk.points).toEqual([
    [30, 550],
    [36, 1608],
    [42, 4725],
  ]);
  expect(knownFamilies('tree', undefined, [72, 72])[0].points).toEqual([[72, 391_569]]);
  const hardest = (objective, method, n) => knownFamilies(objective, method, [n, n]).at(-1);
  expect([
    hardest('tree', undefined, 60),
    hardest('solve', 'paper', 60),
    hardest('solve', 'branch', 72),
  ]).toEqual([
    { name: 'strip T', points: [[60, 98_288]] },
    { name: 'strip P', points: [[60, 30_646]] },
    { name: 'strip B', points: [[72, 31_652]] },
  ]);
});
