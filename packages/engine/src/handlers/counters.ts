/** A search's work as the ledger's counters, and back. */
import { emptyTally, stepsIn, type Work } from '@blue-branch/search';
import type { Counters } from '../protocol.ts';

export function countersOf({ first, main, tasks, ms }: Work): Counters {
  const sums = {
    ...main,
    firstNodes: first.nodes,
    firstRotations: first.rotations,
    tasks,
    micros: Math.round(ms * 1000),
  };
  return Object.fromEntries(
    Object.entries(sums).flatMap(([name, sum]) => (sum > 0 ? [[name, String(sum)]] : [])),
  );
}

export function workOf(counters: Counters): Work {
  const number = (name: string): number => Number(counters[name] ?? 0);
  return {
    first: { ...emptyTally(), nodes: number('firstNodes'), rotations: number('firstRotations') },
    main: {
      nodes: number('nodes'),
      rotations: number('rotations'),
      cycles: BigInt(counters.cycles ?? 0),
      leaves: number('leaves'),
      hamiltonianLeaves: number('hamiltonianLeaves'),
      alternatingCycles: BigInt(counters.alternatingCycles ?? 0),
    },
    tasks: number('tasks'),
    ms: number('micros') / 1000,
  };
}

/** Branchings and rotations. */
export function stepsCounted(counters: Counters): number {
  return stepsIn(workOf(counters));
}
