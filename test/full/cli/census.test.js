/** `filter` and `count --summary` as commands, in specs and in the library. */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { checkBatch, countSummary, filter, runBatch, writeReport } from '../../../dist/index.js';
import { CLI, cleanEnv, linesOf, output, results, run, scratch } from '../../support/cli.js';
import { cyclesOf, graph6, petersen, randomGraphs } from '../../support/small-graphs.js';

const GRAPHS = randomGraphs(200, 2).map((graph) => ({ line: graph6(graph), cycles: cyclesOf(graph).length }));
const INPUT = GRAPHS.map(({ line }) => line).join('');
const PETERSEN = graph6(petersen(5, 2));

function expectedFigures() {
  const counts = [...new Set(GRAPHS.map(({ cycles }) => cycles))].sort((a, b) => a - b);
  const linesWith = (count) => GRAPHS.filter(({ cycles }) => cycles === count).map(({ line }) => line.trim());
  const extreme = (cycles) => ({
    cycles,
    graphs: linesWith(cycles).length,
    examples: [...new Set(linesWith(cycles))]
      .sort((a, b) => a.length - b.length || (a < b ? -1 : 1))
      .slice(0, 3),
  });
  return {
    graphs: 200,
    undecided: 0,
    total: GRAPHS.reduce((sum, { cycles }) => sum + cycles, 0),
    histogram: counts.map((cycles) => [cycles, linesWith(cycles).length]),
    least: extreme(counts[1]),
    most: extreme(counts.at(-1)),
    checksum: expect.any(Number),
  };
}

test('filter copies lines byte for byte, whatever their format and their ends', async () => {
  const passing = ['C~\r\n', '[5,-5]^7  # Möbius\n', ':CcKI\n', graph6(petersen(18, 2))];
  const input = `>>graph6<<${PETERSEN}${passing.join(PETERSEN)}`.trimEnd();
  expect(await output(['filter', '--cycles', '1:'], { input })).toBe(passing.join(''));
});

test.each([
  ['unlimited', 1],
  ['unlimited', 2],
  [2 << 20, 1],
])('a long stream of mixed sizes is filtered alike under ulimit -v %s on %i threads', (limit, threads) => {
  // By a theorem of Alspach, GP(m, 2) has no Hamiltonian cycle just if m is 5 modulo 6.
  const larger = [15, 16, 17, 29, 31, 32].map((m) => ({
    line: graph6(petersen(m, 2)),
    cycles: m % 6 === 5 ? 0 : 1,
  }));
  const graphs = [...GRAPHS.filter(({ line }) => line > 'B'), ...larger];
  const text = (some) =>
    some
      .map(({ line }) => line)
      .join('')
      .repeat(200);
  const command = [process.execPath, CLI, 'filter', '--cycles', '0', '--threads', String(threads)];
  const options = { input: text(graphs), env: cleanEnv, encoding: 'utf8' };
  const written = execFileSync('sh', ['-c', `ulimit -v ${limit}; exec "$@"`, 'sh', ...command], options);
  expect(written === text(graphs.filter(({ cycles }) => cycles === 0))).toBe(true);
});

test('filter writes planar_code with one header, and takes an empty input', async () => {
  const k4 = '\x04\x02\x03\x04\0\x01\x04\x03\0\x01\x02\x04\0\x01\x03\x02\0';
  const input = `>>planar_code<<${k4}\x02\x02\0\x01\0${k4}`;
  expect(await output(['filter', '--cycles', 3], { input })).toBe(`>>planar_code<<${k4}${k4}`);
  expect(await output(['filter', '--cycles', 3])).toBe('');
});

test.each([[[]], [['--invert']]])('an undecided graph is reported and set aside, with %j', async (flags) => {
  const path = scratch({ 'hard.g6': 'stale\n' });
  const hard = graph6(petersen(23, 2));
  const args = ['filter', '--cycles', 0, '--max-steps', 8, '--undecided', path('hard.g6'), ...flags];
  const { status, stdout, stderr } = await run(args, { input: `C~\n${hard}Bg\n` });
  expect([status, stdout]).toEqual([1, flags.length > 0 ? 'C~\n' : 'Bg\n']);
  expect(linesOf(stderr)).toEqual([expect.stringContaining('#1 n=46: timed out, undecided')]);
  expect(readFileSync(path('hard.g6'), 'utf8')).toBe(hard);
});

test.each([
  [['filter'], '--cycles or a property is needed'],
  [['filter', '--cycles', '6:3'], '6:3 is an empty range'],
  [['filter', '--cycles', '1-2'], '--cycles must be a range'],
  [['filter', '--cycles', 0, '--undecided', 'graphs.g6'], 'it is an input'],
  [['count', '--summary', '--list'], '--list has no place in a summary'],
])('%j is refused', async (args, cause) => {
  const path = scratch({ 'graphs.g6': INPUT });
  const { status, stdout, stderr } = await run([...args, 'graphs.g6'], { cwd: path() });
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining(cause)]);
  expect(readFileSync(path('graphs.g6'), 'utf8')).toBe(INPUT);
});

