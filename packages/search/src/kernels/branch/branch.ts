/**
 * The complete search: it branches on one edge at a time, in or out, so it meets every Hamiltonian cycle of a
 * cubic graph exactly once. The goal chooses the edge.
 *
 * - `second` is Blue-Branch: it goes on from the newest tip of an alternating path. With none open it takes an
 *   uncoloured chord, and tries blue first, which opens one.
 * - `first` goes on from the newest end of any path, or else finishes one region of the graph before the next.
 * - `count` and `list` take the vertices in a fixed order, and `count` leaves the last of them to an endgame.
 */
import { type CubicRows, newBytes, newInts, scramble } from '@blue-branch/graph';
import { packColours, unpackColours } from '../../core/colours.ts';
import {
  BRANCHING,
  type Child,
  CONTRADICTION,
  depthFirstSearch,
  estimatedEffort,
  LEAF,
  type NodeKind,
  type Walker,
} from '../../core/depth-first.ts';
import {
  addTotal,
  type Edge,
  type EdgeDemands,
  type EdgeState,
  IN,
  type KernelState,
  OUT,
  type Search,
  type Tally,
  UNDECIDED,
} from '../../core/kernel.ts';
import type { Memory } from '../../core/memory.ts';
import { INNER, Paths } from './paths.ts';
import { countingOrders, quickOrder, type VertexOrder, wholeOrder } from './vertex-order.ts';

export interface BranchOptions extends EdgeDemands {
  /**
   * `second`: a cycle other than 0..n-1, in a graph from `graphOfChords`. `first`: any cycle.
   * `count`: all of them, into the tally. `list`: the same, stopping with `found` at each.
   */
  readonly goal: 'second' | 'first' | 'count' | 'list';
  /** For `count`: bounds what its endgame remembers. */
  readonly memory?: Memory;
  /** For `first`: varies the starting vertex and the order of children. */
  readonly seed?: number;
  /**
   * For `first` in a cubic graph: go region by region. In a long thin graph a wrong choice then shows at once, where a
   * search that follows one path runs on and learns of it far too late.
   */
  readonly byRegions?: boolean;
}

/**
 * The graph need not be connected. The kernels of one search share its order and what its endgame has learnt, so keep
 * the search from one task to the next.
 */
export function branchSearch(
  neighbours: CubicRows,
  options: BranchOptions,
  countingOrder = countingOrders(neighbours),
): Search {
  let fixed: VertexOrder | undefined;
  return depthFirstSearch(() => {
    if (options.goal === 'count') fixed ??= countingOrder(options.memory);
    if (options.goal === 'list') fixed ??= wholeOrder(neighbours);
    if (options.byRegions) fixed ??= quickOrder(neighbours, options.seed);
    return new EdgeBrancher(neighbours, options, fixed);
  });
}

/** The effort that a whole `count` or `list` is likely to take, judged by random probes of about this effort. */
export function branchEffort(
  neighbours: CubicRows,
  options: BranchOptions,
  probing: number,
  countingOrder = countingOrders(neighbours),
): number {
  const { order } = options.goal === 'count' ? countingOrder() : wholeOrder(neighbours);
  return NODE_OVERHEAD * estimatedEffort(new EdgeBrancher(neighbours, options, { order }), probing);
}

/** A node's whole cost, with the work at the leaves, as a multiple of its moves' effort. Measured on random graphs. */
const NODE_OVERHEAD = 5;
const NO_TIP = -1;
/** The effort of a move, and of each edge that it puts in and that must be taken out again. */
const MOVE_EFFORT = 3;
const EDGE_EFFORT = 2;

class EdgeBrancher implements Walker {
  readonly height: number;
  effort = 0;
  readonly #n: number;
  readonly #neighbours: CubicRows;
  readonly #options: BranchOptions;
  readonly #fixed: VertexOrder | undefined;
  /** The random bits behind the choices of `first`; 0 for the other goals. */
  readonly #salt: number;
  readonly #paths: Paths;
  /** The newest of the path ends to branch at, each of which knows the one before. Some are inner by now. */
  #tip = NO_TIP;
  readonly #olderTip: Int32Array;
  /** This many vertices at the front of the order are inner. */
  #passed = 0;
  /** For each marked node, at twice its edges in: `tip` and `passed`. */
  readonly #marks: Int32Array;
  /** Counted since the last report. */
  #cycles = 0;

  constructor(neighbours: CubicRows, options: BranchOptions, fixed: VertexOrder | undefined) {
    const n = neighbours.length / 3;
    this.height = n;
    this.#n = n;
    this.#neighbours = neighbours;
    this.#options = options;
    this.#fixed = fixed;
    this.#salt = options.goal === 'first' ? scramble((options.seed ?? 0) + 1) : 0;
    this.#paths = new Paths(neighbours, fixed ? n - fixed.order.length : 0);
    this.#olderTip = newInts(n);
    this.#marks = newInts(2 * n);
  }

