/**
 * A question is answered by a *plan*: a coroutine that yields the searches that it needs, one *phase* at a time,
 * and is sent their outcomes. It is deterministic, so any machine reaches the same phase by replaying the outcomes.
 */
import type { Graph } from '@blue-branch/graph';
import type { EdgeDemands, Extremes, GaveUp, KernelState, Search, Totals } from './kernel.ts';
import type { CommonResult, Status } from './result.ts';

export type Plan<Conclusion> = Generator<Phase, Conclusion, Outcome>;

/** One search that a plan needs. */
export interface Phase {
  /** It looks for C0, or for a second cycle, or walks a whole tree, or does so and reports each cycle. */
  readonly goal: 'first' | 'second' | 'total' | 'list';
  readonly search: Search;
  /** The graph that is searched, against which its cycles are verified. For a second cycle, C0 is 0, 1, …, n-1. */
  readonly graph: Graph;
  /** For a reduced graph: the position on C0 that each of its vertices stands for. */
  readonly positions?: Int32Array;
  /** The steps within which the search is likely to end, so that it is not worth splitting. For one cycle the default is n. */
  readonly likelySteps?: number;
  /** It must stay one task. */
  readonly whole?: boolean;
  /** It ends, and the plan goes on, once the run has counted this many cycles. */
  readonly enough?: number;
  /** The plan may have any number of short phases, so the clock is read at this one's first step. */
  readonly isOneOfMany?: boolean;
  /** What else is wrong with a Hamiltonian cycle of the graph, such as that it lacks a kept edge. */
  cycleFault?(cycle: Int32Array): string | undefined;
}

export function seeksOneCycle({ goal }: Phase): boolean {
  return goal === 'first' || goal === 'second';
}

/** How a phase ended: with a cycle, or by giving up, or else exhausted. */
export interface Outcome {
  readonly cycle?: Int32Array;
  readonly gaveUp?: GaveUp;
  readonly finder?: string;
  readonly division?: EdgeDemands;
  readonly extremes?: Extremes;
  readonly data?: KernelState;
  /** It was not exhausted, but had counted enough. */
  readonly hadEnough?: boolean;
  /** What this phase counted, if anything. */
  readonly totals?: Totals;
}

/** What a plan concludes, in the instance's vertices. It has not been verified yet. */
export interface Answer<Fields = object> {
  readonly status: Status;
  readonly c0?: Int32Array;
  /** Whether C0 had to be searched for. */
  readonly searched?: boolean;
  readonly cycle?: Int32Array;
  /** Cycles of earlier phases, to be delivered as a listing's are. */
  readonly listed?: readonly Int32Array[];
  readonly totals?: Totals;
  /** How the shards were cut, if not by subtrees. Shares of two divisions do not add up. */
  readonly division?: string;
  /** Its vertices are positions on C0. */
  readonly extremes?: Extremes;
  /** These go into the result as they are. */
  readonly fields?: Fields & Pick<CommonResult, 'solvedBy' | 'fallback' | 'error' | 'reason'>;
}

/** Ends the run as `failed` if the verifier found a fault: a search is wrong, and its cycle must not be shown. */
export function refuseFaulty(fault: string | undefined): void {
  if (fault) throw new Error(`the verifier refused a cycle that the search found: ${fault}`);
}
