/** Whole questions by tables, where that takes seconds. */
import { Instance } from '@blue-branch/graph';
import { expect, test } from 'vitest';
import { ask } from '../../support/asking.js';
import { everyChordArray, isSecondCycle } from '../../support/brute-force.js';

test.each([4, 6, 8, 10, 12, 14])('table and branch agree on every instance with %i vertices', (n) => {
  const wrong = [...everyChordArray(n)].filter((mate) => {
    const instance = Instance.ofChords(mate);
    const [byTable, byBranch] = ['table', 'branch'].map(
      (method) => ask(instance, 'count', { method }).cycles,
    );
    return !(
      byTable >= 3 &&
      byTable === byBranch &&
      isSecondCycle(mate, ask(instance, 'solve', { method: 'table' }).cycle)
    );
  });
  expect(wrong).toEqual([]);
});
