import type { Question, Result, TaskName } from '@blue-branch/search';

/** One finished run of a batch: its result, and what is needed to run it again alone. */
export interface BatchRecord extends Result {
  /** A hash of the instance, the task, its options and its limits. */
  id: string;
  task: TaskName;
  /** A generated instance: its family, `n` and `seed`, with `familyOptions` if the spec gave any. */
  family?: string;
  seed?: number;
  familyOptions?: Record<string, number | boolean>;
  /** An instance from a file, named as in the spec. `index` is its position there. */
  file?: string;
  cycleFile?: string;
  /** The run's options other than `method`, if it had any. */
  options?: Omit<Question, 'task' | 'method'>;
  /** The limit in seconds of search, if there was one. */
  timeout?: number;
  /**
   * The share of the batch that this record was run in: `index` from 0, a hash of the whole batch, the `runs`
   * that belong to this share and the `total` of all shares. Share i holds the run numbers congruent to i.
   */
  batchShard?: { index: number; of: number; input: string; runs: number; total: number };
  /** The release that produced the record. */
  version: string;
}

/** A line of a results file: a batch record, or the plain output of a command, which lacks the batch's fields. */
export type AnyRecord = Result & Partial<BatchRecord>;

/** The task of a record. A plain result does not name it, but its fields tell, unless it ended before any search. */
export function taskOf(record: AnyRecord): TaskName | undefined {
  if (record.task) return record.task;
  const totals = record.partial ?? record;
  if (totals.leaves !== undefined) return 'tree';
  if (totals.cycles !== undefined) return 'count';
  if (record.bound !== undefined) return 'long-cycle';
  return record.method ? 'solve' : undefined;
}
