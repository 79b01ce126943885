import { growthFits, Summary } from '@blue-branch/experiments';
import { chordsAlong, generateInstance } from '@blue-branch/graph';
import { expect, test } from 'vitest';
import { describeFit } from '../../packages/experiments/src/report/growth.ts';
import { fitLine } from '../../packages/experiments/src/report/statistics.ts';
import { paperSearch } from '../../packages/search/src/kernels/paper/paper.ts';
import { runToEnd } from '../support/kernels.js';
import { batchRecord, growingRuns } from '../support/records.js';
import { table } from '../support/vectors.js';

function summaryOf(records) {
  const summary = new Summary();
  for (const record of records) summary.add(record);
  return summary;
}

const fitOf = (records) => growthFits(summaryOf(records))[0];
const sizes = [30, 40, 50, 60, 70, 80, 90, 100];

/** Quartiles of step counts written as in survival analysis: "6+" was cut off at 6. */
function quartilesOf(counts) {
  const runs = counts.split(' ').map((count, seed) =>
    batchRecord({
      seed,
      nodes: Number.parseInt(count, 10),
      status: count.endsWith('+') ? 'timeout' : 'found',
    }),
  );
  const [{ lower, median, upper }] = fitOf(runs).points;
  return [lower, median, upper].map(({ value, censored }) => `${value}${censored ? '+' : ''}`).join(' ');
}

test.each([
  ['7', '7 7 7'],
  ['4 1 3 2', '1.5 2.5 3.5'],
  ['1 2 3 9+ 9+', '2 3 9+'],
  ['1 9+', '1 5+ 9+'],
  ['1+ 1+ 1+ 1+ 50', '1+ 1+ 1+'],
  // Once the first run is cut off, each of the other four is a quarter of the whole.
  ['1+ 10 20 30 40', '15 25 35'],
])('the quartiles of %s are %s', (counts, quartiles) => {
  expect(quartilesOf(counts)).toBe(quartiles);
});

test("a slope's interval matches Anscombe's first data set: 0.5001, with standard error 0.1179", () => {
  const ys = [8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68];
  const { slope, margin } = fitLine([10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5], ys);
  expect(slope).toBeCloseTo(0.5001, 4);
  expect(margin).toBeCloseTo(2.2622 * 0.1179, 3);
});

test('the 95% interval holds the true base about 95 times in 100', () => {
  const fits = Array.from({ length: 400 }, (_, stream) =>
    fitOf(growingRuns({ sizes, median: (n) => 1.15 ** n, seeds: 9, spread: 0.6, stream })),
  );
  const covered = fits.filter(({ low, high }) => low <= 1.15 && 1.15 <= high).length / fits.length;
  expect(covered).toBeGreaterThan(0.91);
  expect(covered).toBeLessThan(0.99);
});

test('the lollipop on chain fits 1.18 from one run a size, by its worst start', () => {
  const runs = table('lollipop.tsv').map(({ n, rotations }) =>
    batchRecord({ n, family: 'chain', method: 'lollipop', rotations: n * n, starts: { most: rotations } }),
  );
  expect(fitOf(runs).base).toBeCloseTo(1.1812, 3);
});

test("the paper's tree on random instances fits a base near 1.15", () => {
  const runs = [30, 40, 50, 60].flatMap((n) =>
    Array.from({ length: 40 }, (_, seed) => {
      const { graph, c0 } = generateInstance('random', n, seed);
      const { nodes } = runToEnd(paperSearch(chordsAlong(graph, c0), { goal: 'tree' }));
      return batchRecord({ task: 'tree', status: 'counted', n, seed, nodes });
    }),
  );
  expect(Math.abs(fitOf(runs).base - 1.15)).toBeLessThan(0.015);
});

test('timeouts do not flatten the fit: sizes with a censored median stay out', () => {
  const fit = fitOf(growingRuns({ sizes, median: (n) => 1.15 ** n, seeds: 200, spread: 0.8, cutOff: 1e5 }));
  expect(fit.sizes).toEqual([50, 60, 70, 80]);
  expect(fit.base).toBeCloseTo(1.15, 2);
  expect(fit.points.at(-1).median).toEqual({ value: 1e5, censored: true });
});

