import { type RunView, stepsCounted } from '@blue-branch/engine';
import type { Status } from '@blue-branch/search';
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
  /** From 0 to 1. For a search it is an estimate. */
  progress: number;
  /** Branchings and rotations: of a search so far, or of a batch's finished runs. */
  steps: number;
  /** ISO 8601. */
  createdAt: string;
  endedAt?: string;
}

/** The view of a search that release 1.0.0 finished does not tell how it ended, so `outcome` must. */
export function statusOf(view: RunView, outcome = view.outcome): BatchStatus {
  const { id, about, status, error, paused, counters, createdAt, endedAt } = view;
  const isBatch = view.kind === BATCH_KIND;
  const total = isBatch ? Number(about.runs) : 1;
  const done = isBatch ? view.records : Number(status !== 'running');
  const counts: BatchCounts['counts'] = {};
  for (const name of STATUSES) {
    const runs = isBatch ? Number(counters[`status:${name}`] ?? 0) : Number(name === (outcome ?? status));
    if (runs > 0) counts[name] = runs;
  }
  const partDone = isBatch || status !== 'running' ? done / Math.max(1, total) : view.closed;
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
    progress: status === 'done' ? 1 : partDone,
    steps: stepsCounted(counters),
    createdAt: new Date(createdAt).toISOString(),
    endedAt: endedAt === undefined ? undefined : new Date(endedAt).toISOString(),
  };
}
