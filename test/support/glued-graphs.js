/** Seeded graphs that are rich in small cuts and obstacles. */
import { Random } from '@blue-branch/graph';
import { complete, petersen, shuffledEdges, wheel } from './table-graphs.js';

const sizeOf = (edges) => Math.max(...edges.flat()) + 1;
const around = (edges, vertex) =>
  edges.filter((edge) => edge.includes(vertex)).map(([from, to]) => from + to - vertex);

/** Deletes a vertex of each graph, of the same degree, and joins the loose ends. */
export function glued(one, vertex, other, partner) {
  const shift = sizeOf(one) - 1;
  const left = (own) => own - Number(own > vertex);
  const right = (own) => shift + own - Number(own > partner);
  const ends = around(other, partner);
  return [
    ...one.filter((edge) => !edge.includes(vertex)).map((edge) => edge.map(left)),
    ...other.filter((edge) => !edge.includes(partner)).map((edge) => edge.map(right)),
    ...around(one, vertex).map((own, at) => [left(own), right(ends[at])]),
  ];
}

/** A small graph without a cut vertex, and in it a vertex of this degree, which may be a new one. */
function block(random, degree) {
  const choices = [
    complete(3),
    complete(4),
    complete(4),
    wheel(4),
    petersen(3, 1),
    petersen(4, 1),
    petersen(5, 2),
  ];
  const edges = choices[random.below(choices.length)];
  const n = sizeOf(edges);
  const vertex = random.below(n);
  if (around(edges, vertex).length === degree) return [edges, vertex];
  const order = random.shuffle(Int32Array.from({ length: n }, (_, at) => at));
  return [[...edges, ...Array.from(order.subarray(0, degree), (own) => [own, n])], n];
}

/** Blocks glued at cuts of two and three edges, up to about `most` vertices, with a few kept and avoided edges. */
export function* gluedGraphs(cases, most, seed = 1) {
  const random = new Random(seed);
  for (let index = 0; index < cases; index++) {
    let [edges] = block(random, 2 + random.below(2));
    const size = 4 + random.below(most - 3);
    for (let tries = 0; tries < most; tries++) {
      const vertex = random.below(sizeOf(edges));
      const degree = around(edges, vertex).length;
      const larger = degree <= 3 ? glued(edges, vertex, ...block(random, degree)) : edges;
      if (sizeOf(larger) <= size) edges = larger;
    }
    edges = shuffledEdges(edges, random);
    const some = (mean) => edges.filter(() => random.below(edges.length) < mean);
    yield { n: sizeOf(edges), edges, keep: some(index % 4), avoid: some(index % 3 === 0 ? 1 : 0) };
  }
}
