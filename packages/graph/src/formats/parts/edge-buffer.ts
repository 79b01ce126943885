/** From edges as a file lists them to a simple graph. */

import { newInts } from '../../arrays.ts';
import { InputError } from '../../errors.ts';
import type { Graph } from '../../graph.ts';
import { Instance, type Labels } from '../../instance.ts';
import { MAX_EDGES, MAX_ISOLATED_VERTICES, MAX_VERTICES } from '../../limits.ts';
import { grouped } from '../../wording.ts';
import { Fault, quoted } from './text.ts';

/** Up to this degree, comparing all pairs in a row beats marking, which misses the cache. */
const SHORT_ROW = 8;

/** What a column or an attribute that holds weights may be called. */
export const WEIGHT = /^(?:edge.?)?(?:weight|cost|length|dist|capacity|value|w$)/i;

export function checkVertexCount(n: number, offset: number): void {
  if (n <= MAX_VERTICES) return;
  const count = Number.isSafeInteger(n) ? grouped(n) : 'so many';
  throw new Fault(`${count} vertices exceed the limit of ${grouped(MAX_VERTICES)}`, offset);
}

export function checkEdgeCount(m: number, offset: number): void {
  if (m > MAX_EDGES) throw new Fault(`the edges exceed the limit of ${grouped(MAX_EDGES)}`, offset);
}

/** A vertex's label for a message. */
export function nameOf(instance: Instance, vertex: number): string {
  const label = instance.labelOf(vertex);
  return typeof label === 'number' || /^[\p{L}\p{N}_.]{1,40}$/u.test(label) ? String(label) : quoted(label);
}

/** Edges in the order and direction in which they were listed. */
export class EdgeBuffer {
  count = 0;
  /** Edge i runs from `ends[2i]` to `ends[2i + 1]`. */
  ends: Int32Array;
  /** The byte at which each edge was listed. */
  offsets: Int32Array;
  /** Whether the input calls any edge directed. */
  isDirected = false;
  /** Whether an edge may be listed any number of times, as in a strict graph of DOT. */
  mergesRepeats = false;
  #weights = 0;
  #zeroWeights = 0;

  constructor(expected: number) {
    const capacity = Math.min(Math.ceil(expected) + 8, MAX_EDGES);
    this.ends = newInts(2 * capacity);
    this.offsets = newInts(capacity);
  }

  add(from: number, to: number, offset: number): void {
    const edge = this.count++;
    if (edge === this.offsets.length) this.#grow(offset);
    this.ends[2 * edge] = from;
    this.ends[2 * edge + 1] = to;
    this.offsets[edge] = offset;
  }

  /** Notes a weight, which is ignored, so that the instance can say so. NaN stands for one of unknown value. */
  ignoreWeight(weight: number): void {
    this.#weights++;
    if (weight === 0) this.#zeroWeights++;
  }

