import { readFileSync } from 'node:fs';
import { differenceLengths, identity, Random } from '@blue-branch/graph';
import { expect, test } from 'vitest';
import { shortAlternatingCycle } from '../../packages/search/src/reductions/short-cycle.ts';
import { chords, everyChordArray, isSecondCycle } from '../support/brute-force.js';
import { fixture } from '../support/vectors.js';
import { keeps, randomChords } from '../support/walks.js';

test('whatever it returns on a small instance is a second cycle with the kept edge', () => {
  for (const mate of [4, 6, 8, 10].flatMap((n) => [...everyChordArray(n)])) {
    for (const keep of mate.keys()) {
      const cycle = shortAlternatingCycle(mate, keep);
      if (cycle) expect(isSecondCycle(mate, cycle) && keeps(cycle, keep)).toBe(true);
    }
  }
});

test.each([
  [20, 500],
  [100, 500],
  [1000, 100],
  [100_000, 2],
])('it answers nearly every random instance with %i vertices', (n, count) => {
  const random = new Random(n);
  let answered = 0;
  for (let round = 0; round < count; round++) {
    const mate = randomChords(n, random);
    const cycle = shortAlternatingCycle(mate);
    if (!cycle) continue;
    answered++;
    expect(isSecondCycle(mate, cycle)).toBe(true);
    expect(differenceLengths(identity(n), cycle)).toHaveLength(1);
  }
  expect(answered).toBeGreaterThanOrEqual(0.99 * count);
});

test('it gives up when no second cycle is one short alternating cycle away', () => {
  expect(shortAlternatingCycle(chords('[5,-5]^8'))).toBeUndefined();
  expect(
    shortAlternatingCycle(chords(readFileSync(fixture('hard/petersen-1998.lcf'), 'utf8'))),
  ).toBeUndefined();
});
