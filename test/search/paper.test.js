import { describe, expect, test } from 'vitest';
import { emptyTally, IN, OUT, stateOf, UNDECIDED } from '../../packages/search/src/core/kernel.ts';
import { paperSearch } from '../../packages/search/src/kernels/paper/paper.ts';
import { chords, everyChordArray, isSecondCycle } from '../support/brute-force.js';
import { familyChords, figuresOf, runToEnd } from '../support/kernels.js';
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

const TOTALS = ['nodes', 'leaves', 'hamiltonianLeaves', 'alternatingCycles'];

test('a tree is the sum of its two roots', () => {
  for (let seed = 0; seed < 40; seed++) {
    const mate = familyChords('random', 30, seed);
    const [both, forward, backward] = [undefined, 'forward', 'backward'].map((direction) =>
      runToEnd(paperSearch(mate, { goal: 'tree', anchor: seed % 30, direction })),
    );
    for (const total of TOTALS) expect(forward[total] + backward[total]).toBe(both[total]);
  }
});

test('moving the anchor is turning the instance, and going backward is mirroring it', () => {
  const n = 24;
  for (let seed = 0; seed < 200; seed++) {
    const mate = familyChords('random', n, seed);
    const anchor = seed % n;
    const turned = mate.map((_, vertex) => (mate[(anchor + vertex) % n] - anchor + n) % n);
    const mirrored = mate.map((_, vertex) => (anchor - mate[(anchor - vertex + n) % n] + n) % n);
    for (const goal of ['tree', 'find']) {
      const { cycle, ...totals } = runToEnd(paperSearch(mate, { goal, anchor }));
      expect(runToEnd(paperSearch(turned, { goal }))).toMatchObject(totals);
      if (cycle) expect(isSecondCycle(mate, cycle)).toBe(true);
    }
    expect(runToEnd(paperSearch(mate, { goal: 'tree', anchor, direction: 'backward' }))).toEqual(
      runToEnd(paperSearch(mirrored, { goal: 'tree', direction: 'forward' })),
    );
  }
});

test('the root colours one red edge, two black ones and a blue chord', () => {
  const kernel = paperSearch(chords('[5,-5]^7'), { goal: 'find', direction: 'forward' }).start(emptyTally());
  expect(kernel.run(0)).toBe('paused');
  const edges = [
    [0, 1],
    [1, 2],
    [0, 13],
    [1, 10],
    [0, 5],
    [2, 3],
  ];
  expect(edges.map(([from, to]) => kernel.edgeState(from, to))).toEqual([
    OUT,
    IN,
    IN,
    IN,
    UNDECIDED,
    UNDECIDED,
  ]);
});

test('the edges that a found cycle takes are never shown as out, flips included', () => {
  for (let seed = 0; seed < 500; seed++) {
    const kernel = paperSearch(familyChords('random', 16, seed), { goal: 'find' }).start(emptyTally());
    if (kernel.run(Infinity) !== 'found') continue;
    const cycle = kernel.cycle();
    expect([...cycle].map((vertex, at) => kernel.edgeState(vertex, cycle[(at + 1) % 16]))).not.toContain(OUT);
  }
});

// A resumed kernel remembers no earlier leaf, so stopping at every branching gives most leaves the full test.
test.each([
  ['random', 300],
  ['petersen', 126],
  ['chain', 80],
  ['ring', 96],
  ['nested-wide', 114],
])('on %s, a leaf gets the same verdict with and without the memory of earlier leaves', (family, n) => {
  const search = paperSearch(familyChords(family, n), { goal: 'tree', anchor: 7 });
  const [remembering, forgetting] = [emptyTally(), emptyTally()];
  search.start(remembering).run(1500);
  let kernel = search.start(forgetting);
  while (forgetting.nodes < 1500 && kernel.run(1) === 'paused') {
    kernel = search.resume(stateOf(kernel), forgetting);
  }
  expect(figuresOf(remembering)).toEqual(figuresOf(forgetting));
  expect(remembering.totals.leaves).toBeGreaterThan(0n);
});
