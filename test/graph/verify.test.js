import { differenceLengths, hamiltonianFault, Instance, secondCycleFault } from '@blue-branch/graph';
import { expect, test } from 'vitest';
import { chords, everyCycle } from '../support/brute-force.js';
import { table } from '../support/vectors.js';

const cube = Instance.ofChords(chords('[3,-3]^4'));

test.each([
  [[0, 1, 2, 3], 'it has 4 vertices, and the graph has 8'],
  [[0, 1, 2, 3, 4, 5, 6, 6], 'vertex 6 comes twice'],
  [[0, 1, 2, 3, 4, 5, 6, 8], 'entry 8 is not a vertex'],
  [[0, 1, 2, 3, 4, 5, 7, 6], '5–7 is not an edge'],
  [[0, 1, 2, 3, 4, 7, 6, 5], '5–0 is not an edge'],
  [[3, 4, 5, 6, 7, 0, 1, 2], 'it is C0 again'],
  [[2, 1, 0, 7, 6, 5, 4, 3], 'it is C0 again'],
])('%j is refused: %s', (cycle, fault) => {
  expect(secondCycleFault(cube, cube.c0, Int32Array.from(cycle))).toBe(fault);
});

test.each(table('named.tsv').filter(({ n }) => n <= 20))(
  'the cycles of $name and their differences',
  (row) => {
    const instance = Instance.ofChords(chords(row.lcf));
    const cycles = everyCycle(chords(row.lcf)).map((cycle) => Int32Array.from(cycle));
    expect(cycles.filter((cycle) => !hamiltonianFault(instance, cycle))).toHaveLength(row.hamiltonian_cycles);
    const connected = cycles.filter((cycle) => differenceLengths(instance.c0, cycle).length === 1);
    expect(connected).toHaveLength(row.connected);
  },
);
