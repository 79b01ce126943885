/** The page of one run: a record of a batch, or a single run. */
import { type AnyRecord, freedText, repeatCommand } from '@blue-branch/experiments';
import { STEP_FIELDS, TOTAL_FIELDS } from '@blue-branch/search';
import { html } from 'hono/html';
import type { WatchedRun } from '../monitor.ts';
import type { Drawing, Row } from '../results.ts';
import { instanceName } from './batch.ts';
import { layout } from './layout.ts';
import {
  badge,
  type Content,
  exactly,
  facts,
  type Markup,
  placeholder,
  runLink,
  section,
  sentence,
} from './parts.ts';
import { runHeading } from './run-heading.ts';

/** These come first, and the others in the record's own order. */
const LEADING_FIELDS = ['status', 'error', 'task', 'method', 'n'];
const AMOUNTS: readonly string[] = ['n', ...STEP_FIELDS, 'tasks', 'ms', ...TOTAL_FIELDS];
const LONGEST_VALUE = 400;

export function recordPage({ status }: WatchedRun, { position, record }: Row, drawing: Drawing): Markup {
  const title = instanceName(record);
  return layout(
    { title },
    html`<div id="heading" class="heading"><h1><bdi>${title}</bdi></h1>
      <p>Result ${exactly(position)} of ${runLink(status)}</p></div>`,
    answer(`/runs/${status.id}/results/${position}`, record, drawing),
  );
}

export function singleRunPage(run: WatchedRun, ended?: { record: AnyRecord; drawing: Drawing }): Markup {
  const { id, name, status } = run.status;
  const isRunning = status === 'running';
  const lack = isRunning
    ? 'The result will appear here when the run ends.'
    : run.view.freed
      ? sentence(freedText(run.view))
      : html`The result is too large to show. Get it with <code>blue-branch batch results ${id}</code>.`;
  const download = html`<a class="button" href="/runs/${id}/results.jsonl">JSON</a>`;
  return layout(
    { title: name, refresh: isRunning ? 'here' : undefined },
    runHeading(run),
    ended
      ? answer(`/runs/${id}/results/0`, ended.record, ended.drawing, download)
      : section('fields', 'Result', placeholder(lack)),
  );
}

function answer(path: string, record: AnyRecord, drawing: Drawing, download?: Markup): Markup {
  const fields: Readonly<Record<string, unknown>> = { ...record };
  const names = [...new Set([...LEADING_FIELDS, ...Object.keys(fields)])];
  const command = repeatCommand(record);
  const hint =
    record.id === undefined && !record.graph
      ? html`<p>FILE stands for the input that this run was given.</p>`
      : '';
  const repeat = html`<pre><code>${command}</code></pre>${hint}`;
  return html`<div id="answer" class="answer">${section('drawing', 'Drawing', picture(path, record, drawing))}<div>${[
    section('fields', 'Result', facts(names.map((name) => [name, shown(name, fields[name])])), download),
    section('repeat', 'Run it again', repeat),
  ]}</div></div>`;
}

function picture(path: string, { cycle }: AnyRecord, drawing: Drawing): Markup {
  if ('lack' in drawing) return placeholder(sentence(`nothing is drawn: ${drawing.lack}`));
  const caption = html`<figcaption>The result kept no cycle, so the instance was solved again for this drawing.
    It may show another cycle than the run found.</figcaption>`;
  return html`<figure><a href="${path}/drawing.svg"><img src="${path}/drawing.svg"
    alt="C0 as a circle with its chords, coloured by how the second cycle differs"></a>${!cycle && caption}</figure>`;
}

function shown(name: string, value: unknown): Content {
  if (value === undefined) return undefined;
  if (name === 'status') return badge(String(value));
  if (AMOUNTS.includes(name)) return exactly(typeof value === 'string' ? BigInt(value) : Number(value));
  const whole = Array.isArray(value)
    ? value.join(' ')
    : typeof value === 'object'
      ? JSON.stringify(value)
      : String(value);
  const text =
    whole.length > LONGEST_VALUE ? `${whole.slice(0, LONGEST_VALUE)}… (the download has it all)` : whole;
  return html`<bdi class="${text.length > 16 && 'long'}">${text}</bdi>`;
}
