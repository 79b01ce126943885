/** What the pages share. The `html` tag escapes every value that is not itself markup. */
import { durationText, mayEndAnyMoment, timeLeftText } from '@blue-branch/engine';
import {
  type AnyRecord,
  type BatchStatus,
  decimal,
  optionsName,
  questionName,
} from '@blue-branch/experiments';
import { counted, grouped } from '@blue-branch/graph';
import { html } from 'hono/html';
import type { WatchedRun } from '../monitor.ts';

export type Markup = ReturnType<typeof html>;
/** Anything that may stand in a template. `false` and `undefined` give nothing. */
export type Content = Markup | string | false | undefined | readonly Content[];

const ROUGH = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

/** A rate or a peak, as in "1.23M". */
export const roughly = (number: number): string => ROUGH.format(number);

/** A one-line message as a sentence. */
export function sentence(message: string): string {
  return `${message.charAt(0).toUpperCase()}${message.slice(1)}.`;
}

export function ago(time: string): Markup {
  const seconds = (Date.now() - Date.parse(time)) / 1000;
  return html`<time datetime="${time}" title="${time}">${durationText(seconds)} ago</time>`;
}

export function badge(status: string): Markup {
  return html`<span class="badge ${status}">${status}</span>`;
}

export function heading(title: string, lead?: Content): Markup {
  return html`<div id="heading" class="heading"><h1><bdi>${title}</bdi></h1>${lead && html`<p>${lead}</p>`}</div>`;
}

export function section(id: string, title: string, body: Content, beside?: Content): Markup {
  return html`<section id="${id}" class="card" aria-labelledby="${id}-title">
    <header><h2 id="${id}-title">${title}</h2>${beside}</header>${body}</section>`;
}

/** What stands in the place of something that is not there, or not yet. */
export function placeholder(text: Content): Markup {
  return html`<p class="placeholder">${text}</p>`;
}

export interface Column<Item> {
  readonly title: string;
  readonly cell: (item: Item) => Content;
  /** `number` is set right. On a narrow screen, where rows become cards, `wide` takes a whole line. */
  readonly kind?: 'number' | 'wide' | 'action';
  /** Where a click on its title leads, and which way the table is sorted by it, if it is. */
  readonly sorting?: { readonly href: string; readonly now?: 'ascending' | 'descending' };
}

export function table<Item>(
  columns: Column<Item>[],
  items: readonly Item[],
  idOf: (item: Item) => string,
): Markup {
  const heads = columns.map(({ title, kind, sorting }) => {
    const name = sorting ? html`<a href="${sorting.href}">${title}</a>` : html`<span>${title}</span>`;
    return html`<th scope="col" class="${kind}" ${sorting?.now && html`aria-sort="${sorting.now}"`}>${name}</th>`;
  });
  const row = (item: Item): Markup[] =>
    columns.map(
      ({ title, kind, cell }) => html`<td class="${kind}" data-title="${title}">${cell(item)}</td>`,
    );
  const rows = items.map((item) => html`<tr id="${idOf(item)}">${row(item)}</tr>`);
  return html`<table><thead><tr>${heads}</tr></thead><tbody>${rows}</tbody></table>`;
}

/** Links to the neighbours of page `page`, which counts from 1. `query` is what the links must keep. */
export function pager(label: string, path: string, page: number, pages: number, query: object = {}): Content {
  const link = (to: number, text: string): Markup =>
    to === page || to < 1 || to > pages
      ? html`<a id="to-${text}" aria-disabled="true">${text}</a>`
      : html`<a id="to-${text}" href="${path}?${new URLSearchParams({ ...query, page: String(to) })}">${text}</a>`;
  return (
    (pages > 1 || page > 1) &&
    html`<nav id="pager" class="pager" aria-label="${label}">${link(1, 'First')}${link(page - 1, 'Previous')}
      <span>${grouped(page)} of ${grouped(pages)}</span>${link(page + 1, 'Next')}${link(pages, 'Last')}</nav>`
  );
}

