/** What every search kernel offers. A kernel is pure and synchronous: it knows no clock, thread or file. */
import { addSteps, NO_STEPS, type Steps } from './steps.ts';

export { stepsOf } from './steps.ts';

/** What a search has counted, by name. A total that is absent is 0. */
export type Totals = Record<string, bigint>;

/** The work that a kernel has done and what it has counted. Tallies of disjoint work add up. */
export interface Tally extends Steps {
  /**
   * The time that the steps took, estimated from the work done, in whole units of about 10 ns. It is the same on every
   * machine, so a race can share time by it and still repeat exactly. It is never stored or shown.
   */
  effort: number;
  /** The kernels that ran out of memory and left the work to others, which a waiting user is told. */
  dropped: number;
  readonly totals: Totals;
}

const NO_TALLY: Tally = { effort: 0, dropped: 0, totals: {}, ...NO_STEPS };

/** Each instance needs two. V8 copies an object in one piece only if its spread comes first. */
export function emptyTally(): Tally {
  return { ...NO_TALLY, totals: {} };
}

export function addTotal({ totals }: Tally, name: string, amount: bigint): void {
  totals[name] = (totals[name] ?? 0n) + amount;
}

export function addTally(sum: Tally, part: Tally): void {
  addSteps(sum, part);
  sum.effort += part.effort;
  sum.dropped += part.dropped;
  for (const name in part.totals) addTotal(sum, name, part.totals[name]);
}

/** Why `run` returned. Only `exhausted` says anything about cycles that were not found. */
export type Verdict = 'found' | 'exhausted' | 'paused' | 'gave-up';

/** Why a kernel gave up: it ran out of memory, or another method would be quicker. */
export interface GaveUp {
  readonly cause: 'memory' | 'cost';
  readonly message: string;
}

/** A kernel's position as JSON. It comes back from storage, so `resume` checks it like a user's file. */
export type KernelState = Readonly<Record<string, unknown>>;

/** A serialized part of a search, which any thread on any machine can resume. */
export interface Subtask {
  readonly state: KernelState;
  /** Its part of the suspended kernel's starting work, halved at each branching. For display only. */
  readonly share: number;
  /**
   * A racer attacks the whole problem by itself, beside the subtasks that divide it. The search is exhausted
   * without waiting for it, and if the racer is exhausted then so is the search. Its share is 0.
   */
  readonly racer: boolean;
  /**
   * The suspended kernel is not spent, but may run on as this subtask, since it holds a resident. The state is where
   * the subtask starts again if that kernel is dropped.
   */
  readonly stays?: boolean;
  /** A racer that is worth running only on a thread that holds no other resident. */
  readonly spare?: boolean;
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
  cycle?(): Int32Array;

  /**
   * Gives up all remaining work as 1 to `pieces` subtasks: what the kernel was about to do comes first,
   * then the shallowest open branches. With one piece, resuming is the same as never having stopped.
   * It is called on a fresh or paused kernel, or after a listing kernel's `found`; the kernel is then spent.
   *
   * A kernel that cannot be split always gives one subtask. A *resident* kernel, whose position is too large to
   * store, gives undefined and can run on where it is. A fresh kernel is never resident. One that is resident only in
   * part gives away the rest, and marks its own part as the subtask that `stays`. It may add a `spare` subtask for each
   * of the `spareThreads`: those that the run has besides this kernel's.
   */
  suspend(pieces: number, spareThreads?: number): Subtask[] | undefined;

  /** The state of the edge between two adjacent vertices. For traces, so it need not be quick. */
  edgeState?(from: number, to: number): EdgeState;

  /** Becomes a fresh kernel at another start, in place, for a kernel whose set-up can rival its search. */
  restart?(start: number, direction: Direction): void;

  /** After `found`, for a kernel that runs others: the method that found the cycle. */
  readonly finder?: string;

  /** After `exhausted`, for a race: it was by an entrant that had the whole problem, and not a part of a tree. */
  readonly isConclusive?: boolean;

  /** After `found` or `exhausted`, for a kernel that tries every start. */
  readonly extremes?: Extremes;

  /** After `found` or `exhausted`: whatever else the plan needs from it, as JSON. Such a kernel is never split. */
  readonly data?: KernelState;

  /** After `gave-up`. */
  readonly gaveUp?: GaveUp;

  /** For a shard that is cut by edges: those that its share keeps and avoids. */
  readonly division?: EdgeDemands;

  /** The effort that is still needed as far as it knows, for a kernel that can estimate it. */
  readonly remainingEffort?: number;
}

/** The cycle of a kernel that has found one. */
export function cycleOf(kernel: Kernel): Int32Array {
  if (!kernel.cycle) throw new Error('this search gives no cycle');
  return kernel.cycle();
}

export function edgeStateOf(
  kernel: Pick<Kernel, 'edgeState'> | undefined,
  from: number,
  to: number,
): EdgeState {
  return kernel?.edgeState?.(from, to) ?? UNDECIDED;
}

/** Suspends a kernel that is known not to be resident. */
export function subtasksOf(kernel: Kernel, pieces: number): Subtask[] {
  const subtasks = kernel.suspend(pieces);
  if (!subtasks) throw new Error('this search cannot be stored');
  return subtasks;
}

/** The position of such a kernel, in one piece. */
export function stateOf(kernel: Kernel): KernelState {
  return subtasksOf(kernel, 1)[0].state;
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

/** Edges that a cycle must have, and edges that it must not. */
export interface EdgeDemands {
  readonly keep?: readonly Edge[];
  readonly avoid?: readonly Edge[];
}

/** Along C0 or against it. */
export type Direction = 'forward' | 'backward';
