/** The shortcuts and the plan of `filter`, against brute force and against each other. */
import { chordsInCycle, formatInstance, generateInstance, Random } from '@blue-branch/graph';
import { makeQuestion, shortcutFor } from '@blue-branch/search';
import { describe, expect, test } from 'vitest';
import { chords } from '../support/brute-force.js';
import {
  byPlan,
  cursorAt,
  cyclesOf,
  graph6,
  petersen,
  propertiesOf,
  randomGraphs,
} from '../support/small-graphs.js';

function shuffledCubic(n, seed) {
  const label = new Random(seed).shuffle(Int32Array.from({ length: n }, (_, vertex) => vertex));
  const edges = generateInstance('random', n, seed).edges();
  return { n, edges: edges.map((edge) => edge.map((end) => label[end])) };
}

const twoK4 = {
  n: 8,
  edges: [0, 4].flatMap((k) => ['01', '02', '03', '12', '13', '23'].map(([u, v]) => [k + +u, k + +v])),
};
const GRAPHS = [
  ...randomGraphs(150, 1),
  ...Array.from({ length: 30 }, (_, seed) => shuffledCubic(6 + 2 * (seed % 6), seed)),
  ...[5, 6, 7, 8].map((m) => petersen(m, 2)),
  petersen(8, 3),
  twoK4,
].map((graph) => ({ line: graph6(graph), cycles: cyclesOf(graph).length, has: propertiesOf(graph) }));

/** The shortcuts leave graphs with fewer than three vertices to the plans, and no others of these. */
const tiny = (question, line) => (line < 'B' ? byPlan(question, line) : undefined);

describe('filter', () => {
  function expectVerdicts(options, passes) {
    const question = makeQuestion('filter', options);
    const shortcut = shortcutFor(question, true);
    const expected = GRAPHS.map((graph) => `${graph.line} ${passes(graph) ? 'passed' : 'rejected'}`);
    expect(
      GRAPHS.map(({ line }) => `${line} ${(shortcut(cursorAt(line)) ?? tiny(question, line)).status}`),
    ).toEqual(expected);
    expect(GRAPHS.map(({ line }) => `${line} ${byPlan(question, line).status}`)).toEqual(expected);
    expect(new Set(GRAPHS.map(passes)).size).toBe(2);
  }

  test.each(Object.keys(GRAPHS[0].has))('%s is what its definition says', (property) => {
    expectVerdicts({ property }, ({ has }) => has[property]);
  });

  test.each([
    [0, 0, 0],
    ['1:', 1, Infinity],
    [':2', 0, 2],
    [3, 3, 3],
    ['3:6', 3, 6],
    ['60:', 60, Infinity],
  ])('cycles %j', (range, least, most) => {
    expectVerdicts({ cycles: range }, ({ cycles }) => cycles >= least && cycles <= most);
  });

  test('all conditions must hold, and invert passes the other graphs', () => {
    const options = { cycles: ':20', property: ['edge-out', 'edge-in'], invert: true };
    expectVerdicts(options, ({ cycles, has }) => !(cycles <= 20 && has['edge-in'] && has['edge-out']));
  });

  test('a result says which condition failed', () => {
    const reason = (options, graph) => byPlan(makeQuestion('filter', options), graph6(graph)).reason;
    const diamond = { n: 4, edges: ['01', '12', '23', '03', '02'].map((edge) => [...edge].map(Number)) };
    expect(reason({ property: 'edge-in' }, diamond)).toBe('no Hamiltonian cycle has 0–2');
    expect(reason({ cycles: '2:' }, diamond)).toBe('it has 1 Hamiltonian cycle');
    expect(reason({ cycles: 3 }, petersen(10, 2))).toBe('it has at least 4 Hamiltonian cycles');
    expect(reason({ property: 'hypohamiltonian' }, twoK4)).toBe(
      'there is no Hamiltonian cycle without vertex 0',
    );
  });

  test('a graph too large for the shortcut is judged by the plan', () => {
    const question = makeQuestion('filter', { property: 'hypohamiltonian' });
    expect(shortcutFor(question, true)(cursorAt(graph6(petersen(35, 2))))).toBeUndefined();
    // By Bondy's theorem, GP(m, 2) is hypohamiltonian if m is 5 modulo 6.
    expect([35, 36].map((m) => byPlan(question, graph6(petersen(m, 2))).status)).toEqual([
      'passed',
      'rejected',
    ]);
  });
});

describe('count', () => {
  const count = makeQuestion('count', {});

  test('the shortcut agrees with brute force', () => {
    const shortcut = shortcutFor(count, true);
    expect(GRAPHS.map(({ line }) => (shortcut(cursorAt(line)) ?? tiny(count, line)).cycles)).toEqual(
      GRAPHS.map(({ cycles }) => cycles),
    );
  });

  test('it stops at a limit, and leaves a long search to the plan', () => {
    const complete = cursorAt('K~~~~~~~~~~~');
    const stopped = shortcutFor(makeQuestion('count', { limit: 5 }), false)(complete);
    expect(stopped).toMatchObject({ n: 12, status: 'stopped', partial: { cycles: 5 } });
    expect(stopped.cycles).toBeUndefined();
    expect(shortcutFor(count, true)(complete)).toBeUndefined();
  });

  test.each(['?', 'C', 'C~~', 'C!', 'B~', 'C\xfe'])(
    'it leaves the line %j to the reader and the plan',
    (line) => {
      expect(shortcutFor(count, true)(cursorAt(line))).toBeUndefined();
    },
  );

  test.each([{ keepEdge: '0,1' }, { maxSteps: 5 }, { method: 'branch' }, { echo: true }, { perEdge: true }])(
    'there is none for %j',
    (options) => expect(shortcutFor(makeQuestion('count', options), false)).toBeUndefined(),
  );
});

test("solve's shortcut gives the very result of its plan", () => {
  const question = makeQuestion('solve', {});
  const shortcut = shortcutFor(question, false);
  const steps = new Set();
  for (let seed = 0; seed < 300; seed++) {
    const line = formatInstance(generateInstance('random', 4 + 2 * ((7 * seed) % 60), seed), 'lcf');
    const [quick, planned] = [shortcut(cursorAt(line, 'lcf')), byPlan(question, line, 'lcf')];
    if (quick) expect(JSON.stringify(quick)).toBe(JSON.stringify(planned));
    steps.add(quick?.solvedBy);
  }
  expect([...steps]).toEqual(expect.arrayContaining(['x-certificate', 'short-cycle']));
  expect(shortcut(cursorAt('[2,2,2,3]', 'lcf'))).toBeUndefined();
});

test("the verifier of solve's shortcut refuses what is no Hamiltonian cycle", () => {
  const chordsIn = (...cycle) => chordsInCycle(chords('[3]^6'), Int32Array.from(cycle));
  expect(chordsIn(0, 3, 2, 1, 4, 5)).toBe(2);
  const faulty = [
    chordsIn(0, 1, 2, 3, 4, 5),
    chordsIn(0, 3, 2, 1),
    chordsIn(0, 3, 2, 1, 0, 3),
    chordsIn(0, 2, 3, 1, 4, 5),
  ];
  expect(faulty).toEqual([0, 0, 0, 0]);
});
