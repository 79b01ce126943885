/** The page that answers: is it working, and when will it be done? */
import { durationText, timeLeftText } from '@blue-branch/engine';
import type { WorkerView } from '@blue-branch/engine/redis';
import type { BatchStatus } from '@blue-branch/experiments';
import { counted, grouped } from '@blue-branch/graph';
import { html } from 'hono/html';
import type { Digest } from '../digest.ts';
import type { Reading, Sample, WatchedRun } from '../monitor.ts';
import { layout } from './layout.ts';
import {
  ago,
  type Column,
  type Content,
  cancelButton,
  type Markup,
  pager,
  placeholder,
  progressBar,
  roughly,
  runBadge,
  runLink,
  section,
  sentence,
  table,
  timeText,
} from './parts.ts';
import { type Draft, specForm } from './spec-form.ts';
import { trends } from './trends.ts';

const RUNS_PER_PAGE = 10;
const MOST_FAILURES = 5;
const FAULTY = ['failed', 'invalid'] as const;

interface Failure {
  readonly run: WatchedRun;
  /** A batch's, which knows the reasons of its records. */
  readonly digest?: Digest;
}

interface Overview {
  readonly reading: Reading;
  readonly history: readonly Sample[];
  readonly failures: readonly Failure[];
  readonly page: number;
  readonly draft?: Draft;
}

/** The newest runs that failed, or have records that did. */
export function failedRuns(runs: readonly WatchedRun[]): WatchedRun[] {
  return runs.filter(hasFailure).slice(0, MOST_FAILURES);
}

export function overviewPage(prefix: string, { reading, history, failures, page, draft }: Overview): Markup {
  const failed = reading.runs.filter(hasFailure).length;
  return layout(
    { title: 'Overview', refresh: `/?page=${page}` },
    verdict(reading),
    trends(reading, history),
    runList(reading.runs, page, prefix),
    section('workers', 'Workers', workerList(reading.workers, prefix)),
    section(
      'failures',
      'Failures',
      failed > 0
        ? html`<ul class="failures">${failures.map(failure)}</ul>`
        : placeholder('Nothing has failed.'),
      failed > failures.length && html`<small>the newest ${failures.length} of ${grouped(failed)}</small>`,
    ),
    specForm(draft),
  );
}

function hasFailure({ status }: WatchedRun): boolean {
  return status.status === 'failed' || FAULTY.some((name) => status.counts[name]);
}

function verdict({ runs, workers }: Reading): Markup {
  const say = (tone: string, title: string, detail: string): Markup =>
    html`<div id="verdict" class="heading"><h1 class="verdict ${tone}">${title}</h1><p>${detail}</p></div>`;
  const running = runs.filter(({ view }) => view.status === 'running');
  const moving = running.filter(({ status }) => !status.paused);
  if (running.length === 0) {
    const next = workers.length > 0 ? 'Submit a batch below.' : 'Start a worker, then submit a batch below.';
    return say('idle', 'Idle', `Nothing is running. ${next}`);
  }
  if (moving.length === 0) return say('waiting', 'Waiting', sentence(running[0].status.paused ?? ''));
  const busy = `${grouped(moving.length)} running on ${counted(workers.length, 'worker')}`;
  const estimates = running.map(({ progress }) => progress?.secondsLeft);
  if (!estimates.every((estimate) => estimate !== undefined)) return say('running', 'Working', `${busy}.`);
  const [least, most] = [0, 1].map((end) => estimates.reduce((last, range) => Math.max(last, range[end]), 0));
  return say('running', 'Working', `${busy}, with ${timeLeftText([least, most])}.`);
}

/** What is running comes first, however old it is. */
function runList(runs: readonly WatchedRun[], page: number, prefix: string): Markup {
  const title = 'Batches and runs';
  if (runs.length === 0) {
    const hint = html`There is none under the prefix <code>${prefix}</code>. <a href="#submit">Submit a batch</a>,
      or give <code>--redis</code> to a command that searches.`;
    return section('runs', title, placeholder(hint));
  }
  const isOver = ({ view }: WatchedRun): number => Number(view.status !== 'running');
  const pages = Math.ceil(runs.length / RUNS_PER_PAGE);
  const shown = Math.min(page, pages);
  const listed = runs
    .toSorted((one, other) => isOver(one) - isOver(other))
    .slice((shown - 1) * RUNS_PER_PAGE, shown * RUNS_PER_PAGE);
  const columns: Column<WatchedRun>[] = [
    {
      title: 'Name',
      kind: 'wide',
      cell: ({ status }) =>
        html`${runLink(status)}<small>${kindOf(status)} · ${ago(status.createdAt)}</small>`,
    },
    { title: 'Progress', kind: 'wide', cell: progressBar },
    { title: 'Status', cell: ({ status }) => runBadge(status) },
    { title: 'Time', cell: timeText },
    { title: 'Action', kind: 'action', cell: ({ status }) => cancelButton(status, shown) },
  ];
  return section('runs', title, [
    table(columns, listed, ({ view }) => `run-${view.id}`),
    pager('Pages of runs', '/', shown, pages),
  ]);
}

/** A batch is "done" whatever its records say, so those that gave no answer are named. */
function kindOf({ kind, counts }: BatchStatus): string {
  if (kind === 'search') return 'single run';
  const unanswered = (['timeout', ...FAULTY] as const).flatMap((name) =>
    counts[name] ? [`${grouped(counts[name])} ${name}`] : [],
  );
  return ['batch', ...unanswered].join(' · ');
}

function workerList(workers: readonly WorkerView[], prefix: string): Markup {
  if (workers.length === 0) {
    return placeholder(
      html`No worker is connected. Start one on each machine:<br><code>blue-branch worker --redis URL --prefix ${prefix}</code>`,
    );
  }
  const columns: Column<WorkerView>[] = [
    { title: 'Host', kind: 'wide', cell: ({ host }) => html`<bdi>${host}</bdi>` },
    { title: 'Process', kind: 'number', cell: ({ pid }) => String(pid) },
    { title: 'Threads', kind: 'number', cell: ({ threads }) => grouped(threads) },
    { title: 'Version', kind: 'number', cell: ({ version }) => version },
    { title: 'Steps a second', kind: 'number', cell: ({ stepsPerSecond }) => roughly(stepsPerSecond) },
    {
      title: 'Last heartbeat',
      kind: 'number',
      cell: ({ silentMs }) => `${durationText(silentMs / 1000)} ago`,
    },
  ];
  return table(columns, workers, ({ id }) => `worker-${id}`);
}

function failure({ run: { status }, digest }: Failure): Markup {
  const { id, counts, error } = status;
  const links = FAULTY.map(
    (name) =>
      digest &&
      counts[name] &&
      html`<a class="badge ${name}" href="/runs/${id}?status=${name}">${grouped(counts[name])} ${name}</a>`,
  );
  const reasons: Content[] = [...(digest?.reasons ?? [])].map(
    ([reason, { position, records }]) =>
      html`<p><a href="/runs/${id}/results/${position}">${counted(records, 'run')}</a>: <bdi>${reason}</bdi></p>`,
  );
  if (digest && !digest.isCaughtUp) reasons.push(html`<p>Reading the results for their reasons…</p>`);
  return html`<li id="failure-${id}"><div>${runLink(status)}${error && runBadge(status)}${links}</div>
    ${error && html`<p><bdi>${error}</bdi></p>`}${reasons}</li>`;
}
