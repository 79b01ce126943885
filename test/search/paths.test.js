import { generateInstance, instanceFromEdges, parseInstances } from '@blue-branch/graph';
import { Attempt, makeQuestion, resultFault, Slice, statusFault } from '@blue-branch/search';
import { expect, onTestFinished, test, vi } from 'vitest';
import { count } from '../../dist/index.js';
import { ask, askInSlices, bare } from '../support/asking.js';
import { graph6, petersen, randomGraphs } from '../support/small-graphs.js';

/** Every order of the other vertices in which each is adjacent to the next, so a path comes in both directions. */
function ordersOf({ n, edges }, without = []) {
  const joined = new Set(edges.flatMap(([u, v]) => [`${u} ${v}`, `${v} ${u}`]));
  const vertices = [...Array(n).keys()].filter((vertex) => !without.includes(vertex));
  const longer = (order) =>
    order.length === vertices.length
      ? [order]
      : vertices
          .filter((next) => !order.includes(next) && joined.has(`${order.at(-1)} ${next}`))
          .flatMap((next) => longer([...order, next]));
  const orders = vertices.flatMap((start) => longer([start]));
  return {
    orders,
    closes: orders.some((order) => order.length > 2 && joined.has(`${order[0]} ${order.at(-1)}`)),
  };
}

const instanceOf = (graph) => parseInstances(graph6(graph))[0].instance;
const has = (path, [u, v]) => Math.abs(path.indexOf(u) - path.indexOf(v)) === 1;

function pathsOf(graph, { from, to, keepEdge = [], avoidEdge = [] }) {
  return ordersOf(graph).orders.filter(
    (path) =>
      ((from ?? to) !== undefined || path[0] <= path.at(-1)) &&
      (from ?? path[0]) === path[0] &&
      (to ?? path.at(-1)) === path.at(-1) &&
      keepEdge.every((edge) => has(path, edge)) &&
      !avoidEdge.some((edge) => has(path, edge)),
  );
}

const graphs = randomGraphs(240, 27).map((graph, at) => {
  const { n, edges } = graph;
  const options = {
    path: true,
    from: at & 1 ? at % n : undefined,
    to: at & 2 && n > 1 ? (at + 1) % n : undefined,
    keepEdge: at % 5 === 0 ? edges.slice(0, 1) : [],
    avoidEdge: at % 7 === 0 ? edges.slice(-1) : [],
    method: ['auto', 'branch', 'table'][at % 3],
  };
  return { graph, instance: instanceOf(graph), options, paths: pathsOf(graph, options), at };
});

test('find gives one of the paths, and verify accepts what it says', () => {
  for (const { graph, instance, options, paths, at } of graphs) {
    const result = at % 11 ? ask(instance, 'find', options) : askInSlices(instance, 'find', options, at);
    expect(result.status).toBe(paths.length > 0 ? 'found' : 'not-traceable');
    expect((result.path ? resultFault : statusFault)(instance, result)).toBeUndefined();
    if (result.path) expect(paths).toContainEqual(result.path);
    for (const vertex of result.obstacle ?? []) expect(vertex).toBeLessThan(graph.n);
  }
});

test('count gives the paths in all, through each edge, in shards and as a list', async () => {
  for (const { graph, instance, options, paths, at } of graphs) {
    const result = ask(instance, 'count', { ...options, perEdge: true });
    expect([result.paths, result.cycles]).toEqual([paths.length, undefined]);
    const through = instance.edges().map((edge) => [...edge, paths.filter((path) => has(path, edge)).length]);
    expect(result.edges).toEqual(through);
    const shares = ['0/2', '1/2'].map((shard) => ask(instance, 'count', { ...options, shard }).partial.paths);
    expect(shares[0] + shares[1]).toBe(paths.length);
    if (at % 5 > 1 || paths.length > 200) continue;
    const listed = [];
    const listing = await count(graph6(graph), { ...options, onCycle: (path) => listed.push(path) });
    expect([listing.error, listing.status, listing.paths]).toEqual([undefined, 'counted', paths.length]);
    expect(listed.sort()).toEqual(paths.toSorted());
  }
});

const listable = graphs.filter(({ paths }) => paths.length > 2 && paths.length <= 200);

test('a listing has each path once, wherever its slices end', () => {
  for (const { instance, options, paths, at } of listable) {
    const slicing = { firstLooks: 1 + (at % paths.length), listed: [] };
    expect(askInSlices(instance, 'count', { ...options, list: true }, at, slicing).paths).toBe(paths.length);
    expect(slicing.listed.map(String).sort()).toEqual(paths.map(String).sort());
  }
});

test('a listing goes on in threads when the machine stalls during its first slice', async () => {
  const now = performance.now.bind(performance);
  let [looks, stalled] = [0, 0];
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => {
    if (--looks === 0) stalled += 10_000;
    return now() + stalled;
  });
  onTestFinished(() => clock.mockRestore());
  for (const { graph, options, paths, at } of listable.filter(({ paths }) => paths.length > 20).slice(0, 6)) {
    const listed = [];
    looks = 8 + (at % 8);
    const onCycle = (path) => listed.push(path);
    const result = await count(graph6(graph), { ...options, sliceMs: 1, threads: 2, onCycle });
    expect(result).toMatchObject({ status: 'counted', paths: paths.length });
    expect(result.tasks).toBeGreaterThan(0);
    expect(listed.sort()).toEqual(paths.toSorted());
  }
});

test.each([
  [4, 276],
  [6, 229_348],
  [8, 3_023_313_284],
])('the square grid of side %i has %i paths', (side, paths) => {
  expect(ask(generateInstance('grid', side * side), 'count', { path: true }).paths).toBe(paths);
});

