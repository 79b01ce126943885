/** Whole questions about graphs that are not cubic. */
import {
  generateInstance,
  hasOnlyOddDegrees,
  Instance,
  identity,
  instanceFromEdges,
  knownCycle,
} from '@blue-branch/graph';
import { Attempt, makeQuestion, resultFault, Slice, statusFault, trace } from '@blue-branch/search';
import { describe, expect, test } from 'vitest';
import { cyclesOf, smallGraphs, uses } from '../support/any-degree.js';
import { ask, askInSlices, bare } from '../support/asking.js';
import { cycleKey } from '../support/kernels.js';
import { complete, graphOf, grid } from '../support/table-graphs.js';

const CASES = [...smallGraphs(200)].map((own) => ({
  ...own,
  instance: new Instance(graphOf(own.edges, own.n), 0),
  cycles: cyclesOf(own.n, own.edges),
}));
const STILL = { elapsed: () => 0, interrupted: () => false };
const regular = (n, degree) => generateInstance('regular', n, 1, { degree });
const statusFor = (cycles) => ['not-hamiltonian', 'unique'][cycles.length] ?? 'found';

describe('solve', () => {
  test.each(['auto', 'branch', 'table', 'lollipop'])('%s agrees with brute force', (method) => {
    for (const { instance, cycles } of CASES) {
      if (method === 'lollipop' && !hasOnlyOddDegrees(instance.graph)) continue;
      const result = ask(instance, 'solve', { method });
      expect(result.status).toBe(statusFor(cycles));
      expect((result.cycle ? resultFault : statusFault)(instance, result)).toBeUndefined();
    }
  });

  test.each(['auto', 'branch', 'table'])('%s speaks only of the cycles with its kept edges', (method) => {
    const random = generateInstance('random', 14);
    const cubic = { instance: random, hasC0: true, cycles: cyclesOf(14, random.edges()) };
    for (const [at, { instance, hasC0, keep, cycles }] of [...CASES, ...Array(7).fill(cubic)].entries()) {
      const onC0 = Array.from({ length: 1 + (at % 7) }, (_, edge) => [edge, (edge + 1) % instance.n]);
      const keepEdge = hasC0 ? onC0.slice(0, instance.n) : keep;
      if (!hasC0 && (keep.length === 0 || knownCycle(instance))) continue;
      const result = ask(instance, 'solve', { method, keepEdge });
      const wanted = cycles.filter((cycle) => keepEdge.every((edge) => uses(cycle, edge)));
      expect([result.status, result.keptEdges]).toEqual([
        statusFor(wanted),
        result.cycle ? undefined : keepEdge,
      ]);
      expect(statusFault(instance, result)).toBeUndefined();
    }
  });

  test('gives the same verdicts through tasks', () => {
    for (const [seed, { instance, cycles }] of CASES.entries()) {
      expect(askInSlices(instance, 'solve', {}, seed).status).toBe(statusFor(cycles));
    }
  });

  test.each([
    ['a random graph of degree 4', regular(1000, 4)],
    ['a random graph of degree 7', regular(1000, 7)],
    ['a grid too wide for a table', instanceFromEdges(grid(40, 40))],
  ])('finds two cycles in %s', (_, given) => {
    const instance = bare(given, 1);
    expect(resultFault(instance, ask(instance, 'solve', { maxSteps: 100 * instance.n }))).toBeUndefined();
  });

  test('refutes a dense graph that has no simple reason', () => {
    // The 9 vertices from 8 on are independent, and the other 8 cannot keep them all apart.
    // Three cliques hang on vertex 15 and on a triangle, and a cycle could visit only two of them.
    const isEdge = ([low, high]) => high === 15 || high < 3 || low % 3 === high % 3;
    const instance = instanceFromEdges(complete(16).filter(isEdge));
    const result = ask(instance, 'solve', { maxSteps: 1e6 });
    expect([result.status, result.reason]).toEqual(['not-hamiltonian', undefined]);
  });

  test('a trace colours the edges of the second cycle blue and black', () => {
    for (const method of ['branch', 'lollipop']) {
      const steps = trace(
        { instance: regular(20, 5), question: makeQuestion('solve', { method }), index: 0 },
        STILL,
      );
      const colours = new Map(
        [...identity(20)].map((at) => [String([at, (at + 1) % 20].sort((a, b) => a - b)), 'black']),
      );
      let step = steps.next();
      for (; !step.done; step = steps.next()) {
        for (const { edge, to } of step.value.changes) colours.set(String(edge), to);
      }
      const inside = [...colours].filter(([, colour]) => ['blue', 'black'].includes(colour));
      expect(inside.map(([edge]) => uses(step.value.cycle, edge.split(',').map(Number)))).toEqual(
        Array(20).fill(true),
      );
    }
  });
});