const wide = [100, 300, 1000, 3000, 10_000, 30_000, 100_000];
const noisy = { seeds: 200, spread: 0.2 };
const UNDECIDED = /^these sizes do not decide/;

test.each([
  ['a constant', { sizes, median: () => 32 }, /^constant at 32, n = 70 to 100$/],
  ['no steps', { sizes, median: () => 0 }, /^constant at 0,/],
  ['a noisy constant', { sizes: wide, median: () => 500, ...noisy }, /^constant at about (490|500|510),/],
  ['n/4 + 53', { sizes: [44, 52, 60, 68, 76], median: (n) => n / 4 + 53 }, /^linear: n\/4 \+ 53,/],
  ['7n/6 - 5', { sizes: [18, 30, 42], median: (n) => (7 * n) / 6 - 5 }, /^linear: 7n\/6 − 5,/],
  [
    'a noisy line',
    { sizes: wide, median: (n) => 3 * n + 900, ...noisy },
    /^linear: about (2\.9|3|3\.1) steps/,
  ],
  ['a root', { sizes: wide, median: (n) => 20 * n ** 0.5, ...noisy }, /^polynomial, degree 0\.(49|50|51)/],
  ['a square', { sizes, median: (n) => 20 * n ** 2, ...noisy }, /^polynomial, degree (1\.9|2\.0)/],
  [
    'degree 5',
    { sizes: [10, 30, 100, 300], median: (n) => n ** 5, ...noisy },
    /^polynomial, degree (4\.9|5\.0)/,
  ],
  ['a slow exponential', { sizes: [50, 100, 150, 200, 250], median: (n) => 99 * 1.02 ** n }, /^base 1\.020/],
  ['that over a narrow range', { sizes: [40, 50, 60], median: (n) => 1000 * 1.02 ** n }, UNDECIDED],
  ['degree 5 over a narrow range', { sizes: [40, 50, 60, 70], median: (n) => n ** 5 }, UNDECIDED],
  ['a logarithm', { sizes: wide, median: (n) => 50 * Math.log(n), ...noisy }, UNDECIDED],
  [
    "the census's tree",
    { sizes: [4, 6, 8, 10, 12, 14], median: (n) => [0, 1, 2, 3, 5, 6][n / 2 - 2] },
    UNDECIDED,
  ],
  ['small medians on a line', { sizes, median: (n) => n / 10 }, UNDECIDED],
  ['a constant, then timeouts', { sizes, median: (n) => (n < 90 ? 5 : 1e9), cutOff: 1e6 }, UNDECIDED],
  ['two sizes', { sizes: [10, 20], median: (n) => n }, /^no fit: it needs 3 sizes$/],
])('the fit of %s claims what the data bear', (_, runs, words) => {
  expect(describeFit(fitOf(growingRuns(runs))).replaceAll('\u00a0', ' ')).toMatch(words);
});

test('noise seldom turns an exponential into a polynomial, or a square into an exponential', () => {
  const wrong = (median, models) =>
    Array.from({ length: 200 }, (_, stream) =>
      fitOf(growingRuns({ sizes, median, seeds: 5, spread: 0.8, stream })),
    ).filter(({ model }) => models.includes(model)).length;
  expect(wrong((n) => 1.1 ** n, ['constant', 'linear', 'polynomial'])).toBeLessThan(6);
  expect(wrong((n) => n ** 2, ['constant', 'exponential'])).toBeLessThan(16);
});

test('an id counts once, among many', () => {
  const runs = Array.from({ length: 50_000 }, (_, seed) => ({ ...batchRecord({}), id: seed.toString(16) }));
  expect(summaryOf([...runs, ...runs])).toMatchObject({ runs: 50_000, duplicates: 50_000 });
});

test('each family, task, method and set of options is a series, whatever the order of the keys', () => {
  const variants = [
    { method: 'paper', options: { start: 1, sequential: true } },
    { method: 'paper', options: { sequential: true, start: 1 } },
    { method: 'paper' },
    { method: 'paper', familyOptions: { xFree: true } },
    { task: 'tree', family: undefined, file: 'g.s6' },
  ];
  expect(growthFits(summaryOf(variants.map(batchRecord))).map(({ series }) => series.name)).toEqual([
    'g.s6: tree',
    'random --x-free: solve paper',
    'random: solve paper',
    'random: solve paper --start 1 --sequential',
  ]);
});
