import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { linesOf, output, results, run, scratch } from '../../support/cli.js';

const random = (n, ...flags) => output(['generate', 'random', '--n', n, ...flags]);
const edgeSet = (cycle) => String(cycle.map((v, at) => String([v, cycle.at(at - 1)].toSorted())).toSorted());

test('a long stream comes back in order, hard and bad instances among the easy', async () => {
  const lines = linesOf(await random(40, '--count', 6000));
  lines[1500] = (await output(['generate', 'petersen', '--n', 102])).trim();
  lines[4000] = '[1]^4';
  const path = scratch({ 'graphs.lcf.gz': gzipSync(`${lines.join('\n')}\n`) });
  const solved = await run([
    'solve',
    path('graphs.lcf.gz'),
    '--method',
    'paper',
    '--json',
    '--threads',
    2,
    '--slice-ms',
    5,
  ]);
  const answers = solved.results;
  expect(answers.map(({ index }) => index)).toEqual([...lines.keys()]);
  expect(answers[1500].tasks).toBeGreaterThan(0);
  expect(answers.filter(({ status }) => status !== 'found')).toEqual([
    expect.objectContaining({
      index: 4000,
      status: 'invalid',
      error: expect.stringContaining('graphs.lcf.gz:4001: '),
    }),
  ]);
  const { stdout } = await run(['verify', path('graphs.lcf.gz'), '--results', '-'], { input: solved.stdout });
  expect(linesOf(stdout).filter((line) => line.endsWith(': verified'))).toHaveLength(5999);
  expect(await results(['count', path('graphs.lcf.gz'), '--only', 5000, '--echo'])).toMatchObject([
    { index: 5000, graph: lines[5000] },
  ]);
});

test('--list through the frontier loses and repeats nothing, and --limit stops at exactly K', async () => {
  const input = await output(['generate', 'ring', '--n', 42]);
  const list = (...flags) =>
    results(['count', '--list', '--slice-ms', 1, '--threads', 2, ...flags], { input: input + input });
  const lines = await list();
  expect(lines.filter(({ status }) => status)).toMatchObject(
    Array(2).fill({ cycles: 2 ** 14, tasks: expect.toSatisfy((tasks) => tasks > 0) }),
  );
  expect(lines.map(({ index }) => index).join('')).toMatch(/^0+1+$/);
  const cycles = lines.filter(({ cycle, index }) => cycle && index === 0).map(({ cycle }) => edgeSet(cycle));
  expect([cycles.length, new Set(cycles).size]).toEqual([2 ** 14, 2 ** 14]);

  const limited = await list('--limit', 5000, '--only', 0);
  expect(limited.pop()).toMatchObject({ status: 'stopped', partial: { cycles: 5000 } });
  expect(limited).toHaveLength(5000);
  expect(await output(['count', '--limit', 3, '--lcf', '[5,-5]^7'])).toContain(
    'stopped at the limit of 3 Hamiltonian cycles',
  );
  expect(await results(['count', '--limit', 25, '--lcf', '[5,-5]^7'])).toMatchObject([
    { status: 'counted', cycles: 24 },
  ]);
});

test('merge adds shards up, numbered from 0 or from 1, and names one that is missing or foreign', async () => {
  const input = await random(60, '--count', 2);
  const path = scratch();
  const shard = async (name, text = input) => {
    writeFileSync(path(name[0]), await output(['count', '--json', '--shard', name], { input: text }));
    return path(name[0]);
  };
  const files = await Promise.all(['0/3', '1/3', '2/3', '3/3'].map((name) => shard(name)));
  const whole = (await results(['count'], { input })).map(({ index, status, cycles }) => ({
    index,
    status,
    cycles,
  }));
  expect(await results(['merge', ...files.slice(0, 3)])).toMatchObject(whole);
  expect(await results(['merge', ...files.slice(1)])).toMatchObject(whole);
  const refusal = (pattern) => ({ status: 2, stdout: '', stderr: expect.stringMatching(pattern) });
  expect(await run(['merge', ...files.slice(0, 2)])).toMatchObject(refusal(/2\/3.*missing/));
  expect(await run(['merge', ...files])).toMatchObject(refusal(/0\/3.*repeated/));
  await shard('2/3', await random(60, '--count', 2, '--seed', 9));
  expect(await run(['merge', ...files.slice(0, 3)])).toMatchObject(refusal(/2\/3.*another input/));
});

test('generate and convert agree in every format', async () => {
  const lcf = await random(20, '--seed', 7);
  for (const format of ['graph6', 'sparse6', 'hcp', 'dimacs', 'edges', 'adjacency', 'json']) {
    const text = await random(20, '--seed', 7, '--format', format);
    expect(await output(['convert', '--format', format], { input: lcf })).toBe(text);
    expect(await output(['convert', '--format', 'lcf'], { input: text })).toBe(lcf);
  }
  expect(linesOf(await output(['generate', 'all', '--n', 8]))).toHaveLength(31);
});

test('totals are the same whatever the threads, width and slice length', async () => {
  const input = await random(80, '--count', 2);
  const settings = [
    ['--threads', 1, '--width', 1],
    ['--threads', 2, '--slice-ms', 1],
    ['--threads', 3, '--slice-ms', 3, '--width', 500],
  ];
  const totals = [];
  for (const flags of settings) {
    const [trees, counts] = await Promise.all(
      ['tree', 'count'].map((task) => results([task, ...flags], { input })),
    );
    totals.push([trees.map(({ tasks, ms, ...rest }) => rest), counts.map(({ cycles }) => cycles)]);
    if (flags.includes('--slice-ms')) expect(trees[0].tasks).toBeGreaterThan(10);
  }
  expect(totals).toEqual([totals[0], totals[0], totals[0]]);
});
