import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { chords, everyCycle } from '../support/brute-force.js';
import { linesOf, output, results, run, scratch, start } from '../support/cli.js';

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

test.each([
  [['generate', 'random', '--n', 100, '--count', 1e9], () => ''],
  [['solve'], () => random(40, '--count', 30_000)],
  [['count', '--list'], () => output(['generate', 'ring', '--n', 300])],
])('%j ends quietly when its reader goes', async (args, input) => {
  const command = start(args, { input: await input() });
  command.child.stdout.once('data', () => command.child.stdout.destroy());
  expect(await command.done).toMatchObject({ status: 0, stderr: '' });
});

test('a small solve loads neither threads nor the queue', async () => {
  const path = scratch({
    'watch.cjs': `
      let started = 0;
      process.on('worker', () => started++);
      process.on('exit', () => console.error(JSON.stringify({ started, loaded: Object.keys(require.cache) })));`,
  });
  const watched = async (...args) =>
    JSON.parse(
      linesOf((await run(args, { env: { NODE_OPTIONS: `--require ${path('watch.cjs')}` } })).stderr).at(-1),
    );
  const small = await watched('solve', '--lcf', '[5,-5]^8');
  expect([small.started, small.loaded.filter((file) => /bullmq|ioredis|pino|yaml/.test(file))]).toEqual([
    0,
    [],
  ]);
  const large = await watched('tree', '--lcf', (await random(80)).trim(), '--slice-ms', 1);
  expect(large.started).toBeGreaterThan(0);
});

test('--list gives every cycle once, as labels or as instances', async () => {
  const heawood = '[5,-5]^7';
  const listed = linesOf(await output(['count', '--list', '--lcf', heawood])).map((line) =>
    line.split(' ').map(Number),
  );
  expect(listed.map(edgeSet).toSorted()).toEqual(everyCycle(chords(heawood)).map(edgeSet).toSorted());
  const input = await output(['count', '--list', '--format', 'lcf', '--lcf', heawood]);
  expect((await results(['count'], { input })).map(({ cycles }) => cycles)).toEqual(Array(24).fill(24));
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