  root(): NodeKind {
    const { keep = [], avoid = [] } = this.#options;
    const isPossible =
      keep.every((edge) => this.#impose(edge, IN)) && avoid.every((edge) => this.#impose(edge, OUT));
    return isPossible ? this.#settle(0) : CONTRADICTION;
  }

  #impose([from, to]: Edge, wanted: EdgeState): boolean {
    const state = this.#paths.edgeState(from, to);
    return state === UNDECIDED ? this.#paths.decide(from, to, wanted) : state === wanted;
  }

  /** The first child has the branching edge in, and the second has it out. */
  descend(child: Child): NodeKind {
    const { edgesIn } = this.#paths;
    const vertex = this.#branchVertex();
    const isPossible = this.#paths.decide(vertex, this.#branchNeighbour(vertex), child === 0 ? IN : OUT);
    this.effort += MOVE_EFFORT + EDGE_EFFORT * (this.#paths.edgesIn - edgesIn);
    return isPossible ? this.#settle(edgesIn) : CONTRADICTION;
  }

  /** Finds the next place to branch: the newest tip, or else the first vertex in the order that is not inner. */
  #settle(oldEdges: number): NodeKind {
    const { farEnd, edgesIn } = this.#paths;
    if (edgesIn === this.#n) return LEAF;
    if (!this.#fixed) this.#updateTips(oldEdges);
    const last = (this.#fixed ? this.#fixed.order.length : this.#n) - 1;
    while (farEnd[this.#branchVertex()] === INNER) if (this.#passed++ === last) return LEAF;
    return BRANCHING;
  }

  #updateTips(oldEdges: number): void {
    const { farEnd, trail, edgesIn } = this.#paths;
    const isAnyEnd = this.#options.goal === 'first';
    let tip = this.#tip;
    while (tip !== NO_TIP && farEnd[tip] === INNER) tip = this.#olderTip[tip];
    for (let half = 2 * oldEdges; half < 2 * edgesIn; half++) {
      const at = 2 * half - (half & 1);
      const vertex = trail[at];
      if (farEnd[vertex] === INNER) continue;
      if (!isAnyEnd && trail[at ^ 1] !== this.#neighbours[3 * vertex + 2]) continue;
      this.#olderTip[vertex] = tip;
      tip = vertex;
    }
    this.#tip = tip;
  }

  #branchVertex(): number {
    if (this.#tip !== NO_TIP) return this.#tip;
    return this.#fixed ? this.#fixed.order[this.#passed] : (this.#passed + (this.#salt >>> 2)) % this.#n;
  }

  /** Beside C0 this is the chord, or at a tip the edge to the predecessor: the other one is red first. */
  #branchNeighbour(vertex: number): number {
    const isTurned = this.#salt !== 0 && scramble(this.#salt ^ vertex) < 0;
    return this.#paths.undecidedNeighbour(vertex, isTurned ? 0 : 2);
  }

  mark(): number {
    const { edgesIn } = this.#paths;
    this.#marks[2 * edgesIn] = this.#tip;
    this.#marks[2 * edgesIn + 1] = this.#passed;
    return edgesIn;
  }

  undo(edgesIn: number): void {
    this.#paths.undo(edgesIn);
    this.#tip = this.#marks[2 * edgesIn];
    this.#passed = this.#marks[2 * edgesIn + 1];
  }

  visitLeaf(): boolean {
    const { goal } = this.#options;
    if (goal === 'first') return true;
    if (goal === 'second') return this.#hasBlueChord();
    const endgame = this.#fixed?.endgame;
    this.#cycles += endgame && this.#paths.edgesIn < this.#n ? endgame.count(this.#paths) : 1;
    return goal === 'list';
  }

  #hasBlueChord(): boolean {
    return this.#paths.spare.some((spare, vertex) => spare !== this.#neighbours[3 * vertex + 2]);
  }

  report(tally: Tally): void {
    if (this.#cycles > 0) addTotal(tally, 'cycles', BigInt(this.#cycles));
    this.#cycles = 0;
  }

  cycle(): Int32Array {
    return this.#paths.cycle();
  }

  edgeState(from: number, to: number): EdgeState {
    return this.#paths.edgeState(from, to);
  }

  /** Edges are numbered in the order in which their lower ends list them. */
  describe(): Record<string, string> {
    const neighbours = this.#neighbours;
    const colours = newBytes(neighbours.length / 2);
    for (let vertex = 0, edge = 0; vertex < this.#n; vertex++) {
      for (let slot = 3 * vertex; slot < 3 * vertex + 3; slot++) {
        if (vertex < neighbours[slot]) colours[edge++] = this.edgeState(vertex, neighbours[slot]);
      }
    }
    return { colours: packColours(colours) };
  }

  guide(node: KernelState): () => Child | undefined {
    const neighbours = this.#neighbours;
    const colours = unpackColours(node.colours, neighbours.length / 2);
    const wanted = newBytes(neighbours.length);
    for (let slot = 0, edge = 0; slot < neighbours.length; slot++) {
      if (slot < 3 * neighbours[slot]) wanted[slot] = colours[edge++];
    }
    return () => {
      const vertex = this.#branchVertex();
      const neighbour = this.#branchNeighbour(vertex);
      const state = wanted[neighbours.indexOf(Math.max(vertex, neighbour), 3 * Math.min(vertex, neighbour))];
      return state === IN ? 0 : state === OUT ? 1 : undefined;
    };
  }
}
