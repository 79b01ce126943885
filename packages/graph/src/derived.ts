/**
 * Graphs that are made from another, so that a question about that one becomes a question about their Hamiltonian
 * cycles. Searches and the checker of proofs both make them here, and so agree on every vertex's number.
 */
import { newInts } from './arrays.ts';
import { type Graph, hasEdge } from './graph.ts';
import type { Instance } from './instance.ts';

/** How a graph is derived. With no field, it is the graph itself. */
export interface Derivation {
  /** These vertices are deleted. */
  readonly without?: readonly number[];
  /** Added vertices close each Hamiltonian path with these ends, if any are given, into exactly one cycle. */
  readonly path?: { readonly from?: number; readonly to?: number };
}

/** The cycles or paths that are wanted, by the vertices of the graph itself. */
export interface Wanted extends Derivation {
  /** Edges that they must have, and edges that they must not. None may end at a deleted vertex. */
  readonly keep?: readonly (readonly [number, number])[];
  readonly avoid?: readonly (readonly [number, number])[];
}

export interface Derived {
  readonly derivation: Derivation;
  /** The remaining vertices come first, in their old order, and then the added ones. */
  readonly graph: Graph;
  /** The old number of each remaining vertex. */
  readonly original: Int32Array;
  /** The new number of each old vertex, or -1 if it was deleted. */
  readonly image: Int32Array;
}

export function derive(graph: Graph, derivation: Derivation): Derived {
  const { without = [], path } = derivation;
  const image = newInts(graph.n);
  for (const vertex of without) image[vertex] = -1;
  let kept = 0;
  for (let vertex = 0; vertex < graph.n; vertex++) if (image[vertex] === 0) image[vertex] = kept++;
  const original = newInts(kept);
  for (let vertex = 0; vertex < graph.n; vertex++) if (image[vertex] >= 0) original[image[vertex]] = vertex;

  /** For each added vertex, its neighbours with lower numbers. */
  const added: (readonly number[])[] = [];
  if (path) {
    const ends = [path.from, path.to].filter((end) => end !== undefined).map((end) => image[end]);
    // A lone vertex is a path, but a cycle needs three.
    if (ends.length === 0 && kept === 1) ends.push(0);
    // A vertex of degree 2 holds the given ends. An apex, which is joined to all, lets any vertex be the other.
    if (ends.length > 0) added.push(ends);
    if (ends.length < 2) added.push(Array.from({ length: kept + ends.length }, (_, vertex) => vertex));
  }
  const isSame = kept === graph.n && added.length === 0;
  return { derivation, graph: isSame ? graph : rebuilt(graph, original, image, added), original, image };
}

function rebuilt(old: Graph, original: Int32Array, image: Int32Array, added: (readonly number[])[]): Graph {
  const n = original.length + added.length;
  const forEachArc = (visit: (from: number, to: number) => void): void => {
    for (let from = 0; from < original.length; from++) {
      for (let slot = old.offsets[original[from]]; slot < old.offsets[original[from] + 1]; slot++) {
        if (image[old.neighbours[slot]] >= 0) visit(from, image[old.neighbours[slot]]);
      }
    }
    for (const [at, row] of added.entries()) {
      for (const other of row) {
        visit(original.length + at, other);
        visit(other, original.length + at);
      }
    }
  };
  const offsets = newInts(n + 1);
  forEachArc((from) => offsets[from + 1]++);
  for (let vertex = 0; vertex < n; vertex++) offsets[vertex + 1] += offsets[vertex];
  const neighbours = newInts(offsets[n]);
  const next = offsets.slice();
  forEachArc((from, to) => {
    neighbours[next[from]++] = to;
  });
  return { n, offsets, neighbours };
}

/**
 * A Hamiltonian cycle of the derived graph, in the old vertices. Where vertices were added it is cut open into a path,
 * which runs from `from` or to `to`, or else from its lower end.
 */
export function lift({ derivation, original }: Derived, cycle: Int32Array): Int32Array {
  const walk = newInts(original.length);
  const cut = cycle.indexOf(original.length);
  for (let step = 1, filled = 0; step <= cycle.length; step++) {
    const vertex = cycle[(cut + step) % cycle.length];
    if (vertex < original.length) walk[filled++] = original[vertex];
  }
  if (cut < 0) return walk;
  const [first, last] = [walk[0], walk[walk.length - 1]];
  const { from, to } = derivation.path ?? {};
  return first === from || last === to || ((from ?? to) === undefined && first < last)
    ? walk
    : walk.reverse();
}

/**
 * Why these vertices are not a cycle or a path that is wanted. This looks at the input alone, so it
 * also checks `derive` and `lift`.
 */
export function walkFault(instance: Instance, wanted: Wanted, walk: Int32Array): string | undefined {
  const { graph, n } = instance;
  const { without = [], path, keep = [], avoid = [] } = wanted;
  const isClosed = !path;
  const label = (vertex: number): string => String(instance.labelOf(vertex));
  const needed = n - new Set(without).size;
  if (walk.length !== needed) return `it has ${walk.length} vertices, and the graph has ${needed}`;
  if (needed < (isClosed ? 3 : 1)) return 'it has too few vertices';
  /** Each vertex's place on the walk, from 1. */
  const place = newInts(n);
  for (const vertex of without) place[vertex] = -1;
  for (let at = 0; at < needed; at++) {
    const vertex = walk[at];
    if (vertex < 0 || vertex >= n) return `entry ${at + 1} is not a vertex`;
    if (place[vertex] !== 0)
      return `vertex ${label(vertex)} ${place[vertex] < 0 ? 'is deleted' : 'comes twice'}`;
    place[vertex] = at + 1;
  }
  for (let at = isClosed ? 0 : 1; at < needed; at++) {
    const before = walk[(at || needed) - 1];
    if (!hasEdge(graph, before, walk[at])) return `${label(before)}–${label(walk[at])} is not an edge`;
  }
  if (path?.from !== undefined && walk[0] !== path.from) return `it does not start at ${label(path.from)}`;
  if (path?.to !== undefined && walk[needed - 1] !== path.to) return `it does not end at ${label(path.to)}`;
  const has = ([from, to]: readonly [number, number]): boolean => {
    const gap = Math.abs(place[from] - place[to]);
    return gap === 1 || (isClosed && gap === needed - 1);
  };
  const lost = keep.find((edge) => !has(edge));
  if (lost) return `it lacks the kept edge ${lost.map(label).join('–')}`;
  const taken = avoid.find(has);
  return taken && `it has the avoided edge ${taken.map(label).join('–')}`;
}
