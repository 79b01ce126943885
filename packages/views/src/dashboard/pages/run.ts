/** The page of one run: a record of a batch, a batch of one run, or a single run. */
import {
  type AnyRecord,
  decimal,
  freedText,
  instanceName,
  repeatCaveat,
  repeatCommand,
} from '@blue-branch/experiments';
import { grouped } from '@blue-branch/graph';
import { STEP_FIELDS, TOTAL_FIELDS } from '@blue-branch/search';
import { html } from 'hono/html';
import type { WatchedRun } from '../monitor.ts';
import type { Drawing, Origin, Row } from '../results.ts';
import { answerText } from './answer-text.ts';
import { runsInProgress } from './in-progress.ts';
import { layout } from './layout.ts';
import {
  badge,
  type Content,
  facts,
  heading,
  type Markup,
  placeholder,
  runLink,
  section,
  sentence,
} from './parts.ts';
import { runHeading, specSection } from './run-heading.ts';

/** These come first, and the others in the record's own order. */
const LEADING_FIELDS = ['status', 'error', 'reason', 'task', 'method', 'n'];
const COUNTS: readonly string[] = ['n', ...STEP_FIELDS, 'firstCycleSteps', 'tasks', ...TOTAL_FIELDS];
const TIMES: readonly string[] = ['ms', 'cpuMs'];
/** The fields that can be downloaded alone, with a label on each line. */
export const CYCLE_FIELDS = ['cycle', 'firstCycle', 'path'] as const;
const LONGEST_VALUE = 400;

export function recordPage({ status }: WatchedRun, { position, record }: Row, drawing: Drawing): Markup {
  const title = instanceName(record);
  return layout(
    { title },
    heading(title, html`Result ${grouped(position)} of ${runLink(status)}`),
    answer(`/runs/${status.id}/results/${position}`, record, drawing),
  );
}

export function singleRunPage(
  run: WatchedRun,
  origin: Origin,
  ended?: { record: AnyRecord; drawing: Drawing },
): Markup {
  const { id, name, status, done, freed } = run.status;
  const isRunning = status === 'running';
  const lack = isRunning
    ? 'The result will appear here when the run ends.'
    : freed
      ? sentence(freedText(run.view))
      : done === 0
        ? 'The batch ended before its run did.'
        : html`The result is too large to show. Get it with <code>blue-branch batch results ${id}</code>.`;
  return layout(
    { title: name, refresh: isRunning ? 'here' : undefined },
    runHeading(run),
    runsInProgress(run),
    ended
      ? answer(`/runs/${id}/results/0`, ended.record, ended.drawing)
      : section('fields', 'Result', placeholder(lack)),
    specSection(run, origin),
  );
}

function answer(path: string, record: AnyRecord, drawing: Drawing): Markup {
  const { partial, ...rest } = record;
  const lowerBounds = Object.entries(partial ?? {}).map(([name, total]) => [
    `${name} so far`,
    grouped(total),
  ]);
  const fields: Readonly<Record<string, unknown>> = { ...rest, ...Object.fromEntries(lowerBounds) };
  const files = [
    ['result.json', 'JSON'],
    ...CYCLE_FIELDS.filter((name) => record[name]).map((name) => [`${name}.txt`, name]),
  ];
  const download = html`<div class="controls">${files.map(([file, text]) => html`<a class="button" href="${path}/${file}">${text}</a>`)}</div>`;
  const names = [...new Set([...LEADING_FIELDS, ...Object.keys(fields)])];
  const command = repeatCommand(record);
  const hint =
    record.id === undefined && !record.graph
      ? html`<p>FILE stands for the input that this run was given.</p>`
      : record.file &&
        html`<p>The file is named as in the spec, so give the command in the spec’s folder, or where you saved the upload.</p>`;
  // The spans let a line break between words, but not at the hyphens in them.
  const words = command.split(' ').map((word, at) => html`${at > 0 && ' '}<span>${word}</span>`);
  const caveat = repeatCaveat(record);
  const repeat = html`<pre class="command"><code>${words}</code></pre>${caveat && html`<p>${caveat}</p>`}${hint}`;
  return html`<div id="answer" class="answer">${[
    section('headline', 'Answer', html`<p class="headline"><bdi>${answerText(record)}</bdi></p>`),
    section('drawing', 'Drawing', picture(path, record, drawing)),
  ]}<div>${[
    section('fields', 'Result', facts(names.map((name) => [name, shown(name, fields[name])])), download),
    section('repeat', 'Run it again', repeat),
  ]}</div></div>`;
}

function picture(path: string, record: AnyRecord, drawing: Drawing): Markup {
  if ('lack' in drawing) return placeholder(sentence(`nothing is drawn: ${drawing.lack}`));
  const caption = html`<figcaption>The result kept no cycle, so the instance was solved again for this drawing.
    It may show another cycle than the run found.</figcaption>`;
  return html`<figure><a href="${path}/drawing.svg"><img src="${path}/drawing.svg"
    alt="The graph on a circle, with the answer marked in colour"></a>${record.status === 'found' && !record.cycle && !record.path && caption}</figure>`;
}

function shown(name: string, value: unknown): Content {
  if (value === undefined) return undefined;
  if (name === 'status') return badge(String(value));
  if (COUNTS.includes(name)) return grouped(String(value));
  if (TIMES.includes(name)) return decimal(Number(value), 15);
  const text = Array.isArray(value) ? listText(name, value) : valueText(value);
  const cut =
    text.length > LONGEST_VALUE && !Array.isArray(value)
      ? `${text.slice(0, LONGEST_VALUE)}… (the download has it all)`
      : text;
  return html`<bdi class="${cut.length > 16 && 'long'}">${cut}</bdi>`;
}

function valueText(value: unknown): string {
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** A cycle's labels stand side by side. Other numbers would then read as one number, so they get an "and". */
function listText(name: string, items: readonly unknown[]): string {
  const texts: string[] = [];
  for (let length = 0; texts.length < items.length && length < LONGEST_VALUE; ) {
    texts.push(valueText(items[texts.length]));
    length += texts[texts.length - 1].length + 1;
  }
  const isCycle = CYCLE_FIELDS.some((field) => field === name);
  const left = items.length - texts.length;
  if (left > 0)
    return `${texts.join(isCycle ? ' ' : ', ')} … and ${grouped(left)} more, which the download has`;
  return isCycle ? texts.join(' ') : new Intl.ListFormat('en-GB').format(texts);
}
