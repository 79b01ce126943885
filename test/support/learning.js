/** Ways to drive the learner, and graphs that have thin parts and gadgets for it to find. */
import { expect } from 'vitest';
import { emptyTally } from '../../packages/search/src/core/kernel.ts';
import { learnSearch } from '../../packages/search/src/kernels/learn/learn.ts';
import { uses } from './any-degree.js';
import { ring } from './table-graphs.js';
import { isC0, isCycleOf } from './table-kernel.js';

/** Settings under which the rare steps are common: restarts, forgetting, and parts of every size. */
export const TUNINGS = [
  {},
  ...[0, 2, 3, 6, 15].map((mostStates) => ({
    mostStates,
    restartWait: 1,
    firstWait: 1,
    longestKeptCut: 0,
  })),
];

export function learn(graph, options, budget = Infinity) {
  const tally = emptyTally();
  const kernel = learnSearch(graph, options).start(tally);
  let verdict = kernel.run(budget);
  while (verdict === 'paused') verdict = kernel.run(budget);
  return { verdict, tally, kernel, cycle: verdict === 'found' ? [...kernel.cycle()] : undefined };
}

/** Checks the verdict, and that a cycle is one of those asked for. */
export function expectAnswer(graph, options, exists) {
  const { goal, keep = [], avoid = [] } = options;
  const { verdict, cycle, tally } = learn(graph, options);
  const isRight = cycle
    ? exists &&
      isCycleOf(graph, cycle) &&
      keep.every((edge) => uses(cycle, edge)) &&
      !avoid.some((edge) => uses(cycle, edge)) &&
      !(goal === 'second' && isC0(cycle))
    : verdict === 'exhausted' && !exists;
  if (!isRight) expect.fail(`${verdict} for ${JSON.stringify({ ...options, rows: [...graph.neighbours] })}`);
  return tally;
}

/**
 * A seeded graph that is wide for its size, with thin parts. It starts from random edges among `size` nodes, several
 * at each. Then a node becomes a vertex, a triangle, or a path of nine with two chords, and shares out its edges.
 */
export function gadgetGraph(size, random) {
  const path = Array.from({ length: 8 }, (_, at) => [at, at + 1]);
  const shapes = [
    { n: 1, inner: [], ports: [0, 0, 0, 0, 0] },
    { n: 1, inner: [], ports: [0, 0, 0, 0] },
    { n: 3, inner: ring(3), ports: [0, 0, 1, 2] },
    { n: 3, inner: path.slice(0, 2), ports: [0, 0, 0, 2, 2, 2] },
    { n: 9, inner: [...path, [0, 5], [3, 8]], ports: [0, 0, 0, 2, 2, 6, 6, 6, 8, 8] },
  ];
  const edges = new Map();
  const add = (from, to) => from !== to && edges.set(`${[from, to].sort()}`, [from, to]);
  const ends = [];
  let n = 0;
  for (let node = 0; node < size; node++) {
    const shape = shapes[random.below(shapes.length)];
    for (const [from, to] of shape.inner) add(n + from, n + to);
    ends.push(...shape.ports.map((port) => n + port));
    n += shape.n;
  }
  const shuffled = random.shuffle(Int32Array.from(ends));
  for (let at = 1; at < shuffled.length; at += 2) add(shuffled[at - 1], shuffled[at]);
  return { n, edges: [...edges.values()] };
}
