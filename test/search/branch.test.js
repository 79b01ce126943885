import { graphOfChords, Random } from '@blue-branch/graph';
import { describe, expect, test } from 'vitest';
import { emptyTally } from '../../packages/search/src/core/kernel.ts';
import { branchSearch } from '../../packages/search/src/kernels/branch/branch.ts';
import { chords, everyChordArray, everyCycle, isSecondCycle } from '../support/brute-force.js';
import { cycleKey, familyChords, listAll, relabelled, runToEnd } from '../support/kernels.js';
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

const hasEdge = (cycle, [from, to]) =>
  [1, cycle.length - 1].includes(Math.abs(cycle.indexOf(from) - cycle.indexOf(to)));

/** Drawn with repeats, so that some contradict each other. */
function randomEdges(neighbours, count, random) {
  return Array.from({ length: count }, () => random.below(neighbours.length)).map((slot) => [
    Math.floor(slot / 3),
    neighbours[slot],
  ]);
}

test('every goal obeys kept and avoided edges', () => {
  const random = new Random(1);
  let impossible = 0;
  for (let seed = 0; seed < 600; seed++) {
    const mate = familyChords('random', 4 + 2 * (seed % 7), seed);
    const { neighbours } = graphOfChords(mate);
    const [keep, avoid] = [5, 3].map((bound) => randomEdges(neighbours, random.below(bound), random));
    const allowed = everyCycle(mate).filter(
      (cycle) => keep.every((edge) => hasEdge(cycle, edge)) && !avoid.some((edge) => hasEdge(cycle, edge)),
    );
    const search = (goal) => branchSearch(neighbours, { goal, keep, avoid, seed });
    expect(runToEnd(search('count')).cycles).toBe(BigInt(allowed.length));
    expect(listAll(search('list')).map(cycleKey).sort()).toEqual(allowed.map(cycleKey).sort());
    const answers = { first: allowed, second: allowed.filter((cycle) => isSecondCycle(mate, cycle)) };
    for (const [goal, cycles] of Object.entries(answers)) {
      const { verdict, cycle } = runToEnd(search(goal));
      expect(verdict).toBe(cycles.length > 0 ? 'found' : 'exhausted');
      if (cycle) expect(cycles.map(cycleKey)).toContain(cycleKey(cycle));
    }
    if (allowed.length === 0) impossible++;
  }
  expect(impossible).toBeGreaterThan(50);
  expect(impossible).toBeLessThan(550);
});

describe('a count that ends in an endgame', () => {
  test('equals the number of cycles listed, with and without imposed edges', () => {
    const random = new Random(2);
    for (let seed = 0; seed < 40; seed++) {
      const neighbours = relabelled(
        graphOfChords(familyChords('random', 56 + 2 * (seed % 5), seed)).neighbours,
        seed,
      );
      const [keep, avoid] = [seed % 8, seed % 3].map((count) => randomEdges(neighbours, count, random));
      const tally = emptyTally();
      const lister = branchSearch(neighbours, { goal: 'list', keep, avoid }).start(tally);
      while (lister.run(Infinity) === 'found');
      expect(runToEnd(branchSearch(neighbours, { goal: 'count', keep, avoid })).cycles).toBe(
        tally.totals.cycles ?? 0n,
      );
    }
  });

  test.each([60, 90])('gives a ring with %i vertices its 2^(n/3) cycles', (n) => {
    expect(runToEnd(searchOf(familyChords('ring', n), { goal: 'count' })).cycles).toBe(2n ** BigInt(n / 3));
  });

  test.each(['petersen', 'chain'])('gives %s its three cycles', (family) => {
    expect(runToEnd(searchOf(familyChords(family, 78), { goal: 'count' })).cycles).toBe(3n);
  });
});

test('a long chain is swept from one end, whatever its labels', () => {
  const neighbours = relabelled(graphOfChords(familyChords('chain', 1000)).neighbours, 1);
  const tally = emptyTally();
  expect(branchSearch(neighbours, { goal: 'count' }).start(tally).run(100)).toBe('exhausted');
  expect(tally.totals.cycles ?? 0n).toBe(3n);
});

describe('a graph with no Hamiltonian cycle', () => {
  const petersen = Int32Array.from({ length: 30 }, (_, slot) => {
    const vertex = Math.floor(slot / 3);
    const around =
      vertex < 5
        ? [(vertex + 1) % 5, (vertex + 4) % 5, vertex + 5]
        : [5 + ((vertex + 2) % 5), 5 + ((vertex + 3) % 5), vertex - 5];
    return around[slot % 3];
  });
  const twice = (n) => {
    const { neighbours } = graphOfChords(familyChords('random', n));
    return Int32Array.from([...neighbours, ...neighbours.map((vertex) => vertex + n)]);
  };

  test.each([
    ['the Petersen graph', petersen],
    ['two copies of K4', twice(4)],
    ['two components, one of which fits the endgame', twice(28)],
  ])('%s is exhausted', (_, neighbours) => {
    for (const goal of ['first', 'count', 'list']) {
      expect(runToEnd(branchSearch(neighbours, { goal }))).toMatchObject({
        verdict: 'exhausted',
        cycles: 0n,
      });
    }
  });
});

test('seeds lead to different first cycles', () => {
  const mate = familyChords('random', 60);
  const cycles = Array.from(
    { length: 20 },
    (_, seed) => runToEnd(searchOf(mate, { goal: 'first', seed })).cycle,
  );
  expect(cycles.filter((cycle) => !isSecondCycle(mate, cycle))).toEqual([]);
  expect(new Set(cycles.map(cycleKey)).size).toBeGreaterThan(15);
});

test('a second cycle through 100,000 vertices takes about n/5 branchings', () => {
  const mate = familyChords('random', 100_000);
  const { cycle, nodes } = runToEnd(searchOf(mate, { goal: 'second' }));
  expect(isSecondCycle(mate, cycle)).toBe(true);
  expect(nodes).toBeLessThan(25_000);
});
