import { forEachEdge, graphOfChords, hasEdge, InputError, Random } from '@blue-branch/graph';
import { describe, expect, it } from 'vitest';
import { emptyTally } from '../../packages/search/src/core/kernel.ts';
import { UNBOUNDED_MEMORY } from '../../packages/search/src/core/memory.ts';
import { tableSearch } from '../../packages/search/src/kernels/table/table.ts';
import { Ways } from '../../packages/search/src/kernels/table/ways.ts';
import { Workspace } from '../../packages/search/src/kernels/table/workspace.ts';
import { cycleKey, familyChords, listAll } from '../support/kernels.js';
import {
  complete,
  graphOf,
  grid,
  hypercube,
  petersen,
  ring,
  shuffledEdges,
  torus,
  triangulatedPolygon,
  wheel,
} from '../support/table-graphs.js';
import { count, isC0, isCycleOf, run } from '../support/table-kernel.js';

const uses = (cycle, [from, to]) =>
  [1, cycle.length - 1].includes(Math.abs(cycle.indexOf(from) - cycle.indexOf(to)));

function bruteForce(graph, { keep = [], avoid = [] } = {}) {
  const cycles = [];
  const extend = (path) => {
    const end = path.at(-1);
    if (path.length === graph.n && path[1] < end && hasEdge(graph, end, 0)) cycles.push(path);
    for (let next = 1; next < graph.n; next++) {
      if (hasEdge(graph, end, next) && !path.includes(next)) extend([...path, next]);
    }
  };
  extend([0]);
  return cycles.filter(
    (cycle) => keep.every((edge) => uses(cycle, edge)) && !avoid.some((edge) => uses(cycle, edge)),
  );
}

/** Seeded graphs of every density with a few kept and avoided edges. Every other one has the cycle 0..n-1. */
function* smallCases(cases) {
  const random = new Random(1);
  for (let index = 0; index < cases; index++) {
    const n = 3 + random.below(8);
    const hasC0 = index % 2 === 0;
    const density = random.below(n > 7 ? 55 : 100) + (hasC0 ? 0 : 15);
    const edges = complete(n).filter(
      ([low, high]) => (hasC0 && [1, n - 1].includes(high - low)) || random.below(100) < density,
    );
    const some = () => edges.filter(() => random.below(2 * edges.length) === 0);
    yield { graph: graphOf(edges, n), hasC0, keep: some(), avoid: some() };
  }
}

describe('tables against brute force', () => {
  it('answer every goal on graphs of any degree, with kept and avoided edges', () => {
    for (const { graph, hasC0, ...edges } of smallCases(150)) {
      const cycles = bruteForce(graph, edges);
      const keys = cycles.map(cycleKey).sort();
      expect(
        listAll(tableSearch(graph, { goal: 'list', ...edges }))
          .map(cycleKey)
          .sort(),
      ).toEqual(keys);

      const { totals } = run(graph, { goal: 'per-edge', ...edges }).tally;
      expect(totals.cycles).toBe(BigInt(cycles.length));
      let index = 0;
      forEachEdge(graph, (...edge) => {
        expect(Number(totals[`edge:${index++}`] ?? 0)).toBe(
          cycles.filter((cycle) => uses(cycle, edge)).length,
        );
      });

      for (const goal of hasC0 ? ['first', 'second'] : ['first']) {
        const wanted = cycles.filter((cycle) => goal === 'first' || !isC0(cycle)).map(cycleKey);
        const { verdict, cycle } = run(graph, { goal, ...edges });
        expect(verdict).toBe(wanted.length > 0 ? 'found' : 'exhausted');
        if (cycle) expect(wanted).toContain(cycleKey(cycle));
      }
    }
  });

  it('divide the cycles into shards that their edges describe', () => {
    let of = 1;
    for (const { graph, keep, avoid } of smallCases(18)) {
      of = (of % 9) + 1;
      const listed = [];
      for (let index = 0; index < of; index++) {
        const options = { keep, avoid, shard: { index, of } };
        const share = listAll(tableSearch(graph, { goal: 'list', ...options })).map(cycleKey);
        // A graph that forcing refutes is never divided.
        const { division = { keep: [], avoid: [] } } = run(graph, { goal: 'count', ...options }).kernel;
        const described = bruteForce(graph, {
          keep: [...keep, ...division.keep],
          avoid: [...avoid, ...division.avoid],
        });
        expect(share.sort()).toEqual(described.map(cycleKey).sort());
        listed.push(...share);
      }
      expect(listed.sort()).toEqual(bruteForce(graph, { keep, avoid }).map(cycleKey).sort());
    }
  });
});

