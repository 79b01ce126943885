import { generateInstance, InputError, identity, Random } from '@blue-branch/graph';
import { Attempt, makeQuestion, Slice } from '@blue-branch/search';
import { describe, expect, test } from 'vitest';
import { emptyTally, stepsOf } from '../../packages/search/src/core/kernel.ts';
import { paperSearch, treeSizer } from '../../packages/search/src/kernels/paper/paper.ts';
import {
  addChord,
  moveVertex,
  renumber,
  reverseArc,
  swapEnds,
} from '../../packages/search/src/questions/hunt/moves.ts';
import { MOST_STEPS, objectiveOf } from '../../packages/search/src/questions/hunt/objectives.ts';
import { familyChords, runToEnd } from '../support/kernels.js';
import { table } from '../support/vectors.js';

const attemptAt = (n, options, index = 0) =>
  new Attempt({ instance: generateInstance('random', n), question: makeQuestion('hunt', options), index });

function resultOf(attempt) {
  const clock = { elapsed: () => 0, interrupted: () => false };
  return new Slice(attempt, { clock, ms: Infinity }).proceed(1);
}

/** Runs the plan with every phase cut into small budgets, and stored as JSON after each. */
function answerInPieces(attempt, random) {
  const tally = emptyTally();
  let pauses = 0;
  while (!attempt.answer) {
    const { search } = attempt.phase;
    let kernel = search.start(tally);
    let verdict = kernel.run(0);
    for (; verdict === 'paused'; verdict = kernel.run(1 + random.below(4000))) {
      const [{ state }, ...others] = kernel.suspend(1);
      expect(others).toEqual([]);
      kernel = search.resume(JSON.parse(JSON.stringify(state)), tally);
      pauses++;
    }
    const cycle = verdict === 'found' ? kernel.cycle() : undefined;
    attempt.advance({ kind: verdict, cycle, data: kernel.data, extremes: kernel.extremes });
  }
  return { fields: attempt.answer.fields, steps: stepsOf(tally), pauses };
}

test.each([
  [20, { objective: 'lollipop', evaluations: 6000 }],
  [16, { objective: 'tree', evaluations: 2000 }],
  [16, { objective: 'solve', method: 'branch', evaluations: 1000 }],
  [24, { objective: 'lollipop', strands: 3, evaluations: 150 }],
  [32, { objective: 'solve', method: 'paper', strands: 4, evaluations: 400 }],
])('a climb at n = %i with %j ends the same wherever it is paused', (n, options) => {
  const whole = resultOf(attemptAt(n, options, 3));
  const { fields, steps, pauses } = answerInPieces(attemptAt(n, options, 3), new Random(n));
  expect(pauses).toBeGreaterThan(5);
  expect(whole).toMatchObject({ status: 'found', seed: 3, ...fields });
  expect(steps).toBe(whole.nodes + whole.rotations);
});

test('the longest walks are those that brute force finds', () => {
  for (const { n, most_rotations } of table('totals.tsv')) {
    expect(resultOf(attemptAt(n, { objective: 'lollipop', evaluations: 10_000 })).steps).toBe(most_rotations);
  }
});

test.each([1, 2, 7])('%i evaluations still give an instance of the asked size', (evaluations) => {
  const { n, graph } = resultOf(attemptAt(40, { objective: 'tree', evaluations }));
  expect([n, JSON.parse(graph).length]).toEqual([40, 40]);
});

test.each([3, 4])('a climb over %i strands has a valid word from the start, at any size', (strands) => {
  for (let size = 24; size <= 44; size += 2) {
    const { measured } = resultOf(attemptAt(size, { objective: 'lollipop', strands, evaluations: 1 }));
    expect(measured).toHaveLength(3);
  }
});

test('a damaged state is refused', () => {
  const { search } = attemptAt(20, { objective: 'lollipop', evaluations: 5000 }).phase;
  const kernel = search.start(emptyTally());
  kernel.run(100_000);
  const [{ state }] = kernel.suspend(1);
  const { climber } = state;
  const loops = { mate: Buffer.from(identity(20).slice().buffer).toString('base64'), steps: 1 };
  for (const damage of [
    { done: 5000 },
    { done: 0 },
    { random: 'AAAAAA==' },
    { climber: { ...climber, parents: [] } },
    { climber: { ...climber, parents: [climber.current] } },
    { climber: { ...climber, current: loops } },
  ]) {
    expect(() => search.resume({ ...state, ...damage }, emptyTally()).run(1)).toThrow(InputError);
  }
});

describe('a gauge', () => {
  test("counts the branchings of the paper's tree for whatever chords it is given, up to a limit", () => {
    const mate = familyChords('random', 30);
    const sizeOfTree = treeSizer(mate);
    for (let seed = 1; seed <= 100; seed++) {
      mate.set(familyChords('random', 30, seed));
      const { nodes } = runToEnd(paperSearch(mate, { goal: 'tree' }));
      expect([sizeOfTree(5), sizeOfTree(1e9)]).toEqual([Math.min(5, nodes), nodes]);
    }
  });

  test.each([
    ['lollipop', undefined, 'long-walk', 96],
    ['tree', undefined, 'random', 200],
    ['solve', 'lollipop', 'long-walk', 96],
  ])('for %s stops at its limit', (name, method, family, n) => {
    const tally = emptyTally();
    expect(objectiveOf(name, method).gauge(familyChords(family, n), tally)()).toBe(MOST_STEPS);
    expect(stepsOf(tally)).toBeLessThanOrEqual(MOST_STEPS);
  });
});

test.each(Object.entries({ swapEnds, reverseArc, moveVertex, renumber, addChord }))(
  '%s gives a matching',
  (name, move) => {
    const random = new Random(0);
    const from = familyChords('random', 12);
    const seen = new Set();
    for (let trial = 0; trial < 300; trial++) {
      const to = new Int32Array(name === 'addChord' ? 14 : 12).fill(-1);
      move(from, to, random);
      expect(to.every((end, vertex) => end !== vertex && to[end] === vertex)).toBe(true);
      seen.add(to.join());
    }
    expect(seen.size).toBeGreaterThan(20);
  },
);