test('a summary has the same figures whole, in shards and from separate inputs', async () => {
  const path = scratch({ 'all.g6': INPUT });
  const [whole] = await results(['count', '--summary'], { input: INPUT });
  expect(whole).toEqual({ schema: 1, index: 0, status: 'counted', task: 'count', ...expectedFigures() });

  const save = async (name, file, options) => {
    writeFileSync(path(name), JSON.stringify(await countSummary(path(file), options)));
    return path(name);
  };
  const shards = await Promise.all([2, 0, 1].map((at) => save(`${at}.json`, 'all.g6', { shard: `${at}/3` })));
  expect(await results(['merge', ...shards])).toEqual([whole]);
  expect((await run(['merge', ...shards.slice(1)])).stderr).toContain('shard 2/3 is missing');

  const cut = INPUT.indexOf('\n', 400) + 1;
  writeFileSync(path('a.g6'), INPUT.slice(0, cut));
  writeFileSync(path('b.g6'), INPUT.slice(cut));
  const [a, b, limited] = [
    await save('a', 'a.g6'),
    await save('b', 'b.g6'),
    await save('c', 'b.g6', { limit: 4 }),
  ];
  expect(await results(['merge', b, a])).toEqual([whole]);
  const { status, stderr } = await run(['merge', a, a, limited]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/other options.*repeats the summary/)]);
});

test('the table keeps graphs at the limit and undecided ones apart from the counted', async () => {
  const input = `C~\n${PETERSEN}C!\nD~{\n`;
  const { status, stdout, stderr } = await run(['count', '--summary', '--limit', 4], { input });
  expect([status, stderr]).toEqual([2, expect.stringContaining('stdin:3: byte 33')]);
  expect(linesOf(stdout)).toEqual([
    '   cycles  graphs',
    '        0       1',
    '        3       1',
    '4 or more       1',
    'undecided       1',
    '4 graphs, 3 Hamiltonian cycles in the 2 counted in full',
    'the least and the most are not known while a graph is undecided',
  ]);
});

test('totals beyond 2^53 stay exact', async () => {
  const grid = await output(['generate', 'grid', '--n', 144, '--format', 'sparse6']);
  const [summary] = await results(['count', '--summary', '--method', 'table'], {
    input: `${grid}C~\n${grid}`,
  });
  // The 12 by 12 grid's count is term 6 of OEIS A003763.
  const cycles = '1076226888605605706';
  expect(summary).toMatchObject({ total: String(2n * BigInt(cycles) + 3n), most: { cycles, graphs: 2 } });
  expect(summary.histogram).toEqual([
    [3, 1],
    [cycles, 2],
  ]);
});

test('a spec gives one record for each summary, resumes, and reports the histograms', async () => {
  const path = scratch({ 'all.g6': INPUT });
  const spec = {
    instances: [{ file: path('all.g6') }, { family: 'all', n: 8 }],
    runs: [{ task: 'count', summary: true }, { task: 'count' }, { task: 'filter', cycles: 3 }],
  };
  const recordsIn = (out) => linesOf(readFileSync(path(`${out}/results.jsonl`), 'utf8')).map(JSON.parse);
  expect((await checkBatch(spec)).total).toBe(2 + 2 * 231);
  expect(await runBatch(spec, { out: path('whole'), threads: 1 })).toMatchObject({
    status: 'done',
    added: 464,
  });
  expect(await runBatch(spec, { out: path('whole') })).toMatchObject({ status: 'done', added: 0 });

  const records = recordsIn('whole');
  const [family, file] = records.filter(({ histogram }) => histogram);
  const counts = records.filter((record) => record.family && 'cycles' in record).map(({ cycles }) => cycles);
  expect(file).toMatchObject(expectedFigures());
  expect(family).toMatchObject({ n: 8, seeds: [[0, 30]], graphs: 31, total: counts.reduce((a, b) => a + b) });
  const threes = [...counts, ...GRAPHS.map(({ cycles }) => cycles)].filter((cycles) => cycles === 3);
  expect(records.filter(({ status }) => status === 'passed')).toHaveLength(threes.length);

  const summaries = { ...spec, runs: spec.runs.slice(0, 1) };
  for (const at of [0, 1]) await runBatch(summaries, { out: path(`shard-${at}`), shard: `${at}/2` });
  const shards = [0, 1].map((at) => path(`shard-${at}/results.jsonl`));
  expect(await results(['merge', ...shards])).toEqual([family, file]);
  expect(await writeReport(shards, { out: path('report.html') })).toContain(path('report-histogram-2.svg'));
  for (const page of ['report.html', 'whole/report.html'])
    expect(readFileSync(path(page), 'utf8')).toContain(`<code>${file.most.examples[0]}</code>`);
});

test('the library judges one graph', async () => {
  expect(await filter(PETERSEN, { property: 'hypohamiltonian' })).toMatchObject({
    task: 'filter',
    status: 'passed',
  });
  expect(await filter(PETERSEN, { cycles: '1:' })).toMatchObject({
    status: 'rejected',
    reason: 'it has no Hamiltonian cycle',
  });
});

test('a long stream gives the same bytes on three threads, which share its chunks, as on one', async () => {
  const path = scratch({
    graphs: execFileSync('nauty-geng', ['-q', '-c', '10', '0/16'], { maxBuffer: 1e8 }),
  });
  const args = ['filter', '--property', 'traceable', '--invert', ...Array(8).fill(path('graphs'))];
  const [one, three] = [await output([...args, '--threads', 1]), await output([...args, '--threads', 3])];
  expect(linesOf(one).length).toBeGreaterThan(10_000);
  expect(three === one).toBe(true);
});

test('a program ends although its summary was done before its threads had started', async () => {
  const library = new URL('../../../dist/index.js', import.meta.url);
  const path = scratch({
    graphs: PETERSEN,
    // Each reading of the clock finds that a second has passed, so the first slice is long enough to start threads.
    'program.mjs': `
      let now = 0;
      performance.now = () => (now += 1000);
      const { countSummary } = await import(${JSON.stringify(library)});
      console.log((await countSummary(process.argv[2], { threads: 2 })).graphs);`,
  });
  expect(await output([path('graphs')], { script: path('program.mjs') })).toBe('1\n');
});
