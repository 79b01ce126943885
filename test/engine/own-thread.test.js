/** A resident that outlasts the command's first slice goes on in the command's own thread. */
import { existsSync, readFileSync } from 'node:fs';
import { firstSlice } from '@blue-branch/engine';
import { generateInstance } from '@blue-branch/graph';
import { kindOf, makeQuestion } from '@blue-branch/search';
import { expect, onTestFinished, test, vi } from 'vitest';
import { count, find } from '../../dist/index.js';
import { LocalFrontier } from '../../packages/engine/src/local/index.ts';
import { results, scratch, start, until } from '../support/cli.js';
import { fixture } from '../support/vectors.js';

/** With this environment, the command leaves the file "thread" if it starts one, and "turn" once a resident has had a turn. */
function spying() {
  const path = scratch({
    'spy.cjs': `
      const mark = (name) => require('node:fs').writeFileSync(require('node:path').join(__dirname, name), '');
      process.on('worker', () => mark('thread'));
      const timers = require('node:timers/promises');
      const { setImmediate } = timers;
      timers.setImmediate = () => (mark('turn'), setImmediate());`,
  });
  return { path, env: { NODE_OPTIONS: `--require ${JSON.stringify(path('spy.cjs'))}` } };
}

const answerIn = ({ tasks, ms, ...answer }) => JSON.parse(JSON.stringify(answer));

test.each([
  ['a table', 'count', 'table', 'bare/fullerene-60.s6'],
  ['the learner', 'find', 'learn', 'wide/theta-362.s6'],
])('%s needs no other thread, and takes the steps that it takes on one', async (_, task, method, file) => {
  const { path, env } = spying();
  const [[own], onThread] = await Promise.all([
    results([task, fixture(file), '--method', method, '--threads', 1, '--slice-ms', 1], { env }),
    { count, find }[task](readFileSync(fixture(file), 'utf8'), { method, threads: 1, sliceMs: 1 }),
  ]);
  expect(own.tasks).toBeGreaterThan(0);
  expect(existsSync(path('thread'))).toBe(false);
  expect(answerIn(own)).toEqual(answerIn(onThread));
});

test('an endless one heeds a signal within its slice', async () => {
  const { path, env } = spying();
  const args = ['find', fixture('wide/hubs-29.s6'), '--method', 'learn', '--json', '--slice-ms', 3_600_000];
  const running = start(args, { env });
  await until('a turn', () => existsSync(path('turn')));
  running.kill('SIGTERM');
  expect((await running.done).results).toMatchObject([{ status: 'cancelled' }]);
});

test('a long one gets a copy on another thread', async () => {
  const { path, env } = spying();
  const running = start(['find', fixture('wide/hubs-29.s6'), '--method', 'learn', '--json', '--threads', 2], {
    env,
  });
  await until('a thread', () => existsSync(path('thread')));
  running.kill('SIGTERM');
  expect((await running.done).results).toMatchObject([{ status: 'cancelled' }]);
});

test("after a crash, one phase's outcome is not taken for the next one's", async () => {
  const turns = ['paused', 'exhausted'];
  const resident = {
    start: vi
      .fn(() => ({ suspend: () => [{ state: {}, share: 1, racer: false }] }))
      .mockReturnValueOnce({ run: () => turns.shift(), suspend: () => undefined }),
  };
  const crashingOnce = vi.fn(() => 'gave-up').mockImplementationOnce(() => new Int32Array(-1));
  const plan = vi.spyOn(kindOf('find'), 'plan').mockImplementation(function* ({ instance: { graph } }) {
    yield { goal: 'first', graph, search: resident, likelySteps: 0 };
    const { kind } = yield { goal: 'first', graph, search: { start: () => ({ run: crashingOnce }) } };
    return { status: 'failed', fields: { error: kind } };
  });
  const frontier = new LocalFrontier({ threads: 1 });
  onTestFinished(() => {
    plan.mockRestore();
    return frontier.close();
  });

  const problem = { instance: generateInstance('random', 10), question: makeQuestion('find', {}), index: 0 };
  const first = { ms: 0, pace: { sliceMs: 20, width: 1 }, mayStay: true, skipsShortcut: true };
  const stopped = { elapsed: () => 0, interrupted: () => false };
  const id = await frontier.submit(firstSlice(problem, first, stopped).run);
  expect(JSON.parse(await until('the result', () => frontier.result(id))).error).toBe('gave-up');
  expect(crashingOnce).toHaveBeenCalledTimes(2);
});
