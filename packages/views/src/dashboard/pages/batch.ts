/** A batch's page: its progress, its runs in progress, its plots, and its results. */
import { type AnyRecord, type DrawnPanel, instanceName, isCutOff } from '@blue-branch/experiments';
import { counted, grouped } from '@blue-branch/graph';
import { html } from 'hono/html';
import { type Digest, MOST_DIGESTED } from '../digest.ts';
import type { WatchedRun } from '../monitor.ts';
import { FACETS, type Facet, ORDERS, type Order, type Query, stepsOf } from '../record-index.ts';
import { type Origin, RESULTS_PER_PAGE, type ResultPage, type Row } from '../results.ts';
import { answerText } from './answer-text.ts';
import { runsInProgress } from './in-progress.ts';
import { layout } from './layout.ts';
import {
  badge,
  type Column,
  type Content,
  figure,
  type Markup,
  pager,
  placeholder,
  questionCell,
  section,
  table,
} from './parts.ts';
import { runHeading, specSection } from './run-heading.ts';

const FACET_TITLES: Readonly<Record<Facet, string>> = {
  status: 'Status',
  source: 'Family or file',
  question: 'Task',
  options: 'Options',
  fallback: 'Fallback',
  n: 'Vertices',
};
const ORDER_TITLES: Readonly<Record<Order, string>> = {
  instance: 'Instance',
  question: 'Task',
  status: 'Status',
  answer: 'Answer',
  n: 'Vertices',
  steps: 'Steps',
  ms: 'Time (ms)',
};
const MOST_CHOICES = 500;

interface Shown extends ResultPage {
  readonly query: Query;
  readonly page: number;
  readonly digest: Digest;
  readonly origin: Origin;
}

export function batchPage(run: WatchedRun, shown: Shown): Markup {
  const { id, name, counts, status, done, total } = run.status;
  const outcomes = Object.entries(counts).map(
    ([outcome, runs]) =>
      html`<a class="badge ${outcome}" href="/runs/${id}?status=${outcome}">${grouped(runs)} ${outcome}</a>`,
  );
  const downloads = html`<div class="controls"><a class="button" href="/runs/${id}/results.jsonl">JSON lines</a>
    <a class="button" href="/runs/${id}/results.csv">CSV</a></div>`;
  const plotted = shown.digest.plots?.records;
  const isSettled =
    status !== 'running' && Math.min(plotted ?? 0, shown.seen) >= Math.min(done, MOST_DIGESTED);
  return layout(
    { title: name, refresh: isSettled ? undefined : 'here' },
    runHeading(run, outcomes),
    runsInProgress(run),
    specSection(run, shown.origin),
    section('figures', 'Figures', plots(run, shown.digest), coverage(total, plotted)),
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

/** Says so if the plots, a filter or an order have seen only the first `seen` of `all` results. */
function coverage(all: number, seen: number | undefined): Content {
  const limit = seen === MOST_DIGESTED ? '; download them for the rest' : '';
  return (
    seen !== undefined &&
    seen < all &&
    html`<small>from the first ${grouped(seen)} of ${grouped(all)} results${limit}</small>`
  );
}

function plots(run: WatchedRun, { plots: drawn }: Digest): Markup {
  if (run.status.done === 0) return noResults(run);
  if (!drawn) return placeholder('Reading the results for the plots…');
  if (drawn.panels.length === 0) return placeholder(drawn.lack);
  const image = ({ name, title, width, height }: DrawnPanel): Markup => {
    // The query makes the browser fetch each new version. The size keeps the page from jumping while it does.
    const path = `/runs/${run.view.id}/${name}.svg`;
    return html`<figure id="plot-${name}"><a href="${path}"><img src="${path}?results=${drawn.records}" alt="${title}" width="${width}" height="${height}"></a>
      <figcaption><a href="${path}" download="${run.view.id}-${name}.svg" aria-label="Download ${title}">Download</a></figcaption></figure>`;
  };
  return html`<div class="plots">${drawn.panels.map(image)}</div>`;
}

function results({ status }: WatchedRun, { query, page, digest, rows, matches, seen }: Shown): Content {
  const path = `/runs/${status.id}`;
  const selects = FACETS.map((facet) => {
    const choices = facet === 'status' ? Object.keys(status.counts) : digest.index.choices(facet);
    const offered = new Set([...choices.slice(0, MOST_CHOICES), query[facet] ?? '']);
    const named = [...offered].filter(Boolean).map((value): Choice => [value, value]);
    return select(facet, FACET_TITLES[facet], [['', 'Any'], ...named], query[facet]);
  });
  const orders = ORDERS.flatMap((order): Choice[] => [
    [order, `${ORDER_TITLES[order]} ↑`],
    [`-${order}`, `${ORDER_TITLES[order]} ↓`],
  ]);
  selects.push(select('sort', 'Sort by', [['', 'Time of finishing'], ...orders], query.sort));

  const column = (order: Order, cell: Column<Row>['cell'], kind?: Column<Row>['kind']): Column<Row> => {
    const now = query.sort === order ? 'ascending' : query.sort === `-${order}` ? 'descending' : undefined;
    // Whoever sorts by a number first wants the largest.
    const descends = now ? now === 'ascending' : kind === 'number' || order === 'answer';
    const href = `${path}?${new URLSearchParams({ ...query, sort: `${descends ? '-' : ''}${order}` })}`;
    return { title: ORDER_TITLES[order], cell, kind, sorting: { href, now } };
  };
  const columns = [
    column(
      'instance',
      ({ position, record }) =>
        html`<a href="${path}/results/${position}"><bdi>${instanceName(record)}</bdi></a>`,
      'wide',
    ),
    column('question', ({ record }) => questionCell(record), 'wide'),
    column('answer', ({ record }) => html`<bdi>${answerText(record)}</bdi>`, 'wide'),
    column('status', ({ record }) => badge(record.status)),
    column('n', ({ record }) => figure(record.n), 'number'),
    column('steps', ({ record }) => spent(record, stepsOf(record)), 'number'),
    column('ms', ({ record }) => spent(record, record.cpuMs ?? record.ms), 'number'),
  ];
  const nothing = matches > 0 ? 'This page is past the last.' : 'No result read so far passes the filter.';
  const clear = Object.keys(query).length > 0 && html`<a href="${path}">Clear</a>`;
  return [
    html`<form id="filter" class="controls filter" action="${path}">${selects}<button>Filter</button>${clear}</form>`,
    html`<p id="matches" class="matches">${counted(matches, 'result')} ${coverage(status.done, seen)}</p>`,
    rows.length > 0 ? table(columns, rows, ({ position }) => `result-${position}`) : placeholder(nothing),
    pager('Pages of results', path, page, Math.max(1, Math.ceil(matches / RESULTS_PER_PAGE)), query),
  ];
}

type Choice = readonly [value: string, text: string];

function select(name: string, title: string, choices: Choice[], chosen = ''): Markup {
  const options = choices.map(
    ([value, text]) => html`<option value="${value}" ${value === chosen && 'selected'}>${text}</option>`,
  );
  return html`<div><label for="by-${name}">${title}</label><select id="by-${name}" name="${name}">${options}</select></div>`;
}

/** A run that was cut off would have needed at least what it spent. */
function spent(record: AnyRecord, amount: number | undefined): string {
  return `${amount !== undefined && isCutOff(record) ? '≥ ' : ''}${figure(amount)}`;
}
