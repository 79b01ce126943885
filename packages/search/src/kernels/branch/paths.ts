/**
 * Part of a Hamiltonian cycle in a cubic graph: disjoint paths, with all that they force.
 *
 * The paper's four forcing rules are here one rule, that a vertex has two edges in and one out, so no C0 is
 * needed. A second rule prunes subtours: an edge between the two ends of a path is out, unless it is the last.
 */
import { type CubicRows, newInts } from '@blue-branch/graph';
import { type EdgeState, IN, OUT, UNDECIDED } from '../../core/kernel.ts';

/** In `farEnd`: the vertex has both its edges. */
export const INNER = -1;
const NOBODY = -1;

export class Paths {
  readonly #n: number;
  readonly #neighbours: CubicRows;
  /** The XOR of each vertex's three neighbours, so that any two give the third. */
  readonly #around: Int32Array;
  /**
   * For an end of a path, its other end; a vertex with no edge in is a path by itself. Otherwise INNER.
   * Entries from n on are ports: they stand for ends that are outside the graph.
   */
  readonly farEnd: Int32Array;
  /** For a vertex with an edge in, the neighbour along the first such edge. */
  readonly entry: Int32Array;
  /** For an inner vertex, the neighbour along its edge that is out. */
  readonly spare: Int32Array;
  /** Four numbers for each edge that is in, oldest first: its ends, and the far ends that they had. */
  readonly trail: Int32Array;
  edgesIn = 0;
  /** A path may close only when this many edges are in. */
  closesAt: number;
  /** Pairs of a vertex and the neighbour that it has lost, whose consequences are still to be drawn. */
  readonly #pending: Int32Array;
  #pendingEnd = 0;

  constructor(neighbours: CubicRows, ports: number) {
    const n = neighbours.length / 3;
    this.#n = n;
    this.#neighbours = neighbours;
    this.farEnd = newInts(n + ports);
    this.#around = newInts(n);
    for (let vertex = 0, slot = 0; vertex < n; vertex++, slot += 3) {
      this.farEnd[vertex] = vertex;
      this.#around[vertex] = neighbours[slot] ^ neighbours[slot + 1] ^ neighbours[slot + 2];
    }
    this.entry = newInts(n);
    this.spare = newInts(n);
    this.trail = newInts(4 * n);
    this.closesAt = n - 1;
    this.#pending = newInts(6 * n + 4);
  }

  /** An undecided edge at a vertex that is not inner: the one in the given slot, 0 or 2, or else in slot 1. */
  undecidedNeighbour(vertex: number, slot: number): number {
    const neighbour = this.#neighbours[3 * vertex + slot];
    const isIn = this.farEnd[vertex] !== vertex && this.entry[vertex] === neighbour;
    return isIn ? this.#neighbours[3 * vertex + 1] : neighbour;
  }

  /**
   * Decides an undecided edge and all that follows from it, in O(edges decided). Afterwards both ends of every
   * edge that is out are inner. False on a contradiction, which leaves `undo` as the only move.
   */
  decide(from: number, to: number, state: EdgeState): boolean {
    this.#pendingEnd = 0;
    if (state === OUT) this.#exclude(from, to);
    else if (!this.#join(from, to, NOBODY)) return false;
    const pending = this.#pending;
    for (let next = 0; next < this.#pendingEnd; ) {
      // A vertex that has lost one edge takes the other two, one in each round.
      const vertex = pending[next];
      const lost = pending[next + 1];
      const farEnd = this.farEnd[vertex];
      let neighbour: number;
      if (farEnd === vertex) {
        const first = this.#neighbours[3 * vertex];
        neighbour = first === lost ? this.#neighbours[3 * vertex + 1] : first;
      } else {
        next += 2;
        if (farEnd === INNER) {
          if (this.spare[vertex] === lost) continue;
          return false;
        }
        if (this.entry[vertex] === lost) return false;
        neighbour = this.#third(vertex, lost, this.entry[vertex]);
      }
      if (!this.#join(vertex, neighbour, lost)) return false;
    }
    return true;
  }

  /** Puts an edge in, which makes one path of two. `from` is not inner; `told` knows that it has lost `from`. */
  #join(from: number, to: number, told: number): boolean {
    const { farEnd, trail } = this;
    const fromEnd = farEnd[from];
    const toEnd = farEnd[to];
    if (toEnd === INNER || (toEnd === from && this.edgesIn !== this.closesAt)) return false;
    const at = 4 * this.edgesIn++;
    trail[at] = from;
    trail[at + 1] = to;
    trail[at + 2] = fromEnd;
    trail[at + 3] = toEnd;
    if (fromEnd === from) this.entry[from] = to;
    else this.#finish(from, to, told);
    if (toEnd === to) this.entry[to] = from;
    else this.#finish(to, from, NOBODY);
    farEnd[from] = INNER;
    farEnd[to] = INNER;
    if (toEnd === from) return true;
    farEnd[fromEnd] = toEnd;
    farEnd[toEnd] = fromEnd;
    const isLong = fromEnd !== from || toEnd !== to;
    if (isLong && this.#areAdjacent(fromEnd, toEnd) && this.edgesIn !== this.closesAt) {
      this.#exclude(fromEnd, toEnd);
    }
    return true;
  }

  /** A vertex has taken its second edge, so its third is out. */
  #finish(vertex: number, neighbour: number, told: number): void {
    const spare = this.#third(vertex, neighbour, this.entry[vertex]);
    this.spare[vertex] = spare;
    if (spare !== told) this.#notify(spare, vertex);
  }

  #exclude(from: number, to: number): void {
    this.#notify(from, to);
    this.#notify(to, from);
  }

  #notify(vertex: number, lost: number): void {
    const at = this.#pendingEnd;
    this.#pending[at] = vertex;
    this.#pending[at + 1] = lost;
    this.#pendingEnd = at + 2;
  }

  /** The neighbour of a vertex that is neither of two others. */
  #third(vertex: number, one: number, other: number): number {
    return this.#around[vertex] ^ one ^ other;
  }

  #areAdjacent(from: number, to: number): boolean {
    if (from >= this.#n) return false;
    const neighbours = this.#neighbours;
    return neighbours[3 * from] === to || neighbours[3 * from + 1] === to || neighbours[3 * from + 2] === to;
  }

  /** Takes out the newest edges until this many are left. `entry` and `spare` need no repair. */
  undo(edgesIn: number): void {
    const { farEnd, trail } = this;
    for (let at = 4 * (this.edgesIn - 1); at >= 4 * edgesIn; at -= 4) {
      const from = trail[at];
      const to = trail[at + 1];
      const fromEnd = trail[at + 2];
      const toEnd = trail[at + 3];
      farEnd[fromEnd] = from;
      farEnd[toEnd] = to;
      farEnd[from] = fromEnd;
      farEnd[to] = toEnd;
    }
    this.edgesIn = edgesIn;
  }

  edgeState(from: number, to: number): EdgeState {
    if (this.farEnd[from] === INNER) return this.spare[from] === to ? OUT : IN;
    return this.farEnd[from] !== from && this.entry[from] === to ? IN : UNDECIDED;
  }

  /** Once n edges are in: the cycle, from vertex 0. */
  cycle(): Int32Array {
    const cycle = newInts(this.#n);
    cycle[1] = this.entry[0];
    for (let at = 2; at < this.#n; at++) {
      cycle[at] = this.#third(cycle[at - 1], cycle[at - 2], this.spare[cycle[at - 1]]);
    }
    return cycle;
  }
}
