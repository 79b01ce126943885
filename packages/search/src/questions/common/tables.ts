/** What the questions share about tables. */
import type { GaveUp } from '../../core/kernel.ts';
import type { Answer } from '../../core/plan.ts';

/** The answer of method `table` when its kernel gives up. It says nothing about the graph's cycles. */
export function tableFailure({ cause, message }: GaveUp): Answer {
  const remedy = cause === 'memory' ? 'raise --memory, or use --method branch' : 'use --method branch';
  return { status: 'failed', fields: { error: `${message}; ${remedy}` } };
}

/**
 * In a race, the effort that each other entrant has before a table joins. On an easy graph one of them has won by
 * then, and nothing has been paid for an order, or for compiling the table's code.
 */
export function tableDelay(n: number): number {
  return 200_000 + 60 * n;
}