describe('tables on known graphs, with shuffled labels', () => {
  const random = new Random(2);
  it.each([
    ['GP(1001,2)', petersen(1001, 2), 0n],
    ['GP(999,2)', petersen(999, 2), 3n],
    ['the 3 × 400 grid', grid(3, 400), 2n ** 199n],
    ['the 4-cube', hypercube(4), 1344n],
    ['K9', complete(9), 20160n],
    ['a wheel', wheel(1000), 1000n],
    ['a triangulated polygon', triangulatedPolygon(1000, random), 1n],
    ['two rings', [...ring(5), ...ring(5).map((edge) => edge.map((end) => end + 5))], 0n],
  ])('count %s', (_, edges, cycles) => {
    expect(count(graphOf(shuffledEdges(edges, random)))).toBe(cycles);
  });

  it('share the cycles of a large torus evenly among its parallel edges', () => {
    const graph = graphOf(torus(3, 120));
    const { cycles, ...edges } = run(graph, { goal: 'per-edge' }).tally.totals;
    expect(cycles).toBeGreaterThan(2n ** 110n);
    expect(new Set(Object.values(edges)).size).toBe(2);
    expect(Object.values(edges).reduce((sum, through) => sum + through)).toBe(360n * cycles);
  });

  it.each([0, 1, 2])('find no cycle on %i vertices', (n) => {
    expect(count(graphOf(complete(n), n))).toBe(0n);
  });
});

describe('a graph that is too wide', () => {
  const n = 2000;
  const wide = [];
  forEachEdge(graphOfChords(familyChords('random', n)), (...edge) => wide.push(edge));

  /** Replaces the edge from n - 1 to 0 by a piece on the vertices from n on, which is entered and left at these. */
  const withPiece = (piece, entry, exit) =>
    graphOf([
      ...wide.filter(([low, high]) => high - low !== n - 1),
      ...piece.map((edge) => edge.map((end) => n + end)),
      [n - 1, n + entry],
      [n + exit, 0],
    ]);

  it.each(['count', 'first', 'list'])('is given up for the goal %s', (goal) => {
    for (const graph of [graphOf(wide), graphOf(complete(40))]) {
      const { verdict, kernel, tally } = run(graph, { goal });
      expect([verdict, kernel.gaveUp.cause, tally.totals]).toEqual(['gave-up', 'cost', {}]);
    }
  });

  it('is refuted by a thin piece', () => {
    expect(run(withPiece(petersen(5, 2).slice(1), 0, 1), { goal: 'first' }).verdict).toBe('exhausted');
  });

  it('has its second cycle in a thin piece', () => {
    const graph = withPiece(complete(4), 0, 3);
    const { cycle } = run(graph, { goal: 'second' });
    expect(isCycleOf(graph, cycle) && !isC0(cycle)).toBe(true);
  });
});

describe('the table kernel', () => {
  it.each(['count', 'per-edge', 'first'])('does the same for the goal %s in any budgets', (goal) => {
    const small = graphOf(torus(4, 20));
    const [whole, cut] = [Infinity, 7].map((budget) => run(small, { goal }, budget));
    expect([cut.tally, cut.cycle]).toEqual([whole.tally, whole.cycle]);
  });

  it('splits a listing into ranges, which resume with or without the tables', () => {
    const small = graphOf(grid(6, 6));
    const search = tableSearch(small, { goal: 'list' });
    const tally = emptyTally();
    const states = search.start(tally).suspend(4);
    const listed = [];
    for (let task = 0; states.length > 0; task++) {
      const home = task % 5 === 4 ? tableSearch(small, { goal: 'list' }) : search;
      const kernel = home.resume(JSON.parse(JSON.stringify(states.pop().state)), tally);
      let found = 0;
      for (; found < 40 && kernel.run(Infinity) === 'found'; found++)
        listed.push(cycleKey([...kernel.cycle()]));
      if (found === 40) states.push(...kernel.suspend(3));
    }
    expect([listed.length, new Set(listed).size, tally.totals.cycles]).toEqual([1072, 1072, 1072n]);
    expect(() => search.resume({ from: 5, to: 4 }, tally)).toThrow(InputError);
    expect(() => search.resume({ from: 0, to: 1073 }, tally).run(1)).toThrow(InputError);
  });
});

it('ways multiply and add exactly, however many limbs they need', () => {
  const work = new Workspace(UNBOUNDED_MEMORY);
  const [left, right, target] = [
    Int32Array.of(0, 0, 1, 1),
    Int32Array.of(0, 1, 1, 0),
    Int32Array.of(0, 1, 0, 0),
  ];
  let ways = Ways.ones(work, 2);
  let [x, y] = [1n, 1n];
  for (let round = 0; round < 11; round++) {
    const squares = new Ways(work, false, 2);
    squares.extend(2, 2);
    Array.from(squares.addProducts(target, ways, left, ways, right, 4));
    [ways, x, y] = [squares, x * x + y * y + y * x, x * y];
    expect([ways.valueAt(0), ways.valueAt(1)]).toEqual([x, y]);
  }
  expect(ways.limbs.length).toBeGreaterThan(20);
});
