import { readFileSync } from 'node:fs';
import {
  generateInstance,
  graphOfChords,
  hamiltonianFault,
  InputError,
  Instance,
  identity,
  pack,
  parseInstances,
  Random,
  regularGraph,
  unpackInts,
} from '@blue-branch/graph';
import { describe, expect, test } from 'vitest';
import { emptyTally } from '../../packages/search/src/core/kernel.ts';
import { posaSearch } from '../../packages/search/src/kernels/posa/posa.ts';
import { firstCyclePhase } from '../../packages/search/src/questions/common/first-cycle.ts';
import { everyChordArray } from '../support/brute-force.js';
import { publicData } from '../support/vectors.js';
import { finish, stateAfter } from '../support/walks.js';

const firstCycleSearch = (neighbours, seed) => firstCyclePhase(regularGraph(neighbours, 3), { seed }).search;
const walkSearch = (neighbours, seed) => posaSearch(regularGraph(neighbours, 3), seed);

function shuffled(neighbours, seed) {
  const label = new Random(seed).shuffle(identity(neighbours.length / 3));
  const result = new Int32Array(neighbours.length);
  for (const [slot, end] of neighbours.entries())
    result[3 * label[Math.floor(slot / 3)] + (slot % 3)] = label[end];
  return result;
}

const bare = (family, n, seed = 0) => shuffled(generateInstance(family, n, seed).graph.neighbours, seed);
const faultOf = (neighbours, cycle = []) =>
  hamiltonianFault(new Instance(regularGraph(neighbours, 3), 0), cycle);

/** GP(k,2), which is Hamiltonian unless k = 5 mod 6. */
function petersen(k) {
  const outer = Array.from({ length: k }, (_, i) => [(i + 1) % k, (i + k - 1) % k, k + i]);
  const inner = Array.from({ length: k }, (_, i) => [k + ((i + 2) % k), k + ((i + k - 2) % k), i]);
  return Int32Array.from([...outer, ...inner].flat());
}

const beside = (one, other) => Int32Array.from([...one, ...other.map((end) => end + one.length / 3)]);

/** Subdivides an edge of each graph, and joins the two new vertices. */
function bridged(one, other) {
  const list = [...beside(one, other)];
  const n = list.length / 3;
  for (const [side, from] of [0, one.length / 3].entries()) {
    const to = list[3 * from];
    list[3 * from] = list[list.indexOf(from, 3 * to)] = n + side;
    list.push(from, to, n + 1 - side);
  }
  return Int32Array.from(list);
}

describe.each([
  ['the race', firstCycleSearch],
  ["Pósa's walk", walkSearch],
])('%s', (_, search) => {
  test.each([4, 30, 400])('finds a cycle with %i vertices, the same however it is sliced', (n) => {
    const neighbours = bare('random', n);
    for (const seed of [0, 1, 2 ** 40]) {
      const whole = finish(search(neighbours, seed), { limit: 100 * n });
      expect(faultOf(neighbours, whole.cycle)).toBeUndefined();
      expect(finish(search(neighbours, seed), { slice: 3 })).toEqual(whole);
    }
  });
});

test('every Hamiltonian graph with 10 vertices has its cycle found', () => {
  for (const [seed, mate] of [...everyChordArray(10)].entries()) {
    const neighbours = shuffled(graphOfChords(mate).neighbours, seed);
    expect(faultOf(neighbours, finish(firstCycleSearch(neighbours, seed)).cycle)).toBeUndefined();
  }
});

test.each([5, 11, 17, 23])('GP(%i,2) is exhausted, however the search is sliced', (k) => {
  const whole = finish(firstCycleSearch(petersen(k), 0));
  expect(whole.verdict).toBe('exhausted');
  expect(finish(firstCycleSearch(petersen(k), 0), { slice: 5 })).toEqual(whole);
});

test('split into tasks, the search is exhausted without its racers', () => {
  const search = firstCycleSearch(petersen(17), 0);
  const tally = emptyTally();
  const kernel = search.start(tally);
  kernel.run(20);
  const subtasks = kernel.suspend(8);
  const complete = subtasks.filter(({ racer }) => !racer);
  expect(subtasks.length - complete.length).toBe(2);
  expect(complete.length).toBeGreaterThan(1);
  for (const { state } of complete) expect(search.resume(state, tally).run(1e6)).toBe('exhausted');
});

test('a large GP(k,2) with only three cycles takes a linear number of steps under any labelling', () => {
  for (let seed = 0; seed < 10; seed++) {
    const neighbours = shuffled(petersen(303), seed);
    expect(
      faultOf(neighbours, finish(firstCycleSearch(neighbours, 0), { limit: 500 * 606 }).cycle),
    ).toBeUndefined();
  }
});

test.each([
  ['two components', beside],
  ['a bridge', bridged],
])('a large graph with %s is exhausted after one turn, and is never split', (_, join) => {
  for (let seed = 0; seed < 4; seed++) {
    const search = firstCycleSearch(shuffled(join(bare('random', 2000), bare('random', 1000)), seed), seed);
    for (const slice of [100, 1000]) expect(finish(search, { slice, limit: 1000 }).verdict).toBe('exhausted');
    expect(search.start(emptyTally()).suspend(64)).toMatchObject([{ share: 1, racer: false }]);
  }
});

test("the steps of Pósa's walk are pinned", () => {
  const rotations = [100, 1000].map(
    (n) => finish(walkSearch(bare('random', n), 0), { limit: 1e6 }).rotations,
  );
  expect(rotations).toEqual([101, 1680]);
});

test('a damaged state is refused', () => {
  const neighbours = bare('random', 100);
  const walk = walkSearch(neighbours, 0);
  const state = stateAfter(walk, 2);
  const path = unpackInts(state.path);
  const paths = [
    path.subarray(0, 0),
    path.with(3, 100),
    path.with(3, path[1]),
    Int32Array.of(path[0], path[2]),
  ];
  for (const damage of [{ draws: -1 }, { dropped: 100 }, ...paths.map((each) => ({ path: pack(each) }))]) {
    expect(() => walk.resume({ ...state, ...damage }, emptyTally())).toThrow(InputError);
  }
  const race = firstCycleSearch(neighbours, 0);
  for (const damage of [{ steps: 1e9 }, { lanes: null }]) {
    expect(() => race.resume({ ...stateAfter(race, 2), ...damage }, emptyTally())).toThrow(InputError);
  }
});

test.runIf(publicData)('four of the vertex-transitive cubic graphs are not Hamiltonian', () => {
  const census = parseInstances(readFileSync(`${publicData}/nauty-formats/vertex-transitive.s6`, 'latin1'));
  const lines = [];
  for (const { line, instance } of census) {
    const { verdict, cycle } = finish(firstCycleSearch(instance.graph.neighbours, 0), { limit: 1e6 });
    if (verdict === 'exhausted') lines.push(line);
    else expect(hamiltonianFault(instance, cycle)).toBeUndefined();
  }
  expect(lines).toEqual([8, 56, 65, 466]);
});
