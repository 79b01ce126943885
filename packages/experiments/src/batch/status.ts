/** How far a batch or a single search has come, from its view. */
import { type Frontier, type Measure, type RunView, stepsCounted, workOf } from '@blue-branch/engine';
import { kindOf, type Status } from '@blue-branch/search';
import { isCutOff, type RunDescription } from '../record.ts';
import { STATUSES } from '../record-fields.ts';
import { BATCH_KIND } from './run-list.ts';

/** How far a batch has come. */
export interface BatchCounts {
  name: string;
  /** Its runs, and those that have a record. */
  total: number;
  done: number;
  /** The records by their status. */
  counts: Partial<Record<Status, number>>;
}

/** A run of a batch that has outlasted its first slice. It names its instance and its question as its record will. */
export interface RunInProgress extends RunDescription {
  /** The id that its record will have. */
  id: string;
  steps: number;
  /** Search time in milliseconds, summed over the threads. */
  ms: number;
  /** A rough guess at the part of its search that is done, from 0 to 1. Absent for a run that may end at any moment. */
  progress?: number;
}

/** A batch on the cluster, or a single search, which reads as a batch of one. */
export interface BatchStatus extends BatchCounts {
  schema: 1;
  id: string;
  kind: 'batch' | 'search';
  /** `done` means that every run has its record, whatever that says. Only a search ends in `timeout`. */
  status: 'running' | 'done' | 'cancelled' | 'timeout' | 'failed';
  /** The cause of `failed`. */
  error?: string;
  /** Why it is running but gets no work. */
  paused?: string;
  /** The records that Redis no longer has. It freed them to make room, after a command had delivered them. */
  freed?: number;
  /** From 0 to 1. For a search it is a rough guess, and so is the part that a batch's runs in progress add. */
  progress: number;
  /** A batch's runs in progress, oldest first and at most 100. Absent if there are none. */
  running?: RunInProgress[];
  /** Steps of every kind: of a search so far, or of a batch's finished runs. */
  steps: number;
  /** ISO 8601. */
  createdAt: string;
  endedAt?: string;
}

/** The view of a search that release 1.0.0 finished does not tell how it ended, so `outcome` must. */
export function statusOf(view: RunView, outcome = view.outcome, promoted: RunView[] = []): BatchStatus {
  const { id, about, status, error, paused, counters, createdAt, endedAt } = view;
  const isBatch = view.kind === BATCH_KIND;
  const total = isBatch ? Number(about.runs) : 1;
  const done = isBatch ? view.records : Number(status !== 'running');
  const counts: BatchCounts['counts'] = {};
  for (const name of STATUSES) {
    const runs = isBatch ? Number(counters[`status:${name}`] ?? 0) : Number(name === (outcome ?? status));
    if (runs > 0) counts[name] = runs;
  }
  const running = promoted.map(runInProgress);
  const isAnswered = status === 'done' && !isCutOff({ status: outcome as Status });
  const progress = isAnswered ? 1 : isBatch ? progressOf({ done, total }, running) : view.closed;
  return {
    schema: 1,
    id,
    kind: isBatch ? 'batch' : 'search',
    name: isBatch ? String(about.name) : `${about.task}, n = ${about.n}`,
    status,
    error,
    paused,
    freed: (isBatch ? view.discarded : Number(view.freed)) || undefined,
    total,
    done,
    counts,
    progress,
    running: running.length > 0 ? running : undefined,
    steps: stepsCounted(counters),
    createdAt: new Date(createdAt).toISOString(),
    endedAt: endedAt === undefined ? undefined : new Date(endedAt).toISOString(),
  };
}

/** The part of a batch's work that is done. A limit that is being used up is no progress. */
export function progressOf(
  { done, total }: Pick<BatchCounts, 'done' | 'total'>,
  running: readonly RunInProgress[] = [],
): number {
  return running.reduce((sum, run) => sum + (run.progress ?? 0), done) / Math.max(1, total);
}

/** The views of a batch's runs in progress. Read them after its own view, so that no run counts twice. */
export async function promotedOf(frontier: Frontier, view: RunView): Promise<RunView[]> {
  return view.promoted > 0 ? frontier.promotedViews(view.id) : [];
}

/** How near a batch is to its end, for the time left. `counts` may be those of a folder that has earlier records too. */
export function measureOf(status: BatchStatus, { done, total }: BatchCounts = status): Measure {
  const { steps, running = [] } = status;
  return {
    closed: running.reduce((sum, run) => sum + nearnessToEnd(run), done) / Math.max(1, total),
    steps: running.reduce((sum, run) => sum + run.steps, steps),
  };
}

/** A run ends with its search or at one of its limits, whichever comes first. */
function nearnessToEnd({ progress = 0, ms, timeout = Infinity, steps, options }: RunInProgress): number {
  // The limits of a summary are those of each of its graphs.
  if (options?.summary) return progress;
  return Math.min(0.99, Math.max(progress, ms / 1000 / timeout, steps / (options?.maxSteps || Infinity)));
}

function runInProgress({ about, counters, closed }: RunView): RunInProgress {
  const { batchShard, version, ...run } = about as unknown as RunInProgress & Record<string, unknown>;
  const progress = kindOf(run.task).nature === 'exhausts' ? Math.min(0.99, closed) : undefined;
  return { ...run, steps: stepsCounted(counters), ms: workOf(counters).ms, progress };
}
