/** Small graphs of any degrees, and their cycles by a brute force that shares no code with the product. */
import { Random } from '@blue-branch/graph';
import { complete } from './table-graphs.js';

export const uses = (cycle, [from, to]) =>
  [1, cycle.length - 1].includes(Math.abs(cycle.indexOf(from) - cycle.indexOf(to)));

/** Every Hamiltonian cycle once, from vertex 0. */
export function cyclesOf(n, edges, { keep = [], avoid = [] } = {}) {
  const around = Array.from({ length: n }, () => []);
  for (const [from, to] of edges) {
    around[from].push(to);
    around[to].push(from);
  }
  const cycles = [];
  const extend = (path) => {
    const end = path.at(-1);
    if (path.length === n && path[1] < end && around[end].includes(0)) cycles.push(path);
    for (const next of around[end]) if (!path.includes(next)) extend([...path, next]);
  };
  extend([0]);
  return cycles.filter(
    (cycle) => keep.every((edge) => uses(cycle, edge)) && !avoid.some((edge) => uses(cycle, edge)),
  );
}

/** Seeded graphs of every density with a few kept and avoided edges. Every other one has the cycle 0..n-1. */
export function* smallGraphs(cases) {
  const random = new Random(1);
  for (let index = 0; index < cases; index++) {
    const n = 3 + random.below(8);
    const hasC0 = index % 2 === 0;
    const density = random.below(n > 7 ? 55 : 100) + (hasC0 ? 0 : 15);
    const edges = complete(n).filter(
      ([low, high]) => (hasC0 && [1, n - 1].includes(high - low)) || random.below(100) < density,
    );
    const some = () => edges.filter(() => random.below(2 * edges.length) === 0);
    yield { n, edges, hasC0, keep: some(), avoid: some() };
  }
}
