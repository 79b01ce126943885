/** What a refutation shows, and the numbers by which it names edges. */
import { newInts } from '../arrays.ts';
import { derive, type Wanted } from '../derived.ts';
import { graphOfEnds } from '../formats/parts/edge-buffer.ts';
import { forEachEdge, type Graph } from '../graph.ts';

export type Pair = readonly [number, number];

/** That no Hamiltonian cycle of the graph has all the kept edges. */
export interface Claim {
  readonly graph: Graph;
  readonly keep: readonly Pair[];
  /** The cycle 0, 1, …, n-1 is excepted. */
  readonly exceptsC0?: boolean;
}

/** A cycle that must avoid some edges is a cycle of the graph without them. */
export function claimOf(whole: Graph, keep: readonly Pair[] = [], avoid: readonly Pair[] = []): Claim {
  if (avoid.length === 0) return { graph: whole, keep };
  const isAvoided = among(avoid, whole.n);
  const ends: number[] = [];
  if (!keep.some((edge) => isAvoided(...edge)))
    forEachEdge(whole, (low, high) => isAvoided(low, high) || ends.push(low, high));
  // If an edge is both kept and avoided, no edge is left.
  return {
    graph: graphOfEnds(whole.n, Int32Array.from(ends), ends.length / 2),
    keep: ends.length ? keep : [],
  };
}

/** That the graph has no such cycle or path. */
export function claimFor(whole: Graph, wanted: Wanted): Claim {
  const { graph, image } = derive(whole, wanted);
  const imagesOf = (edges: readonly Pair[] = []): Pair[] =>
    edges.map(([from, to]) => [image[from], image[to]]);
  return claimOf(graph, imagesOf(wanted.keep), imagesOf(wanted.avoid));
}

/** Edge e joins `ends[2e]` to the higher vertex `ends[2e + 1]`. The edges ascend by the first, and then by the second. */
export function endsOf(graph: Graph): Int32Array {
  const { n, offsets, neighbours } = graph;
  const next = newInts(n + 1);
  forEachEdge(graph, (low) => next[low + 1]++);
  for (let low = 0; low < n; low++) next[low + 1] += next[low];
  const ends = newInts(offsets[n]);
  for (let high = 0; high < n; high++) {
    for (let slot = offsets[high]; slot < offsets[high + 1]; slot++) {
      const low = neighbours[slot];
      if (low > high) continue;
      ends[2 * next[low]] = low;
      ends[2 * next[low]++ + 1] = high;
    }
  }
  return ends;
}

/** A claim's edges by their numbers, with a list of those at each vertex. */
export class NumberedEdges {
  readonly count: number;
  /** An edge e has two *halves*, 2e and 2e + 1. This is the vertex of each. */
  readonly ends: Int32Array;
  readonly isKept: Uint8Array;
  /** The first half at each vertex, and the one after each half. -1 ends a list. */
  protected readonly first: Int32Array;
  readonly #next: Int32Array;

  constructor({ graph, keep }: Claim) {
    const ends = endsOf(graph);
    this.count = ends.length / 2;
    this.ends = ends;
    this.first = newInts(graph.n).fill(-1);
    this.#next = newInts(ends.length);
    for (let half = ends.length - 1; half >= 0; half--) this.attach(half, ends[half]);
    const isKept = among(keep, graph.n);
    this.isKept = new Uint8Array(this.count).map((_, edge) =>
      Number(isKept(ends[2 * edge], ends[2 * edge + 1])),
    );
  }

  /** Whether the cycle 0, 1, …, n-1 has this edge. */
  isOnC0(edge: number): boolean {
    const gap = this.ends[2 * edge + 1] - this.ends[2 * edge];
    return gap === 1 || gap === this.first.length - 1;
  }

  halvesAt(vertex: number): number[] {
    const halves: number[] = [];
    for (let half = this.first[vertex]; half >= 0; half = this.#next[half]) halves.push(half);
    return halves;
  }

  /** The halves at these vertices whose other halves are elsewhere. */
  leaving(vertices: readonly number[]): number[] {
    const inside = new Set(vertices);
    const halves: number[] = [];
    for (const vertex of inside) {
      for (let half = this.first[vertex]; half >= 0; half = this.#next[half])
        if (!inside.has(this.ends[half ^ 1])) halves.push(half);
    }
    return halves;
  }

  protected attach(half: number, vertex: number): void {
    this.ends[half] = vertex;
    this.#next[half] = this.first[vertex];
    this.first[vertex] = half;
  }
}

/** Tells whether an edge is one of these, whichever way round either is written. */
function among(edges: readonly Pair[], n: number): (from: number, to: number) => boolean {
  const keys = new Set(edges.flatMap(([from, to]) => [from * n + to, to * n + from]));
  return (from, to) => keys.size > 0 && keys.has(from * n + to);
}
