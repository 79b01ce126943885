import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { generate, hunt, InputError, runBatch, solve } from '../../dist/index.js';
import { rig, sharedRedis } from '../cluster/rig.js';
import { linesOf, results, run, scratch, start, until } from '../support/cli.js';

const redis = sharedRedis();
const findsOf = (found) => found.map(({ seed, n, steps, graph }) => ({ seed, n, steps, graph }));

test.each([
  [['lollipop', '--n', 18]],
  [['tree', '--n', 18]],
  [['solve', '--method', 'branch', '--n', 18]],
  [['solve', '--strands', 4, '--size', 100]],
])("the command of hunt %j takes the winner's steps", async (args) => {
  const [{ command, steps, graph }] = await results(['hunt', ...args, '--seeds', 1, '--evaluations', 1000]);
  expect(command).toContain(graph);
  const [again] = await results(command.replaceAll("'", '').split(' ').slice(2));
  expect(again.nodes + again.rotations + (again.states ?? 0)).toBe(steps);
  expect(steps).toBeGreaterThan(10);
});

test("a strip's word generates graphs with the measured steps", async () => {
  const [{ strip, rate, measured }] = await hunt('lollipop', { strands: 3, seeds: 1, evaluations: 10_000 });
  for (const [n, steps] of measured) {
    const { starts } = await solve(generate('strip', { word: strip, n }), {
      method: 'lollipop',
      start: 'all',
    });
    expect(starts.most).toBe(steps);
  }
  const [[small, fewer], , [large, more]] = measured;
  expect(rate).toBeCloseTo((more / fewer) ** (1 / (large - small)), 3);
  expect(rate).toBeGreaterThan(1.18);
});

test('seeds give the same instances in the library, a batch, a checkpoint and a cluster that loses a worker', async () => {
  const options = { n: 24, evaluations: 60_000 };
  const expected = findsOf(await hunt('lollipop', { ...options, seed: 5, seeds: 3, threads: 1 }));
  expect(expected.map(({ seed }) => seed)).toEqual([5, 6, 7]);
  expect(new Set(expected.map(({ graph }) => graph)).size).toBeGreaterThan(1);

  const path = scratch();
  const runs = [{ task: 'hunt', objective: 'lollipop', evaluations: options.evaluations }];
  await runBatch({ instances: [{ n: 24, seeds: [5, 6, 7] }], runs }, { out: path('out'), threads: 2 });
  const records = linesOf(readFileSync(path('out/results.jsonl'), 'utf8')).map((line) => JSON.parse(line));
  expect(findsOf(records).sort((one, other) => one.seed - other.seed)).toEqual(expected);

  const args = [
    'hunt',
    'lollipop',
    '--n',
    24,
    '--evaluations',
    60_000,
    '--seed',
    5,
    '--seeds',
    3,
    '--slice-ms',
    2,
  ];
  const saving = [...args, '--checkpoint', path('saved')];
  expect((await run([...saving, '--timeout', 0.02])).stdout).toContain('timed out');
  expect(findsOf(await results(saving))).toEqual(expected);

  const cluster = await rig(redis);
  const relay = await cluster.relay();
  relay.holdAfter(12);
  const doomed = await cluster.addWorkerBehind(relay);
  const command = start([...args, ...cluster.flags, '--json']);
  await until('the worker to be held at a commit', () => relay.held.length > 0);
  doomed.kill('SIGKILL');
  await cluster.addWorker();
  expect(findsOf((await command.done).results)).toEqual(expected);
});

test.each([
  [['lollipop'], 'needs --n for instances of one size, or --strands'],
  [['walk', '--n', 8], 'the objective must be one of lollipop, tree, solve'],
  [['tree', '--n', 7], 'needs an even size from 4 to 100, not 7'],
  [['tree', '--n', 8, '--strands', 3], '--n cannot go with strands'],
  [['tree', '--n', 8, '--method', 'auto'], '--method is for hunt solve'],
])('hunt %j is refused', async (args, cause) => {
  expect(await run(['hunt', ...args])).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
});

test.each([
  [{ n: 10 }, [{ task: 'hunt' }], 'runs[0].objective: must be one of'],
  [{ n: 10 }, [{ task: 'hunt', objective: 'tree' }, { task: 'tree' }], 'needs a spec of its own'],
  [
    { n: 10, family: 'chain' },
    [{ task: 'hunt', objective: 'tree' }],
    'family: unknown key; choose from n, seeds',
  ],
  [{ n: 200 }, [{ task: 'hunt', objective: 'tree' }], 'instances[0].n: hunt tree needs an even size'],
])('a spec of %j and %j is refused', async (entry, runs, cause) => {
  const running = runBatch({ instances: [entry], runs }, { out: scratch()('out') });
  await expect(running).rejects.toThrow(InputError);
  await expect(running).rejects.toThrow(cause);
});
