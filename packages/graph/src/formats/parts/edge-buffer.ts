/** From edges as a file lists them to a simple graph. */

import { newBytes, newInts } from '../../arrays.ts';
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
  /** Whether the input calls any edge directed, and whether it says that an edge may be listed from either end. */
  isDirected = false;
  isUndirected = false;
  /** Whether the edges come as each vertex's neighbours in turn, as in a matrix. */
  areNeighbours = false;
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

  /** The ends of the edges so far. */
  get listed(): Int32Array {
    return this.ends.subarray(0, 2 * this.count);
  }

  /** Whether any edge runs to such an end. */
  runsTo(test: (end: number) => unknown): boolean {
    return this.listed.some((end, at) => at % 2 === 1 && test(end));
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
    const showsArcs = hasRepeats || (this.areNeighbours && !this.#isTriangular(n));
    const arc = showsArcs || this.isDirected ? this.#oneWayArc(listed) : undefined;
    const graph = hasRepeats ? withoutRepeats(listed.graph) : listed.graph;
    const instance = new Instance(graph, labels, undefined, undefined, { notice: this.#notice() });
    if (!arc || (this.isUndirected && !this.isDirected)) return instance;
    const sign = this.isDirected ? 'the graph is directed' : 'the graph may be directed';
    const remedy = 'use --undirected to take every arc for an edge, or list each one both ways';
    return instance.remarked({ oneWay: new Fault(`${sign}: ${arc.message}; ${remedy}`, arc.offset) });
  }

  #notice(): string | undefined {
    if (this.#weights === 0) return undefined;
    const zeros = `; pairs of weight 0 count as edges too, and the input has ${grouped(this.#zeroWeights)}`;
    return `the edges' weights are ignored${this.#zeroWeights > 0 ? zeros : ''}`;
  }

  /** Whether all vertices list only later ones, or only earlier ones, as half of a symmetric matrix does. */
  #isTriangular(n: number): boolean {
    const [hasListed, wasListed] = [newBytes(n), newBytes(n)];
    let [looksBack, looksAhead] = [0, 0];
    for (let at = 0; at < 2 * this.count; at += 2) {
      looksAhead |= wasListed[this.ends[at]];
      looksBack |= hasListed[this.ends[at + 1]];
      hasListed[this.ends[at]] = wasListed[this.ends[at + 1]] = 1;
    }
    return !(looksBack && looksAhead);
  }

  /**
   * The instance of n rows, each of which was added as its position from 0 and its neighbours as they were
   * written. Those count from 0 if it is among them, from 1 if n is, and otherwise as is usual in the format.
   */
  toInstanceOfRows(n: number, isUsuallyFromOne: boolean): Instance {
    const { ends, count } = this;
    checkVertexCount(n, 0);
    const base = Number(
      isUsuallyFromOne ? !this.runsTo((end) => end === 0) : this.runsTo((end) => end === n),
    );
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

  /** The instance of these edges, for a format that by definition lists each from both its ends. */
  bothWays(instance: Instance): Instance {
    if (this.count === instance.graph.neighbours.length) return instance;
    throw this.#oneWayArc(instance);
  }

  /** An edge that was listed from one end only, if there is one. Throws at a loop or a repeat. */
  #oneWayArc(instance: Instance): Fault | undefined {
    const { listed, offsets } = this;
    // The ends at each vertex as a linked list, in file order. An even position in `listed` is a tail.
    const first = newInts(instance.n).fill(-1);
    const next = newInts(listed.length);
    for (let at = listed.length - 1; at >= 0; at--) [next[at], first[listed[at]]] = [first[listed[at]], at];
    const namesAt = (at: number): string[] => [
      nameOf(instance, listed[at & ~1]),
      nameOf(instance, listed[at | 1]),
    ];
    const listedBy = newInts(instance.n).fill(-1);
    let oneWay = -1;
    for (let vertex = 0; vertex < instance.n; vertex++) {
      for (let at = first[vertex]; at >= 0; at = next[at]) {
        if (at % 2 === 1) continue;
        const to = listed[at + 1];
        if (to === vertex || (listedBy[to] === vertex && !this.mergesRepeats)) {
          const cause =
            to === vertex
              ? `vertex ${namesAt(at)[0]} has a loop`
              : `edge ${namesAt(at).join('–')} comes twice`;
          throw new Fault(`${cause}; the graph must be simple`, offsets[at >> 1]);
        }
        listedBy[to] = vertex;
      }
      for (let at = first[vertex]; at >= 0 && oneWay < 0; at = next[at])
        if (listedBy[listed[at ^ 1]] !== vertex) oneWay = at;
    }
    if (oneWay < 0) return undefined;
    const [tail, head] = namesAt(oneWay);
    return new Fault(`vertex ${tail} lists ${head}, but ${head} does not list ${tail}`, offsets[oneWay >> 1]);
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
