/** Tables on threads and on the cluster, where a task stays in its worker's memory. */
import { expect, test } from 'vitest';
import { rig, sharedRedis } from '../../cluster/rig.js';
import { output, results, run, scratch, until } from '../../support/cli.js';
import { fixture } from '../../support/vectors.js';

const shared = sharedRedis();

const table = (name) => ['count', fixture(`bare/${name}.s6`), '--method', 'table'];
const LONG = [...table('fullerene-240'), '--json'];
const SHORT = [...table('fullerene-180'), '--json', '--slice-ms', 5];

/** Resolves when the table has reported its steps twice, from one and the same open task. */
async function staying(command) {
  const states = async () => Number((await command.view()).counters.states ?? 0);
  const first = await until('a first report', states);
  await until('a second report', async () => (await states()) > first);
  expect(await command.view()).toMatchObject({ status: 'running', openTasks: 1 });
}

test('a resident lends its thread to other runs, and a second table finishes beside it', async () => {
  const cluster = await rig(shared);
  await cluster.addWorker();
  const long = await cluster.submit(LONG);
  await staying(long);
  const small = await cluster.submit(['count', '--json', '--lcf', '[5,-5]^7']);
  expect((await small.done).results).toMatchObject([{ cycles: 24 }]);

  const second = await cluster.submit([...table('fullerene-180'), '--json']);
  expect((await second.done).results).toMatchObject([{ status: 'counted', cycles: 1_919_685_520 }]);
  expect((await long.view()).status).toBe('running');
  await output(['batch', 'cancel', long.id, ...cluster.flags]);
  const [cancelled] = (await long.done).results;
  expect(cancelled).toMatchObject({ status: 'cancelled', partial: { cycles: 0 } });
  expect(cancelled.states).toBeGreaterThan(0);
});

test.each(['SIGKILL', 'SIGTERM'])('after %s, another worker gives the exact total', async (signal) => {
  const cluster = await rig(shared);
  const first = await cluster.addWorker();
  const command = await cluster.submit(SHORT);
  await staying(command);
  first.kill(signal);
  await first.done;
  expect((await command.view()).status).toBe('running');
  await cluster.addWorker();
  expect((await command.done).results).toMatchObject([{ status: 'counted', cycles: 1_919_685_520 }]);
});

test('a resident times out, on threads, in a batch and with a checkpoint', async () => {
  const path = scratch({
    'spec.json': JSON.stringify({
      timeout: 0.5,
      instances: [{ file: LONG[1] }],
      runs: [{ task: 'count', method: 'table' }],
    }),
  });
  const alone = await run([...LONG, '--timeout', 0.5, '--checkpoint', path('saved')]);
  expect([alone.status, alone.results[0].status]).toEqual([1, 'timeout']);
  const batch = await run(['batch', 'run', path('spec.json'), '--out', path('out'), '--json']);
  expect(batch.results[0].counts).toEqual({ timeout: 1 });
});

test('a table at the bound fails by name, and tables that fit only one at a time all finish', async () => {
  const {
    status,
    results: [failed],
  } = await run([...LONG, '--memory', 20]);
  expect([status, failed.status]).toEqual([1, 'failed']);
  expect(failed.error).toMatch(/width \d+.*--memory/);

  const file = fixture('bare/gp-100-5.s6');
  const fits = async (memory) =>
    (await run(['count', file, '--method', 'table', '--memory', memory])).status === 0;
  let memory = 4;
  while (!(await fits(memory))) memory = Math.ceil(1.5 * memory);
  const counts = await results([
    'count',
    file,
    file,
    file,
    '--method',
    'table',
    '--memory',
    memory,
    '--threads',
    3,
    '--slice-ms',
    2,
  ]);
  expect(counts.map(({ cycles }) => cycles)).toEqual(Array(3).fill(2_289_512_959_036));
});

test('shards of a table merge, with their edges, and not with shards of branch', async () => {
  const args = ['count', fixture('bare/fullerene-60.s6'), '--per-edge', '--json', '--method'];
  const [whole, zero, one, foreign] = await Promise.all(
    [['branch'], ['table', '--shard', '0/2'], ['table', '--shard', '1/2'], ['branch', '--shard', '1/2']].map(
      (more) => output([...args, ...more]),
    ),
  );
  const path = scratch({ zero, one, foreign });
  expect(await results(['merge', path('zero'), path('one')])).toMatchObject([
    { cycles: 1090, edges: JSON.parse(whole).edges },
  ]);
  expect((await run(['merge', path('zero'), path('foreign')])).stderr).toContain('was cut another way');
});

test('a listing builds its tables once, however many slices it takes', async () => {
  const args = [...table('gp-100-5'), '--list', '--json', '--threads', 2, '--slice-ms', 2, '--limit'];
  const [[, first], many] = await Promise.all(
    [1, 3000].map(async (limit) => (await run([...args, limit])).results),
  );
  const { status, states, tasks } = many.pop();
  expect([status, new Set(many.map(({ cycle }) => String(cycle))).size]).toEqual(['stopped', 3000]);
  expect(tasks).toBeGreaterThan(5);
  expect(states).toBeLessThan(2 * first.states);
});
