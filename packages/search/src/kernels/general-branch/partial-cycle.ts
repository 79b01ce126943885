/**
 * Part of a Hamiltonian cycle in a graph of any degrees: disjoint paths, with all that they force.
 *
 * Three rules propagate. A vertex with two edges in loses all its others. A vertex with only two edges left takes
 * both. An edge between the two ends of a path is out, unless it is the last. The first and the third are applied
 * the moment an edge goes in, so an undecided edge can always be taken, and the only contradiction is a vertex with
 * fewer than two edges left.
 *
 * An edge is named by a *slot*: an index into the graph's `neighbours`. It has one in the row of each of its ends.
 */
import { type Graph, newBytes, newInts } from '@blue-branch/graph';
import { type EdgeState, IN, OUT, UNDECIDED } from '../../core/kernel.ts';

/** In `farEnd`: the vertex has both its edges. */
export const INNER = -1;

export class PartialCycle {
  readonly #n: number;
  readonly #offsets: Int32Array;
  readonly #neighbours: Int32Array;
  readonly #twin: Int32Array;
  /** The state of each slot's edge. */
  readonly states: Uint8Array;
  /** For each vertex, the number of its edges that are not out. */
  readonly left: Int32Array;
  /** For an end of a path, its other end; a vertex with no edge in is a path by itself. Otherwise INNER. */
  readonly farEnd: Int32Array;
  /** A slot of each decided edge, oldest first. */
  readonly trail: Int32Array;
  decided = 0;
  /** For each edge that is in, oldest first: the two ends of the path that it made. */
  readonly pathEnds: Int32Array;
  edgesIn = 0;
  /** A unit for each slot that has been searched, and four for each edge that has been decided. */
  effort = 0;
  /** Vertices that are down to two edges, and have yet to take them. */
  readonly #pending: Int32Array;
  #pendingEnd = 0;
  #isContradicted = false;

  constructor({ n, offsets, neighbours }: Graph, twin: Int32Array) {
    this.#n = n;
    this.#offsets = offsets;
    this.#neighbours = neighbours;
    this.#twin = twin;
    this.states = newBytes(twin.length);
    this.left = newInts(n);
    this.farEnd = newInts(n);
    this.trail = newInts(twin.length / 2);
    this.pathEnds = newInts(2 * n);
    this.#pending = newInts(n);
    for (let vertex = 0; vertex < n; vertex++) {
      this.farEnd[vertex] = vertex;
      this.#setLeft(vertex, offsets[vertex + 1] - offsets[vertex]);
    }
    this.effort = twin.length;
  }

  /**
   * Decides an edge, and all that follows from it. It costs the degrees of the vertices that get an edge.
   * False on a contradiction, which leaves `undo` as the only move.
   */
  decide(slot: number, state: EdgeState): boolean {
    if (this.states[slot] !== UNDECIDED) return this.states[slot] === state;
    const from = this.#neighbours[this.#twin[slot]];
    if (state === IN) this.#join(from, slot);
    else this.#exclude(from, slot);
    return this.propagate();
  }

  /** Lets each vertex that is down to two edges take them. A new partial cycle needs this first. */
  propagate(): boolean {
    const { states, farEnd } = this;
    while (this.#pendingEnd > 0 && !this.#isContradicted) {
      const vertex = this.#pending[--this.#pendingEnd];
      for (let slot = this.#offsets[vertex]; farEnd[vertex] !== INNER && !this.#isContradicted; slot++) {
        if (states[slot] === UNDECIDED) this.#join(vertex, slot);
      }
    }
    return !this.#isContradicted;
  }

  /** Puts an edge in, which makes one path of two. */
  #join(from: number, slot: number): void {
    const { farEnd } = this;
    const to = this.#neighbours[slot];
    const fromEnd = farEnd[from];
    const toEnd = farEnd[to];
    this.#record(slot, IN);
    this.pathEnds[2 * this.edgesIn] = fromEnd;
    this.pathEnds[2 * this.edgesIn++ + 1] = toEnd;
    farEnd[from] = farEnd[to] = INNER;
    if (this.edgesIn === this.#n) return;
    farEnd[fromEnd] = toEnd;
    farEnd[toEnd] = fromEnd;
    if (fromEnd !== from) this.#finish(from);
    if (toEnd !== to) this.#finish(to);
    if (this.edgesIn === this.#n - 1 || (fromEnd === from && toEnd === to)) return;
    const closing = this.slotBetween(fromEnd, toEnd);
    if (closing >= 0 && this.states[closing] === UNDECIDED) this.#exclude(fromEnd, closing);
  }

  /** A vertex has taken its second edge, so the rest are out. */
  #finish(vertex: number): void {
    const { states, left } = this;
    const first = this.#offsets[vertex];
    let slot = first;
    for (; left[vertex] > 2; slot++) if (states[slot] === UNDECIDED) this.#exclude(vertex, slot);
    this.effort += slot - first;
  }

