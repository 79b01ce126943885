import { newInts } from './arrays.ts';

/**
 * A simple undirected graph on the vertices 0..n-1, in compressed rows: the neighbours of v are
 * `neighbours[offsets[v]]` to `neighbours[offsets[v + 1] - 1]`. In a cubic graph `offsets[v]` is 3v.
 */
export interface Graph {
  readonly n: number;
  readonly offsets: Int32Array;
  readonly neighbours: Int32Array;
}

declare const CUBIC: unique symbol;

/** The `neighbours` of a simple cubic graph: three entries for each vertex. Only a check or a chord array gives one. */
export type CubicRows = Int32Array & { readonly [CUBIC]: true };

export interface CubicGraph extends Graph {
  readonly neighbours: CubicRows;
}

export function degree({ offsets }: Graph, vertex: number): number {
  return offsets[vertex + 1] - offsets[vertex];
}

export function isCubic(graph: Graph): graph is CubicGraph {
  const { n, offsets } = graph;
  for (let vertex = 1; vertex <= n; vertex++) if (offsets[vertex] !== 3 * vertex) return false;
  return true;
}

/** Then every edge lies on an even number of Hamiltonian cycles (Thomason), so no such cycle is the only one. */
export function hasOnlyOddDegrees(graph: Graph): boolean {
  for (let vertex = 0; vertex < graph.n; vertex++) if (degree(graph, vertex) % 2 === 0) return false;
  return true;
}

/** Both ends must be vertices. */
export function hasEdge({ offsets, neighbours }: Graph, from: number, to: number): boolean {
  const first = offsets[from];
  const end = offsets[from + 1];
  if (end - first === 3) {
    // Which slot holds the edge is as good as random, so a cubic row is searched without a branch.
    return (
      (((neighbours[first] ^ to) - 1) |
        ((neighbours[first + 1] ^ to) - 1) |
        ((neighbours[first + 2] ^ to) - 1)) <
      0
    );
  }
  for (let slot = first; slot < end; slot++) if (neighbours[slot] === to) return true;
  return false;
}

/** Calls `visit` once for each edge, with its lower end first. */
export function forEachEdge(graph: Graph, visit: (low: number, high: number) => void): void {
  const { n, offsets, neighbours } = graph;
  for (let vertex = 0; vertex < n; vertex++) {
    for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
      if (vertex < neighbours[slot]) visit(vertex, neighbours[slot]);
    }
  }
}

/** The graph in which v has the neighbours in slots `valence * v` to `valence * (v + 1) - 1`. */
export function regularGraph(neighbours: Int32Array, valence: number): Graph {
  const n = neighbours.length / valence;
  const offsets = newInts(n + 1);
  for (let vertex = 0; vertex <= n; vertex++) offsets[vertex] = valence * vertex;
  return { n, offsets, neighbours };
}

/** The sequence 0, 1, …, n-1. */
export function identity(n: number): Int32Array {
  const order = newInts(n);
  for (let vertex = 0; vertex < n; vertex++) order[vertex] = vertex;
  return order;
}

/** For a permutation, the position of each of its values. */
export function positionsIn(order: Int32Array): Int32Array {
  const position = newInts(order.length);
  for (let at = 0; at < order.length; at++) position[order[at]] = at;
  return position;
}
