/**
 * The complete search in a graph of any degrees. Like the cubic one in ../branch, it branches on one edge at a time,
 * in and then out, so it meets every Hamiltonian cycle exactly once.
 *
 * It branches at the vertex with the fewest edges left, among those that the latest moves touched. So it stays
 * where a mistake would show, and a choice costs about as much as a move. The edge is the one to the
 * neighbour with the fewest edges left, which is the likeliest to be stranded (Warnsdorff's rule).
 */
import { type Graph, identity, sameCycle, scramble } from '@blue-branch/graph';
import { packColours, unpackColours } from '../../core/colours.ts';
import {
  BRANCHING,
  type Child,
  CONTRADICTION,
  LEAF,
  type NodeKind,
  type Walker,
} from '../../core/depth-first.ts';
import {
  addTotal,
  type Edge,
  type EdgeState,
  IN,
  type KernelState,
  OUT,
  type Tally,
  UNDECIDED,
} from '../../core/kernel.ts';
import type { BranchOptions } from '../branch/branch.ts';
import { INNER, PartialCycle } from './partial-cycle.ts';

/** The choice of a vertex looks at the edges that the last move decided, and at this many before them. */
const EARLIER_EDGES = 32;
/** The bounds of a vertex's freedom: an end of a path with two edges to choose from, and an inner vertex. */
const LEAST_FREEDOM = 5;
const NO_CHOICE = 2 ** 30 - 1;

/**
 * The graph need not be connected, and `twin` is its `twinSlots`. For `second`, C0 is 0, 1, …, n-1. The seed varies
 * the choices of every goal.
 */
export class GeneralBrancher implements Walker {
  readonly height: number;
  readonly #graph: Graph;
  readonly #options: BranchOptions;
  /** The random bits that break ties. */
  readonly #salt: number;
  readonly #partial: PartialCycle;
  /** The edge on which the present node branches. */
  #slot = 0;
  /** Counted since the last report. */
  #cycles = 0;

  constructor(graph: Graph, twin: Int32Array, options: BranchOptions) {
    this.height = twin.length / 2;
    this.#graph = graph;
    this.#options = options;
    this.#salt = scramble((options.seed ?? 0) + 1);
    this.#partial = new PartialCycle(graph, twin);
  }

  get effort(): number {
    return this.#partial.effort;
  }

  root(): NodeKind {
    const { keep = [], avoid = [] } = this.#options;
    const partial = this.#partial;
    const impose = (edges: readonly Edge[], state: EdgeState): boolean =>
      edges.every((edge) => partial.decide(partial.slotBetween(...edge), state));
    return this.#arrive(this.#graph.n > 0 && partial.propagate() && impose(keep, IN) && impose(avoid, OUT));
  }

  descend(child: Child): NodeKind {
    const { decided } = this.#partial;
    return this.#arrive(this.#partial.decide(this.#slot, child === 0 ? IN : OUT), decided);
  }

  #arrive(isPossible: boolean, decidedBefore = 0): NodeKind {
    if (!isPossible) return CONTRADICTION;
    if (this.#partial.edgesIn === this.#graph.n) return LEAF;
    this.#slot = this.#branchSlot(this.#branchVertex(decidedBefore));
    return BRANCHING;
  }

  #branchVertex(decidedBefore: number): number {
    const partial = this.#partial;
    const { trail, decided, pathEnds, edgesIn } = partial;
    const { neighbours } = this.#graph;
    if (edgesIn === 0) return this.#startingVertex();
    // The newest path's ends are never inner, so there is always a candidate.
    const one = pathEnds[2 * edgesIn - 1];
    const other = pathEnds[2 * edgesIn - 2];
    let best = this.#freedom(other) < this.#freedom(one) ? other : one;
    let least = this.#freedom(best);
    const oldest = Math.max(0, decidedBefore - EARLIER_EDGES);
    let at = decided - 1;
    for (; at >= oldest && least > LEAST_FREEDOM; at--) {
      const vertex = neighbours[trail[at]];
      const freedom = this.#freedom(vertex);
      if (freedom >= least) continue;
      best = vertex;
      least = freedom;
    }
    partial.effort += decided - at;
    return best;
  }

  /** A vertex of least degree. The seed says where to begin looking. */
  #startingVertex(): number {
    const { n } = this.#graph;
    const { left } = this.#partial;
    let best = (this.#salt >>> 1) % n;
    for (let passed = 0, vertex = best; passed < n; passed++, vertex = vertex + 1 === n ? 0 : vertex + 1) {
      if (left[vertex] < left[best]) best = vertex;
    }
    this.#partial.effort += n;
    return best;
  }

  /** Orders vertices by the edges that they have left. Of two with as many, an end of a path has fewer choices. */
  #freedom(vertex: number): number {
    const { farEnd, left } = this.#partial;
    if (farEnd[vertex] === INNER) return NO_CHOICE;
    return 2 * left[vertex] - (farEnd[vertex] === vertex ? 0 : 1);
  }

  #branchSlot(vertex: number): number {
    const { offsets, neighbours } = this.#graph;
    const { states, left, farEnd } = this.#partial;
    const end = offsets[vertex + 1];
    let best = 0;
    let least = NO_CHOICE;
    for (let slot = offsets[vertex]; slot < end; slot++) {
      if (states[slot] !== UNDECIDED) continue;
      const to = neighbours[slot];
      // A vertex with no edge in yet needs two of those that it has left, so it goes before an end with as many.
      const urgency = 2 * left[to] + (farEnd[to] === to ? 0 : 1);
      const score = 16 * urgency + (scramble(this.#salt ^ slot) & 15);
      if (score >= least) continue;
      best = slot;
      least = score;
    }
    this.#partial.effort += end - offsets[vertex];
    return best;
  }

  mark(): number {
    return this.#partial.decided;
  }

  /** The first edge decided below a node is the one on which it branches. */
  undo(decided: number): void {
    if (decided < this.#partial.decided) this.#slot = this.#partial.trail[decided];
    this.#partial.undo(decided);
  }

  visitLeaf(): boolean {
    const { goal } = this.#options;
    if (goal === 'first') return true;
    if (goal === 'second') return !sameCycle(identity(this.#graph.n), this.cycle());
    this.#cycles++;
    return goal === 'list';
  }

  report(tally: Tally): void {
    if (this.#cycles > 0) addTotal(tally, 'cycles', BigInt(this.#cycles));
    this.#cycles = 0;
  }

  cycle(): Int32Array {
    return this.#partial.cycle();
  }

  edgeState(from: number, to: number): EdgeState {
    const { offsets, neighbours } = this.#graph;
    return this.#partial.states[neighbours.indexOf(to, offsets[from])] as EdgeState;
  }

  describe(): Record<string, string> {
    return { colours: packColours(this.#partial.states) };
  }

  guide(node: KernelState): () => Child | undefined {
    const wanted = unpackColours(node.colours, this.#graph.neighbours.length);
    return () => (wanted[this.#slot] === IN ? 0 : wanted[this.#slot] === OUT ? 1 : undefined);
  }
}
