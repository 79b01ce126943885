import { expect, test } from 'vitest';
import * as library from '../../dist/index.js';
import { scratch } from '../support/cli.js';

const { count, formatInstance, generate, InputError, instanceFromEdges, longCycle, parseInstance } = library;
const { readCycle, readInstances, solve, tree, verify, withCycle } = library;

test('solve, count, tree, longCycle and verify take text or an instance', async () => {
  const result = await solve('[5,-5]^8', { method: 'paper' });
  expect(result).toMatchObject({ status: 'found', fallback: true });
  expect(verify('[5,-5]^8', result)).toEqual({ valid: true });
  expect(verify('[5,-5]^8', { cycle: parseInstance('[5,-5]^8').cycle() })).toEqual({
    valid: false,
    reason: 'cycle: it is C0 again',
  });
  expect(await count(parseInstance('E\\pW'))).toMatchObject({ status: 'counted', cycles: 3 });
  expect(await tree('[5,-5]^8')).toMatchObject({ alternatingCycles: 12, hamiltonianLeaves: 0 });
  const regular = generate('regular', { n: 500, degree: 6, seed: 1 });
  expect(verify(regular, await longCycle(regular))).toEqual({ valid: true });
});

test('labels come back as they were given', async () => {
  const k4 = instanceFromEdges([
    ['a', 'b'],
    ['a', 'c'],
    ['a', 'd'],
    ['b', 'c'],
    ['b', 'd'],
    ['c', 'd'],
  ]);
  const { cycle } = await solve(withCycle(k4, ['a', 'c', 'b', 'd']), { keepEdge: ['c', 'b'] });
  expect(cycle.join('').repeat(2)).toMatch(/abcd|dcba/);
  const cycles = [];
  await count(k4, { avoidEdge: ['a', 'b'], onCycle: (listed) => cycles.push(listed.join('').repeat(2)) });
  expect(cycles).toEqual([expect.stringMatching(/acbd|dbca/)]);
});

test('files are read one instance at a time', async () => {
  const path = scratch({ 'graphs.g6': 'C~\nC>\nE\\pW\n', 'tour.txt': '0 2 1 3' });
  const seen = [];
  for await (const instance of readInstances(path('graphs.g6'), {
    onInvalid: (error) => seen.push(error.message),
  })) {
    seen.push(formatInstance(instance, 'graph6'));
  }
  expect(seen).toEqual(['C~\n', expect.stringContaining('graphs.g6:2: '), 'E\\pW\n']);
  expect(await readCycle(path('tour.txt'))).toEqual([0, 2, 1, 3]);
  await expect(readInstances(path('absent')).next()).rejects.toThrow(InputError);
});

test('a long call reports progress, and its signal cancels it', async () => {
  const stop = new AbortController();
  let last;
  const onProgress = (progress) => {
    last = progress;
    if (progress.stepsPerSecond > 0) stop.abort();
  };
  const result = await tree(generate('random', { n: 300 }), { threads: 2, signal: stop.signal, onProgress });
  expect(result).toMatchObject({ status: 'cancelled', partial: { leaves: expect.any(Number) } });
  expect(last).toMatchObject({ threads: 2, workers: 1 });
  expect(result.nodes).toBeGreaterThanOrEqual(last.steps);
  expect(await solve('[2]^4', { signal: stop.signal })).toMatchObject({ status: 'cancelled' });
});

test.each([
  [() => solve('D~{', { method: 'paper' }), 'vertex 0 has degree 4'],
  [() => solve('[2]^4\n[2]^4'), 'holds 2 graphs'],
  [() => solve({ n: 4 }), 'an instance must be'],
  [() => solve('[2]^4', { timout: 1 }), 'unknown option "timout"'],
  [() => solve('[2]^4', { limit: 1 }), 'limit does not apply to solve'],
  [() => count('[2]^4', { threads: 1.5 }), 'threads must be a whole number'],
  [async () => generate('random', { n: 7 }), 'the nearest sizes are 6 and 8'],
])('%s throws an InputError', async (call, cause) => {
  await expect(call()).rejects.toSatisfy(
    (error) => error instanceof InputError && error.message.includes(cause),
  );
});

test('an abort ends a listing at the next cycle, even one that the search has finished', async () => {
  const stop = new AbortController();
  let seen = 0;
  const result = await count('[5,-5]^7', {
    signal: stop.signal,
    onCycle: () => ++seen === 2 && stop.abort(),
  });
  expect([seen, result.status, result.cycles, result.partial]).toEqual([
    2,
    'cancelled',
    undefined,
    { cycles: 2 },
  ]);
});

test('an empty list of kept edges asks for nothing', async () => {
  expect(await solve('[5,-5]^7', { method: 'lollipop', start: 3, keepEdge: [] })).toMatchObject({
    status: 'found',
  });
});

test.each([
  ['waits', () => new Promise(() => {})],
  ['computes', () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300)],
])('an onCycle that %s does not outlive the timeout', async (_how, onCycle) => {
  const result = await count('[5,-5]^7', { timeout: 0.2, onCycle });
  expect([result.status, result.cycles, result.partial]).toEqual(['timeout', undefined, { cycles: 1 }]);
});
