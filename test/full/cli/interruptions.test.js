import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { linesOf, output, results, run, scratch, start, until } from '../../support/cli.js';

const random = (n, ...flags) => output(['generate', 'random', '--n', n, ...flags]);

test('a slow pipe gets each answer as it comes, and Ctrl-C ends the wait', async () => {
  const counting = start(['count'], { input: null });
  counting.child.stdin.write('[2]^4\n');
  await until('the first answer', () => counting.stdout.includes('#0 n=4: 3 Hamiltonian cycles'));
  counting.child.stdin.write(await random(400));
  counting.child.stdin.write('[2]^4\n');
  await until('progress', () => /#1: .* steps\/s/.test(counting.stderr));
  counting.kill('SIGINT');
  const { status, stdout, stderr } = await counting.done;
  expect(linesOf(stdout)).toEqual([
    expect.any(String),
    expect.stringMatching(/^#1 n=400: cancelled; so far/),
  ]);
  expect([status, stderr]).toEqual([130, expect.stringContaining('interrupted; the run is cancelled')]);
});

test.each([
  ['count', 116, ['--method', 'branch']],
  ['tree', 100, []],
])('%s, killed five times, goes on from its checkpoint to the exact total', async (task, n, flags) => {
  const input = await random(n);
  const path = scratch();
  const args = [
    task,
    ...flags,
    '--json',
    '--checkpoint',
    path('saved'),
    '--checkpoint-every',
    0.01,
    '--slice-ms',
    5,
    '--threads',
    1,
  ];
  const file = () => readdirSync(path(), { recursive: true }).find((name) => name.endsWith('.json'));
  const savedTasks = () =>
    file() ? Number(JSON.parse(readFileSync(path(file()), 'utf8')).saved.counters.tasks ?? 0) : 0;

  for (const signal of ['SIGTERM', 'SIGKILL', 'SIGKILL', 'SIGTERM', 'SIGKILL']) {
    const before = savedTasks();
    const running = start(args, { input });
    await until('a newer checkpoint', () => savedTasks() > before);
    running.kill(signal);
    const { status, results: printed } = await running.done;
    expect([status, printed.map((result) => result.status)]).toEqual(
      signal === 'SIGTERM' ? [143, ['cancelled']] : [137, []],
    );
  }
  // Saving a hundred times a second would make the rest of the run several times as long.
  const resumed = await run([...args, '--checkpoint-every', 5, '--slice-ms', 20], { input });
  expect(resumed.stderr).toContain('instance 0 goes on from its checkpoint');
  const [{ tasks, ms, nodes, ...whole }] = await results([task, ...flags], { input });
  expect(resumed.results).toMatchObject([task === 'tree' ? { ...whole, nodes } : whole]);
  expect((await run(args, { input })).stdout).toBe(resumed.stdout);

  writeFileSync(path(file()), readFileSync(path(file()), 'utf8').replace('"nodes":', '"nodes":1'));
  expect(await run(args, { input })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is damaged'),
  });
});
