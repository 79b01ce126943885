/**
 * The chord model. Number the vertices along C0, and a cubic instance is one array: `mate[v]` is the other
 * end of v's chord. C0 edge i joins i and i+1 (mod n).
 */
import { newInts } from './arrays.ts';
import { type CubicGraph, type Graph, positionsIn, regularGraph } from './graph.ts';

/** The cubic graph of a chord array. Each vertex lists its successor, its predecessor, then its mate. */
export function graphOfChords(mate: Int32Array): CubicGraph {
  const n = mate.length;
  const neighbours = newInts(3 * n);
  for (let vertex = 0; vertex < n; vertex++) {
    neighbours[3 * vertex] = vertex + 1 === n ? 0 : vertex + 1;
    neighbours[3 * vertex + 1] = vertex === 0 ? n - 1 : vertex - 1;
    neighbours[3 * vertex + 2] = mate[vertex];
  }
  return regularGraph(neighbours, 3) as CubicGraph;
}

/** The chord array of a cubic graph along a Hamiltonian cycle: vertex i of the model is `cycle[i]`. */
export function chordsAlong({ n, neighbours }: Graph, cycle: Int32Array): Int32Array {
  const position = positionsIn(cycle);
  const mate = newInts(n);
  for (let at = 0; at < n; at++) {
    const slot = 3 * cycle[at];
    const alongCycle = cycle[at === 0 ? n - 1 : at - 1] ^ cycle[at + 1 === n ? 0 : at + 1];
    mate[at] = position[neighbours[slot] ^ neighbours[slot + 1] ^ neighbours[slot + 2] ^ alongCycle];
  }
  return mate;
}

/** The same instance with C0 numbered from the vertex `start`, forwards (1) or backwards (-1). */
export function chordsFrom(mate: Int32Array, start: number, direction: 1 | -1): Int32Array {
  const n = mate.length;
  const numberOf = (vertex: number): number => (direction * (vertex - start) + n) % n;
  const renumbered = newInts(n);
  for (let vertex = 0; vertex < n; vertex++) renumbered[numberOf(vertex)] = numberOf(mate[vertex]);
  return renumbered;
}
