/**
 * A question is answered by a *plan*: a coroutine that yields the searches that it needs, one *phase* at a time,
 * and is sent their outcomes. It is deterministic, so any machine reaches the same phase by replaying the outcomes.
 */
import type { Graph } from '@blue-branch/graph';
import {
  cycleOf,
  type EdgeDemands,
  type Extremes,
  type GaveUp,
  type Kernel,
  type KernelState,
  type Search,
  type Totals,
  type Verdict,
} from './kernel.ts';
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
  /** It ends, and the plan goes on, once it has counted this many cycles. */
  readonly enough?: number;
  /** The plan may have any number of short phases, so the clock is read at this one's first step. */
  readonly isOneOfMany?: boolean;
  /** For a listing: what a cycle of the graph stands for in the instance. It throws unless that passes the verifier. */
  lift?(cycle: Int32Array): Int32Array;
}

export function seeksOneCycle({ goal }: Phase): boolean {
  return goal === 'first' || goal === 'second';
}

/**
 * How a phase ended. The complete and the incomplete kinds have no field in common, so a plan can read nothing until
 * it has told them apart, most simply by `complete`.
 */
export type Outcome = Complete | HadEnough | Abandoned;

/** It found a cycle, or searched everything: only then is a missing cycle a proof that there is none. */
export type Complete = Findings &
  (
    | { readonly kind: 'found'; readonly cycle: Int32Array }
    | { readonly kind: 'exhausted'; readonly cycle?: undefined }
  );

interface Findings {
  readonly finder?: string;
  readonly extremes?: Extremes;
  readonly data?: KernelState;
  /** What this phase counted, if anything. */
  readonly totals?: Totals;
}

/** It has counted as many cycles as its `enough`. */
export interface HadEnough {
  readonly kind: 'had-enough';
  /** What this phase had counted, if anything. */
  readonly partial?: Totals;
}

/** Its kernel gave up, which says nothing about the graph's cycles. */
export interface Abandoned extends GaveUp {
  readonly kind: 'gave-up';
  readonly partial?: Totals;
  readonly division?: EdgeDemands;
}

export function outcomeOf(kernel: Kernel, verdict: Exclude<Verdict, 'paused'>): Outcome {
  if (verdict === 'gave-up') {
    const { cause = 'cost', message = 'a search gave up' } = kernel.gaveUp ?? {};
    return { kind: verdict, cause, message, division: kernel.division };
  }
  const { finder, extremes, data } = kernel;
  return verdict === 'found'
    ? { kind: verdict, cycle: cycleOf(kernel), finder, extremes, data }
    : { kind: verdict, cycle: undefined, finder, extremes, data };
}

export function isComplete(outcome: Outcome): outcome is Complete {
  return outcome.kind === 'found' || outcome.kind === 'exhausted';
}

/** Thrown out of a plan, it ends the run as `failed`, with this message and the steps that were taken. */
export class Unanswerable extends Error {}

/**
 * For a plan that has nothing else to try: `const { cycle } = complete(yield phase)`. Any other outcome ends the run
 * as `failed`. `remedy` is what else the user could do, such as to choose another method.
 */
export function complete(outcome: Outcome, remedy?: string): Complete {
  if (isComplete(outcome)) return outcome;
  if (outcome.kind === 'had-enough') throw new Unanswerable('a search was stopped before its end');
  const remedies = [outcome.cause === 'memory' && 'raise --memory', remedy].filter(Boolean).join(', or ');
  throw new Unanswerable(remedies ? `${outcome.message}; ${remedies}` : outcome.message);
}

/** What a plan concludes, in the instance's vertices. It has not been verified yet. */
export interface Answer<Fields = object> {
  readonly status: Status;
  readonly c0?: Int32Array;
  /** Whether C0 had to be searched for. */
  readonly searched?: boolean;
  /** A cycle other than C0. */
  readonly cycle?: Int32Array;
  /** A Hamiltonian cycle or path, as the question wants it, for which there is no C0. */
  readonly walk?: Int32Array;
  /** Cycles of earlier phases, to be delivered as a listing's are. */
  readonly listed?: readonly Int32Array[];
  readonly totals?: Totals;
  /** How the shards were cut, if not by subtrees. Shares of two divisions do not add up. */
  readonly division?: string;
  /** Its vertices are positions on C0. */
  readonly extremes?: Extremes;
  /** These go into the result as they are. */
  readonly fields?: Fields &
    Pick<CommonResult, 'solvedBy' | 'fallback' | 'error' | 'reason' | 'obstacle' | 'proof' | 'unproved'>;
}

/** Ends the run as `failed` if the verifier found a fault: a search is wrong, and its cycle must not be shown. */
export function refuseFaulty(fault: string | undefined): void {
  if (fault) throw new Error(`the verifier refused a cycle that the search found: ${fault}`);
}