  #exclude(from: number, slot: number): void {
    const to = this.#neighbours[slot];
    this.#record(slot, OUT);
    this.#setLeft(from, this.left[from] - 1);
    this.#setLeft(to, this.left[to] - 1);
  }

  #record(slot: number, state: EdgeState): void {
    this.states[slot] = this.states[this.#twin[slot]] = state;
    this.trail[this.decided++] = slot;
    this.effort += 4;
  }

  #setLeft(vertex: number, edges: number): void {
    this.left[vertex] = edges;
    if (edges < 2) this.#isContradicted = true;
    else if (edges === 2 && this.farEnd[vertex] !== INNER) this.#pending[this.#pendingEnd++] = vertex;
  }

  /** Takes back the newest decisions until this many are left. */
  undo(decided: number): void {
    const { states, left, farEnd, trail, pathEnds } = this;
    for (let at = this.decided - 1; at >= decided; at--) {
      const slot = trail[at];
      const twin = this.#twin[slot];
      const from = this.#neighbours[twin];
      const to = this.#neighbours[slot];
      if (states[slot] === OUT) {
        left[from]++;
        left[to]++;
      } else {
        const fromEnd = pathEnds[2 * --this.edgesIn];
        const toEnd = pathEnds[2 * this.edgesIn + 1];
        farEnd[fromEnd] = from;
        farEnd[toEnd] = to;
        farEnd[from] = fromEnd;
        farEnd[to] = toEnd;
      }
      states[slot] = states[twin] = UNDECIDED;
    }
    this.decided = decided;
    this.#pendingEnd = 0;
    this.#isContradicted = false;
  }

  /** The slot in the row of `from` that leads to `to`, or -1. The shorter row is searched, since one may be a hub's. */
  slotBetween(from: number, to: number): number {
    const offsets = this.#offsets;
    const isTurned = offsets[to + 1] - offsets[to] < offsets[from + 1] - offsets[from];
    const owner = isTurned ? to : from;
    const other = isTurned ? from : to;
    const end = offsets[owner + 1];
    this.effort += end - offsets[owner];
    for (let slot = offsets[owner]; slot < end; slot++) {
      if (this.#neighbours[slot] === other) return isTurned ? this.#twin[slot] : slot;
    }
    return -1;
  }

  /** Once n edges are in: the cycle, from vertex 0. */
  cycle(): Int32Array {
    const cycle = newInts(this.#n);
    for (let at = 1, back = -1; at < this.#n; at++) {
      let slot = this.#offsets[cycle[at - 1]];
      while (this.states[slot] !== IN || slot === back) slot++;
      cycle[at] = this.#neighbours[slot];
      back = this.#twin[slot];
    }
    return cycle;
  }
}

/** For each slot, the other slot of its edge. O(m). */
export function twinSlots({ n, offsets, neighbours }: Graph): Int32Array {
  const twin = newInts(offsets[n]);
  // Each row first collects the slots that lead to its vertex, and their owners, in any order.
  const owners = newInts(twin.length);
  const cursor = newInts(n);
  for (let vertex = 0; vertex < n; vertex++) {
    for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
      const at = offsets[neighbours[slot]] + cursor[neighbours[slot]]++;
      twin[at] = slot;
      owners[at] = vertex;
    }
  }
  const slotFrom = cursor;
  for (let vertex = 0; vertex < n; vertex++) {
    const end = offsets[vertex + 1];
    for (let at = offsets[vertex]; at < end; at++) slotFrom[owners[at]] = twin[at];
    for (let slot = offsets[vertex]; slot < end; slot++) twin[slot] = slotFrom[neighbours[slot]];
  }
  return twin;
}
