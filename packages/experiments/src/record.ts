import { type Question, type QuestionName, type Result, stepsOf } from '@blue-branch/search';
import type { CountFigures } from './census/count-summary.ts';

/** One finished run of a batch: its result, and what is needed to run it again alone. */
export interface BatchRecord extends Result, Partial<CountFigures> {
  /** A hash of the instance, the task, its options and its limits. */
  id: string;
  task: QuestionName;
  /** A generated instance: its family, `n` and `seed`, with `familyOptions` if the spec gave any. */
  family?: string;
  seed?: number;
  /** For a summary, in place of `seed`: the first and last of each range of seeds. */
  seeds?: [first: number, last: number][];
  familyOptions?: Record<string, number | boolean | string>;
  /** An instance from a file, named as in the spec. `index` is its position there. */
  file?: string;
  cycleFile?: string;
  /** How the spec said to read the file, if it did. */
  inputFormat?: string;
  undirected?: boolean;
  /** The run's options other than `method`, if it had any. */
  options?: Omit<Question, 'task' | 'method'>;
  /** Milliseconds on a CPU, summed over the threads. Unlike `ms`, it leaves out waiting for a core. Absent if the platform does not tell. */
  cpuMs?: number;
  /** The limit in seconds of search, if there was one. */
  timeout?: number;
  /**
   * The share of the batch that this record was run in: `index` from 0, a hash of the whole batch, the `runs`
   * that belong to this share and the `total` of all shares. Share i holds the run numbers congruent to i.
   */
  batchShard?: { index: number; of: number; input: string; runs: number; total: number };
  /** It was fetched from a batch that did not have all of its `runs` yet. */
  partOf?: { batch: string; runs: number };
  /** The release that produced the record. */
  version: string;
}

/** The fields that say which run of a batch is meant. */
export type RunDescription = Pick<
  BatchRecord,
  | 'family'
  | 'seed'
  | 'familyOptions'
  | 'file'
  | 'cycleFile'
  | 'index'
  | 'n'
  | 'task'
  | 'method'
  | 'options'
  | 'timeout'
>;

/** A line of a results file: a batch record, or the plain output of a command, which lacks the batch's fields. */
export type AnyRecord = Result & Partial<BatchRecord>;

/** A plain result has no `options`, so its answer must tell. */
export function isAboutPaths({ options, status, path, paths, partial }: AnyRecord): boolean {
  return (options?.path ?? path ?? paths ?? partial?.paths) !== undefined || status === 'not-traceable';
}

/** Whether the run was stopped before its end, so that its steps and time are only lower bounds. */
export function isCutOff({ status }: Pick<Result, 'status'>): boolean {
  return status === 'timeout' || status === 'cancelled';
}

/** Whether more time or another try could change nothing. */
export function isFinished(result: Pick<Result, 'status'>): boolean {
  return !isCutOff(result) && result.status !== 'failed' && result.status !== 'incomplete';
}

/** The steps of every kind together, which is what `maxSteps` limits. A run that invented an instance has that one's. */
export function stepsTaken(result: Result): number {
  return result.steps ?? stepsOf(result);
}
