import type { Label, Proof } from '@blue-branch/graph';
import type { Direction } from './kernel.ts';
import type { Steps } from './steps.ts';

/** The version of the result format. */
export const RESULT_SCHEMA = 1;

/**
 * How a run ended. `stopped` is a count that reached its `limit`, and `shard` is one finished share of a
 * total. Only `not-hamiltonian`, or `counted` with no cycles, says that there is no cycle, `not-traceable`
 * that there is no path, and `unique` that there is no cycle but C0.
 * A filter's graph is `passed` or `rejected`. A summary is `incomplete`
 * if some of its graphs are undecided.
 */
export type Status =
  | 'found'
  | 'unique'
  | 'counted'
  | 'not-hamiltonian'
  | 'not-traceable'
  | 'stopped'
  | 'shard'
  | 'passed'
  | 'rejected'
  | 'incomplete'
  | 'timeout'
  | 'cancelled'
  | 'failed'
  | 'invalid';

export type Method = 'auto' | 'paper' | 'branch' | 'lollipop' | 'table' | 'learn';

/** An exact whole number: a number below 2^53, decimal text from there. */
export type Total = number | string;

export interface Start {
  vertex: Label;
  direction: Direction;
}

/** The fewest and the most steps over every start, and the first start that gave each. */
export interface Starts {
  least: number;
  leastStart: Start;
  most: number;
  mostStart: Start;
}

/** The fields that a result of any question may have. */
export interface CommonResult extends Partial<Steps> {
  schema: typeof RESULT_SCHEMA;
  /** The instance's position in the input, from 0. */
  index: number;
  /** Vertices. Absent if the instance could not be read. */
  n?: number;
  status: Status;
  /** The cause of `failed` or `invalid`. */
  error?: string;
  /** Why the graph has no Hamiltonian cycle, if a simple reason is known. */
  reason?: string;
  /** The vertices of that reason. Deleting them leaves more pieces than a cycle, or a path, could join. */
  obstacle?: Label[];
  /** With `prove`: the evidence for a result that has no cycle to show, or else why there is none. */
  proof?: Proof;
  unproved?: string;
  /** What the input held that was ignored, such as weights or directions. */
  notice?: string;
  /** The method that was asked for. */
  method?: Method;
  /** The step that gave the answer. */
  solvedBy?: string;
  /** Whether the published algorithm found nothing and had to be completed. */
  fallback?: boolean;
  /** Frontier tasks run. */
  tasks?: number;
  /** Search time in milliseconds, summed over the tasks. */
  ms?: number;
  starts?: Starts;
  /**
   * Which of `of` shares this is, from 0, and a hash of the instance, the question and the way of sharing.
   * A finished share names its `division` if that is not by subtrees.
   */
  shard?: { index: number; of: number; input: string; division?: string };
  /** With `echo`: the instance, as a line of text that can be read back. */
  graph?: string;
  /** The steps that finding `firstCycle` took. They are not in `nodes` and `rotations`. */
  firstCycleSteps?: number;
  /** C0, when it had to be searched for, and whenever the status is `unique`. */
  firstCycle?: Label[];
  /** The verified answer: each vertex once, the first not repeated. */
  cycle?: Label[];
  /** The verified answer to a question about paths: each vertex once, from one end to the other. */
  path?: Label[];
  /** The ends that the paths were to have. */
  from?: Label;
  to?: Label;
}

export function toTotal(value: bigint | number): Total {
  return value <= Number.MAX_SAFE_INTEGER ? Number(value) : value.toString();
}
