/** A batch's page: its progress, its growth plot, and its results. */
import type { AnyRecord } from '@blue-branch/experiments';
import { html } from 'hono/html';
import { type Digest, FACETS, type Facet, type Filter, facetsOf, MOST_DIGESTED } from '../digest.ts';
import type { WatchedRun } from '../monitor.ts';
import { RESULTS_PER_PAGE, type ResultPage, type Row } from '../results.ts';
import { layout } from './layout.ts';
import {
  badge,
  type Column,
  type Content,
  counted,
  exactly,
  type Markup,
  pager,
  placeholder,
  section,
  table,
} from './parts.ts';
import { runHeading } from './run-heading.ts';

const FACET_TITLES: Readonly<Record<Facet, string>> = {
  status: 'Status',
  source: 'Family or file',
  question: 'Task',
  n: 'Vertices',
};
const MOST_CHOICES = 500;

interface Shown extends ResultPage {
  readonly filter: Filter;
  readonly page: number;
  readonly digest: Digest;
}

export function batchPage(run: WatchedRun, shown: Shown): Markup {
  const { id, name, counts, status, done } = run.status;
  const outcomes = Object.entries(counts).map(
    ([outcome, runs]) =>
      html`<a class="badge ${outcome}" href="/runs/${id}?status=${outcome}">${exactly(runs)} ${outcome}</a>`,
  );
  const downloads = html`<div class="controls"><a class="button" href="/runs/${id}/results.jsonl">JSON lines</a>
    <a class="button" href="/runs/${id}/results.csv">CSV</a></div>`;
  const plotted = shown.digest.plot?.records;
  const isSettled =
    status !== 'running' && Math.min(plotted ?? 0, shown.seen) >= Math.min(done, MOST_DIGESTED);
  return layout(
    { title: name, refresh: isSettled ? undefined : 'here' },
    runHeading(run, outcomes),
    section('growth', 'Growth', growth(run, shown.digest), coverage(done, plotted)),
    section('results', 'Results', done > 0 ? results(run, shown) : noResults(run), done > 0 && downloads),
  );
}

function noResults({ status }: WatchedRun): Markup {
  return placeholder(
    status.status === 'running'
      ? 'Waiting for the first results…'
      : 'The batch ended before any run had finished.',
  );
}

/** Says so if the plot or a filter has seen only the first `seen` results. */
function coverage(done: number, seen: number | undefined): Content {
  const limit = seen === MOST_DIGESTED ? '; download them for the rest' : '';
  return (
    seen !== undefined &&
    seen < done &&
    html`<small>from the first ${exactly(seen)} of ${exactly(done)} results${limit}</small>`
  );
}

function growth(run: WatchedRun, { plot }: Digest): Markup {
  if (run.status.done === 0) return noResults(run);
  if (!plot) return placeholder('Reading the results for the plot…');
  if ('lack' in plot) return placeholder(plot.lack);
  // The query makes the browser fetch each new version.
  const address = `/runs/${run.view.id}/growth.svg?results=${plot.records}`;
  return html`<figure><a href="${address}"><img src="${address}" alt="Median steps against the number of vertices"></a></figure>`;
}

function results({ status }: WatchedRun, { filter, page, digest, rows, matches, seen }: Shown): Content {
  const path = `/runs/${status.id}`;
  const isFiltered = Object.keys(filter).length > 0;
  const selects = FACETS.map((facet) =>
    select(facet, facet === 'status' ? Object.keys(status.counts) : digest.choices(facet), filter[facet]),
  );
  const columns: Column<Row>[] = [
    {
      title: 'Instance',
      kind: 'wide',
      cell: ({ position, record }) =>
        html`<a href="${path}/results/${position}"><bdi>${instanceName(record)}</bdi></a>`,
    },
    { title: 'Task', cell: ({ record }) => facetsOf(record).question },
    { title: 'Status', cell: ({ record }) => badge(record.status) },
    { title: 'Vertices', kind: 'number', cell: ({ record }) => figure(record.n) },
    { title: 'Nodes', kind: 'number', cell: ({ record }) => figure(record.nodes) },
    { title: 'Rotations', kind: 'number', cell: ({ record }) => figure(record.rotations) },
    { title: 'Search ms', kind: 'number', cell: ({ record }) => figure(record.ms) },
  ];
  const nothing = matches > 0 ? 'This page is past the last.' : 'No result read so far passes the filter.';
  return [
    html`<form id="filter" class="controls filter" action="${path}">${selects}<button>Filter</button>${isFiltered && html`<a href="${path}">Clear</a>`}</form>`,
    html`<p id="matches" class="matches">${counted(matches, 'result')} ${coverage(status.done, seen)}</p>`,
    rows.length > 0 ? table(columns, rows, ({ position }) => `result-${position}`) : placeholder(nothing),
    pager('Pages of results', path, page, Math.max(1, Math.ceil(matches / RESULTS_PER_PAGE)), filter),
  ];
}

function select(facet: Facet, choices: string[], chosen: string | undefined): Markup {
  const offered = choices.slice(0, MOST_CHOICES);
  if (chosen !== undefined && !offered.includes(chosen)) offered.push(chosen);
  const options = offered.map(
    (value) => html`<option value="${value}" ${value === chosen && 'selected'}>${value}</option>`,
  );
  return html`<div><label for="by-${facet}">${FACET_TITLES[facet]}</label>
    <select id="by-${facet}" name="${facet}"><option value="">Any</option>${options}</select></div>`;
}

function figure(value: number | undefined): string {
  return value === undefined ? '–' : exactly(value);
}

export function instanceName({ family, seed, file = 'input', index }: AnyRecord): string {
  return family === undefined ? `${file}, graph ${index}` : `${family}, seed ${seed}`;
}
