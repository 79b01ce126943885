/**
 * The complete search: every Hamiltonian cycle of a cubic graph is exactly one leaf of its tree.
 *
 * The paper's four forcing rules are here one rule, that a vertex has two edges in and one out, so no C0 is
 * needed. The edges that are in form paths, and an edge that would close one of them too soon is out.
 */
import { newBytes, newInts, scramble } from '@blue-branch/graph';
import { packColours, unpackColours } from '../colours.ts';
import {
  BRANCHING,
  type Child,
  CONTRADICTION,
  depthFirstSearch,
  LEAF,
  type NodeKind,
  type Walker,
} from '../depth-first.ts';
import {
  type Edge,
  type EdgeState,
  IN,
  type KernelState,
  OUT,
  type Search,
  type Tally,
  UNDECIDED,
} from '../kernel.ts';
import { sweepOrder } from './sweep.ts';

export interface BranchOptions {
  /**
   * `second`: a cycle other than 0..n-1, in a graph from `graphOfChords`. `first`: any cycle.
   * `count`: all of them, into the tally. `list`: the same, stopping with `found` at each.
   */
  readonly goal: 'second' | 'first' | 'count' | 'list';
  /** Edges that a cycle must have, and edges that it must not. */
  readonly keep?: readonly Edge[];
  readonly avoid?: readonly Edge[];
  /** For `first`: varies the starting vertex and the order of children. */
  readonly seed?: number;
}

/** `neighbours` has three entries for each vertex of a simple cubic graph, which need not be connected. */
export function branchSearch(neighbours: Int32Array, options: BranchOptions): Search {
  let sweep: Int32Array | undefined;
  return depthFirstSearch(() => {
    if (options.goal === 'count' || options.goal === 'list') sweep ??= sweepOrder(neighbours);
    return new Paths(neighbours, options, sweep);
  });
}

/** In `farEnd`: the vertex has both its edges. */
const INNER = -1;
const NONE = -1;

class Paths implements Walker {
  readonly height: number;
  readonly #n: number;
  readonly #neighbours: Int32Array;
  readonly #options: BranchOptions;
  readonly #sweep: Int32Array | undefined;
  readonly #salt: number;
  /** For an end of a path, its other end. A vertex with no edge in is a path by itself. Otherwise INNER. */
  readonly #farEnd: Int32Array;
  /** For a vertex with an edge in, the neighbour along the first such edge. */
  readonly #entry: Int32Array;
  /** For an inner vertex, the neighbour along its edge that is out. */
  readonly #spare: Int32Array;
  /** For each edge that is in, oldest first: its two ends, and the far ends that they had. */
  readonly #trail: Int32Array;
  #edgesIn = 0;
  /** Pairs of a vertex and the neighbour that it has lost, whose consequences are still to be drawn. */
  readonly #pending: Int32Array;
  #pendingEnd = 0;
  /** The newest of the path ends to branch at, each of which knows the one before. Some are inner by now. */
  #tip = NONE;
  readonly #olderTip: Int32Array;
  /** This many vertices at the front of the order are inner. */
  #swept = 0;
  /** For each marked node, at twice its edges in: `tip` and `swept`. */
  readonly #marks: Int32Array;
  /** Counted since the last report. */
  #cycles = 0;

  constructor(neighbours: Int32Array, options: BranchOptions, sweep: Int32Array | undefined) {
    const n = neighbours.length / 3;
    this.height = n;
    this.#n = n;
    this.#neighbours = neighbours;
    this.#options = options;
    this.#sweep = sweep;
    this.#salt = options.goal === 'first' ? scramble((options.seed ?? 0) + 1) : 0;
    this.#farEnd = newInts(n);
    for (let vertex = 0; vertex < n; vertex++) this.#farEnd[vertex] = vertex;
    this.#entry = newInts(n);
    this.#spare = newInts(n);
    this.#trail = newInts(4 * n);
    this.#pending = newInts(6 * n + 4);
    this.#olderTip = newInts(n);
    this.#marks = newInts(2 * n);
  }

