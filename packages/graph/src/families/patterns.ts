/** The families that a formula gives. */
import { identity } from '../graph.ts';

/** LCF [3,3,3,-3,-3,-3]^(n/6): a ring of copies of K3,3, each less an edge. */
export function ring(n: number): Int32Array {
  const mate = identity(n);
  for (let vertex = 0; vertex < n; vertex++) mate[vertex] += vertex % 6 < 3 ? 3 : -3;
  return mate;
}

/** Parallel chords join the first quarter of C0 to the third, and the second to the fourth. */
export function crossedLadders(n: number): Int32Array {
  const quarter = n / 4;
  const mate = identity(n);
  for (let vertex = 0; vertex < n; vertex++) {
    mate[vertex] = (vertex % (2 * quarter) < quarter ? 3 : 5) * quarter - 1 - vertex;
  }
  return mate;
}
