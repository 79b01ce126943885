import { readFileSync } from 'node:fs';
import {
  cycleFault,
  generateInstance,
  Instance,
  identity,
  instanceFromEdges,
  parseCycle,
  parseInstances,
  Random,
  sameCycle,
  withCycle,
} from '@blue-branch/graph';
import { describe, expect, test } from 'vitest';
import { longCycle } from '../../packages/search/src/questions/long-cycle/detours.ts';
import { everyChordArray } from '../support/brute-force.js';
import { publicData } from '../support/vectors.js';

const range = (length) => Array.from({ length }, (_, at) => at);
const CHORDS_USED = { chord: 1, crossing: 2, 'crossing-pairs': 4 };

/** C0 = 0..n-1 with these chords. */
function withChords(n, chords) {
  return instanceFromEdges([...range(n).map((v) => [v, (v + 1) % n]), ...chords], range(n));
}

/** The same instance with its vertices renamed at random, so that C0 is in no particular order. */
function scrambled(instance, seed) {
  const name = new Random(seed).shuffle(identity(instance.n));
  const edges = instance.edges().map((edge) => edge.map((v) => name[v]));
  return instanceFromEdges(edges, Array.from(name));
}

/** Random chords, none shorter than `shortest`, until every degree is at least `least`. Few pass `most`. */
function randomInstance(n, { least, most = least, shortest = 2 }, seed) {
  const random = new Random(seed);
  const ends = range(n).map(() => new Set());
  const chords = [];
  for (const v of range(n)) {
    const wanted = least - 2 + random.below(most - least + 1);
    for (let tries = 0; ends[v].size < wanted; tries++) {
      const w = (v + shortest + random.below(n - 2 * shortest + 1)) % n;
      if (ends[v].has(w) || ends[w].size >= most - 2 + Math.floor(tries / 200)) continue;
      ends[v].add(w);
      ends[w].add(v);
      chords.push([v, w]);
    }
  }
  return withChords(n, chords);
}

/** Runs `longCycle` and checks all that it promises. */
function checked(instance) {
  const { n, graph, c0 } = instance;
  const result = longCycle(graph, c0);
  const { cycle, bound, shape } = result;
  expect(cycleFault(instance, cycle)).toBeUndefined();
  expect(sameCycle(c0, cycle)).toBe(false);

  const degrees = range(n).map((v) => graph.offsets[v + 1] - graph.offsets[v]);
  const alpha = (Math.max(...degrees) - 2) / (Math.min(...degrees) - 2);
  expect(bound).toBe(Math.max(3, Math.ceil(n - 4 * alpha * (Math.sqrt(n) + 2 * alpha) + 8)));
  expect(cycle.length).toBeGreaterThanOrEqual(bound);

  const position = new Int32Array(n);
  for (const at of range(n)) position[c0[at]] = at;
  const span = (v, w) =>
    Math.min(Math.abs(position[v] - position[w]), n - Math.abs(position[v] - position[w]));
  expect(cycle.filter((v, at) => span(v, cycle.at(at - 1)) > 1)).toHaveLength(CHORDS_USED[shape]);
  let shortest = n;
  for (const v of range(n)) {
    for (const w of graph.neighbours.subarray(graph.offsets[v], graph.offsets[v + 1])) {
      if (span(v, w) > 1) shortest = Math.min(shortest, span(v, w));
    }
  }
  expect(cycle.length).toBeGreaterThanOrEqual(n - shortest + 1);
  return { ...result, length: cycle.length, byChord: n - shortest + 1 };
}

test('every cubic instance with up to 12 vertices gets another cycle, and each shape occurs', () => {
  const shapes = new Set();
  for (let n = 4; n <= 12; n += 2) {
    for (const mate of everyChordArray(n)) shapes.add(checked(Instance.ofChords(mate)).shape);
  }
  expect([...shapes].sort()).toEqual(Object.keys(CHORDS_USED));
});