  root(): NodeKind {
    for (const [from, to] of this.#options.keep ?? []) if (!this.#impose(from, to, IN)) return CONTRADICTION;
    for (const [from, to] of this.#options.avoid ?? [])
      if (!this.#impose(from, to, OUT)) return CONTRADICTION;
    return this.#settle();
  }

  #impose(from: number, to: number, wanted: EdgeState): boolean {
    const state = this.edgeState(from, to);
    return state === UNDECIDED ? this.#decide(from, to, wanted) : state === wanted;
  }

  /** The first child has the branching edge in, and the second has it out. */
  descend(child: Child): NodeKind {
    const vertex = this.#branchVertex();
    return this.#decide(vertex, this.#branchNeighbour(vertex), child === 0 ? IN : OUT)
      ? this.#settle()
      : CONTRADICTION;
  }

  /** Finds the next place to branch: the newest tip, or else the first unfinished vertex in the order. */
  #settle(): NodeKind {
    if (this.#edgesIn === this.#n) return LEAF;
    while (this.#tip !== NONE && this.#farEnd[this.#tip] === INNER) this.#tip = this.#olderTip[this.#tip];
    while (this.#farEnd[this.#branchVertex()] === INNER) this.#swept++;
    return BRANCHING;
  }

  #branchVertex(): number {
    if (this.#tip !== NONE) return this.#tip;
    return this.#sweep ? this.#sweep[this.#swept] : (this.#swept + (this.#salt >>> 2)) % this.#n;
  }

  /** Unless salted, the last undecided edge: a chord if there is one, and else the edge to the predecessor. */
  #branchNeighbour(vertex: number): number {
    const taken = this.#farEnd[vertex] === vertex ? NONE : this.#entry[vertex];
    const isTurned = this.#salt !== 0 && scramble(this.#salt ^ vertex) < 0;
    const neighbour = this.#neighbours[3 * vertex + (isTurned ? 0 : 2)];
    return neighbour === taken ? this.#neighbours[3 * vertex + 1] : neighbour;
  }

  /** Decides an undecided edge and all that follows from it. False on a contradiction. O(edges decided). */
  #decide(from: number, to: number, state: EdgeState): boolean {
    this.#pendingEnd = 0;
    if (state === OUT) this.#exclude(from, to);
    else if (!this.#join(from, to)) return false;
    for (let next = 0; next < this.#pendingEnd; next += 2) {
      if (!this.#takeOthers(this.#pending[next], this.#pending[next + 1])) return false;
    }
    return true;
  }

  /** A vertex that has lost one edge has the other two. */
  #takeOthers(vertex: number, lost: number): boolean {
    const farEnd = this.#farEnd[vertex];
    if (farEnd === INNER) return this.#spare[vertex] === lost;
    if (farEnd === vertex) {
      const first = this.#neighbours[3 * vertex];
      if (!this.#join(vertex, first === lost ? this.#neighbours[3 * vertex + 1] : first)) return false;
    } else if (this.#entry[vertex] === lost) {
      return false;
    }
    return this.#join(vertex, this.#third(vertex, lost, this.#entry[vertex]), lost);
  }

  /** Puts an edge in, which makes one path of two. `from` is not inner; `told` knows that it has lost `from`. */
  #join(from: number, to: number, told = NONE): boolean {
    const farEnd = this.#farEnd;
    const fromEnd = farEnd[from];
    const toEnd = farEnd[to];
    if (toEnd === INNER || (toEnd === from && this.#edgesIn !== this.#n - 1)) return false;
    const at = 4 * this.#edgesIn++;
    this.#trail[at] = from;
    this.#trail[at + 1] = to;
    this.#trail[at + 2] = fromEnd;
    this.#trail[at + 3] = toEnd;
    this.#attach(from, to, fromEnd, told);
    this.#attach(to, from, toEnd, NONE);
    farEnd[from] = INNER;
    farEnd[to] = INNER;
    if (toEnd === from) return true;
    farEnd[fromEnd] = toEnd;
    farEnd[toEnd] = fromEnd;
    const isLong = fromEnd !== from || toEnd !== to;
    if (isLong && this.#areAdjacent(fromEnd, toEnd) && this.#edgesIn < this.#n - 1)
      this.#exclude(fromEnd, toEnd);
    return true;
  }

  /** Records a new edge at one of its ends. If it is the second there, the third edge is out. */
  #attach(vertex: number, neighbour: number, farEnd: number, told: number): void {
    if (farEnd !== vertex) {
      const spare = this.#third(vertex, neighbour, this.#entry[vertex]);
      this.#spare[vertex] = spare;
      if (spare !== told) this.#notify(spare, vertex);
      return;
    }
    this.#entry[vertex] = neighbour;
    // Beside C0, only a blue chord leaves a choice that has to be made: that is Blue-Branch.
    if (this.#sweep || (this.#salt === 0 && neighbour !== this.#neighbours[3 * vertex + 2])) return;
    this.#olderTip[vertex] = this.#tip;
    this.#tip = vertex;
  }

  #exclude(from: number, to: number): void {
    this.#notify(from, to);
    this.#notify(to, from);
  }

  #notify(vertex: number, lost: number): void {
    this.#pending[this.#pendingEnd++] = vertex;
    this.#pending[this.#pendingEnd++] = lost;
  }

  #third(vertex: number, one: number, other: number): number {
    const neighbours = this.#neighbours;
    return neighbours[3 * vertex] ^ neighbours[3 * vertex + 1] ^ neighbours[3 * vertex + 2] ^ one ^ other;
  }

  #areAdjacent(from: number, to: number): boolean {
    const neighbours = this.#neighbours;
    return neighbours[3 * from] === to || neighbours[3 * from + 1] === to || neighbours[3 * from + 2] === to;
  }

  mark(): number {
    this.#marks[2 * this.#edgesIn] = this.#tip;
    this.#marks[2 * this.#edgesIn + 1] = this.#swept;
    return this.#edgesIn;
  }

  undo(edgesIn: number): void {
    const farEnd = this.#farEnd;
    const trail = this.#trail;
    for (let at = 4 * (this.#edgesIn - 1); at >= 4 * edgesIn; at -= 4) {
      farEnd[trail[at + 2]] = trail[at];
      farEnd[trail[at + 3]] = trail[at + 1];
      farEnd[trail[at]] = trail[at + 2];
      farEnd[trail[at + 1]] = trail[at + 3];
    }
    this.#edgesIn = edgesIn;
    this.#tip = this.#marks[2 * edgesIn];
    this.#swept = this.#marks[2 * edgesIn + 1];
  }

  visitLeaf(): boolean {
    const { goal } = this.#options;
    if (goal === 'first') return true;
    if (goal === 'second')
      return this.#spare.some((spare, vertex) => spare !== this.#neighbours[3 * vertex + 2]);
    this.#cycles++;
    return goal === 'list';
  }

  report(tally: Tally): void {
    if (this.#cycles > 0) tally.cycles += BigInt(this.#cycles);
    this.#cycles = 0;
  }

  cycle(): Int32Array {
    const cycle = newInts(this.#n);
    cycle[1] = this.#entry[0];
    for (let at = 2; at < this.#n; at++) {
      cycle[at] = this.#third(cycle[at - 1], cycle[at - 2], this.#spare[cycle[at - 1]]);
    }
    return cycle;
  }

  edgeState(from: number, to: number): EdgeState {
    if (this.#farEnd[from] === INNER) return this.#spare[from] === to ? OUT : IN;
    return this.#farEnd[from] !== from && this.#entry[from] === to ? IN : UNDECIDED;
  }

  /** Edges are numbered in the order in which their lower ends list them. */
  describe(): Record<string, string> {
    const colours = newBytes(this.#neighbours.length / 2);
    for (let vertex = 0, edge = 0; vertex < this.#n; vertex++) {
      for (let slot = 3 * vertex; slot < 3 * vertex + 3; slot++) {
        if (vertex < this.#neighbours[slot]) colours[edge++] = this.edgeState(vertex, this.#neighbours[slot]);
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
