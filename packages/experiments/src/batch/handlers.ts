/** What a search thread does for batches. Most of a batch's tasks are ranges of runs; the two other kinds are here. */
import type { Commit, Handler } from '@blue-branch/engine';
import { summaryRun } from '../census/summary-run.ts';
import { batchHandler as rangeHandler } from './handler.ts';
import { KEPT, SUMMARY, unpackRecords } from './stored-batch.ts';

export { summaryHandler } from '../census/summary-run.ts';

const NO_TASKS: Commit['next'] = { kind: 'tasks', tasks: [] };

export function batchHandler(version: string): Handler {
  return (input, phaseData, memory) => {
    const runRange = rangeHandler(version)(input, phaseData, memory);
    return (assignment) => {
      const { payload, attachment = '', sliceMs, width } = assignment;
      if (payload === KEPT) return keeping(unpackRecords(attachment));
      if (payload !== SUMMARY) return runRange(assignment);
      return {
        counters: {},
        promoted: [summaryRun(JSON.parse(attachment), version, { sliceMs, width })],
        next: NO_TASKS,
      };
    };
  };
}

/** Stores the records of an earlier batch. Their work is not counted, since the rate of this batch would show it. */
function keeping(records: string[]): Commit {
  const counters: Record<string, string> = {};
  for (const record of records) {
    const name = `status:${JSON.parse(record).status}`;
    counters[name] = String(Number(counters[name] ?? 0) + 1);
  }
  return { counters, records, next: NO_TASKS };
}
