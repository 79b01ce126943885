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
  dangerButton,
  endButton,
  type Markup,
  pager,
  placeholder,
  progressBar,
  roughly,
  runBadge,
  runLink,
  section,
  sentence,
  subjectOf,
  table,
  timeText,
} from './parts.ts';
import { trends } from './trends.ts';

const RUNS_PER_PAGE = 10;
const MOST_FAILURES = 5;
const FAULTY = ['failed', 'invalid'] as const;

interface Failure {
  readonly run: WatchedRun;
  /** A batch's, which knows the reasons of its records. */
  readonly digest?: Digest;
}

/** Which part of the list of runs is shown. */
export interface Listing {
  readonly page: number;
  readonly search: string;
}

interface Overview {
  readonly reading: Reading;
  readonly history: readonly Sample[];
  readonly failures: readonly Failure[];
  readonly listing: Listing;
}

/** The newest runs that failed, or have records that did. */
export function failedRuns(runs: readonly WatchedRun[]): WatchedRun[] {
  return runs.filter(hasFailure).slice(0, MOST_FAILURES);
}

/** The runs that have each of the words in their name, subject, status or id. */
export function runsMatching(runs: readonly WatchedRun[], search: string): WatchedRun[] {
  const words = search.toLowerCase().split(/\s+/);
  return runs.filter((run) => {
    const { name, status, id } = run.status;
    const text = [name, subjectOf(run), kindOf(run.status), status].join(' ').toLowerCase();
    // An id's random letters hold many a short word by chance, so only its start counts.
    return words.every((word) => text.includes(word) || (word.length > 3 && id.startsWith(word)));
  });
}

export function listingPath(listing: Listing): string {
  return `/${queryFor(listing)}`;
}

function queryFor({ page, search }: Listing): string {
  return `?${new URLSearchParams({ page: String(page), ...(search && { search }) })}`;
}

export function overviewPage(prefix: string, { reading, history, failures, listing }: Overview): Markup {
  const failed = reading.runs.filter(hasFailure).length;
  return layout(
    { title: 'Overview', refresh: 'here' },
    verdict(reading),
    trends(reading, history),
    runList(reading.runs, listing, prefix),
    section('workers', 'Workers', workerList(reading.workers, prefix)),
    section(
      'failures',
      'Failures',
      failed > 0
        ? html`<ul class="failures">${failures.map(failure)}</ul>`
        : placeholder('Nothing has failed.'),
      failed > failures.length && html`<small>the newest ${failures.length} of ${grouped(failed)}</small>`,
    ),
  );
}

function hasFailure({ status }: WatchedRun): boolean {
  return status.status === 'failed' || FAULTY.some((name) => status.counts[name]);
}

function verdict({ runs, workers }: Reading): Markup {
  const say = (tone: string, title: string, detail: Content): Markup =>
    html`<div id="verdict" class="heading"><h1 class="verdict ${tone}">${title}</h1><p>${detail}</p></div>`;
  const running = runs.filter(({ view }) => view.status === 'running');
  const moving = running.filter(({ status }) => !status.paused);
  if (running.length === 0) {
    const next = workers.length > 0 ? 'You can' : 'Start a worker. Then you can';
    return say(
      'idle',
      'Idle',
      html`Nothing is running. ${next} <a href="/ask">ask about a graph</a> or <a href="/new">submit a batch</a>.`,
    );
  }
  if (moving.length === 0) return say('waiting', 'Waiting', sentence(running[0].status.paused ?? ''));
  const busy = `${grouped(moving.length)} running on ${counted(workers.length, 'worker')}`;
  const estimates = running.map(({ progress }) => progress?.secondsLeft);
  if (!estimates.every((estimate) => estimate !== undefined)) return say('running', 'Working', `${busy}.`);
  const [least, most] = [0, 1].map((end) => estimates.reduce((last, range) => Math.max(last, range[end]), 0));
  return say('running', 'Working', `${busy}, with ${timeLeftText([least, most])}.`);
}

/** What is running comes first, however old it is. */
function runList(all: readonly WatchedRun[], { page, search }: Listing, prefix: string): Markup {
  const runs = runsMatching(all, search);
  const isOver = ({ view }: WatchedRun): number => Number(view.status !== 'running');
  const pages = Math.max(1, Math.ceil(runs.length / RUNS_PER_PAGE));
  const shown = Math.min(page, pages);
  const listed = runs
    .toSorted((one, other) => isOver(one) - isOver(other))
    .slice((shown - 1) * RUNS_PER_PAGE, shown * RUNS_PER_PAGE);
  const columns: Column<WatchedRun>[] = [
    {
      title: 'Name',
      kind: 'wide',
      cell: (run) =>
        html`${runLink(run.status)}<small><bdi>${subjectOf(run)}</bdi></small><small>${kindOf(run.status)} · ${ago(run.status.createdAt)}</small>`,
    },
    { title: 'Progress', kind: 'wide', cell: progressBar },
    { title: 'Status', cell: ({ status }) => runBadge(status) },
    { title: 'Time', cell: timeText },
    {
      title: 'Action',
      kind: 'action',
      cell: ({ status }) => endButton(status, queryFor({ page: shown, search })),
    },
  ];
  const controls = html`<div class="controls"><form id="search" class="controls" action="/" role="search" data-keep>
    <input type="search" name="search" value="${search}" aria-label="Words to search for" placeholder="name, family, task">
    <button>Search</button></form>${deleteFinishedButton(runs, search)}</div>`;
  const lack =
    all.length > 0
      ? 'None has those words.'
      : html`There is none under the prefix <code>${prefix}</code>. A command that is given
      <code>--redis</code> shows up here too.`;
  const body = [
    runs.length > 0 ? table(columns, listed, ({ view }) => `run-${view.id}`) : placeholder(lack),
    pager('Pages of runs', '/', shown, pages, search ? { search } : {}),
  ];
  return section('runs', 'Batches and runs', body, controls);
}

function deleteFinishedButton(runs: readonly WatchedRun[], search: string): Content {
  const ends = runs.flatMap(({ view }) => view.endedAt ?? []);
  const endedBy = String(ends.reduce((latest, end) => Math.max(latest, end), 0));
  const text = `Delete ${grouped(ends.length)} finished`;
  const confirmation = `${text}${search && ` that match “${search}”`}? Redis will no longer have their results.`;
  return (
    ends.length > 0 &&
    dangerButton(`/delete-finished?${new URLSearchParams({ search, endedBy })}`, text, confirmation)
  );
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
