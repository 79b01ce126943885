/**
 * Triangle contraction. C0 runs through a triangle as left, middle, right, with a chord from left to right.
 * Shrinking it to its middle vertex keeps the Hamiltonian cycles, one for one.
 */
import { identity, newBytes, newInts } from '@blue-branch/graph';
import { CHORD, cycleOmitting, EDGE_AFTER, EDGE_BEFORE, omissionsOf } from './omissions.ts';

export interface Contraction {
  /** The contracted instance. Its vertices keep their order, so the lowest survivor is vertex 0. */
  readonly mate: Int32Array;
  /** For each contracted vertex, the original one. */
  readonly survivors: Int32Array;
  /** The contracted vertex that holds an original one. */
  survivorOf(vertex: number): number;
  /** The original instance's Hamiltonian cycle for one of the contracted instance. */
  lift(cycle: Int32Array): Int32Array;
}

/**
 * Contracts triangles until none is left, or until the next would double an edge, as any would in K4. In
 * that case the result has an X-certificate. Linear time.
 */
export function contractTriangles(mate: Int32Array): Contraction {
  const n = mate.length;
  const triangles = findTriangles(mate);

  const holder = identity(n);
  for (let at = triangles.length - 2; at >= 0; at -= 2) {
    const left = triangles[at];
    holder[left] = holder[mate[left]] = holder[triangles[at + 1]];
  }
  const survivors = newInts(n - triangles.length);
  const rank = newInts(n);
  for (let vertex = 0, count = 0; vertex < n; vertex++) {
    if (holder[vertex] !== vertex) continue;
    survivors[count] = vertex;
    rank[vertex] = count++;
  }
  const contracted = newInts(survivors.length);
  for (let at = 0; at < survivors.length; at++) contracted[at] = rank[mate[survivors[at]]];

  function lift(cycle: Int32Array): Int32Array {
    const given = omissionsOf(cycle);
    const omitted = newBytes(n);
    for (let at = 0; at < survivors.length; at++) omitted[survivors[at]] = given[at];
    for (let at = triangles.length - 2; at >= 0; at -= 2) {
      const left = triangles[at];
      const middle = triangles[at + 1];
      if (omitted[middle] === CHORD) continue;
      // The cycle omits one edge into the triangle, and so the side opposite that edge.
      omitted[left] = omitted[mate[left]] = omitted[middle];
      omitted[middle] ^= EDGE_AFTER | EDGE_BEFORE;
    }
    return cycleOmitting(mate, omitted);
  }

  return { mate: contracted, survivors, survivorOf: (vertex) => rank[holder[vertex]], lift };
}

/** The left and the middle vertex of each triangle, in the order of contraction. */
function findTriangles(mate: Int32Array): Int32Array {
  const n = mate.length;
  // What is left of C0, as a ring. A contracted vertex has -1 after it.
  const after = newInts(n);
  const before = newInts(n);
  for (let vertex = 0; vertex < n; vertex++) {
    after[vertex] = vertex + 1 === n ? 0 : vertex + 1;
    before[vertex] = vertex === 0 ? n - 1 : vertex - 1;
  }
  const isMiddle = (vertex: number): boolean => mate[before[vertex]] === after[vertex];

  const triangles = newInts(n);
  let count = 0;
  for (let vertex = 0; vertex < n; vertex++) {
    let middle = vertex;
    while (isMiddle(middle)) {
      const left = before[middle];
      const right = after[middle];
      const previous = before[left];
      const next = after[right];
      if (mate[middle] === previous || mate[middle] === next) return triangles.subarray(0, count);
      triangles[count++] = left;
      triangles[count++] = middle;
      after[left] = after[right] = -1;
      after[previous] = before[next] = middle;
      before[middle] = previous;
      after[middle] = next;
      // A new triangle must hold the shrunken vertex. Two of them would share an edge, and end the work.
      if (isMiddle(previous)) middle = previous;
      else if (isMiddle(next)) middle = next;
    }
  }
  return triangles.subarray(0, count);
}