describe('count', () => {
  test.each(['auto', 'branch'])('%s agrees with brute force, in all and on each edge', (method) => {
    for (const { instance, n, edges, keep, avoid } of CASES) {
      const cycles = cyclesOf(n, edges, { keep, avoid });
      const asked = { method, keepEdge: keep, avoidEdge: avoid };
      expect(ask(instance, 'count', asked).cycles).toBe(cycles.length);
      const through = instance
        .edges()
        .map((edge) => [...edge, cycles.filter((cycle) => uses(cycle, edge)).length]);
      expect(ask(instance, 'count', { ...asked, perEdge: true }).edges).toEqual(through);
    }
  });

  test('lists every cycle once', () => {
    for (const { instance, cycles } of CASES.slice(0, 50)) {
      const attempt = new Attempt({ instance, question: makeQuestion('count', { list: true }), index: 0 });
      const slice = new Slice(attempt, { clock: STILL, ms: Infinity });
      slice.proceed(1);
      expect(slice.listed.map((cycle) => cycleKey([...cycle])).sort()).toEqual(cycles.map(cycleKey).sort());
    }
  });

  test.each([
    ['branch', regular(20, 4)],
    ['subsets', regular(14, 7)],
  ])('by %s has the same total in shards and through tasks', (solvedBy, instance) => {
    const { cycles } = ask(instance, 'count', { method: 'table' });
    expect(askInSlices(instance, 'count', {}, 1)).toMatchObject({ cycles, solvedBy });
    const shards = [0, 1, 2].map((index) => ask(instance, 'count', { shard: `${index}/3` }));
    expect(shards.reduce((sum, { partial }) => sum + partial.cycles, 0)).toBe(cycles);
  });

  test('goes on by branch if subsets get no memory', () => {
    const problem = {
      instance: instanceFromEdges(complete(9)),
      question: makeQuestion('count', {}),
      index: 0,
    };
    const attempt = new Attempt(problem, [], { take: () => false, give() {} });
    const result = new Slice(attempt, { clock: STILL, ms: Infinity }).proceed(1);
    expect(result).toMatchObject({ cycles: 20_160, solvedBy: 'branch' });
  });
});

test.each(['solve', 'count'])("%s gives a reason in the input's labels", (task) => {
  const bowTie = instanceFromEdges(['ab', 'bx', 'xa', 'cd', 'dx', 'xc'].map((edge) => [...edge]));
  expect(ask(bowTie, task).reason).toBe('vertex x is a cut vertex');
});

test('long-cycle finds its own C0, by its seed and within its steps', () => {
  const instance = bare(regular(200, 6), 1);
  const [one, other] = [1, 2].map((seed) => ask(instance, 'long-cycle', { seed }));
  expect([one, other].map((result) => resultFault(instance, result))).toEqual([undefined, undefined]);
  expect(one.firstCycle).not.toEqual(other.firstCycle);
  expect(ask(instance, 'long-cycle', { maxSteps: 5 }).status).toBe('timeout');
});

test.each([
  [{ status: 'not-hamiltonian' }, 'the input gives a Hamiltonian cycle'],
  [{ status: 'unique' }, 'the vertices in label order are a second cycle'],
  [
    { status: 'unique', keptEdges: [[0, 2]], firstCycle: [0, 1, 2, 3, 4] },
    'its firstCycle is a second cycle',
  ],
])('verify refuses %j', (result, fault) => {
  expect(statusFault(instanceFromEdges(complete(5), [0, 2, 4, 1, 3]), result)).toContain(fault);
});
