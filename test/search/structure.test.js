import { readFileSync } from 'node:fs';
import {
  claimOf,
  endsOf,
  generateInstance,
  instanceFromEdges,
  parseInstances,
  Random,
} from '@blue-branch/graph';
import { headlineOf } from '@blue-branch/search';
import { describe, expect, test } from 'vitest';
import { routineSearch } from '../../packages/search/src/core/routine.ts';
import { tableSearch } from '../../packages/search/src/kernels/table/table.ts';
import { firstCyclePhase } from '../../packages/search/src/questions/common/first-cycle.ts';
import { throughSides } from '../../packages/search/src/questions/common/sides.ts';
import { obstacleIn, plainObstacleIn } from '../../packages/search/src/reductions/obstacles.ts';
import { smallCuts } from '../../packages/search/src/reductions/small-cuts.ts';
import { cyclesOf, uses } from '../support/any-degree.js';
import { ask, askInSlices, bare } from '../support/asking.js';
import { glued, gluedGraphs } from '../support/glued-graphs.js';
import { runToEnd } from '../support/kernels.js';
import { complete, graphOf, petersen, ring, shuffledEdges } from '../support/table-graphs.js';
import { fixture } from '../support/vectors.js';

const range = (length) => Array.from({ length }, (_, at) => at);
const wide = (name) => parseInstances(readFileSync(fixture(`wide/${name}.s6`), 'latin1'))[0].instance;

function countPieces(n, edges, deleted) {
  let colours = range(n);
  for (const [from, to] of edges.filter((edge) => !edge.some((end) => deleted.includes(end))))
    colours = colours.map((own) => (own === colours[from] ? colours[to] : own));
  return new Set(colours.filter((_, vertex) => !deleted.includes(vertex))).size;
}

/** A ring with paths added, each between two vertices that are there already. So it has no cut vertex. */
function ears(random) {
  let n = 3 + random.below(3);
  const edges = ring(n);
  for (let count = 1 + random.below(7); count > 0; count--) {
    const path = [random.below(n), ...range(random.below(3)).map((at) => n + at), random.below(n)];
    const isRepeat = path.length === 2 && edges.some((edge) => path.every((end) => edge.includes(end)));
    if (path[0] === path.at(-1) || isRepeat) continue;
    n += path.length - 2;
    edges.push(...path.slice(1).map((vertex, at) => [path[at], vertex]));
  }
  return { n, edges: shuffledEdges(edges, random) };
}

describe('an obstacle', () => {
  test('leaves too many pieces, and is found whenever two vertices or an independent set make one', () => {
    const random = new Random(5);
    const found = { pairs: 0, independent: 0 };
    for (let round = 0; round < 2500; round++) {
      const { n, edges } = ears(random);
      const graph = graphOf(edges);
      const obstacle = obstacleIn(graph);
      if (obstacle?.vertices)
        expect(countPieces(n, edges, obstacle.vertices)).toBeGreaterThan(obstacle.vertices.length);
      if (plainObstacleIn(graph) || n > 11) continue;
      const rows = range(n).map((vertex) =>
        edges.reduce((row, [from, to]) => row | ((from === vertex) << to) | ((to === vertex) << from), 0),
      );
      const members = (set) => range(n).filter((vertex) => (set >> vertex) & 1);
      const hasPair = complete(n).some((pair) => countPieces(n, edges, pair) > 2);
      const lacksNeighbours =
        !hasPair &&
        range(1 << n)
          .map(members)
          .some((set) => members(set.reduce((all, vertex) => all | rows[vertex], 0)).length < set.length);
      if (hasPair || lacksNeighbours) expect(obstacle, JSON.stringify(edges)).toBeDefined();
      found.pairs += hasPair;
      found.independent += lacksNeighbours;
    }
    expect(Math.min(found.pairs, found.independent)).toBeGreaterThan(5);
  });

  test('is found by matching, where the degrees hide it', () => {
    // The 9 vertices from 8 on have only the first 8 as neighbours, and a clique of higher degree hangs on those.
    const edges = [
      ...range(9).flatMap((at) => range(3).map((step) => [8 + at, (at + step) % 8])),
      ...complete(12).map((edge) => edge.map((end) => end + 17)),
      ...range(8).map((at) => [at, 17 + at]),
    ];
    expect(obstacleIn(graphOf(edges)).vertices).toEqual(range(8));
  });

  test.each([
    ['hubs-29', 14],
    ['hubs-30', 12],
    ['k15-17-plus-edge', 15],
    ['theta-362', 2],
  ])('refutes %s', (name, size) => {
    const instance = bare(wide(name), 3);
    const { status, reason, obstacle } = ask(instance, 'solve');
    expect([status, obstacle.length]).toEqual(['not-hamiltonian', size]);
    expect(reason).toContain(obstacle.join(', '));
    expect(countPieces(instance.n, instance.edges(), obstacle)).toBeGreaterThan(size);
  });

  test.each([
    ['find', {}, { status: 'not-hamiltonian' }],
    ['find', { prove: true }, { proof: { kind: 'obstacle' } }],
    ['find', { path: true, from: 0 }, { status: 'not-traceable' }],
    ['count', {}, { cycles: 0, solvedBy: 'obstacle' }],
  ])('that only an avoided edge hides ends %s %j', (task, options, expected) => {
    const sides = range(40).flatMap((low) => range(41).map((high) => [low, 40 + high]));
    const instance = instanceFromEdges([...sides, [40, 41]]);
    const result = ask(instance, task, { ...options, avoidEdge: [[41, 40]], maxSteps: 10_000_000 });
    expect(result).toMatchObject({
      ...expected,
      reason: expect.stringMatching(/^without the avoided edges, /),
    });
    expect(result).not.toHaveProperty('obstacle');
    expect(headlineOf(result)).not.toContain('not Hamiltonian');
  });
});

