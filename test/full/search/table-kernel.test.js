/** The table kernel on tables that are wide enough to take many batches, and on graphs that are long. */
import { Random } from '@blue-branch/graph';
import { describe, expect, it } from 'vitest';
import { emptyTally } from '../../../packages/search/src/core/kernel.ts';
import { tableSearch } from '../../../packages/search/src/kernels/table/table.ts';
import {
  complete,
  graphOf,
  grid,
  petersen,
  shuffledEdges,
  torus,
  triangulatedPolygon,
  wheel,
} from '../../support/table-graphs.js';
import { account, count, isC0, isCycleOf, run } from '../../support/table-kernel.js';

describe('tables with shuffled labels', () => {
  const random = new Random(2);
  it.each([
    ['the 12 × 12 grid', grid(12, 12), 1076226888605605706n],
    ['GP(100,5)', petersen(100, 5), 2289512959036n],
    ['GP(500,3)', petersen(500, 3), 11010151402737748396403967399381503066312831440767219876n],
  ])('count %s', (_, edges, cycles) => {
    expect(count(graphOf(shuffledEdges(edges, random)))).toBe(cycles);
  });

  it('find cycles in tables that take many batches', () => {
    const graph = graphOf(shuffledEdges(grid(12, 12), random));
    const { cycle } = run(graph, { goal: 'first' });
    expect(isCycleOf(graph, cycle)).toBe(true);
    const dense = graphOf(complete(11));
    const second = run(dense, { goal: 'second' }).cycle;
    expect(isCycleOf(dense, second) && !isC0(second)).toBe(true);
  });

  it.each([
    ['a generalized Petersen graph', petersen(2001, 2)],
    ['a cylinder', grid(6, 600, { wrapColumns: true })],
    ['a torus', torus(4, 1000)],
    ['a wheel', wheel(4000)],
    ['a triangulated polygon', triangulatedPolygon(4000, random)],
  ])('take few steps for each vertex of %s', (_, edges) => {
    for (let shuffle = 0; shuffle < 5; shuffle++) {
      const graph = graphOf(shuffledEdges(edges, random));
      const { cycle, tally } = run(graph, { goal: 'first' });
      expect(isCycleOf(graph, cycle)).toBe(true);
      expect(tally.states).toBeLessThan(600 * graph.n);
    }
  });
});

describe('the table kernel', () => {
  const graph = graphOf(shuffledEdges(grid(12, 12), new Random(3)));

  it('overshoots a budget by a granule at most, and stays resident', () => {
    const tally = emptyTally();
    const kernel = tableSearch(graph, { goal: 'count' }).start(tally);
    for (let before = 0; kernel.run(1) === 'paused'; before = tally.states) {
      expect(tally.states - before).toBeLessThan(100_000);
      expect([kernel.suspend(2), tally.totals]).toEqual([undefined, {}]);
    }
    expect(tally.totals.cycles).toBe(1076226888605605706n);
  });

  it('gives up at its bound on memory, names the width, and gives everything back', () => {
    const ample = account();
    expect(run(graph, { goal: 'count', memory: ample }).verdict).toBe('exhausted');
    const tight = account(ample.peak / 2);
    const { kernel, tally } = run(graph, { goal: 'count', memory: tight });
    expect(kernel.gaveUp).toEqual({ cause: 'memory', message: expect.stringMatching(/width 1[23]\b/) });
    expect([ample.held, tight.held, tally.totals]).toEqual([0, 0, {}]);
  });

  it('gives way to a quicker rival only', () => {
    const { effort } = run(graph, { goal: 'count' }).tally;
    expect(run(graph, { goal: 'count', rivalEffort: () => 3 * effort }).verdict).toBe('exhausted');
    const beaten = run(graph, { goal: 'count', rivalEffort: () => effort / 10 });
    expect(beaten.kernel.gaveUp.cause).toBe('cost');
    expect(beaten.tally.effort).toBeLessThan(effort / 2);
  });

  it('makes shards that are cheaper than the whole, and the same without memory', () => {
    const cube = graphOf(torus(6, 6));
    const whole = run(cube, { goal: 'count' }).tally;
    let cycles = 0n;
    for (let index = 0; index < 6; index++) {
      const options = { goal: 'count', shard: { index, of: 6 } };
      const { tally, kernel } = run(cube, options);
      cycles += tally.totals.cycles;
      expect(tally.states).toBeLessThan(0.7 * whole.states);
      const starved = run(cube, { ...options, memory: account(0) }).kernel;
      expect([starved.gaveUp.cause, starved.division]).toEqual(['memory', kernel.division]);
    }
    expect(cycles).toBe(whole.totals.cycles);
  });
});
