/** What every search kernel offers. A kernel is pure and synchronous: it knows no clock, thread or file. */

/** The work that a kernel has done and what it has counted. Tallies of disjoint work add up. */
export interface Tally {
  /** Branchings: nodes of a search tree with two children, each counted when it is first reached. */
  nodes: number;
  /** Lollipop and Pósa rotations. */
  rotations: number;
  /** Hamiltonian cycles met by `count`. */
  cycles: bigint;
  /** Closed leaves of the paper's tree. */
  leaves: number;
  /** Closed leaves that give a Hamiltonian cycle. */
  hamiltonianLeaves: number;
  /** The sum of 2^(quadruples) over the closed leaves. */
  alternatingCycles: bigint;
}

export function emptyTally(): Tally {
  return { nodes: 0, rotations: 0, cycles: 0n, leaves: 0, hamiltonianLeaves: 0, alternatingCycles: 0n };
}

export function addTally(sum: Tally, part: Tally): void {
  sum.nodes += part.nodes;
  sum.rotations += part.rotations;
  sum.cycles += part.cycles;
  sum.leaves += part.leaves;
  sum.hamiltonianLeaves += part.hamiltonianLeaves;
  sum.alternatingCycles += part.alternatingCycles;
}

/** Budgets and limits are in steps: branchings and rotations together. */
export function stepsOf(tally: Tally): number {
  return tally.nodes + tally.rotations;
}

/** Why `run` returned. Only `exhausted` says anything about cycles that were not found. */
export type Verdict = 'found' | 'exhausted' | 'paused';

/** A kernel's position as JSON. It comes back from storage, so `resume` checks it like a user's file. */
export type KernelState = Readonly<Record<string, unknown>>;

/** A serialized part of a search, which any thread on any machine can resume. */
export interface Subtask {
  readonly state: KernelState;
  /** Its part of the suspended kernel's starting work, halved at each branching. For display only. */
  readonly share: number;
  /** A racer may find a cycle, but the search is exhausted without waiting for it. Its share is 0. */
  readonly racer: boolean;
}

/** What a kernel holds about an edge: whether the cycle that it is building has it. */
export const UNDECIDED = 0;
export const IN = 1;
export const OUT = 2;
export type EdgeState = typeof UNDECIDED | typeof IN | typeof OUT;

export interface Kernel {
  /**
   * Searches for at most `budget` more steps, adding to the tally that the kernel was made with. It pauses
   * only when it needs a step beyond the budget. How work is cut into budgets changes no count.
   */
  run(budget: number): Verdict;

  /** After `found`: the cycle, as a fresh array of vertices. A listing kernel may then run on. */
  cycle(): Int32Array;

  /**
   * Gives up all remaining work as 1 to `pieces` subtasks: what the kernel was about to do comes first,
   * then the shallowest open branches. With one piece, resuming is the same as never having stopped.
   * It is called on a fresh or paused kernel, or after a listing kernel's `found`; the kernel is then spent.
   */
  suspend(pieces: number): Subtask[];

  /** The state of the edge between two adjacent vertices. For traces, so it need not be quick. */
  edgeState(from: number, to: number): EdgeState;

  /** Becomes a fresh kernel at another start, in place, for a kernel whose set-up can rival its search. */
  restart?(start: number, direction: Direction): void;

  /** After `found`, for a kernel that runs others: the method that found the cycle. */
  readonly finder?: string;

  /** After `found` or `exhausted`, for a kernel that tries every start. */
  readonly extremes?: Extremes;
}

/** A start, and the steps that a search took from it. */
export interface StartCost {
  readonly steps: number;
  readonly vertex: number;
  readonly direction: Direction;
}

export interface Extremes {
  readonly least: StartCost;
  readonly most: StartCost;
}

/** One search problem on one graph. Making it costs nothing: set-up waits for `start` or `resume`. */
export interface Search {
  /** A kernel at the root. */
  start(tally: Tally): Kernel;
  /** A kernel for a subtask of this search. Throws an InputError if the state is malformed. */
  resume(state: KernelState, tally: Tally): Kernel;
}

/** An edge, by its two vertices. */
export type Edge = readonly [number, number];

/** Along C0 or against it. */
export type Direction = 'forward' | 'backward';