describe.each([3, 4, 5, 6, 7, 8, 9, 10])('degree %i', (degree) => {
  test('regular graphs', () => {
    for (const n of [12, 30, 100, 1000, 5000]) {
      for (const seed of range(3)) checked(generateInstance('regular', n, seed, { degree }));
    }
  });

  test('graphs that are not regular', () => {
    for (const n of [25, 301, 2001]) {
      for (const most of [degree + 1, 12]) checked(randomInstance(n, { least: degree, most }, n + most));
    }
  });

  test('graphs in which no chord is short enough', () => {
    for (const seed of range(3)) {
      const instance = randomInstance(3000 + seed, { least: degree, shortest: 1000 }, seed);
      const { byChord, bound } = checked(instance);
      expect(byChord).toBeLessThan(bound);
    }
  });
});

test('the names of the vertices do not change the length', () => {
  for (const [family, n] of [
    ['random', 10],
    ['random', 3000],
    ['crossed-ladders', 3000],
  ]) {
    const instance = generateInstance(family, n);
    expect(checked(scrambled(instance, n)).length).toBe(checked(instance).length);
  }
  checked(scrambled(randomInstance(2000, { least: 4, most: 9 }, 1), 1));
});

test('crossed-ladders gets a Hamiltonian cycle from two crossing pairs', () => {
  for (let n = 16; n <= 600; n += 4) {
    expect(checked(generateInstance('crossed-ladders', n))).toMatchObject({
      shape: 'crossing-pairs',
      length: n,
    });
  }
});

test('a Möbius ladder gets a Hamiltonian cycle from two crossing chords', () => {
  const rungs = range(500).map((v) => [v, v + 500]);
  expect(checked(withChords(1000, rungs))).toMatchObject({ shape: 'crossing', length: 1000, bound: 874 });
});

test('a short chord wins when no pair does better', () => {
  const instance = withChords(8, [
    [0, 2],
    [1, 5],
    [4, 6],
    [3, 7],
  ]);
  expect(checked(instance)).toMatchObject({ shape: 'chord', length: 7 });
});

test('a chord shorter than T - 6 is not trusted when it misses the bound', () => {
  // T = 4(√n + 2) is 69.97 here, and the shortest chord has length 63.
  const n = 240;
  const chords = range(n / 2).map((half) => [2 * half, (2 * half + 63) % n]);
  const { byChord, bound } = checked(withChords(n, chords));
  expect(byChord).toBe(bound - 1);
});

test('disjoint chords are found when each chord shares an end with the one before', () => {
  const quarter = 2500;
  const chords = range(2 * quarter).flatMap((v) => {
    const far = (v < quarter ? 3 : 5) * quarter - 1 - v;
    const zigzag = (v + 1) % quarter === 0 ? [far] : [far, far - 1];
    return zigzag.map((end) => [v, end]);
  });
  const instance = withChords(4 * quarter, chords);
  // With neighbours in descending order, the sweep follows the zigzag from both of its sides.
  const { offsets, neighbours } = instance.graph;
  for (const v of range(instance.n)) neighbours.subarray(offsets[v], offsets[v + 1]).sort((a, b) => b - a);
  const { shape, byChord, bound } = checked(instance);
  expect(byChord).toBeLessThan(bound);
  expect(shape).toBe('crossing-pairs');
});

test("δ = 7, Δ = 8 and n = 136, where the paper's limit on the intervals fails", () => {
  const n = 136;
  const circulant = range(n).flatMap((v) => [66, 67].map((length) => [v, (v + length) % n]));
  const diameters = range(n / 2).map((v) => [v, v + n / 2]);
  expect(checked(withChords(n, [...circulant, ...diameters, [0, 65]])).bound).toBe(77);
});

test('a hub leaves no guarantee, and the answer is long all the same', () => {
  const ladders = generateInstance('crossed-ladders', 400).edges();
  const spokes = range(50).map((at) => [0, 150 + at]);
  expect(checked(instanceFromEdges([...ladders, ...spokes], range(400)))).toMatchObject({
    bound: 3,
    length: 400,
  });
});

test
  .runIf(publicData)
  .each([
    ['tsplib/alb1000', 'opt.tour'],
    ['tsplib/alb3000a', 'opt.tour'],
    ...[2, 4, 6, 8, 56].map((number) => [`flinders/graph${number}`, 'tou']),
  ])('%s meets its bound', async (name, extension) => {
  const [{ instance }] = parseInstances(readFileSync(`${publicData}/${name}.hcp`));
  const tour = `${publicData}/${name}.${extension}`;
  checked(withCycle(instance, await parseCycle(readFileSync(tour), tour)));
});
