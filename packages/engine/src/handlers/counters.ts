/** A search's work as the ledger's counters, and back. */
import { emptyTally, STEP_FIELDS, type Steps, stepsBy, stepsIn, type Work } from '@blue-branch/search';
import type { Counters } from '../protocol.ts';

/** The counter for one kind of step in the search for C0, such as `firstNodes`. */
function firstCounter(field: keyof Steps): string {
  return `first${field[0].toUpperCase()}${field.slice(1)}`;
}

/** Every other counter of a search is one of its named totals. */
const WORK_COUNTERS = new Set([
  ...STEP_FIELDS,
  ...STEP_FIELDS.map(firstCounter),
  'tasks',
  'dropped',
  'micros',
  'cpuMicros',
]);

export function countersOf({ first, main, tasks, ms }: Work): Counters {
  const sums: Record<string, number | bigint> = { tasks, micros: Math.round(ms * 1000), ...main.totals };
  sums.dropped = first.dropped + main.dropped;
  for (const field of STEP_FIELDS) {
    sums[field] = main[field];
    sums[firstCounter(field)] = first[field];
  }
  return Object.fromEntries(
    Object.entries(sums).flatMap(([name, sum]) => (sum > 0 ? [[name, String(sum)]] : [])),
  );
}

export function workOf(counters: Counters): Work {
  const number = (name: string): number => Number(counters[name] ?? 0);
  const totals = Object.entries(counters)
    .filter(([name]) => !WORK_COUNTERS.has(name))
    .map(([name, sum]) => [name, BigInt(sum)]);
  return {
    first: Object.assign(
      emptyTally(),
      stepsBy((field) => number(firstCounter(field))),
    ),
    main: Object.assign(emptyTally(), stepsBy(number), { totals: Object.fromEntries(totals) }),
    tasks: number('tasks'),
    ms: number('micros') / 1000,
  };
}

export function stepsCounted(counters: Counters): number {
  return stepsIn(workOf(counters));
}

export function sumOfCounters(one: Counters, other: Counters): Counters {
  const sums = { ...one };
  for (const [name, value] of Object.entries(other))
    sums[name] = String(BigInt(sums[name] ?? 0) + BigInt(value));
  return sums;
}
