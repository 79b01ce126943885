import { degree, Random } from '@blue-branch/graph';
import { describe, expect, test } from 'vitest';
import { emptyTally } from '../../packages/search/src/core/kernel.ts';
import { learnSearch } from '../../packages/search/src/kernels/learn/learn.ts';
import { usableEdges } from '../../packages/search/src/kernels/table/edges.ts';
import { thinParts } from '../../packages/search/src/kernels/table/parts.ts';
import { Workspace } from '../../packages/search/src/kernels/table/workspace.ts';
import { cyclesOf, smallGraphs } from '../support/any-degree.js';
import { expectAnswer, gadgetGraph, learn, TUNINGS } from '../support/learning.js';
import { graphOf, petersen, shuffledEdges } from '../support/table-graphs.js';
import { account, count, isC0, run } from '../support/table-kernel.js';

describe('the learner', () => {
  test('agrees with brute force on small graphs, with kept and avoided edges', () => {
    let seed = 0;
    for (const { n, edges, hasC0, keep, avoid } of smallGraphs(600)) {
      const graph = graphOf(edges, n);
      const cycles = cyclesOf(n, edges, { keep, avoid });
      const options = { keep, avoid, seed: ++seed, tuning: TUNINGS[(seed >> 1) % TUNINGS.length] };
      expectAnswer(graph, { goal: 'first', ...options }, cycles.length > 0);
      if (hasC0) expectAnswer(graph, { goal: 'second', ...options }, !cycles.every(isC0));
    }
  });

  test('agrees with tables as more and more edges are kept and avoided', () => {
    const random = new Random(2);
    const searched = { first: [0, 0], second: [0, 0] };
    let seed = 0;
    const ask = (graph, options, exists) => {
      const tuning = TUNINGS[random.below(TUNINGS.length)];
      const { propagations } = expectAnswer(graph, { ...options, seed: ++seed, tuning }, exists);
      if (propagations > 10) searched[options.goal][Number(exists)]++;
    };
    for (let cases = 0; cases < 110; cases++) {
      const { n, edges } = gadgetGraph(10 + random.below(8), random);
      const graph = graphOf(edges, n);
      const open = edges.filter((edge) => edge.every((vertex) => degree(graph, vertex) > 2));
      let allowed = { keep: [], avoid: [] };
      for (let demands = allowed, tries = 0; tries < 12; tries++) {
        const { cycle } = run(graph, { goal: 'first', ...demands });
        ask(graph, { goal: 'first', ...demands }, cycle !== undefined);
        if (cycle) {
          const along = (some) => some.map((edge) => edge.map((vertex) => cycle.indexOf(vertex)));
          const second = { goal: 'second', keep: along(demands.keep), avoid: along(demands.avoid) };
          ask(graphOf(along(edges), n), second, count(graph, demands) > 1n);
          allowed = demands;
        } else if (tries === 0) break;
        const kind = random.below(3) === 0 ? 'avoid' : 'keep';
        demands = { ...allowed, [kind]: [...allowed[kind], open[random.below(open.length)]] };
      }
    }
    // Each verdict has often come from the search itself, and not from the forcing or the tables.
    expect(Math.min(...searched.first, ...searched.second)).toBeGreaterThan(20);
  });

  test.each(TUNINGS)(
    'refutes GP(23, 2) and solves GP(24, 2), which take many conflicts, with %j',
    (tuning) => {
      const random = new Random(3);
      expectAnswer(graphOf(shuffledEdges(petersen(23, 2), random)), { goal: 'first', tuning }, false);
      expectAnswer(graphOf(shuffledEdges(petersen(24, 2), random)), { goal: 'first', tuning }, true);
    },
  );

  const hard = graphOf(shuffledEdges(petersen(35, 2), new Random(4)));
  const bare = { goal: 'first', tuning: { mostStates: 0 } };

  test('takes the same steps however they are cut into budgets, and others with another seed', () => {
    const whole = learn(hard, bare);
    expect(whole.verdict).toBe('exhausted');
    expect(learn(hard, bare, 7).tally).toEqual(whole.tally);
    expect(learn(hard, { ...bare, seed: 1 }).tally).not.toEqual(whole.tally);
  });

  test('stays within its memory, gives it back, and gives up rather than answer without it', () => {
    const plenty = account();
    expect(learn(hard, { ...bare, memory: plenty }).verdict).toBe('exhausted');
    const scarce = account(plenty.peak - 1);
    const { verdict, kernel } = learn(hard, { ...bare, memory: scarce });
    expect([verdict, kernel.gaveUp.cause]).toEqual(['gave-up', 'memory']);
    expect([plenty.held, scarce.held]).toEqual([0, 0]);
  });

  test('can be stored only before its first step', () => {
    const search = learnSearch(hard, bare);
    const [{ state }] = search.start(emptyTally()).suspend(1);
    const kernel = search.resume(state, emptyTally());
    expect(kernel.run(100)).toBe('paused');
    expect(kernel.suspend(1)).toBeUndefined();
    expect(() => search.resume({}, emptyTally())).toThrow('not a state');
  });
});

test('a gadget whose ports have edges on both sides is one part', () => {
  // Each gadget is a path of nine with two chords, and has two states. Its four ports lead to every other gadget.
  const [gadgets, ports] = [12, [0, 2, 6, 8]];
  const inner = [...Array.from({ length: 8 }, (_, at) => [at, at + 1]), [0, 5], [3, 8]];
  const edges = [];
  for (let gadget = 0; gadget < gadgets; gadget++) {
    for (const edge of inner) edges.push(edge.map((vertex) => 9 * gadget + vertex));
    for (let other = 0; other < gadget; other++)
      for (const port of ports) edges.push([9 * gadget + port, 9 * other + port]);
  }
  const work = Object.assign(new Workspace(account()), { limit: Infinity });
  const graph = graphOf(shuffledEdges(edges, new Random(5)));
  const usable = usableEdges(graph, { keep: [], avoid: [] }, work).next().value;
  const { partOf, statesOf } = thinParts(usable, { mostStates: 4, start: 0 }, work).next().value;
  const sizes = new Map();
  for (const part of partOf) sizes.set(part, (sizes.get(part) ?? 0) + 1);
  const large = [...sizes].filter(([, size]) => size > 1).map(([part, size]) => [size, statesOf[part]]);
  expect(large).toEqual(new Array(gadgets).fill([inner.length, 0b11]));
});
