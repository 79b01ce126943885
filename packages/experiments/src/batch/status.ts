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
  /** A rough guess from 0 to 1. Absent for a run that may end at any moment and has no limit. */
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
  const progress = isAnswered ? 1 : isBatch ? (done + partsDone(running)) / Math.max(1, total) : view.closed;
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

/** The views of a batch's runs in progress. Read them after its own view, so that no run counts twice. */
export async function promotedOf(frontier: Frontier, view: RunView): Promise<RunView[]> {
  return view.promoted > 0 ? frontier.promotedViews(view.id) : [];
}

/** A batch's progress with its runs in progress. `counts` may be those of a folder that has earlier records too. */
export function measureOf(status: BatchStatus, { done, total }: BatchCounts = status): Measure {
  const { steps, running = [] } = status;
  return {
    closed: (done + partsDone(running)) / Math.max(1, total),
    steps: running.reduce((sum, run) => sum + run.steps, steps),
  };
}

function partsDone(running: readonly RunInProgress[]): number {
  return running.reduce((sum, { progress = 0 }) => sum + progress, 0);
}

/** A run is at least as far as it has used up a limit, since it ends there at the latest. */
function runInProgress({ about, counters, closed }: RunView): RunInProgress {
  const { batchShard, version, ...run } = about as unknown as RunInProgress & Record<string, unknown>;
  const [steps, { ms }] = [stepsCounted(counters), workOf(counters)];
  const shares = [
    kindOf(run.task).nature === 'exhausts' ? closed : undefined,
    run.timeout && ms / 1000 / run.timeout,
    run.options?.maxSteps && steps / run.options.maxSteps,
  ].filter((share) => share !== undefined);
  return { ...run, steps, ms, progress: shares.length > 0 ? Math.min(0.99, Math.max(...shares)) : undefined };
}
