/** A batch's runs in progress: their list, and the page of one. */
import { durationText, timeLeftText } from '@blue-branch/engine';
import { instanceName, type RunInProgress } from '@blue-branch/experiments';
import { grouped } from '@blue-branch/graph';
import { kindOf } from '@blue-branch/search';
import { html } from 'hono/html';
import type { WatchedRun } from '../monitor.ts';
import { layout } from './layout.ts';
import {
  bar,
  type Column,
  type Content,
  facts,
  figure,
  heading,
  type Markup,
  percent,
  placeholder,
  questionCell,
  runLink,
  section,
  table,
} from './parts.ts';

export function runsInProgress(batch: WatchedRun): Content {
  const { id, records, promoted } = batch.view;
  const { running = [] } = batch.status;
  // A run's record will come after those that there are now, which spares a search through them.
  const link = (run: RunInProgress): Markup =>
    html`<a href="/runs/${id}/running/${run.id}?after=${records}"><bdi>${instanceName(run)}</bdi></a>`;
  const columns: Column<RunInProgress>[] = [
    { title: 'Instance', kind: 'wide', cell: link },
    ...figuresOf(batch),
  ];
  const more =
    promoted > running.length + 1 && html`<small>${running.length} of ${grouped(promoted)}</small>`;
  return (
    running.length > 0 &&
    section(
      'running',
      'Runs in progress',
      table(columns, running, (run) => `running-${run.id}`),
      more,
    )
  );
}

/** It turns into the page of the run's result when there is one. */
export function runInProgressPage(batch: WatchedRun, recordId: string): Markup {
  const run = batch.status.running?.find(({ id }) => id === recordId);
  const isRunning = batch.view.status === 'running';
  const title = run ? instanceName(run) : 'A run';
  const body = run
    ? facts(figuresOf(batch).map(({ title, cell }) => [title, cell(run)]))
    : placeholder(isRunning ? 'It has no result yet.' : 'The batch ended before this run did.');
  return layout(
    { title, refresh: isRunning ? 'here' : undefined },
    heading(title, html`A run of ${runLink(batch.status)}`),
    section('run', 'Progress', body),
  );
}

function figuresOf({ status: { running = [] }, paces = [] }: WatchedRun): Column<RunInProgress>[] {
  const steps = (run: RunInProgress): Content => [
    grouped(run.steps),
    kindOf(run.task).invents && html`<small>of the climb</small>`,
    limit(run.options?.maxSteps, grouped),
  ];
  const time = ({ ms, timeout }: RunInProgress): Content => [
    durationText(ms / 1000),
    limit(timeout, (seconds) => `${figure(seconds)} s`),
  ];
  return [
    { title: 'Task', kind: 'wide', cell: questionCell },
    { title: 'Vertices', kind: 'number', cell: ({ n }) => figure(n) },
    { title: 'Steps', kind: 'number', cell: steps },
    { title: 'Search time', kind: 'number', cell: time },
    {
      title: 'Progress',
      kind: 'wide',
      cell: (run) => searched(run, paces[running.indexOf(run)]?.secondsLeft),
    },
  ];
}

function limit(most: number | undefined, text: (most: number) => string): Content {
  return most !== undefined && html`<small>limit ${text(most)}</small>`;
}

/** Using up a limit is no progress. The share of a search is shown only while its pace is steady. */
function searched(run: RunInProgress, secondsLeft: [number, number] | undefined): Markup {
  const { progress, timeout = Infinity, ms, options } = run;
  if (progress === undefined) return bar('running', undefined, 'may end at any moment');
  if (!secondsLeft) return bar('running', undefined, 'no estimate yet');
  const endsInTime = secondsLeft[1] < timeout - ms / 1000 && !options?.maxSteps;
  return bar(
    'running',
    progress,
    `about ${percent(progress)} searched${endsInTime ? `, ${timeLeftText(secondsLeft)}` : ''}`,
  );
}
