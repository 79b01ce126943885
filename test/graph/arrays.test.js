import { newBytes, newInts, withScratchArrays } from '@blue-branch/graph';
import { expect, test } from 'vitest';

test('scratch arrays start at zero, and never disturb those made outside', () => {
  const kept = [];
  for (let round = 1; round <= 200; round++) {
    kept.push(newInts(round).fill(round));
    withScratchArrays(() => {
      // Some rounds outgrow their slab.
      for (let made = 0; made < round % 40; made++) {
        for (const array of [newInts(1000), newBytes(round)]) {
          expect(array.some((value) => value !== 0)).toBe(false);
          array.fill(255);
        }
      }
    });
  }
  expect(kept.filter((array) => array.some((value) => value !== array.length))).toEqual([]);
});
