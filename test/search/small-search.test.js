/** The search of small graphs: its reader, its verifier, its sieve, and its kernel for more than 20 vertices. */
import { ChunkCursor, generateInstance, Random, walkFault } from '@blue-branch/graph';
import { makeQuestion, shortcutFor } from '@blue-branch/search';
import { describe, expect, test } from 'vitest';
import { SmallSearch } from '../../packages/search/src/kernels/small/small-search.ts';
import { byPlan, cursorAt, graph6, petersen } from '../support/small-graphs.js';

const ANY = { limit: 1, keep: [], avoid: [] };

/** A shuffled cubic graph less some edges, with others added. An odd order loses the last vertex. */
function nearlyCubic(n, random, lost, added) {
  const label = random.shuffle(Int32Array.from({ length: n + (n % 2) }, (_, vertex) => vertex));
  const cubic = generateInstance('random', label.length, random.below(1e6)).edges();
  const extra = Array.from({ length: added }, () => [random.below(n), random.below(n)]);
  const edges = [...cubic.slice(lost).map((edge) => edge.map((end) => label[end])), ...extra];
  return { n, edges: edges.filter(([from, to]) => from !== to && from < n && to < n) };
}

test('its reader agrees with the full one, on sound and on damaged graph6', () => {
  const random = new Random(1);
  const search = new SmallSearch();
  for (let round = 0; round < 1500; round++) {
    const n = round % 3 ? 60 + random.below(7) : 4 + random.below(60);
    const line = Buffer.from(graph6(nearlyCubic(n, random, 0, 9)).trimEnd());
    const place = [random.below(4), random.below(line.length), line.length - 1][random.below(3)];
    if (round % 2 && place < line.length)
      line[place] = round % 4 > 1 ? 38 + random.below(218) : line[place] + 1;
    const cursor = cursorAt(line.toString('latin1') + ['', '\n', '\r\n', '?\n'][random.below(4)]);
    const { instance } = cursor.entry();
    const edges = [];
    const isTaken = search.take(cursor);
    if (isTaken) search.forEachEdge((low, high) => edges.push([low, high]));
    expect(isTaken && String(edges)).toBe(instance.n <= 64 && String(instance.edges()));
  }
});

test('its verifier refuses whatever is not as asked', () => {
  const search = new SmallSearch();
  const edges = ['01', '12', '23', '34', '04', '02', '13', '03'].map((edge) => [...edge].map(Number));
  search.take(cursorAt(graph6({ n: 5, edges })));
  const verifying = (demand, walk) => () => search.witness({ ...ANY, ...demand }, Int32Array.from(walk));
  const sound = [
    [{ keep: [[4, 0]], avoid: [[0, 2]] }, [0, 1, 2, 3, 4]],
    [{ without: [4] }, [0, 1, 2, 3]],
    [{ path: { from: 4, to: 1 } }, [4, 3, 2, 0, 1]],
  ];
  const faulty = [
    [{}, [4, 3, 2, 0, 1]],
    [{}, [0, 1, 2, 4, 3]],
    [{}, [0, 1, 2, 3]],
    [{}, [0, 1, 2, 0, 3, 4]],
    [{}, [0, 1, 2, 3, 68]],
    [{ without: [2, 3, 4] }, [0, 1]],
    [{ without: [4] }, [0, 1, 2, 3, 4]],
    [{ keep: [[0, 2]] }, [0, 1, 2, 3, 4]],
    [{ avoid: [[4, 0]] }, [0, 1, 2, 3, 4]],
    [{ path: { from: 3 } }, [4, 3, 2, 0, 1]],
    [{ path: { from: 4, to: 2 } }, [4, 3, 2, 0, 1]],
  ];
  for (const [demand, walk] of sound) expect(verifying(demand, walk)).not.toThrow();
  for (const [demand, walk] of faulty) expect(verifying(demand, walk), String(walk)).toThrow('Hamiltonian');
});

test('it soon gives up where it finds nothing, unless the graph is cubic', () => {
  const search = new SmallSearch();
  const edges = Array.from({ length: 19 * 21 }, (_, at) => [at % 19, 19 + (at % 21)]);
  search.take(cursorAt(graph6({ n: 40, edges })));
  expect([search.run(ANY), search.nodes < 1600]).toEqual([false, true]);
  search.take(cursorAt(graph6(petersen(29, 2))));
  expect([search.run(ANY), search.cycles, search.nodes > 1600]).toEqual([true, 0, true]);
});

test.each([
  {},
  { path: true },
  { path: true, from: 2 },
  { path: true, to: 2 },
  { path: true, from: 5, to: 1 },
])("find's shortcut shows what %j asks for, in the input's labels", (options) => {
  const shortcut = shortcutFor(makeQuestion('find', options), false);
  const random = new Random(4);
  for (const n of [8, 20, 33, 64]) {
    const graph = nearlyCubic(n, random, 0, 2 * n);
    const rows = graph.edges.map((edge) =>
      edge
        .map((end) => end + 1)
        .toSorted()
        .join(' '),
    );
    for (const cursor of [cursorAt(graph6(graph)), cursorAt([...new Set(rows)].join('\n'), 'edges')]) {
      const { path, cycle } = shortcut(cursor);
      const instance = cursor.instance();
      const [from, to] = [options.from, options.to].map((end) => end && instance.vertexOf(end));
      const walk = Int32Array.from(options.path ? path : cycle, (label) => instance.vertexOf(label));
      expect(walkFault(instance, { path: options.path && { from, to } }, walk)).toBeUndefined();
    }
  }
});

