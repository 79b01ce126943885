import {
  differenceLengths,
  generateInstance,
  graphOfChords,
  hasOnlyOddDegrees,
  InputError,
  Instance,
  identity,
  isCubic,
  Random,
  secondCycleFault,
} from '@blue-branch/graph';
import { describe, expect, test } from 'vitest';
import { emptyTally } from '../../packages/search/src/core/kernel.ts';
import { lollipopSearch } from '../../packages/search/src/kernels/lollipop/lollipop.ts';
import { oddLollipopSearch } from '../../packages/search/src/kernels/lollipop/odd-lollipop.ts';
import { subsetSearch } from '../../packages/search/src/kernels/subsets/subsets.ts';
import { branchingOn } from '../../packages/search/src/questions/common/branching.ts';
import { obstacleIn } from '../../packages/search/src/reductions/obstacles.ts';
import { renumbered } from '../../packages/search/src/reductions/renumber.ts';
import { shortAlternatingCycleIn } from '../../packages/search/src/reductions/short-cycle.ts';
import { cyclesOf, smallGraphs } from '../support/any-degree.js';
import { cycleKey, familyChords, listAll, runToEnd } from '../support/kernels.js';
import { complete, graphOf, grid } from '../support/table-graphs.js';
import { finish, keeps, stateAfter } from '../support/walks.js';

const CASES = [...smallGraphs(500)].map((own) => ({
  ...own,
  graph: graphOf(own.edges, own.n),
  all: cyclesOf(own.n, own.edges).map(cycleKey),
  wanted: cyclesOf(own.n, own.edges, own).map(cycleKey),
}));
const keyOf = (cycle) => cycleKey([...cycle]);
const regular = (n, degree, seed = 0) => generateInstance('regular', n, seed, { degree }).graph;
const secondFault = (graph, cycle = []) => secondCycleFault(new Instance(graph, 0), identity(graph.n), cycle);
const branchSearch = (graph, options) => branchingOn(graph).search(options);
const factorial = (n) => (n === 0 ? 1n : BigInt(n) * factorial(n - 1));

describe('branch', () => {
  test('lists, counts and finds what brute force does', () => {
    for (const [seed, { graph, hasC0, keep, avoid, wanted }] of CASES.filter(
      ({ graph }) => !isCubic(graph),
    ).entries()) {
      const search = (goal) => branchSearch(graph, { goal, keep, avoid, seed });
      expect(listAll(search('list')).map(cycleKey).sort()).toEqual(wanted.toSorted());
      expect(runToEnd(search('count')).cycles).toBe(BigInt(wanted.length));
      const goal = hasC0 ? 'second' : 'first';
      const answers = wanted.filter((key) => !hasC0 || key !== keyOf(identity(graph.n)));
      const { cycle } = runToEnd(search(goal));
      expect(cycle ? answers.includes(keyOf(cycle)) : answers.length === 0).toBe(true);
    }
  });

  test('does the same work however it is cut into tasks', () => {
    const search = branchSearch(regular(14, 5), { goal: 'count' });
    const whole = emptyTally();
    search.start(whole).run(Infinity);
    const [random, tally] = [new Random(1), emptyTally()];
    for (const tasks = search.start(tally).suspend(1); tasks.length > 0; ) {
      const kernel = search.resume(JSON.parse(JSON.stringify(tasks.pop().state)), tally);
      if (kernel.run(random.below(40)) === 'paused') tasks.push(...kernel.suspend(1 + random.below(4)));
    }
    expect([tally.nodes, tally.totals]).toEqual([whole.nodes, whole.totals]);
  });

  test("refuses another graph's task", () => {
    const [one, other] = [1, 2].map((seed) => branchSearch(regular(30, 4, seed), { goal: 'count' }));
    const kernel = one.start(emptyTally());
    kernel.run(50);
    expect(() => other.resume(kernel.suspend(4)[0].state, emptyTally())).toThrow(InputError);
  });

  test("proves Sheehan's densest uniquely Hamiltonian graph unique without a branching", () => {
    const n = 60;
    const edges = complete(n).filter(([low, high]) => [1, n - 1].includes(high - low) || high % 2 === 0);
    expect(edges).toHaveLength((n * n) / 4 + 1);
    const search = branchSearch(graphOf(edges, n), { goal: 'second' });
    expect(runToEnd(search)).toMatchObject({ verdict: 'exhausted', nodes: 0 });
  });
});

describe('subsets', () => {
  const count = (graph, options = {}) => runToEnd(subsetSearch(graph, options)).cycles;

  test('count what brute force does', () => {
    for (const { graph, keep, avoid, all, wanted } of CASES.filter(({ n }) => n > 3)) {
      expect([count(graph), count(graph, { keep, avoid })]).toEqual([all.length, wanted.length].map(BigInt));
    }
  });

  test.each([15, 20])('count K%i exactly', (n) => {
    expect(count(graphOf(complete(n), n))).toBe(factorial(n - 1) / 2n);
  });

  test('count nothing before the end, and give their memory back', () => {
    const moves = [];
    const memory = { take: (bytes) => moves.push(bytes) > 0, give: (bytes) => moves.push(-bytes) };
    const tally = emptyTally();
    const kernel = subsetSearch(graphOf(complete(9), 9), {}, memory).start(tally);
    while (kernel.run(7) === 'paused') expect([tally.totals, kernel.suspend(1)]).toEqual([{}, undefined]);
    expect([tally.totals.cycles, moves]).toEqual([20_160n, [moves[0], -moves[0]]]);
  });

  test('give up without memory', () => {
    const kernel = subsetSearch(graphOf(complete(9), 9), {}, { take: () => false }).start(emptyTally());
    expect([kernel.run(Infinity), kernel.gaveUp.cause]).toEqual(['gave-up', 'memory']);
  });
});

