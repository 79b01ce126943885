/** When a slice ends, by a clock that the test drives. */
import { generateInstance } from '@blue-branch/graph';
import { Attempt, makeQuestion, Slice } from '@blue-branch/search';
import { expect, test } from 'vitest';

/** Every look at it takes `tick` milliseconds. */
function tickingClock(tick, now = 0) {
  return { elapsed: () => (now += tick), interrupted: () => false };
}

const attemptAt = (family, n, task, options, history) =>
  new Attempt(
    {
      instance: generateInstance(family, n, 0, family === 'random' ? { xFree: true } : {}),
      question: makeQuestion(task, options),
      index: 0,
    },
    history,
  );

test.each(['paper', 'branch', 'lollipop'])(
  'a turn of %s ends on time, even before its first descent has',
  (method) => {
    const clock = tickingClock(100);
    const slice = new Slice(attemptAt('random', 100_002, 'solve', { method }), {
      clock,
      ms: 1,
    });
    expect(slice.proceed(1)).toHaveLength(1);
    expect(clock.elapsed()).toBeLessThan(1500);
    expect(slice.work.main.nodes + slice.work.main.rotations).toBeLessThan(5000);
  },
);

test('however cheap the steps have been, a large graph gets few between two looks at the clock', () => {
  const slice = new Slice(attemptAt('random', 131_072, 'tree', {}), { clock: tickingClock(0.1), ms: 5 });
  slice.proceed(1);
  expect(slice.work.main.nodes).toBeLessThanOrEqual(50 * 256);
});

test('an expansion stops when it has taken too long', () => {
  const open = (tick) =>
    new Slice(attemptAt('random', 200, 'tree', {}), { clock: tickingClock(tick), ms: 0 }).open(64);
  expect(open(0)).toHaveLength(64);
  expect(open(100).length).toBeLessThan(6);
});

test('a phase that is too large for its thread is left unopened, and nothing is counted', () => {
  const slice = new Slice(attemptAt('random', 40, 'tree', {}), {
    clock: tickingClock(0),
    ms: 1,
    mostVertices: 38,
  });
  expect([slice.proceed(8), slice.open(8), slice.work.main.nodes]).toEqual(['unopened', 'unopened', 0]);
});

test('a plan of many quick phases is cut between two of them, and goes on to the same cycle', () => {
  const begin = (history) => attemptAt('nested-wide', 1618, 'solve', {}, history);
  const whole = begin();
  const { cycle } = new Slice(whole, { clock: tickingClock(0), ms: 1 }).proceed(1);
  let [attempt, end, slices] = [{ history: [] }, 'unopened', 0];
  for (; end === 'unopened'; slices++) {
    attempt = begin(attempt.history);
    end = new Slice(attempt, { clock: tickingClock(1000), ms: 1 }).proceed(1);
  }
  expect(slices).toBeGreaterThan(1);
  expect(end.cycle).toEqual(cycle);
});