describe('small cuts', () => {
  function cutsOf(graph) {
    const finding = smallCuts(graph.n, endsOf(graph));
    for (;;) {
      const { done, value } = finding.next();
      if (done) return value;
    }
  }

  test('are all found in a graph without a cut of two edges', () => {
    let total = 0;
    for (const { n, edges: given } of gluedGraphs(150, 14)) {
      const edges = given
        .map((edge) => edge.toSorted((a, b) => a - b))
        .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
      const all = range(2 ** (n - 1))
        .slice(1)
        .map((set) =>
          range(edges.length).filter((edge) => ((set >> edges[edge][0]) ^ (set >> edges[edge][1])) & 1),
        )
        .filter((cut) => cut.length <= 3);
      if (all.some((cut) => cut.length < 3)) continue;
      const isStar = (cut) =>
        range(n).some((vertex) => edges.every((edge, at) => edge.includes(vertex) === cut.includes(at)));
      const found = cutsOf(graphOf(edges)).map((cut) => cut.edges.toSorted((a, b) => a - b).join());
      expect(new Set(found)).toEqual(new Set(all.filter((cut) => !isStar(cut)).map(String)));
      total += new Set(found).size;
    }
    expect(total).toBeGreaterThan(50);
  });

  test.each([
    ['brute force', 1500, 16, ({ n, edges, ...demands }) => cyclesOf(n, edges, demands).length > 0],
    [
      'a table',
      300,
      90,
      ({ edges, keep, avoid }) =>
        runToEnd(tableSearch(graphOf(edges), { goal: 'first', keep, avoid })).verdict === 'found',
    ],
  ])('decide as %s does, with kept and avoided edges', (_, cases, most, hasCycle) => {
    const seen = { found: 0, exhausted: 0 };
    for (const given of gluedGraphs(cases, most)) {
      const { n, edges, keep, avoid } = given;
      const claim = claimOf(graphOf(edges), keep, avoid);
      const isPossible = hasCycle(given);
      if (obstacleIn(claim.graph)) {
        expect(isPossible).toBe(false);
        continue;
      }
      const cuts = cutsOf(claim.graph);
      const searchOf = (piece, demands) => firstCyclePhase(piece, demands).search;
      const { verdict, cycle } = runToEnd(routineSearch(() => throughSides(claim, cuts, searchOf)));
      expect(verdict, JSON.stringify(given)).toBe(isPossible ? 'found' : 'exhausted');
      seen[verdict] += cuts.length > 1;
      if (!cycle) continue;
      expect([new Set(cycle).size, edges.filter((edge) => uses(cycle, edge)).length]).toEqual([n, n]);
      expect(keep.every((edge) => uses(cycle, edge)) && !avoid.some((edge) => uses(cycle, edge))).toBe(true);
    }
    expect(Math.min(seen.found, seen.exhausted)).toBeGreaterThan(40);
  });

  test.each([
    ['find', {}, 'not-hamiltonian'],
    ['long-cycle', {}, 'not-hamiltonian'],
    ['filter', { cycles: '0' }, 'passed'],
  ])('refute the Petersen graph of blocks for %s', (task, options, status) => {
    expect(ask(bare(wide('petersen-of-blocks-1190'), 2), task, options).status).toBe(status);
  });

  test('refute another such graph in stored tasks', () => {
    const blocks = range(10).map((seed) => generateInstance('random', 150, seed).edges());
    const edges = blocks.reduce((whole, block) => glued(whole, 0, block, 0), petersen(5, 2));
    expect(askInSlices(bare(instanceFromEdges(edges), 1), 'solve', {}, 1).status).toBe('not-hamiltonian');
  });
});