export function runLink({ id, name }: BatchStatus): Markup {
  return html`<a href="/runs/${id}"><bdi>${name}</bdi></a>`;
}

/** What a batch is about. A single run's name says that. */
export function subjectOf({ view }: WatchedRun): string {
  return String(view.about.subject ?? '');
}

/** A single run that has ended shows how, since "done" could hide a timeout. */
export function runBadge({ kind, status, paused, counts }: BatchStatus): Markup {
  if (paused) return badge('waiting');
  return badge((kind === 'search' && Object.keys(counts)[0]) || status);
}

/** Rounded down, so that 100% means finished. */
export function percent(part: number): string {
  return `${Math.floor(100 * part)}%`;
}

/** A measured number, or a dash for none. */
export function figure(value: number | undefined): string {
  if (value === undefined) return '–';
  return value >= 100 ? grouped(Math.round(value)) : decimal(value, 3);
}

export function questionCell(run: Partial<AnyRecord>): Markup {
  return html`${questionName(run)}<small><bdi>${optionsName(run)}</bdi></small>`;
}

/** Without a value, the bar only shows that something is going on. */
export function bar(status: string, value: number | undefined, text: string): Markup {
  return html`<progress class="${status}" ${value !== undefined && html`value="${value}"`} aria-label="Progress"></progress><small>${text}</small>`;
}

export function progressBar({
  status: { kind, status, progress, done, total, steps, counts },
  progress: pace,
}: WatchedRun): Markup {
  if (kind === 'batch') {
    const finished = done / Math.max(1, total);
    return bar(status, finished, `${grouped(done)} of ${counted(total, 'run')} · ${percent(finished)}`);
  }
  if (status !== 'running') return bar(counts.timeout ? 'timeout' : status, progress, counted(steps, 'step'));
  // A search's share can be trusted only while its pace is steady enough to give a time left.
  return pace?.secondsLeft
    ? bar(status, progress, `about ${percent(progress)} searched`)
    : bar(status, undefined, `${counted(steps, 'step')} so far`);
}

/** When a run will be done, or how long it took. */
export function timeText({ view, status, progress }: WatchedRun): string {
  if (view.endedAt !== undefined) {
    return `${view.status === 'done' ? 'took' : 'ended after'} ${durationText((view.endedAt - view.createdAt) / 1000)}`;
  }
  if (status.paused) return 'not moving';
  if (progress?.secondsLeft) return timeLeftText(progress.secondsLeft);
  return mayEndAnyMoment(view) ? 'may end at any moment' : 'no estimate yet';
}

/** A button that changes something, after a confirmation. */
export function dangerButton(action: string, text: string, confirmation: string, label = text): Markup {
  return html`<form id="${action.split('?')[0]}" method="post" action="${action}" data-confirm="${confirmation}"
    ><button class="danger" aria-label="${label}">${text}</button></form>`;
}

/** Cancels what runs, and deletes what has ended. `query` names the page of the overview on which it stands. */
export function endButton({ id, name, status, done }: BatchStatus, query = ''): Markup {
  const [verb, loss] =
    status === 'running'
      ? ['Cancel', 'Its finished results are kept.']
      : ['Delete', `Redis will no longer have its ${counted(done, 'result')}.`];
  return dangerButton(
    `/runs/${id}/${verb.toLowerCase()}${query}`,
    verb,
    `${verb} “${name}”? ${loss}`,
    `${verb} ${name}`,
  );
}

/** Names and their values, in a grid. Those without a value are left out. */
export function facts(entries: readonly (readonly [name: string, value: Content])[]): Markup {
  const items = entries.map(([name, value]) => value && html`<div><dt>${name}</dt><dd>${value}</dd></div>`);
  return html`<dl class="facts">${items}</dl>`;
}
