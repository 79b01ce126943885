/**
 * A cycle crosses a cut an even number of times, and so crosses one of at most three edges exactly twice. It therefore
 * passes through each *side* in one go, and is still a cycle when either side is shrunk to a vertex.
 */
import { newInts } from '../arrays.ts';
import { graphOfEnds } from '../formats/parts/edge-buffer.ts';
import { type Claim, NumberedEdges, type Pair } from './claim.ts';

/** A side's vertices, numbered in their order, and then one vertex for all the others, if there are any. */
export interface Piece extends Claim {
  /** The number in the whole graph of each edge, and its two ends in the piece. */
  readonly edges: readonly number[];
  readonly ends: readonly number[];
}

/** A graph whose sides are shrunk one after another. Edges keep their numbers, and several may come to join two vertices. */
export class Shrinking extends NumberedEdges {
  /** The vertices that have not vanished into another. */
  readonly vertices: Set<number>;
  /** Scratch space: each vertex's place in the side at hand, from 1, or else 0. */
  readonly #places: Int32Array;

  constructor(claim: Claim) {
    super(claim);
    this.#places = newInts(claim.graph.n);
    this.vertices = new Set(this.#places.keys());
  }

  /** The side becomes its first vertex. The edges within it vanish, and get -1 as their ends. */
  shrink(side: readonly number[]): void {
    const leaving = this.leaving(side);
    for (const vertex of side) {
      for (const half of this.halvesAt(vertex)) this.ends[half] = -1;
      this.first[vertex] = -1;
      this.vertices.delete(vertex);
    }
    this.vertices.add(side[0]);
    for (const half of leaving) this.attach(half, side[0]);
  }

  /**
   * The side with all the rest shrunk, and without the edge `omitted`. It must have three vertices or more. A cycle can
   * then take only one of several edges between two vertices, so one stands for all: the kept one, if there is one.
   */
  pieceOf(side: readonly number[], omitted = -1): Piece {
    const n = Math.min(side.length + 1, this.vertices.size);
    const [edges, ends, keep]: [number[], number[], Pair[]] = [[], [], []];
    let isBlocked = false;
    for (const [at, vertex] of side.entries()) this.#places[vertex] = at + 1;
    for (const [at, vertex] of side.entries()) {
      const edgeTo = new Map<number, number>();
      for (const half of this.halvesAt(vertex)) {
        const [edge, other] = [half >> 1, (this.#places[this.ends[half ^ 1]] || n) - 1];
        if (other < at || edge === omitted) continue;
        const rival = edgeTo.get(other);
        if (rival === undefined || !this.isKept[rival]) edgeTo.set(other, edge);
        else if (this.isKept[edge]) isBlocked = true;
      }
      for (const [other, edge] of edgeTo) {
        edges.push(edge);
        ends.push(at, other);
        if (this.isKept[edge]) keep.push([at, other]);
      }
    }
    for (const vertex of side) this.#places[vertex] = 0;
    // No cycle has two kept edges between the same vertices. That is said by leaving the piece no edge at all.
    if (isBlocked) edges.length = ends.length = keep.length = 0;
    return { graph: graphOfEnds(n, Int32Array.from(ends), edges.length), keep, edges, ends };
  }
}
