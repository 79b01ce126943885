import { expect, test } from 'vitest';
import { durationText, ProgressMeter, timeLeftText } from '../../packages/engine/src/index.ts';

/** The progress after these readings, each `[seconds, closed, nodes, phase]`. */
function after(task, ...readings) {
  const about = task.endsWith('batch') ? { uneven: task === 'uneven batch' } : { task };
  const meter = new ProgressMeter();
  const read = ([seconds, closed, nodes, phase = 'only']) => {
    const view = { id: 'run', phase, about, counters: { nodes: String(nodes) }, openTasks: 64 };
    return meter.read(view, { workers: 2, threads: 8 }, closed, 1000 * seconds);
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

test('an uneven batch gets only a lower bound, from its slower pace', () => {
  const { secondsLeft } = after('uneven batch', [0, 0, 0], [10, 0.5, 1], [20, 0.51, 2]);
  expect(timeLeftText(secondsLeft)).toBe('at least 5 min 27 s left');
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
