/** Whole questions, from an instance to a result, without threads. */
import { EXHAUSTED, firstSlice, searchHandler, startClock } from '@blue-branch/engine';
import { generateInstance, Instance, instanceFromEdges } from '@blue-branch/graph';
import { Attempt, kindOf, makeQuestion, Slice } from '@blue-branch/search';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ask, askInSlices, bare } from '../../support/asking.js';
import { chords, everyChordArray, everyCycle, isSecondCycle } from '../../support/brute-force.js';
import { table } from '../../support/vectors.js';

const METHODS = kindOf('solve').methods;

const repeatable = ({ tasks, ms, ...rest }) => rest;
const uses = (cycle, from, to) =>
  [1, cycle.length - 1].includes(Math.abs(cycle.indexOf(from) - cycle.indexOf(to)));
const seeds = fc.nat(1_000_000);
const property = (numRuns, ...args) => fc.assert(fc.property(...args), { seed: 2026, numRuns });

describe.each(table('totals.tsv'))('every instance with $n vertices', (row) => {
  const mates = [...everyChordArray(row.n)];

  // The tables of the largest size take seconds, and are in test:full.
  test.each(METHODS.filter((method) => method !== 'table' || row.n < 14))(
    '%s finds a second cycle',
    (method) => {
      const answers = mates.map((mate) => ask(Instance.ofChords(mate), 'solve', { method }));
      expect(answers.filter(({ cycle }, at) => isSecondCycle(mates[at], cycle))).toHaveLength(row.instances);
      const fallbacks = method === 'paper' ? ({ 10: 1, 12: 12, 14: 132 }[row.n] ?? 0) : 0;
      expect(answers.filter(({ fallback }) => fallback)).toHaveLength(fallbacks);
    },
  );

  test('count and tree give the known totals', () => {
    const sum = (results, field) => results.reduce((total, result) => total + result[field], 0);
    const [counts, trees] = ['count', 'tree'].map((task) =>
      mates.map((mate) => ask(Instance.ofChords(mate), task)),
    );
    expect(sum(counts, 'cycles')).toBe(row.hamiltonian_cycles);
    expect(sum(trees, 'alternatingCycles')).toBe(row.alternating_through_0);
    expect(trees.filter(({ hamiltonianLeaves }) => hamiltonianLeaves === 0)).toHaveLength(
      row.none_connected_through_0,
    );
  });
});

test.each(METHODS)('%s keeps each edge of C0 in every instance with 10 vertices', (method) => {
  const failures = [...everyChordArray(10)].flatMap((mate) =>
    [...mate.keys()].filter((from) => {
      const keepEdge = [(from + 1) % 10, from];
      const { cycle } = ask(Instance.ofChords(mate), 'solve', { method, keepEdge });
      return !isSecondCycle(mate, cycle) || !uses(cycle, ...keepEdge);
    }),
  );
  expect(failures).toEqual([]);
});

test('count with kept and avoided edges agrees with brute force', () => {
  const mate = chords('[5,-5]^7');
  const expected = everyCycle(mate).filter(
    (cycle) => uses(cycle, 0, 5) && uses(cycle, 3, 4) && !uses(cycle, 8, 9),
  );
  const { cycles } = ask(Instance.ofChords(mate), 'count', { keepEdge: ['0,5', '3,4'], avoidEdge: '8,9' });
  expect(cycles).toBe(expected.length);
  expect(cycles).toBeGreaterThan(0);
});

test.each([
  ['solve', { method: 'lollipop' }],
  ['solve', { method: 'paper' }],
  ['tree', {}],
])('%s %j from all starts reports the least and the most of the single starts', (task, options) => {
  const instance = generateInstance('random', 30, 4, { triangleFree: true, xFree: true });
  const stepsFrom = ({ vertex, direction }) => {
    const { nodes, rotations, fallback } = ask(instance, task, { ...options, start: vertex, direction });
    expect(fallback ?? false).toBe(false);
    return nodes + rotations;
  };
  const all = instance
    .cycle()
    .flatMap((vertex) => ['forward', 'backward'].map((direction) => stepsFrom({ vertex, direction })));
  const { starts } = ask(instance, task, { ...options, start: 'all' });
  expect([starts.least, starts.most]).toEqual([Math.min(...all), Math.max(...all)]);
  expect([starts.least, starts.most]).toEqual([stepsFrom(starts.leastStart), stepsFrom(starts.mostStart)]);
});

