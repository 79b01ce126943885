import { expect, test } from 'vitest';
import { chords, everyCycle } from '../../support/brute-force.js';
import { linesOf, output, results, run, scratch, start } from '../../support/cli.js';

const random = (n, ...flags) => output(['generate', 'random', '--n', n, ...flags]);
const edgeSet = (cycle) => String(cycle.map((v, at) => String([v, cycle.at(at - 1)].toSorted())).toSorted());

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
