/** Graphs of any degree for the tests and benchmarks of tables, as lists of edges on the vertices 0..n-1. */

const range = (length) => Array.from({ length }, (_, at) => at);

export function grid(rows, columns, { wrapRows = false, wrapColumns = false } = {}) {
  return range(rows * columns).flatMap((vertex) => {
    const [row, column] = [Math.floor(vertex / columns), vertex % columns];
    const edges = [];
    if (column + 1 < columns || wrapRows) edges.push([vertex, row * columns + ((column + 1) % columns)]);
    if (row + 1 < rows || wrapColumns) edges.push([vertex, ((row + 1) % rows) * columns + column]);
    return edges;
  });
}

export const torus = (rows, columns) => grid(rows, columns, { wrapRows: true, wrapColumns: true });

export const ring = (n) => range(n).map((vertex) => [vertex, (vertex + 1) % n]);

export const complete = (n) => range(n).flatMap((high) => range(high).map((low) => [low, high]));

export const wheel = (rim) => [...ring(rim), ...range(rim).map((vertex) => [vertex, rim])];

export const petersen = (k, step) =>
  range(k).flatMap((at) => [
    [at, (at + 1) % k],
    [at, k + at],
    [k + at, k + ((at + step) % k)],
  ]);

export const hypercube = (dimension) =>
  range(2 ** dimension).flatMap((vertex) =>
    range(dimension).flatMap((bit) => (vertex & (1 << bit) ? [] : [[vertex, vertex | (1 << bit)]])),
  );

/** A polygon cut into triangles at random. It is series-parallel, and its outline is its only Hamiltonian cycle. */
export function triangulatedPolygon(n, random) {
  const edges = ring(n);
  const sides = [[0, n - 1]];
  for (const [low, high] of sides) {
    const apex = low + 1 + random.below(high - low - 1);
    for (const side of [
      [low, apex],
      [apex, high],
    ]) {
      if (side[1] - side[0] === 1) continue;
      edges.push(side);
      sides.push(side);
    }
  }
  return edges;
}

export function shuffledEdges(edges, random) {
  const n = edges.reduce((most, [from, to]) => Math.max(most, from, to), 0) + 1;
  const label = random.shuffle(Int32Array.from(range(n)));
  return edges.map(([from, to]) => [label[from], label[to]]);
}

/** The graph in compressed rows, with ascending neighbours. Without `n` it has no isolated last vertex. */
export function graphOf(edges, n = edges.reduce((most, [from, to]) => Math.max(most, from, to), -1) + 1) {
  const rows = range(n).map(() => []);
  for (const [from, to] of edges) {
    rows[from].push(to);
    rows[to].push(from);
  }
  const offsets = new Int32Array(n + 1);
  for (const [vertex, row] of rows.entries()) offsets[vertex + 1] = offsets[vertex] + row.length;
  return { n, offsets, neighbours: Int32Array.from(rows.flatMap((row) => row.sort((a, b) => a - b))) };
}