test.each([
  [30, 0, 31],
  [31, 0, 33],
  [31, 1, 33],
  [31, 1, undefined],
])('in the grid of side %i, the colours of %i and %s rule out a path at once', (side, from, to) => {
  const result = ask(generateInstance('grid', side * side), 'count', { path: true, from, to, maxSteps: 0 });
  expect(result).toMatchObject({ paths: 0, reason: expect.stringMatching(/^deleting the/) });
});

test('the properties of paths and deletions agree with their definitions', () => {
  const passes = {};
  for (const graph of [...randomGraphs(200, 5), { n: 2, edges: [] }, petersen(5, 2)]) {
    const vertices = [...Array(graph.n).keys()];
    const { orders } = ordersOf(graph);
    const ends = new Set(orders.map((order) => `${order[0]} ${order.at(-1)}`));
    const holds = {
      traceable: orders.length > 0,
      'hamiltonian-connected': vertices.every((u) => vertices.every((v) => u === v || ends.has(`${u} ${v}`))),
      hypotraceable: orders.length === 0 && vertices.every((v) => ordersOf(graph, [v]).orders.length > 0),
      'k1-hamiltonian': vertices.every((v) => ordersOf(graph, [v]).closes),
      'k2-hamiltonian': graph.edges.every((edge) => ordersOf(graph, edge).closes),
    };
    for (const [property, expected] of Object.entries(holds)) {
      const { status } = ask(instanceOf(graph), 'filter', { property });
      expect(status, `${property} ${graph6(graph)}`).toBe(expected ? 'passed' : 'rejected');
      if (expected) passes[property] = true;
    }
  }
  expect(Object.keys(passes)).toHaveLength(5);
});

test("Thomassen's graph of four Petersen graphs is hypotraceable, and is not with one more edge", () => {
  // Each copy loses vertex 0, whose neighbours are 1, 4 and 5. Copies share vertex 1 in pairs.
  const name = (copy, vertex) => 10 * (vertex === 1 ? copy & 2 : copy) + vertex;
  const inner = petersen(5, 2).edges.filter((edge) => !edge.includes(0));
  const edges = [
    ...[0, 1, 2, 3].flatMap((copy) => inner.map((edge) => edge.map((vertex) => name(copy, vertex)))),
    ...[0, 1].flatMap((copy) => [4, 5].map((vertex) => [name(copy, vertex), name(copy + 2, vertex)])),
  ];
  const judged = (all) => ask(instanceFromEdges(all), 'filter', { property: 'hypotraceable' });
  expect(judged(edges)).toMatchObject({ n: 34, status: 'passed' });
  expect(judged([...edges, [2, 32]])).toMatchObject({ reason: 'it has at least 1 Hamiltonian path' });
});

test('a range of paths is not misled by the cycles that were counted before it', () => {
  const instance = generateInstance('random', 40, 1);
  const [{ cycles }, { paths }] = [ask(instance, 'count'), ask(instance, 'count', { path: true })];
  const statusOf = (range) => ask(instance, 'filter', { cycles, paths: range }).status;
  expect([paths, `${paths - 1}:`, `:${paths - 1}`].map(statusOf)).toEqual(['passed', 'passed', 'rejected']);
});

test('rotations settle nearly all pairs of ends', () => {
  const instance = bare(generateInstance('regular', 100, 1, { degree: 4 }), 1);
  const question = makeQuestion('filter', { property: 'hamiltonian-connected' });
  const attempt = new Attempt({ instance, question, index: 0 });
  const clock = { elapsed: () => 0, interrupted: () => false };
  expect(new Slice(attempt, { clock, ms: Infinity }).proceed(1).status).toBe('passed');
  expect(attempt.history.length).toBeLessThan(50);
});

test('a limit that shows only after some searches is named, also by a task', () => {
  const result = askInSlices(
    generateInstance('random', 2052, 1),
    'filter',
    { property: 'k1-hamiltonian' },
    1,
  );
  expect(result).toMatchObject({
    status: 'invalid',
    error: expect.stringMatching(/the 2,044 that can be kept/),
  });
});

test('reasons name only the vertices of the input', () => {
  const reasonOf = (edges, options) =>
    ask(instanceFromEdges(edges.split(' ').map((edge) => [...edge])), 'find', { path: true, ...options })
      .reason;
  expect(reasonOf('ab cd')).toBe('the graph is not connected');
  expect(reasonOf('ab bc ca ax by cz')).toBe(
    'vertices x, y, z have degree 1, so a path would need three ends',
  );
  expect(reasonOf('ab bc ca ad de ea af fg ga')).toBe('deleting vertex a leaves 3 pieces');
  expect(reasonOf('ab bc cd da', { from: 'a', to: 'c' })).toBe(
    'deleting the 2 vertices a, c leaves 2 pieces',
  );
});

test('verify refuses a path that breaks what its result says', () => {
  const line = instanceFromEdges([
    [0, 1],
    [1, 2],
  ]);
  const found = { task: 'find', status: 'found', path: [0, 1, 2] };
  expect(resultFault(line, found)).toBeUndefined();
  expect(resultFault(line, { ...found, path: [1, 0, 2] })).toMatch(/0–2 is not an edge/);
  expect(resultFault(line, { ...found, path: [0, 1, 0] })).toMatch(/comes twice/);
  expect(resultFault(line, { ...found, from: 2 })).toMatch(/does not start at 2/);
  expect(
    statusFault(
      instanceFromEdges([
        [0, 1],
        [1, 2],
        [0, 2],
      ]),
      { status: 'not-traceable' },
    ),
  ).toMatch(/are a Hamiltonian cycle/);
});