describe('however the work is sliced', () => {
  test('tree and count give the same totals', () => {
    property(15, seeds, (seed) => {
      const instance = generateInstance('random', 56, seed);
      expect(repeatable(askInSlices(instance, 'tree', {}, seed))).toEqual(repeatable(ask(instance, 'tree')));
      expect(askInSlices(instance, 'count', {}, seed).cycles).toBe(ask(instance, 'count').cycles);
    });
  });

  test('tree picks the same C0 in a bare graph', () => {
    property(10, seeds, (seed) => {
      const instance = bare(generateInstance('petersen', 54), seed);
      expect(repeatable(askInSlices(instance, 'tree', {}, seed))).toEqual(repeatable(ask(instance, 'tree')));
    });
  });

  const hard = [
    ['paper', generateInstance('petersen', 54)],
    ['branch', generateInstance('petersen', 66)],
    ['lollipop', generateInstance('chain', 44)],
    ['auto', generateInstance('petersen', 198)],
    ['auto', generateInstance('nested-deep', 194)],
    ['auto', bare(generateInstance('petersen', 90), 1)],
  ];

  test.each(hard)('sequential %s gives the same answer and steps', (method, instance) => {
    const options = { method, sequential: true };
    const whole = repeatable(ask(instance, 'solve', options));
    expect(whole.status).toBe('found');
    property(5, seeds, (seed) => {
      expect(repeatable(askInSlices(instance, 'solve', options, seed))).toEqual(whole);
    });
  });

  test.each(hard)('%s finds a cycle when it is split', (method, instance) => {
    property(
      5,
      seeds,
      (seed) => askInSlices(instance, 'solve', { method }, seed).cycle.length === instance.n,
    );
  });

  test('maxSteps stops at exactly that step, and one that suffices does not', () => {
    const instance = generateInstance('random', 56, 1);
    const { nodes } = ask(instance, 'tree');
    const cut = repeatable(ask(instance, 'tree', { maxSteps: nodes - 1 }));
    expect(cut).toMatchObject({
      status: 'timeout',
      nodes: nodes - 1,
      partial: { leaves: expect.any(Number) },
    });
    expect(cut).not.toHaveProperty('leaves');
    property(5, seeds, (seed) => {
      expect(repeatable(askInSlices(instance, 'tree', { maxSteps: nodes - 1 }, seed))).toEqual(cut);
      expect(askInSlices(instance, 'tree', { maxSteps: nodes }, seed).status).toBe('counted');
    });
  });

  test('a graph with no cycle is called so only after the whole search', () => {
    const k = 23;
    const edges = Array.from({ length: k }, (_, at) => [
      [at, (at + 1) % k],
      [at, k + at],
      [k + at, k + ((at + 2) % k)],
    ]);
    const petersen = instanceFromEdges(edges.flat());
    property(5, seeds, (seed) => askInSlices(petersen, 'solve', {}, seed).status === 'not-hamiltonian');
    expect(ask(petersen, 'solve', { maxSteps: 20 }).status).toBe('timeout');
  });
});

test.each([1, 7, 200])('%i shards add up to the whole', (of) => {
  const instance = generateInstance('random', of === 200 ? 30 : 60, 3);
  for (const [task, fields] of [
    ['count', ['cycles']],
    ['tree', ['leaves', 'hamiltonianLeaves', 'alternatingCycles', 'nodes']],
  ]) {
    const whole = ask(instance, task);
    const shards = Array.from({ length: of }, (_, index) =>
      askInSlices(instance, task, { shard: `${index}/${of}` }, index),
    );
    expect(new Set(shards.map(({ status, shard }) => `${status} ${shard.input}`)).size).toBe(1);
    for (const field of fields) {
      expect(shards.reduce((sum, shard) => sum + (shard.partial[field] ?? shard[field]), 0)).toBe(
        whole[field],
      );
    }
  }
});

test('a cycle that a kernel gets wrong never becomes an outcome', () => {
  const problem = {
    instance: generateInstance('petersen', 18),
    question: makeQuestion('solve', { method: 'branch' }),
    index: 0,
  };
  const wrong = Int32Array.from({ length: 18 }, (_, at) => (7 * at) % 18);
  expect(() => new Attempt(problem, [{ kind: 'found', cycle: wrong }])).toThrow(/the verifier refused/);
  const again = new Attempt(problem, [{ kind: 'found', cycle: problem.instance.c0 }]);
  expect(() => new Slice(again, { clock: startClock(), ms: 1 }).proceed(1)).toThrow(/it is C0 again/);
});

test.each([
  [200, 12_000, 100],
  [1, 10_020, 1],
])(
  'a first slice of %i ms, which nothing can interrupt, ends soon after a long set-up',
  (ms, latest, tick) => {
    let now = 10_000;
    const clock = { elapsed: () => (now += tick), interrupted: () => false };
    const problem = {
      instance: generateInstance('random', 300, 0),
      question: makeQuestion('count', { method: 'branch' }),
      index: 0,
    };
    expect(
      firstSlice(problem, { ms, pace: { sliceMs: ms, width: 1 }, skipsShortcut: true }, clock),
    ).toHaveProperty('run');
    expect(now).toBeLessThan(latest);
  },
);

test.each([
  [2n ** 53n - 1n, 2 ** 53 - 1],
  [2n ** 53n, '9007199254740992'],
  [10n ** 30n + 1n, '1000000000000000000000000000001'],
])('a total of %s is reported exactly', (sum, reported) => {
  const problem = {
    instance: generateInstance('random', 100),
    question: makeQuestion('count', { method: 'branch' }),
    index: 0,
  };
  const [clock, pace] = [startClock(() => true), { sliceMs: 1, width: 1 }];
  const { input, phaseData } = firstSlice(problem, { ms: 1, pace, skipsShortcut: true }, clock).run;
  const { next } = searchHandler(
    input,
    phaseData,
  )({
    ...pace,
    clock,
    payload: EXHAUSTED,
    host: { threads: 1, residents: 0 },
    counters: { cycles: String(sum) },
  });
  expect(JSON.parse(next.result)).toMatchObject({ status: 'counted', cycles: reported });
});
