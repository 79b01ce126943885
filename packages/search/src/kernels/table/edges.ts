/** The edges that a cycle can use, once the kept and avoided edges have forced all that they plainly do. */
import type { Graph } from '@blue-branch/graph';
import { type Edge, type EdgeDemands, IN, OUT, UNDECIDED } from '../../core/kernel.ts';
import { GRANULE, type Pausable, type Workspace } from './workspace.ts';

export type Constraints = Required<EdgeDemands>;

/** The graph without the edges that are out. Edges keep the numbers that `forEachEdge` gives them in the whole graph. */
export interface Edges extends Graph {
  /** The edge in each slot of `neighbours`. */
  readonly edgeAt: Int32Array;
  /** The two ends of each edge, the lower first. */
  readonly ends: Int32Array;
  /** Whether each edge is in, out or undecided. */
  readonly states: Int32Array;
}

/** Undefined if the forcing alone shows that there is no cycle. */
export function* usableEdges(
  graph: Graph,
  { keep, avoid }: Constraints,
  work: Workspace,
): Pausable<Edges | undefined> {
  if (graph.n < 3) return undefined;
  const edges = yield* numberedEdges(graph, work);
  const forcing = new Forcing(edges, work);
  yield* work.sweep(keep.length, 4, (from, to) => forcing.impose(keep.slice(from, to), IN));
  yield* work.sweep(avoid.length, 4, (from, to) => forcing.impose(avoid.slice(from, to), OUT));
  while (!forcing.propagate()) if (work.spend(0)) yield;
  if (!forcing.isPossible) return undefined;
  if (!forcing.hasRemoved) return edges;
  const usable = yield* onlyEdges(edges, (_, slot) => edges.states[edges.edgeAt[slot]] !== OUT, work);
  work.drop(edges.neighbours, edges.edgeAt);
  return usable;
}

function* numberedEdges({ n, offsets, neighbours: given }: Graph, work: Workspace): Pausable<Edges> {
  const slots = offsets[n];
  const [neighbours, edgeAt, ends] = [work.ints(slots), work.ints(slots), work.ints(slots)];
  const filled = work.ints(n);
  let low = 0;
  let edge = 0;
  yield* work.sweep(slots, 1, (from, to) => {
    for (let slot = from; slot < to; slot++) {
      while (slot >= offsets[low + 1]) low++;
      const high = given[slot];
      if (high < low) continue;
      const lowSlot = offsets[low] + filled[low]++;
      const highSlot = offsets[high] + filled[high]++;
      neighbours[lowSlot] = ends[2 * edge + 1] = high;
      neighbours[highSlot] = ends[2 * edge] = low;
      edgeAt[lowSlot] = edgeAt[highSlot] = edge++;
    }
  });
  work.drop(filled);
  return { n, offsets, neighbours, edgeAt, ends, states: work.ints(slots / 2) };
}

/** A copy with only some of the edges. `isWanted` must say the same at both ends of an edge. */
export function* onlyEdges(
  edges: Edges,
  isWanted: (vertex: number, slot: number) => boolean,
  work: Workspace,
): Pausable<Edges> {
  const { n, ends, states } = edges;
  const slots = edges.offsets[n];
  const [offsets, neighbours, edgeAt] = [work.ints(n + 1), work.ints(slots), work.ints(slots)];
  yield* work.sweep(n, slots / n, (from, to) => {
    for (let vertex = from, end = offsets[from]; vertex < to; offsets[++vertex] = end) {
      for (let slot = edges.offsets[vertex]; slot < edges.offsets[vertex + 1]; slot++) {
        if (!isWanted(vertex, slot)) continue;
        neighbours[end] = edges.neighbours[slot];
        edgeAt[end++] = edges.edgeAt[slot];
      }
    }
  });
  return { n, offsets, neighbours, edgeAt, ends, states };
}

/** Two rules: a vertex with only two edges left needs both, and a vertex with two edges in can have no others. */
class Forcing {
  isPossible = true;
  hasRemoved = false;
  readonly #edges: Edges;
  readonly #work: Workspace;
  /** For each vertex, how many of its edges are in and how many are out. */
  readonly #edgesIn: Int32Array;
  readonly #edgesOut: Int32Array;
  /** Every vertex is looked at once in order, and again when a rule has come to apply to it. */
  #next = 0;
  readonly #waiting: number[] = [];

  constructor(edges: Edges, work: Workspace) {
    this.#edges = edges;
    this.#work = work;
    this.#edgesIn = work.ints(edges.n);
    this.#edgesOut = work.ints(edges.n);
  }

  impose(pairs: readonly Edge[], state: typeof IN | typeof OUT): void {
    const { offsets, neighbours, edgeAt, states } = this.#edges;
    for (const [from, to] of pairs) {
      const at = neighbours.subarray(offsets[from], offsets[from + 1]).indexOf(to);
      const edge = edgeAt[offsets[from] + at];
      const known = at < 0 ? OUT : states[edge];
      if (known === UNDECIDED) this.#decide(edge, state);
      else if (known !== state) this.isPossible = false;
    }
  }

  /** Applies the rules for a granule of work, and tells whether that was all. */
  propagate(): boolean {
    const { n, offsets, edgeAt, states } = this.#edges;
    let steps = 0;
    for (; steps < GRANULE && this.isPossible; steps++) {
      const vertex = this.#waiting.pop() ?? this.#next++;
      if (vertex === n) break;
      const left = offsets[vertex + 1] - offsets[vertex] - this.#edgesOut[vertex];
      const edgesIn = this.#edgesIn[vertex];
      if (left < 2 || edgesIn > 2) this.isPossible = false;
      else if ((left === 2) !== (edgesIn === 2)) {
        for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++, steps++) {
          if (states[edgeAt[slot]] === UNDECIDED) this.#decide(edgeAt[slot], left === 2 ? IN : OUT);
        }
      }
    }
    this.#work.spend(steps);
    const isDone = this.#next > n || !this.isPossible;
    if (isDone) this.#work.drop(this.#edgesIn, this.#edgesOut);
    return isDone;
  }

  #decide(edge: number, state: typeof IN | typeof OUT): void {
    const { ends, states } = this.#edges;
    const counts = state === IN ? this.#edgesIn : this.#edgesOut;
    states[edge] = state;
    this.hasRemoved ||= state === OUT;
    for (let at = 2 * edge; at < 2 * edge + 2; at++) {
      counts[ends[at]]++;
      if (ends[at] < this.#next) this.#waiting.push(ends[at]);
    }
  }
}
