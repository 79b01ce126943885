/** A search's work as the ledger's counters, and back. */
import { emptyTally, stepsIn, type Work } from '@blue-branch/search';
import type { Counters } from '../protocol.ts';

/** Every other counter of a search is one of its named totals, except the `cpuMicros` of a batch's run. */
const WORK_COUNTERS = [
  'nodes',
  'rotations',
  'states',
  'firstNodes',
  'firstRotations',
  'firstStates',
  'tasks',
  'micros',
] as const;
type WorkCounter = (typeof WORK_COUNTERS)[number];

export function countersOf({ first, main, tasks, ms }: Work): Counters {
  const work: Record<WorkCounter, number> = {
    nodes: main.nodes,
    rotations: main.rotations,
    states: main.states,
    firstNodes: first.nodes,
    firstRotations: first.rotations,
    firstStates: first.states,
    tasks,
    micros: Math.round(ms * 1000),
  };
  return Object.fromEntries(
    Object.entries({ ...work, ...main.totals }).flatMap(([name, sum]) =>
      sum > 0 ? [[name, String(sum)]] : [],
    ),
  );
}

export function workOf(counters: Counters): Work {
  const number = (name: WorkCounter): number => Number(counters[name] ?? 0);
  const totals = Object.entries(counters)
    .filter(([name]) => name !== 'cpuMicros' && !WORK_COUNTERS.some((known) => known === name))
    .map(([name, sum]) => [name, BigInt(sum)]);
  return {
    first: {
      ...emptyTally(),
      nodes: number('firstNodes'),
      rotations: number('firstRotations'),
      states: number('firstStates'),
    },
    main: {
      ...emptyTally(),
      nodes: number('nodes'),
      rotations: number('rotations'),
      states: number('states'),
      totals: Object.fromEntries(totals),
    },
    tasks: number('tasks'),
    ms: number('micros') / 1000,
  };
}

export function stepsCounted(counters: Counters): number {
  return stepsIn(workOf(counters));
}
