/** A checker that accepts a proof of a false claim is worse than none. These tests offer it many. */
import { readdirSync, readFileSync } from 'node:fs';
import { checkRefutation, claimOf, instanceFromEdges, Random, Refusal } from '@blue-branch/graph';
import { checkResult } from '@blue-branch/search';
import { describe, expect, test } from 'vitest';
import { Knowledge } from '../../packages/graph/src/proofs/knowledge.ts';
import { routineSearch } from '../../packages/search/src/core/routine.ts';
import { refute } from '../../packages/search/src/questions/proving/refute.ts';
import { cyclesOf, smallGraphs, uses } from '../support/any-degree.js';
import { ask } from '../support/asking.js';
import { gluedGraphs } from '../support/glued-graphs.js';
import { runToEnd } from '../support/kernels.js';
import { complete, graphOf, petersen, torus } from '../support/table-graphs.js';

const range = (length) => Array.from({ length }, (_, at) => at);

function accepts(claim, proof) {
  try {
    for (const _ of checkRefutation(claim, proof));
    return true;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

/** The proof that one maker gives, if it gives one. */
function proofBy(method, claim) {
  let proof;
  runToEnd(
    routineSearch(function* (memory) {
      try {
        proof = yield* refute(claim, memory, method);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
      }
      return { verdict: 'exhausted' };
    }),
  );
  return proof;
}

/** A copy in which one number, line or entry is changed, dropped or repeated. */
function mutated(value, random) {
  if (typeof value === 'number') return [value + 1, value - 1, -value, random.below(12)][random.below(4)];
  if (typeof value === 'string') {
    const lines = value.split('\n').map((line) => line.split(' ').map((word) => Number(word) || word));
    return mutated(lines, random)
      .map((line) => line.join(' '))
      .join('\n');
  }
  if (!Array.isArray(value)) {
    const keys = Object.keys(value).filter((key) => key !== 'kind' && value[key] !== undefined);
    const key = keys[random.below(keys.length || 1)];
    return key ? { ...value, [key]: mutated(value[key], random) } : value;
  }
  if (value.length === 0) return value;
  const at = random.below(value.length);
  const choice = typeof value[at] === 'string' ? 0 : random.below(4);
  if (choice === 0) return value.toSpliced(at, 1);
  return choice === 1
    ? value.toSpliced(random.below(value.length), 0, value[at])
    : value.with(at, mutated(value[at], random));
}

/** Whether a case is true by brute force, and its claim. */
function judged({ n, edges, keep, avoid, exceptsC0 }) {
  const cycles = cyclesOf(n, edges, { keep, avoid }).filter(
    (cycle) => !exceptsC0 || cycle.some((vertex, at) => vertex !== at),
  );
  return { isTrue: cycles.length === 0, claim: { ...claimOf(graphOf(edges, n), keep, avoid), exceptsC0 } };
}

/** Cases that differ from this one in one edge or demand. A proof of one is nearly a proof of the others. */
function* neighboursOf(given, random) {
  const { n, edges, keep, avoid } = given;
  if (keep.length > 0) yield { ...given, keep: keep.slice(1) };
  if (avoid.length > 0) yield { ...given, avoid: avoid.slice(1) };
  if (given.exceptsC0) yield { ...given, exceptsC0: false };
  const missing = complete(n).filter(
    (pair) => !edges.some((edge) => pair.every((end) => edge.includes(end))),
  );
  for (const _ of missing.slice(0, 3))
    yield { ...given, edges: [...edges, missing[random.below(missing.length)]] };
}

const CASES = [
  ...gluedGraphs(350, 15, 7),
  ...[...smallGraphs(500)].map((given) => {
    const keep = given.keep.filter((edge) => uses(range(given.n), edge));
    return given.hasC0 ? { ...given, keep, avoid: [], exceptsC0: true } : given;
  }),
];

test('every true claim is proved, and no proof, whole or mutated, passes for a false one', () => {
  const random = new Random(11);
  const offered = { obstacle: 0, clauses: 0, joins: 0, cuts: 0 };
  for (const given of CASES) {
    const { isTrue, claim } = judged(given);
    if (!isTrue) continue;
    const falsehoods = [...neighboursOf(given, random)].map(judged).filter((other) => !other.isTrue);
    for (const method of ['learn', 'table', 'cuts']) {
      const proof = proofBy(method, claim);
      if (!proof && method === 'cuts') continue;
      expect(accepts(claim, proof), JSON.stringify([given, proof])).toBe(true);
      for (const other of falsehoods) {
        for (let [round, forged] = [0, proof]; round < 5; round++, forged = mutated(forged, random)) {
          if (accepts(other.claim, forged)) expect.fail(JSON.stringify([given, forged]));
          offered[proof.kind]++;
        }
      }
    }
  }
  expect(Math.min(...Object.values(offered))).toBeGreaterThan(200);
});

test('joins in any order pass exactly if the claim is true', () => {
  const random = new Random(12);
  for (const given of CASES.filter(({ n, edges }) => n <= 12 && edges.length <= 20)) {
    const { isTrue, claim } = judged(given);
    const order = [...random.shuffle(Int32Array.from(range(given.n)))];
    const isPlain = claim.graph.neighbours.length < 2 * given.n;
    if (!isPlain)
      expect(accepts(claim, { kind: 'joins', order }), JSON.stringify([given, order])).toBe(isTrue);
  }
});

test('watching literals derives just what plain propagation does', () => {
  const random = new Random(13);
  const some = (count) =>
    Array.from(
      random.shuffle(Int32Array.from(range(12))).subarray(0, count),
      (variable) => 2 * variable + random.below(2),
    );
  function isRefuted(constraints, known) {
    if (known.some((literal) => known.includes(literal ^ 1))) return true;
    for (const { least, literals } of constraints) {
      const left = literals.filter((literal) => !known.includes(literal ^ 1));
      if (left.length < least) return true;
      if (left.length === least && left.some((literal) => !known.includes(literal)))
        return isRefuted(constraints, [...known, ...left]);
    }
    return false;
  }
  for (let round = 0; round < 100; round++) {
    const constraints = range(10).map((at) => ({
      least: 1 + (at % 3),
      literals: some(2 + (at % 3) + random.below(4)),
    }));
    const knowledge = new Knowledge(12);
    for (const constraint of constraints) knowledge.add(constraint);
    const clauses = range(100).map(() => some(1 + random.below(5)));
    expect(clauses.map((clause) => knowledge.implies(clause))).toEqual(
      clauses.map((clause) =>
        isRefuted(
          constraints,
          clause.map((literal) => literal ^ 1),
        ),
      ),
    );
  }
});

describe('a forged proof that the prism has no cycle', () => {
  const prism = instanceFromEdges(petersen(3, 1));
  const none = { kind: 'clauses', steps: '' };
  const faultOf = (proof, more) =>
    checkResult(prism, { task: 'find', status: 'not-hamiltonian', proof: { version: 1, ...proof }, ...more })
      .error;
  const nested = (depth) =>
    depth === 0 ? none : { kind: 'cuts', shrunk: [], side: range(6), proof: nested(depth - 1) };

  test.each(
    [
      [{ ...none, version: 2 }, 'its version is not 1'],
      [{ kind: 'trust' }, 'its kind must be'],
      [{ kind: 'obstacle', vertices: [] }, 'too few pieces'],
      [{ kind: 'obstacle', vertices: [0, 0] }, 'distinct vertices'],
      [{ kind: 'obstacle', vertices: [0.5] }, 'distinct vertices'],
      [none, 'no contradiction'],
      [{ kind: 'clauses', steps: 'l' }, 'step 1 does not follow'],
      [{ kind: 'clauses', steps: 'c' }, 'some vertices, but not all'],
      [{ kind: 'clauses', steps: 'c 0 1 2 3 4 5' }, 'some vertices, but not all'],
      [{ kind: 'clauses', steps: 'l 0' }, 'edges from 1 to 9'],
      [{ kind: 'clauses', steps: 'l 10 x' }, 'edges from 1 to 9'],
      [{ kind: 'clauses', steps: [] }, 'must be text'],
      [{ kind: 'clauses', steps: 'f 1\n'.repeat(14e6) }, 'larger than the limit'],
      [{ kind: 'joins', order: range(6) }, 'find such a cycle'],
      [{ kind: 'joins', order: [0] }, 'no table comes out empty'],
      [{ kind: 'cuts', shrunk: [], side: [0, 1], proof: none }, 'more than three edges'],
      [{ kind: 'cuts', shrunk: [], side: [0], proof: none }, 'three vertices or more'],
      [
        { kind: 'cuts', shrunk: [{ side: range(5), needs: [] }], side: [0, 5], proof: none },
        'three vertices or more',
      ],
      [{ kind: 'cuts', shrunk: [{ side: range(3), needs: [] }], side: range(6), proof: none }, 'shrunk away'],
      [{ kind: 'cuts', shrunk: [{ side: range(3), needs: [{ edge: 3, proof: none }] }] }, 'no contradiction'],
      [nested(60), 'nested only 50 deep'],
      [{ ...none, junk: JSON.parse(`${'['.repeat(1e5)}${']'.repeat(1e5)}`) }, 'proof: '],
      [{ ...none, numbering: [0, 1, 2, 3, 4, 4] }, 'each vertex once'],
    ].map(([proof, fault]) => [fault, proof]),
  )('is refused: %s', (fault, proof) => {
    expect(faultOf(proof)).toContain(fault);
  });
});

test('joins that would outgrow the memory are refused', () => {
  const proof = { version: 1, kind: 'joins', order: range(400) };
  const { error } = checkResult(
    instanceFromEdges(torus(20, 20).map((edge) => edge.map((end) => (7 * end) % 400))),
    { status: 'not-hamiltonian', proof },
  );
  expect(error).toMatch(/more than \d+ (states|vertices)/);
});

test('the proof that one cycle is unique does not serve another graph, cycle or status', () => {
  const edges = [...range(6).map((at) => [at, (at + 1) % 6]), [0, 2], [0, 3], [0, 4]];
  const result = ask(instanceFromEdges(edges), 'solve', { prove: true });
  const statusOf = (graph, change) => checkResult(instanceFromEdges(graph), { ...result, ...change }).status;
  expect(statusOf(edges)).toBe('verified');
  expect(statusOf([...edges, [1, 3]])).toBe('refused');
  expect(statusOf(edges, { status: 'not-hamiltonian', firstCycle: undefined })).toBe('refused');
  expect(statusOf(edges, { proof: { ...result.proof, numbering: [0, 2, 1, 3, 4, 5] } })).toBe('refused');
  expect(statusOf(edges, { keptEdges: [[0, 2]] })).toBe('refused');
});

test('the checker imports only from its own package', () => {
  const folder = new URL('../../packages/graph/src/proofs/', import.meta.url);
  const sources = readdirSync(folder).flatMap(
    (name) => readFileSync(new URL(name, folder), 'utf8').match(/from '.*'/g) ?? [],
  );
  expect(sources.filter((source) => !/^from '\.\.?\/\w/.test(source))).toEqual([]);
});
