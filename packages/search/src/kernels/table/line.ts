/**
 * Orders for meshes: one part grows until it is the whole graph. The next vertex is always the one on the boundary that
 * brings the fewest new vertices. Ties go to the one with the most neighbours taken, and then to the oldest.
 */
import type { Graph } from '@blue-branch/graph';
import { MAX_WIDTH } from './bits.ts';
import { roughCost } from './cost.ts';
import { GRANULE, type Pausable, type Workspace } from './workspace.ts';

/** Each vertex has these numbers: whether it was reached, and how many neighbours were reached and were taken. */
const REACHED = 0;
const NEIGHBOURS_REACHED = 1;
const NEIGHBOURS_TAKEN = 2;
const FIELDS = 3;

export class LineFinder {
  /** The vertices of the last line, as far as it got. */
  readonly vertices: Int32Array;
  length = 0;
  cost = 0;
  readonly #graph: Graph;
  readonly #work: Workspace;
  readonly #fields: Int32Array;
  /** The oldest first. */
  readonly #boundary = new Int32Array(MAX_WIDTH);
  #size = 0;

  constructor(graph: Graph, work: Workspace) {
    this.#graph = graph;
    this.#work = work;
    this.vertices = work.ints(graph.n);
    this.#fields = work.ints(FIELDS * graph.n);
  }

  /** Tells whether the line from this vertex covers the graph at a cost below the bound. */
  *lineFrom(start: number, bound: number): Pausable<boolean> {
    this.#fields.fill(0);
    this.#work.spend(this.#graph.n >> 4);
    this.length = this.#size = this.cost = 0;
    this.#reach(start);
    while (this.#size > 0 && this.cost < bound) if (this.#work.spend(this.#extend(bound))) yield;
    return this.length === this.#graph.n && this.cost < bound;
  }

  /** Takes vertices for a granule of steps, and returns the steps. */
  #extend(bound: number): number {
    const { offsets, neighbours } = this.#graph;
    const fields = this.#fields;
    const boundary = this.#boundary;
    let steps = 0;
    while (this.#size > 0 && steps < GRANULE) {
      const at = this.#best();
      const vertex = boundary[at];
      const degree = offsets[vertex + 1] - offsets[vertex];
      steps += this.#size + degree;
      this.cost += roughCost(this.#size + degree - fields[FIELDS * vertex + NEIGHBOURS_REACHED]);
      if (this.cost >= bound) break;
      this.vertices[this.length++] = vertex;
      for (let later = at + 1; later < this.#size; later++) boundary[later - 1] = boundary[later];
      this.#size--;
      for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
        const neighbour = neighbours[slot];
        fields[FIELDS * neighbour + NEIGHBOURS_TAKEN]++;
        if (fields[FIELDS * neighbour + REACHED] === 0) this.#reach(neighbour);
      }
    }
    return steps;
  }

  /** The place on the boundary of the vertex to take next. */
  #best(): number {
    const { offsets } = this.#graph;
    const fields = this.#fields;
    let best = 0;
    let leastNew = offsets.length;
    let mostTaken = 0;
    for (let at = 0; at < this.#size; at++) {
      const vertex = this.#boundary[at];
      const brought = offsets[vertex + 1] - offsets[vertex] - fields[FIELDS * vertex + NEIGHBOURS_REACHED];
      const taken = fields[FIELDS * vertex + NEIGHBOURS_TAKEN];
      if (brought > leastNew || (brought === leastNew && taken <= mostTaken)) continue;
      best = at;
      leastNew = brought;
      mostTaken = taken;
    }
    return best;
  }

  #reach(vertex: number): void {
    const { offsets, neighbours } = this.#graph;
    const fields = this.#fields;
    fields[FIELDS * vertex + REACHED] = 1;
    this.#boundary[this.#size++] = vertex;
    for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
      fields[FIELDS * neighbours[slot] + NEIGHBOURS_REACHED]++;
    }
  }

  drop(): void {
    this.#work.drop(this.vertices, this.#fields);
  }
}

/** By how much a vertex with 0, 1, 2 or 3 edges left multiplies the states. With one, what it has so far decides. */
const BRANCHING = [1, 1, 1.5, 2.3];
const MOST_BRANCHING = 3.5;
const LARGEST_BUNDLE = 8;

/**
 * Bundles the turns of a line, so that the large table is passed over once for several vertices. States merge only at
 * the end of a bundle, so it ends before they have multiplied much. See `Order` for the result.
 */
export function* bundlesOf(
  { n, offsets, neighbours }: Graph,
  line: Int32Array,
  work: Workspace,
): Pausable<Int32Array> {
  const isBundled = work.ints(n);
  const isTaken = work.ints(n);
  let size = 0;
  let branching = Infinity;
  yield* work.sweep(n, offsets[n] / n, (from, to) => {
    for (let turn = from; turn < to; turn++) {
      const vertex = line[turn];
      isTaken[vertex] = 1;
      let edgesLeft = 0;
      for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++)
        edgesLeft += 1 - isTaken[neighbours[slot]];
      const factor = BRANCHING[edgesLeft] ?? edgesLeft;
      if (turn > 0 && size < LARGEST_BUNDLE && (factor === 1 || branching * factor <= MOST_BRANCHING))
        isBundled[turn - 1] = 1;
      else [size, branching] = [0, 1];
      size++;
      branching *= factor;
    }
  });
  work.drop(isTaken);
  return isBundled;
}
