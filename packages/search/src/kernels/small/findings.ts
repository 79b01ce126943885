import { isCycleThrough, SMALL_VERTICES, SmallGraph, type Wanted } from '@blue-branch/graph';
import type { Edge } from '../../core/kernel.ts';
import { refuseFaulty } from '../../core/plan.ts';

/** Which Hamiltonian cycles or paths are wanted, and how many are enough. */
export interface Demand extends Wanted {
  readonly limit: number;
  readonly keep: readonly Edge[];
  readonly avoid: readonly Edge[];
}

/** The cycles that a search of a small graph has found. Each passes the verifier before it counts. */
export class Findings {
  cycles = 0;
  /** The branchings so far, over all searches of this graph. */
  nodes = 0;
  /** Whether any of them has found a cycle. */
  hasHadCycle = false;
  /** A search writes each cycle here, and then calls `accept`. */
  readonly cycle = new Int32Array(SMALL_VERTICES);
  graph = new SmallGraph();
  /** The vertices that a cycle must visit. */
  vertices = 0;
  demand: Demand = { limit: 1, keep: [], avoid: [] };

  /** Tells whether the search may stop. */
  accept(length: number): boolean {
    const { keep, avoid, limit } = this.demand;
    let isSound = isCycleThrough(this.graph, this.vertices, this.cycle, length);
    for (let at = 0; at < keep.length; at++) isSound &&= this.#has(keep[at], length);
    for (let at = 0; at < avoid.length; at++) isSound &&= !this.#has(avoid[at], length);
    if (!isSound) refuseFaulty('it is not a Hamiltonian cycle with the edges that were asked for');
    this.hasHadCycle = true;
    return ++this.cycles >= limit;
  }

  #has(edge: Edge, length: number): boolean {
    const { cycle } = this;
    const ends = (1 << edge[0]) | (1 << edge[1]);
    for (let at = 0, previous = cycle[length - 1]; at < length; previous = cycle[at++]) {
      if (((1 << previous) | (1 << cycle[at])) === ends) return true;
    }
    return false;
  }
}

/** A graph that needs more branchings than this is left to the kernels that propagate, split and pause. */
export const MOST_NODES = 20_000;
