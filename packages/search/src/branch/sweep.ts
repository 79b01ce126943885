/** An order of the vertices in which few edges join those already taken to the rest. */
import { newInts } from '@blue-branch/graph';

/** Takes next a vertex with two neighbours taken, if there is one, or else the oldest with one. O(n). */
export function sweepOrder(neighbours: Int32Array): Int32Array {
  const n = neighbours.length / 3;
  const order = newInts(n);
  /** Neighbours taken; negative once the vertex itself is. */
  const touches = newInts(n);
  const touchedOnce = newInts(n);
  const touchedTwice = newInts(n);
  let [oldest, once, twice, untouched] = [0, 0, 0, 0];
  for (let taken = 0; taken < n; ) {
    const vertex = twice > 0 ? touchedTwice[--twice] : oldest < once ? touchedOnce[oldest++] : untouched++;
    if (touches[vertex] < 0) continue;
    touches[vertex] = -4;
    order[taken++] = vertex;
    for (let slot = 3 * vertex; slot < 3 * vertex + 3; slot++) {
      const count = ++touches[neighbours[slot]];
      if (count === 1) touchedOnce[once++] = neighbours[slot];
      if (count === 2) touchedTwice[twice++] = neighbours[slot];
    }
  }
  return order;
}
