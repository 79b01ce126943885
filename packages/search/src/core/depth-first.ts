/**
 * Depth-first search of a binary tree, on a budget, with the means to cut what is left of it into tasks.
 * The tree itself is a `Walker`'s business.
 *
 * A task is a base node, described by its walker, and a path down from it. In the path, 0 is a first child
 * whose sibling is still to be searched and 1 is a second child. The task's work is the subtree at the end
 * of the path and then those siblings, deepest first.
 */
import { InputError, newInts, Random } from '@blue-branch/graph';
import type { EdgeState, Kernel, KernelState, Search, Subtask, Tally, Verdict } from './kernel.ts';

/** A node with two children. Reaching it costs a step. */
export const BRANCHING = 0;
/** A node with two children that costs nothing: the choice between two roots. */
export const FORK = 1;
export const LEAF = 2;
export const CONTRADICTION = 3;
export type NodeKind = typeof BRANCHING | typeof FORK | typeof LEAF | typeof CONTRADICTION;

export type Child = 0 | 1;

/** Stands at one node of a tree. Every move applies all that is forced, and says where it has arrived. */
export interface Walker {
  /** No node has more ancestors than this. */
  readonly height: number;
  /** The effort of all its moves so far, for a walker that takes part in races. */
  readonly effort?: number;
  /** The first move. */
  root(): NodeKind;
  descend(child: Child): NodeKind;
  /** At a node with children: a number, from 0 to 2^30, by which `undo` comes back from below it. */
  mark(): number;
  undo(mark: number): void;
  /** Counts the present leaf, and says whether it is an answer to report. */
  visitLeaf(): boolean;
  /** Moves what the leaves have counted into the tally. */
  report(tally: Tally): void;
  /** The present node, which is no contradiction, as text. */
  describe(): Readonly<Record<string, string>>;
  /** For a described node: a function that gives the child that leads towards it, while there is one. */
  guide(node: KernelState): () => Child | undefined;
  cycle(): Int32Array;
  edgeState(from: number, to: number): EdgeState;
}

export function depthFirstSearch(newWalker: () => Walker): Search {
  return {
    start: (tally) => new DepthFirst(newWalker(), tally),
    resume: (state, tally) => new DepthFirst(newWalker(), tally).goTo(state),
  };
}

/**
 * The effort of searching a whole tree, by Knuth's random probes: a node that a probe reaches stands for as many as
 * there were other ways to go. It spends about `budget`. A lopsided tree's estimate tends to be too low.
 */
export function estimatedEffort(walker: Walker, budget: number): number {
  if (walker.root() >= LEAF) return 0;
  const root = walker.mark();
  const random = new Random(0);
  const effortNow = (): number => walker.effort ?? Infinity;
  let sum = 0;
  let probes = 0;
  for (const end = effortNow() + budget; effortNow() < end; probes++) {
    walker.undo(root);
    for (let weight = 1, node: NodeKind = BRANCHING; node < LEAF; ) {
      const [mark, before] = [walker.mark(), effortNow()];
      const child = random.bits() < 0 ? 1 : 0;
      // Both children are tried, so that a probe ends at a contradiction only if it must.
      const other = walker.descend(child === 0 ? 1 : 0);
      walker.undo(mark);
      node = walker.descend(child);
      sum += weight * (effortNow() - before);
      if (other === CONTRADICTION) continue;
      if (node !== CONTRADICTION) weight *= 2;
      else {
        walker.undo(mark);
        node = walker.descend(child === 0 ? 1 : 0);
      }
    }
  }
  return sum / probes;
}

const NO_WORK: KernelState = { exhausted: true };

class DepthFirst implements Kernel {
  readonly #walker: Walker;
  readonly #tally: Tally;
  /** For each ancestor of the present node, from the base: twice its mark, plus the child that was taken. */
  readonly #decisions: Int32Array;
  #depth = 0;
  /** The present node, not yet counted. A leaf that has been visited is as good as a contradiction. */
  #node: NodeKind;
  /** The work that this kernel began with, as a part of its base node's subtree. */
  #startingWeight = 1;

  constructor(walker: Walker, tally: Tally) {
    this.#walker = walker;
    this.#tally = tally;
    this.#decisions = newInts(walker.height);
    this.#node = walker.root();
  }