describe('the lollipop at odd degrees', () => {
  test('keeps its edge and finds a second cycle, however it is sliced', () => {
    const mixed = CASES.filter(({ graph, hasC0 }) => hasC0 && hasOnlyOddDegrees(graph));
    expect(mixed.length).toBeGreaterThan(5);
    for (const graph of [regular(40, 5), regular(300, 7), ...mixed.map((own) => own.graph)]) {
      for (const start of [1, 2, 3]) {
        const whole = finish(oddLollipopSearch(graph, start, 'backward'));
        expect([secondFault(graph, whole.cycle), keeps(whole.cycle, start - 1)]).toEqual([undefined, true]);
        expect(finish(oddLollipopSearch(graph, start, 'backward'), { slice: 3 })).toEqual(whole);
      }
    }
  });

  test('is the usual walk in a cubic graph', () => {
    const mate = familyChords('chain', 30);
    for (let start = 0; start < 30; start++) {
      expect(finish(oddLollipopSearch(graphOfChords(mate), start))).toEqual(
        finish(lollipopSearch(mate, start)),
      );
    }
  });

  test("refuses another walk's task", () => {
    const graph = regular(300, 5);
    const state = stateAfter(oddLollipopSearch(graph, 0), 2);
    expect(() => oddLollipopSearch(graph, 1).resume(state, emptyTally())).toThrow(InputError);
  });
});

describe('a short alternating cycle', () => {
  test('is a second cycle with the kept edge', () => {
    const graphs = CASES.filter(({ hasC0 }) => hasC0).map(({ graph }) => graph);
    const found = graphs.map((graph) => shortAlternatingCycleIn(graph, identity(graph.n), [1]));
    expect(found.filter(Boolean).length).toBeGreaterThan(80);
    for (const [at, cycle] of found.entries()) {
      if (cycle) expect([secondFault(graphs[at], cycle), keeps(cycle, 1)]).toEqual([undefined, true]);
    }
  });

  test.each([4, 5, 10])('is found in a random graph of degree %i, under any labels', (degree) => {
    const graph = regular(5000, degree);
    const order = new Random(degree).shuffle(identity(graph.n));
    const c0 = identity(graph.n).sort((a, b) => order[a] - order[b]);
    expect(secondFault(graph, shortAlternatingCycleIn(renumbered(graph, order), c0))).toBeUndefined();
  });
});

describe('a simple reason', () => {
  const ring = (...vertices) => vertices.map((vertex, at) => [vertex, vertices[(at + 1) % vertices.length]]);

  test.each([
    [[[0, 1]], 2, 'the graph has 2 vertices, and a cycle needs 3'],
    [[...ring(0, 1, 2), [2, 3]], 4, 'vertex 3 has degree 1'],
    [[...ring(0, 1, 2), ...ring(3, 4, 5)], 6, 'no path joins vertices 0 and 3'],
    [[...ring(0, 1, 2), ...ring(2, 3, 4)], 5, 'vertex 2 is a cut vertex'],
    [[...ring(0, 1, 2), ...ring(0, 3, 4)], 5, 'vertex 0 is a cut vertex'],
    [grid(5, 5), 25, 'the graph is bipartite, with sides of 12 and 13 vertices'],
    [[...ring(0, 1, 2, 3), ...ring(0, 4, 2)], 5, 'vertex 0 has three neighbours of degree 2'],
  ])('%#: is named', (edges, n, reason) => {
    expect(obstacleIn(graphOf(edges, n)).reason).toBe(reason);
  });

  test('is never given for a Hamiltonian graph', () => {
    expect(CASES.filter(({ graph, all }) => all.length > 0 && obstacleIn(graph))).toEqual([]);
  });
});

test('a difference is the sizes of the connected parts of C0 Δ C1', () => {
  const edgesOf = (cycle) =>
    cycle.map((vertex, at) => [vertex, cycle[(at + 1) % cycle.length]].sort().join(''));
  const random = new Random(2);
  for (let round = 0; round < 500; round++) {
    const c0 = [...random.shuffle(identity(10))];
    const c1 = [...c0];
    for (let moves = 1 + random.below(3); moves > 0; moves--) {
      c1.splice(random.below(9), 0, ...c1.splice(random.below(10), 1));
    }
    const [before, after] = [c0, c1].map(edgesOf);
    let parts = [];
    for (const edge of [...before, ...after].filter((own) => before.includes(own) !== after.includes(own))) {
      const touches = (part) => part.includes(edge[0]) || part.includes(edge[1]);
      parts = [...parts.filter((part) => !touches(part)), parts.filter(touches).join('') + edge];
    }
    const sizes = parts.map((part) => part.length / 2).sort((a, b) => a - b);
    expect(differenceLengths(Int32Array.from(c0), Int32Array.from(c1))).toEqual(sizes);
  }
});
