/** Small graphs of any degree, and what a census must say of them, by brute force that shares no code with the product. */
import { ChunkCursor, Random } from '@blue-branch/graph';
import { Attempt, Slice } from '@blue-branch/search';

/** A cursor at this one line. */
export const cursorAt = (line, format = 'graph6') =>
  new ChunkCursor({ file: 'graphs', format, line: 1, count: 1, bytes: Buffer.from(line, 'latin1') }).moveTo(
    0,
  );

/** The result of the general methods. */
export function byPlan(question, line, format) {
  const attempt = new Attempt({ instance: cursorAt(line, format).entry().instance, question, index: 0 });
  const clock = { elapsed: () => 0, interrupted: () => false };
  return new Slice(attempt, { clock, ms: Infinity }).proceed(1);
}

/** A graph6 line, with its newline. */
export function graph6({ n, edges }) {
  const bits = new Array(6 * Math.ceil((n * (n - 1)) / 12)).fill(0);
  for (const edge of edges) {
    const [low, high] = edge.toSorted((a, b) => a - b);
    bits[(high * (high - 1)) / 2 + low] = 1;
  }
  const groups = bits.join('').match(/.{6}/g) ?? [];
  const size = n < 63 ? [n] : [63, 0, n >> 6, n & 63];
  const values = [...size, ...groups.map((group) => Number.parseInt(group, 2))];
  return `${String.fromCharCode(...values.map((value) => 63 + value))}\n`;
}

/** Graphs with 1 to 7 vertices, from nearly empty to complete. */
export function randomGraphs(count, seed) {
  const random = new Random(seed);
  return Array.from({ length: count }, () => {
    const [n, tenths] = [Math.max(1 + random.below(7), 1 + random.below(7)), 3 + random.below(8)];
    const pairs = Array.from({ length: n }, (_, high) =>
      Array.from({ length: high }, (_, low) => [low, high]),
    );
    return { n, edges: pairs.flat().filter(() => random.below(10) < tenths) };
  });
}

/** The generalized Petersen graph GP(m, k). */
export function petersen(m, k) {
  const edges = Array.from({ length: m }, (_, at) => [
    [at, (at + 1) % m],
    [at, m + at],
    [m + at, m + ((at + k) % m)],
  ]);
  return { n: 2 * m, edges: edges.flat() };
}

/** Each Hamiltonian cycle as the set of its edges' positions in the list. */
export function cyclesOf({ n, edges }, without = -1) {
  const vertices = [...Array(n).keys()].filter((vertex) => vertex !== without);
  const around = Array.from({ length: n }, () => []);
  for (const [at, [u, v]] of edges.entries()) {
    if (u === without || v === without) continue;
    around[u].push([v, at]);
    around[v].push([u, at]);
  }
  const cycles = [];
  const extend = (path, used) => {
    for (const [next, at] of around[path.at(-1)]) {
      const closes = next === path[0] && path.length === vertices.length && path[1] < path.at(-1);
      if (closes) cycles.push(new Set([...used, at]));
      else if (!path.includes(next)) extend([...path, next], [...used, at]);
    }
  };
  if (vertices.length >= 3) extend([vertices[0]], []);
  return cycles;
}

/** Whether the graph has each property, by its definition. */
export function propertiesOf(graph) {
  const { n, edges } = graph;
  const cycles = cyclesOf(graph);
  const all = [...edges.keys()];
  const pairs = all.flatMap((e) => all.filter((f) => f !== e).map((f) => [e, f]));
  const apart = pairs.filter(([e, f]) => new Set([...edges[e], ...edges[f]]).size === 4);
  return {
    'edge-in': all.every((e) => cycles.some((cycle) => cycle.has(e))),
    'edge-out': all.every((e) => cycles.some((cycle) => !cycle.has(e))),
    'pair-in': pairs.every(([e, f]) => cycles.some((cycle) => cycle.has(e) && cycle.has(f))),
    'pair-out':
      cycles.length > 0 && apart.every(([e, f]) => cycles.some((cycle) => !cycle.has(e) && !cycle.has(f))),
    'in-out': pairs.every(([e, f]) => cycles.some((cycle) => cycle.has(e) && !cycle.has(f))),
    hypohamiltonian:
      cycles.length === 0 && [...Array(n).keys()].every((vertex) => cyclesOf(graph, vertex).length > 0),
  };
}
