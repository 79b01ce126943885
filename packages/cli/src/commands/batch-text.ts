/** Batches as short text for a person, and the exit status that they call for. */
import type { BatchCounts, BatchOutcome, BatchStatus } from '@blue-branch/experiments';
import { countedPlainly } from '@blue-branch/graph';
import type { Status } from '@blue-branch/search';
import { EXIT, EXIT_FOR, printable } from '../terminal/printer.ts';

/** As in "120 of 300 runs: 118 found, 2 timeout". */
export function countsText({ done, total, counts }: BatchCounts): string {
  const byStatus = Object.entries(counts)
    .sort()
    .map(([status, runs]) => `${runs} ${status}`);
  return `${done} of ${runsText(total)}${byStatus.length > 0 ? `: ${byStatus.join(', ')}` : ''}`;
}

export function runsText(runs: number): string {
  return countedPlainly(runs, 'run');
}

export function statusLine(batch: BatchStatus): string {
  const { id, name, status, progress, paused, freed, error, createdAt } = batch;
  // One look at a single search cannot tell whether its estimate is any good, so its steps stand in for it.
  const soFar =
    batch.kind === 'batch' ? `${(100 * progress).toFixed(1)}%` : countedPlainly(batch.steps, 'step');
  const state = status === 'running' ? `running, ${soFar}` : status;
  const parts = [
    id,
    `${createdAt.slice(0, 19)}Z`,
    name,
    state,
    countsText(batch),
    freed && `${freed} freed after delivery`,
    paused && `paused: ${paused}`,
    error,
  ];
  return `${printable(parts.filter(Boolean).join('  '))}\n`;
}

/** The status line, and below it a line for each run in progress. */
export async function statusText(batch: BatchStatus): Promise<string> {
  const { instanceName, optionsName, questionName } = await import('@blue-branch/experiments');
  const lines = (batch.running ?? []).map((run) => {
    const parts = [
      `${instanceName(run)}, n = ${run.n}`,
      `${questionName(run)} ${optionsName(run)}`.trim(),
      `${countedPlainly(run.steps, 'step')} in ${(run.ms / 1000).toFixed(1)} s`,
      run.progress !== undefined && `roughly ${Math.floor(100 * run.progress)}%`,
    ];
    return `  ${printable(parts.filter(Boolean).join('  '))}\n`;
  });
  return statusLine(batch) + lines.join('');
}

export function outcomeText(outcome: BatchOutcome): string {
  const lines = [`${outcome.name}: ${countsText(outcome)}`, ...outcome.files];
  return lines.map((line) => `${printable(line)}\n`).join('');
}

export function exitFor({ status, counts }: BatchStatus | BatchOutcome): number {
  const ofRecords = (Object.keys(counts) as Status[]).map((name) => EXIT_FOR[name]);
  return Math.max(status === 'done' ? EXIT.answered : EXIT.unanswered, ...ofRecords);
}
