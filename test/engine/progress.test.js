import { expect, test } from 'vitest';
import { durationText, ProgressMeter, timeLeftText } from '../../packages/engine/src/index.ts';

/** The progress after these readings, each `[seconds, closed, nodes, phase]`. */
function after(task, ...readings) {
  const about = task.endsWith('batch') ? {} : { task };
  const meter = new ProgressMeter();
  const [records, promoted] = task === 'long batch' ? [1, 8] : [100, 0];
  const read = ([seconds, closed, steps, phase = 'only']) => {
    const view = { id: 'run', phase, about, records, promoted, openTasks: 64 };
    return meter.read(view, { workers: 2, threads: 8 }, { closed, steps }, 1000 * seconds);
  };
  return readings.map(read).at(-1);
}

test('a steady run gets its rate, and a range around its true time', () => {
  const { stepsPerSecond, secondsLeft } = after('tree', [0, 0, 0], [10, 0.25, 5000]);
  expect(stepsPerSecond).toBe(500);
  expect(secondsLeft).toEqual([20, 45]);
});

test('a search whose weight has run ahead of its work gets no estimate', () => {
  expect(after('count', [0, 0.2, 1000], [10, 0.21, 100_000]).secondsLeft).toBeUndefined();
});

test('a batch that has slowed gets a range that covers both rates', () => {
  const [least, most] = after('batch', [0, 0, 0], [10, 0.5, 1], [20, 0.51, 2]).secondsLeft;
  expect(least).toBeLessThan(0.49 / (0.51 / 20));
  expect(most).toBeGreaterThan(0.49 / (0.01 / 10));
});

test('a batch of a few long runs gets a range only while their weight keeps pace with their work', () => {
  expect(after('long batch', [0, 0, 0], [10, 0.25, 5000]).secondsLeft).toEqual([20, 45]);
  expect(after('long batch', [0, 0.8, 1000], [10, 0.81, 100_000]).secondsLeft).toBeUndefined();
});

/** Runs these costs in seconds on two threads, the cheapest first, and gives each claim with the time truly left. */
function claimsOver(costs, about) {
  const meter = new ProgressMeter();
  const sum = (some) => some.reduce((total, cost) => total + cost, 0);
  return costs.flatMap((_, records) => {
    const spent = sum(costs.slice(0, records));
    const promoted = Math.min(8, costs.length - records);
    const counters = { cpuMicros: String(Math.round(1e6 * spent)) };
    const view = {
      phase: 'only',
      about: { uneven: true, runs: costs.length, ...about },
      counters,
      records,
      promoted,
    };
    const measure = { closed: records / costs.length, steps: 0 };
    const { secondsLeft } = meter.read(view, { workers: 1, threads: 2 }, measure, 500 * spent);
    // At worst, the runs in progress are all about to end.
    return secondsLeft ? [{ secondsLeft, truth: sum(costs.slice(records + promoted)) / 2 }] : [];
  });
}

test('"at least" is never more than the time really left, and is not said where later runs may be easier', () => {
  for (const growth of [1, 1.01, 1.1]) {
    const costs = Array.from({ length: 100 }, (_, at) => growth ** at);
    const claims = claimsOver(costs, { rising: true });
    expect(claims.length).toBeGreaterThan(50);
    expect(claims.filter(({ secondsLeft, truth }) => secondsLeft[0] > truth)).toEqual([]);
    expect(claimsOver(costs.toReversed(), { rising: false })).toEqual([]);
  }
  expect(timeLeftText([327, Infinity])).toBe('at least 5 min 27 s left');
  expect([timeLeftText([20, 45]), timeLeftText([0.2, 0.5])]).toEqual(['20 s to 45 s left', '1 s left']);
});

test('there is no estimate for a search, for a run that stands still, or from an earlier phase', () => {
  expect(after('solve', [0, 0, 0], [10, 0.25, 5000]).secondsLeft).toBeUndefined();
  expect(after('tree', [0, 0.1, 7], [10, 0.1, 7]).secondsLeft).toBeUndefined();
  expect(after('tree', [0, 0, 0, 'first'], [1, 0.5, 9, 'second']).secondsLeft).toBeUndefined();
});

test('a duration is given in its two largest units', () => {
  const texts = [0, 59.6, 61, 12_000, 90_000, Infinity].map(durationText);
  expect(texts).toEqual(['1 s', '1 min', '1 min 1 s', '3 h 20 min', '1 d 1 h', 'years']);
});