  #grow(offset: number): void {
    checkEdgeCount(this.count, offset);
    const larger = new EdgeBuffer(2 * this.count);
    larger.ends.set(this.ends);
    larger.offsets.set(this.offsets);
    this.ends = larger.ends;
    this.offsets = larger.offsets;
  }

  /**
   * The instance of these edges, whose ends all lie in 0..n-1. An edge may be listed once in each direction;
   * any other repeat, and a loop, is a fault. O(n + m).
   */
  toInstance(n: number, labels: Labels): Instance {
    const listed = new Instance(graphOfEnds(n, this.ends, this.count), labels);
    const hasRepeats = !isSimple(listed.graph);
    if (hasRepeats) this.#refuseRepeats(listed);
    const graph = hasRepeats ? withoutRepeats(listed.graph) : listed.graph;
    return new Instance(graph, labels, undefined, undefined, { notice: this.#notice(graph) });
  }

  /** Directions say nothing that the graph does not, if every edge runs both ways. */
  #notice({ neighbours }: Graph): string | undefined {
    const ignored = [];
    if (this.isDirected && this.count < neighbours.length) ignored.push('directions');
    if (this.#weights > 0) ignored.push('weights');
    if (ignored.length === 0) return undefined;
    const zeros = `; pairs of weight 0 count as edges too, and the input has ${grouped(this.#zeroWeights)}`;
    return `the edges' ${ignored.join(' and ')} are ignored${this.#zeroWeights > 0 ? zeros : ''}`;
  }

  /**
   * The instance of n rows, each of which was added as its position from 0 and its neighbours as they were
   * written. Those count from 1 if n is among them, and otherwise from 0.
   */
  toInstanceOfRows(n: number, first?: number): Instance {
    const { ends, count } = this;
    checkVertexCount(n, 0);
    const base = first ?? Number(ends.some((end, at) => at % 2 === 1 && end === n));
    for (let edge = 0; edge < count; edge++) {
      const neighbour = ends[2 * edge + 1];
      if (neighbour < base || neighbour >= n + base) {
        const cause = `vertex ${ends[2 * edge] + base} lists ${neighbour}, outside ${base} to ${n + base - 1}`;
        throw new Fault(cause, this.offsets[edge]);
      }
      ends[2 * edge + 1] -= base;
    }
    return this.toInstance(n, base);
  }

  /** Lists of neighbours give every edge from one end or every edge from both. A missing half shows damage. */
  requireOneDirectionOrBoth(instance: Instance): void {
    if (2 * this.count > instance.graph.neighbours.length) this.requireBothDirections(instance);
  }

  /** Refuses the instance of these edges unless each of them was listed from both ends. */
  requireBothDirections(instance: Instance): void {
    const { n, offsets, neighbours } = instance.graph;
    if (this.count === neighbours.length) return;
    const outDegree = newInts(n);
    for (let edge = 0; edge < this.count; edge++) outDegree[this.ends[2 * edge]]++;
    const silent = outDegree.findIndex((listed, vertex) => listed < offsets[vertex + 1] - offsets[vertex]);
    const answered = new Set<number>();
    for (let edge = 0; edge < this.count; edge++) {
      if (this.ends[2 * edge] === silent) answered.add(this.ends[2 * edge + 1]);
    }
    let edge = 0;
    while (this.ends[2 * edge + 1] !== silent || answered.has(this.ends[2 * edge])) edge++;
    const [from, to] = [nameOf(instance, this.ends[2 * edge]), nameOf(instance, silent)];
    throw new Fault(`vertex ${from} lists ${to}, but ${to} does not list ${from}`, this.offsets[edge]);
  }

  /** Throws at a loop, or at an edge listed twice in one direction. */
  #refuseRepeats(listed: Instance): void {
    const { ends, count } = this;
    // The edges out of each vertex as a linked list, in file order. Links and marks are stored plus one.
    const first = newInts(listed.n);
    const next = newInts(count);
    for (let edge = count - 1; edge >= 0; edge--) {
      next[edge] = first[ends[2 * edge]];
      first[ends[2 * edge]] = edge + 1;
    }
    const listedBy = newInts(listed.n);
    for (let from = 0; from < listed.n; from++) {
      for (let edge = first[from] - 1; edge >= 0; edge = next[edge] - 1) {
        const to = ends[2 * edge + 1];
        if (to === from || (listedBy[to] === from + 1 && !this.mergesRepeats)) {
          const cause =
            to === from
              ? `vertex ${nameOf(listed, from)} has a loop`
              : `edge ${nameOf(listed, from)}–${nameOf(listed, to)} comes twice`;
          throw new Fault(`${cause}; the graph must be simple`, this.offsets[edge]);
        }
        listedBy[to] = from + 1;
      }
    }
  }
}

/** Compressed rows for the first `count` pairs of `ends`, repeats and all. Rows keep the order of the list. */
export function graphOfEnds(n: number, ends: Int32Array, count: number): Graph {
  if (n - 2 * count > MAX_ISOLATED_VERTICES) {
    throw new InputError(
      `${grouped(n)} vertices with ${grouped(count)} edges exceed the limit of ` +
        `${grouped(MAX_ISOLATED_VERTICES)} vertices of degree 0`,
    );
  }
  const offsets = newInts(n + 1);
  const neighbours = newInts(2 * count);
  for (let at = 0; at < 2 * count; at++) offsets[ends[at]]++;
  for (let vertex = 0; vertex < n; vertex++) offsets[vertex + 1] += offsets[vertex];
  // Each offset now marks the end of its row, and filling the row backwards brings it to the start.
  for (let at = 2 * count - 2; at >= 0; at -= 2) {
    const from = ends[at];
    const to = ends[at + 1];
    neighbours[--offsets[from]] = to;
    neighbours[--offsets[to]] = from;
  }
  return { n, offsets, neighbours };
}

/** Whether no row holds a vertex twice. A loop puts its vertex in its own row twice. */
export function isSimple({ n, offsets, neighbours }: Graph): boolean {
  let seenBy: Int32Array | undefined;
  for (let vertex = 0; vertex < n; vertex++) {
    const start = offsets[vertex];
    const end = offsets[vertex + 1];
    if (end - start <= SHORT_ROW) {
      for (let slot = start + 1; slot < end; slot++) {
        const neighbour = neighbours[slot];
        for (let earlier = start; earlier < slot; earlier++) {
          if (neighbours[earlier] === neighbour) return false;
        }
      }
      continue;
    }
    seenBy ??= newInts(n);
    for (let slot = start; slot < end; slot++) {
      if (seenBy[neighbours[slot]] === vertex + 1) return false;
      seenBy[neighbours[slot]] = vertex + 1;
    }
  }
  return true;
}

/** Drops the second copy of each neighbour, in place. */
function withoutRepeats({ n, offsets, neighbours }: Graph): Graph {
  const seenBy = newInts(n);
  let kept = 0;
  for (let vertex = 0, slot = 0; vertex < n; vertex++) {
    for (const end = offsets[vertex + 1]; slot < end; slot++) {
      const neighbour = neighbours[slot];
      if (seenBy[neighbour] !== vertex + 1) neighbours[kept++] = neighbour;
      seenBy[neighbour] = vertex + 1;
    }
    offsets[vertex + 1] = kept;
  }
  return { n, offsets, neighbours: neighbours.slice(0, kept) };
}
