import { InputError, Random } from '@blue-branch/graph';
import { expect, test } from 'vitest';
import { everyStartSearch } from '../../packages/search/src/core/every-start.ts';
import { emptyTally } from '../../packages/search/src/core/kernel.ts';
import { lollipopSearch } from '../../packages/search/src/kernels/lollipop/lollipop.ts';
import { chords, everyChordArray } from '../support/brute-force.js';
import { table } from '../support/vectors.js';
import { finish, randomChords, stateAfter } from '../support/walks.js';

const everyLollipop = (mate) => everyStartSearch(mate.length, (...start) => lollipopSearch(mate, ...start));

test.each(table('totals.tsv').slice(0, 5))('the worst walk with $n vertices takes $most_rotations', (row) => {
  const runs = Array.from(everyChordArray(row.n), (mate) => finish(everyLollipop(mate)));
  expect(Math.max(...runs.map((run) => run.extremes.most.steps))).toBe(row.most_rotations);
  expect(runs.reduce((sum, run) => sum + run.rotations, 0)).toBe(2 * row.n * row.rotations);
});

test.each([12, 30, 300])('it agrees with separate walks, however it is sliced, n = %i', (n) => {
  const mate = randomChords(n, new Random(n));
  const costs = [...mate.keys()].flatMap((vertex) =>
    ['forward', 'backward'].map((direction) => {
      return { steps: finish(lollipopSearch(mate, vertex, direction)).rotations, vertex, direction };
    }),
  );
  const whole = finish(everyLollipop(mate));
  expect(whole.extremes).toEqual({
    least: costs.reduce((best, cost) => (cost.steps < best.steps ? cost : best)),
    most: costs.reduce((best, cost) => (cost.steps > best.steps ? cost : best)),
  });
  expect(whole.cycle).toEqual(finish(lollipopSearch(mate)).cycle);
  expect(finish(everyLollipop(mate), { slice: n < 100 ? 1 : 997 })).toEqual(whole);
});

test('it refuses a damaged state', () => {
  const search = everyLollipop(chords('[5,-5]^8'));
  const state = stateAfter(search, 20);
  for (const damage of [
    { current: 32 },
    { current: 4 },
    { spent: -1 },
    { search: null },
    { cycle: 'AAAA' },
  ]) {
    expect(() => search.resume({ ...state, ...damage }, emptyTally())).toThrow(InputError);
  }
});