  /**
   * Takes a fresh kernel to a task's position, in O(n). The base node is not loaded but found again from the
   * root, so nothing is accepted except a true node of this tree.
   */
  goTo(state: KernelState): this {
    if (state.exhausted === true) {
      this.#node = CONTRADICTION;
      return this;
    }
    const walker = this.#walker;
    const nextChild = walker.guide(state);
    while (this.#node < LEAF) {
      const child = nextChild();
      if (child === undefined) break;
      this.#node = walker.descend(child);
    }
    const isStored = ([field, text]: [string, string]): boolean => state[field] === text;
    if (this.#node === CONTRADICTION || !Object.entries(walker.describe()).every(isStored)) {
      throw new InputError("the task's colours are not those of a node of this search");
    }
    if (typeof state.path !== 'string') throw new InputError('the task lacks its path');
    for (const digit of state.path) {
      if (this.#node >= LEAF || (digit !== '0' && digit !== '1')) {
        throw new InputError("the task's path leaves the search tree");
      }
      this.#node = this.#enter(digit === '0' ? 0 : 1);
    }
    this.#startingWeight = this.#weightFrom(0);
    return this;
  }

  run(budget: number): Verdict {
    const walker = this.#walker;
    let node = this.#node;
    const effort = walker.effort ?? 0;
    let branchings = 0;
    let verdict: Verdict = 'paused';
    for (;;) {
      if (node < LEAF) {
        if (node === BRANCHING) {
          if (branchings >= budget) break;
          branchings++;
        }
        node = this.#enter(0);
      } else if (node === LEAF && walker.visitLeaf()) {
        node = CONTRADICTION;
        verdict = 'found';
        break;
      } else if (this.#backtrack()) {
        node = this.#enter(1);
      } else {
        node = CONTRADICTION;
        verdict = 'exhausted';
        break;
      }
    }
    this.#node = node;
    this.#tally.nodes += branchings;
    this.#tally.effort += (walker.effort ?? 0) - effort;
    walker.report(this.#tally);
    return verdict;
  }

  cycle(): Int32Array {
    return this.#walker.cycle();
  }

  edgeState(from: number, to: number): EdgeState {
    return this.#walker.edgeState(from, to);
  }

  /** O(n) a piece. */
  suspend(pieces: number): Subtask[] {
    while (this.#node === CONTRADICTION) {
      if (!this.#backtrack()) return [{ state: NO_WORK, share: 0, racer: false }];
      this.#node = this.#enter(1);
    }
    // The shallowest open branchings are given away. The next open one is the base of the remainder.
    const given: number[] = [];
    let base = 0;
    for (; base < this.#depth; base++) {
      if (this.#decisions[base] & 1) continue;
      if (given.length + 1 >= pieces) break;
      given.push(base);
    }
    const path = this.#decisions.subarray(base, this.#depth).map((decision) => decision & 1);
    const remainder = this.#subtask(base, path.join(''), this.#weightFrom(base));
    const branches = given.reverse().map((depth) => this.#subtask(depth, '1', 0.5 ** (depth + 1)));
    return [remainder, ...branches.reverse()];
  }

  #enter(child: Child): NodeKind {
    this.#decisions[this.#depth++] = (this.#walker.mark() << 1) | child;
    return this.#walker.descend(child);
  }

  /** Goes back to the deepest ancestor whose second child is still to be searched, if there is one. */
  #backtrack(): boolean {
    while (this.#depth > 0) {
      const decision = this.#decisions[--this.#depth];
      if (decision & 1) continue;
      this.#walker.undo(decision >> 1);
      return true;
    }
    return false;
  }

  /** The walker only goes up, so subtasks are made deepest first. */
  #subtask(base: number, path: string, weight: number): Subtask {
    if (base < this.#depth) this.#walker.undo(this.#decisions[base] >> 1);
    const share = weight > 0 ? weight / this.#startingWeight : 0;
    return { state: { ...this.#walker.describe(), path }, share, racer: false };
  }

  /** The open work under the ancestor at depth `top`, as a part of the base node's subtree. */
  #weightFrom(top: number): number {
    let weight = 1;
    for (let depth = this.#depth - 1; depth >= top; depth--) {
      weight = (weight + 1 - (this.#decisions[depth] & 1)) / 2;
    }
    return weight * 0.5 ** top;
  }
}
