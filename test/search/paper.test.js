import { describe, expect, test } from 'vitest';
import { paperSearch } from '../../packages/search/src/paper/paper.ts';
import { chords, everyChordArray, isSecondCycle } from '../support/brute-force.js';
import { runToEnd } from '../support/kernels.js';
import { table } from '../support/vectors.js';

describe.each(table('totals.tsv'))('every instance with $n vertices', (row) => {
  test('the tree has every alternating cycle, and a cycle is found exactly when it has a Hamiltonian leaf', () => {
    let alternating = 0n;
    let unsolved = 0;
    const wrong = [];
    for (const mate of everyChordArray(row.n)) {
      const tree = runToEnd(paperSearch(mate, { goal: 'tree' }));
      const { cycle } = runToEnd(paperSearch(mate, { goal: 'find' }));
      alternating += tree.alternatingCycles;
      if (tree.hamiltonianLeaves === 0) unsolved++;
      const isRight = tree.hamiltonianLeaves === 0 ? !cycle : cycle && isSecondCycle(mate, cycle);
      if (!isRight || tree.verdict !== 'exhausted') wrong.push(mate.join());
    }
    expect(wrong).toEqual([]);
    expect(alternating).toBe(BigInt(row.alternating_through_0));
    expect(unsolved).toBe(row.none_connected_through_0);
  });
});

test.each(table('named.tsv'))('the tree of $name', (row) => {
  const tree = runToEnd(paperSearch(chords(row.lcf), { goal: 'tree' }));
  expect(tree.alternatingCycles).toBe(BigInt(row.alternating_through_0));
  expect(tree.hamiltonianLeaves > 0).toBe(row.connected_through_0 > 0);
  expect(tree.hamiltonianLeaves).toBeLessThanOrEqual(row.connected_through_0);
});
