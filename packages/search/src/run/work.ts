import { addTally, emptyTally, stepsOf, type Tally } from '../core/kernel.ts';

/** Everything that a run, or a slice of it, has spent and counted. */
export interface Work {
  /** The search for C0 in a bare graph, kept apart so that it blurs no method's step count. */
  readonly first: Tally;
  readonly main: Tally;
  tasks: number;
  ms: number;
}

export function noWork(): Work {
  return { first: emptyTally(), main: emptyTally(), tasks: 0, ms: 0 };
}

export function sumOfWork(...parts: readonly Work[]): Work {
  const sum = noWork();
  for (const part of parts) {
    addTally(sum.first, part.first);
    addTally(sum.main, part.main);
    sum.tasks += part.tasks;
    sum.ms += part.ms;
  }
  return sum;
}

export function stepsIn({ first, main }: Work): number {
  return stepsOf(first) + stepsOf(main);
}