describe('beyond 20 vertices it agrees with the plans', () => {
  const random = new Random(2);
  const lines = (orders, lost, added) =>
    orders.map((n) => graph6(nearlyCubic(n, random, random.below(lost + 1), random.below(added + 1))));
  const quick = (question, line) => shortcutFor(question, true)(cursorAt(line));

  test('on cycles, up to the last bit of a word', () => {
    const hub = {
      n: 24,
      edges: [...petersen(12, 1).edges, ...[2, 4, 6, 8, 15, 17, 19, 21].map((v) => [0, v])],
    };
    const question = makeQuestion('count', {});
    for (const line of [
      ...lines([21, 25, 31, 32, 33, 34, 47], 3, 8),
      ...lines([62, 63, 64, 64], 6, 1),
      graph6(hub),
    ])
      expect(quick(question, line).cycles, line).toBe(byPlan(question, line).cycles);
    expect(quick(question, graph6(nearlyCubic(65, random, 0, 0)))).toBeUndefined();
  });

  test.each([{}, { from: 20 }, { to: 3 }, { from: 5, to: 0 }])('on paths with the ends %j', (ends) => {
    const question = makeQuestion('count', { path: true, ...ends });
    const ring = { n: 64, edges: Array.from({ length: 64 }, (_, at) => [at, (at + 1) % 64]) };
    ring.edges.push([63, 30], [5, 40], [1, 6], [0, 33]);
    for (const line of [...lines([21, 22, 23, 26, 33], 5, 3), graph6(ring)])
      expect(quick(question, line).paths, line).toBe(byPlan(question, line).paths);
  });

  test.each([
    'edge-in',
    'edge-out',
    'pair-in',
    'in-out',
    'k1-hamiltonian',
    'k2-hamiltonian',
    'hamiltonian-connected',
  ])('on %s', (property) => {
    const question = makeQuestion('filter', { property });
    const graphs = [...lines([21, 22, 33], 1, 40), ...[11, 12, 13, 18].map((m) => graph6(petersen(m, 2)))];
    const statuses = graphs.map((line) => quick(question, line).status);
    expect(statuses).toEqual(graphs.map((line) => byPlan(question, line).status));
    expect(new Set(statuses).size).toBe(2);
  });
});

describe('the sieve passes the graphs that pass one by one', () => {
  // As from a generator, each graph is the one before with one edge changed. The order changes now and then.
  const random = new Random(3);
  const lines = [3, 4, 7, 12, 7, 31, 32, 33, 63, 64, 65, 64].flatMap((n) => {
    let { edges } = nearlyCubic(Math.max(n, 4), random, 0, n > 12 ? n : 2);
    return Array.from({ length: n > 12 ? 12 : 300 }, () => {
      edges = [...edges, [random.below(n), random.below(n)]].filter(([u, v]) => u !== v && u < n && v < n);
      if (edges.length > 2 * n) edges.splice(random.below(edges.length), 1);
      return graph6({ n, edges }).replace('\n', random.below(9) ? '\n' : '\r\n');
    });
  });
  lines.splice(700, 0, graph6(petersen(5, 2)), graph6({ n: 5, edges: [] }), 'F~~~!\n');
  const text = lines.map((line) => (random.below(200) ? line : `# a comment\n${line}`)).join('');

  test.each([
    { cycles: 0 },
    { paths: 0 },
    { cycles: '1:' },
    { property: 'traceable' },
    { property: 'hypohamiltonian' },
    { property: 'hypotraceable', invert: true },
    { property: 'k1-hamiltonian' },
    { property: 'k2-hamiltonian', invert: true },
    { property: 'hamiltonian-connected' },
    { cycles: 0, paths: '1:' },
  ])('%j', (options) => {
    const shortcut = shortcutFor(makeQuestion('filter', options), true);
    function written(isSifted) {
      const chunk = { file: 'x', format: 'graph6', line: 1, count: lines.length, bytes: Buffer.from(text) };
      const cursor = new ChunkCursor(chunk);
      const output = { text: '', judged: 0 };
      const copier = { last: lines.length - 1, write: (copies) => (output.text += copies) };
      for (; cursor.at < copier.last; output.judged++) {
        const result = shortcut(cursor.moveTo(cursor.at + 1), isSifted ? copier : undefined);
        if (!result) output.text += `line ${cursor.entry().line} is left to the plan\n`;
        else if (result.status === 'passed') output.text += cursor.copy();
      }
      return output;
    }
    const [sifted, plain] = [written(true), written(false)];
    expect(sifted.text).toBe(plain.text);
    expect(sifted.judged).toBeLessThan(0.9 * plain.judged);
  });
});
