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
  /** The share of the batch that this record was run in: `index` from 0, and a hash of the whole batch. */
  batchShard?: { index: number; of: number; input: string; runs: number };
  /** The release that produced the record. */
  version: string;
}
