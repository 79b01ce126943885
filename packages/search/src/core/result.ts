import type { Label } from '@blue-branch/graph';
import type { Direction } from './kernel.ts';
import type { Method } from './option-values.ts';

/** The version of the result format. */
export const RESULT_SCHEMA = 1;

/**
 * How a run ended. `stopped` is a count that reached its `limit`, and `shard` is one finished share of a
 * total. Only `not-hamiltonian`, or `counted` with no cycles, says that there is no cycle.
 */
export type Status =
  | 'found'
  | 'counted'
  | 'not-hamiltonian'
  | 'stopped'
  | 'shard'
  | 'timeout'
  | 'cancelled'
  | 'failed'
  | 'invalid';

/** An exact whole number: a number below 2^53, decimal text from there. */
export type Total = number | string;

export interface Totals {
  /** `count`: Hamiltonian cycles, C0 included. */
  cycles?: Total;
  /** `tree`: closed leaves. */
  leaves?: Total;
  /** `tree`: closed leaves that give a Hamiltonian cycle. */
  hamiltonianLeaves?: Total;
  /** `tree`: the sum of 2^(quadruples) over the closed leaves. */
  alternatingCycles?: Total;
}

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

export interface Result extends Totals {
  schema: typeof RESULT_SCHEMA;
  /** The instance's position in the input, from 0. */
  index: number;
  /** Vertices. Absent if the instance could not be read. */
  n?: number;
  status: Status;
  /** The cause of `failed` or `invalid`. */
  error?: string;
  /** The method that was asked for. */
  method?: Method;
  /** The step that gave the answer. */
  solvedBy?: string;
  /** Whether the published algorithm found nothing and had to be completed. */
  fallback?: boolean;
  /** Branchings. */
  nodes?: number;
  rotations?: number;
  /** Frontier tasks run. */
  tasks?: number;
  /** Search time in milliseconds, summed over the tasks. */
  ms?: number;
  /** The lengths of the cycles that make up C0 Δ C1. */
  difference?: number[];
  /** `long-cycle`: the edges in `cycle`. */
  length?: number;
  /** `long-cycle`: the length that the theorem guarantees. */
  bound?: number;
  starts?: Starts;
  /** What a run that is not `counted` had counted. Each figure is a lower bound. */
  partial?: Totals;
  /** Which of `of` shares this is, from 0, and a hash of the instance, the question and the way of sharing. */
  shard?: { index: number; of: number; input: string };
  /** With `echo`: the instance, as a line of text that can be read back. */
  graph?: string;
  /** The steps that finding `firstCycle` took. They are not in `nodes` and `rotations`. */
  firstCycleSteps?: number;
  /** C0, when the input gave none. */
  firstCycle?: Label[];
  /** The verified answer: each vertex once, the first not repeated. */
  cycle?: Label[];
}

export const TOTAL_FIELDS = ['cycles', 'leaves', 'hamiltonianLeaves', 'alternatingCycles'] as const;

export function toTotal(value: bigint | number): Total {
  return value <= Number.MAX_SAFE_INTEGER ? Number(value) : value.toString();
}
