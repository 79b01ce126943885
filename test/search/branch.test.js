import { graphOfChords } from '@blue-branch/graph';
import { describe, expect, test } from 'vitest';
import { branchSearch } from '../../packages/search/src/branch/branch.ts';
import { chords, everyChordArray, everyCycle, isSecondCycle } from '../support/brute-force.js';
import { cycleKey, listAll, runToEnd } from '../support/kernels.js';
import { table } from '../support/vectors.js';

const searchOf = (mate, options) => branchSearch(graphOfChords(mate).neighbours, options);

describe.each(table('totals.tsv'))('every instance with $n vertices', (row) => {
  test('has its cycles counted and a second one found', () => {
    let cycles = 0n;
    const wrong = [];
    for (const mate of everyChordArray(row.n)) {
      cycles += runToEnd(searchOf(mate, { goal: 'count' })).cycles;
      const { cycle } = runToEnd(searchOf(mate, { goal: 'second' }));
      if (!cycle || !isSecondCycle(mate, cycle)) wrong.push(mate.join());
    }
    expect(wrong).toEqual([]);
    expect(cycles).toBe(BigInt(row.hamiltonian_cycles));
  });
});

test.each(table('named.tsv'))('the cycles of $name are counted and listed', (row) => {
  const mate = chords(row.lcf);
  expect(runToEnd(searchOf(mate, { goal: 'count' })).cycles).toBe(BigInt(row.hamiltonian_cycles));
  const listed = listAll(searchOf(mate, { goal: 'list' }));
  expect(listed.map(cycleKey).sort()).toEqual(everyCycle(mate).map(cycleKey).sort());
});
