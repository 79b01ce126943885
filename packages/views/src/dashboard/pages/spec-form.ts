/** The page that takes a spec, and explains its keys from the lists of families and questions. */
import type { BatchStatus } from '@blue-branch/experiments';
import { FAMILIES, FAMILY_OPTIONS } from '@blue-branch/graph';
import { kindOf, QUESTION_NAMES } from '@blue-branch/search';
import { html } from 'hono/html';
import { specOptions } from '../asked-spec.ts';
import { MOST_UPLOAD_MIB } from '../uploads.ts';
import { batchForm, field, fileField } from './form.ts';
import { layout } from './layout.ts';
import { type Content, heading, type Markup, runLink, section } from './parts.ts';

interface Draft {
  /** Without it, the form has what was last typed in this tab, or an example. */
  readonly text?: string;
  readonly fault?: string;
  /** The batch that the text came from, and the names of its uploads. */
  readonly earlier?: { readonly status: BatchStatus; readonly files: readonly string[] };
}

const LONGEST_EXCERPT = 200;

const EXAMPLE = `name: growth
timeout: 60
instances:
  - family: random
    n: [30, 40, 50, 60]
    seeds: 50
runs:
  - { task: solve, method: lollipop }
  - { task: tree }
`;

type Keys = readonly (readonly [key: string, meaning: Content])[];

const SPEC_KEYS: Keys = [
  ['instances', 'a list of families and files'],
  ['runs', 'a list of questions, each of which is asked of every instance'],
  ['name', 'the batch’s name in lists'],
  ['timeout', 'seconds of search for each run (default: no limit)'],
  ['maxSteps', 'steps for each run, the same on any machine (default: no limit)'],
  ['cycles', 'true keeps the cycles in the results'],
];

const INSTANCE_KEYS: Keys = [
  [
    'family',
    `${FAMILIES.join(', ')}. The graphs of random and regular have a planted cycle; those of gnm and random-regular do not.`,
  ],
  [
    'n',
    html`the vertices: <code>40</code>, <code>[40, 60]</code> or <code>{ from: 40, to: 80, step: 4 }</code>. A family’s options take lists and ranges too.`,
  ],
  ['seeds', 'how many graphs of each size, or a list or a range of their seeds (default: 1)'],
  ...Object.entries(FAMILY_OPTIONS).map(
    ([name, { families, help }]) => [name, `for ${families.join(', ')}: ${help}`] as const,
  ),
  ['file', 'in place of a family: the name of an uploaded file of graphs'],
  ['cycle', 'with a file: another that gives C0 for each graph'],
  ['format', 'with a file: its format (default: as the content shows)'],
  ['undirected', 'with a file: true reads each arc of a directed graph as an edge'],
];

export function specPage({ text, fault, earlier }: Draft): Markup {
  const kept = earlier?.files.length ? ` Already there: ${earlier.files.join(', ')}.` : '';
  const fields = [
    // HTML drops a line break right after the opening tag, so this one protects the text's own.
    field(
      'spec',
      'A spec, in YAML or JSON',
      html`<textarea id="spec" name="spec" rows="14" spellcheck="false" autocapitalize="off" required ${text === undefined && 'data-draft'}>
${text ?? EXAMPLE}</textarea>`,
    ),
    fileField('files', 'Files that it names', `Up to ${MOST_UPLOAD_MIB} MiB in all.${kept}`),
    earlier &&
      html`<input type="hidden" name="from" value="${earlier.status.id}">
      <div class="question"><label><input type="checkbox" name="keep" checked><span><strong>Keep its finished results</strong>,
      and run only what is new or was cut off. The spec may add instances and runs, and raise limits.</span></label></div>`,
  ];
  const lead = earlier
    ? html`This is the spec of ${runLink(earlier.status)}. Submitting it starts another batch.`
    : html`For one question about graphs of your own, just <a href="/ask">ask</a>.`;
  return layout(
    { title: 'New batch' },
    heading('New batch', lead),
    html`<div class="columns">${batchForm('/runs', fields, 'Submit', fault && withExcerpt(fault, text))}${keys()}</div>`,
  );
}

function withExcerpt(fault: string, text = ''): Markup {
  const number = Number(/^spec:(\d+):/.exec(fault)?.[1]);
  const line = text.split(/\r\n?|\n/)[number - 1];
  if (!line?.trim()) return html`<p>${fault}</p>`;
  return html`<p data-line="${number}">${fault}<code>${number}: ${line.slice(0, LONGEST_EXCERPT)}</code></p>`;
}

function keys(): Markup {
  const list = (entries: Keys): Markup =>
    html`<dl class="keys">${entries.map(([key, meaning]) => html`<dt><code>${key}</code></dt><dd>${meaning}</dd>`)}</dl>`;
  const questions = QUESTION_NAMES.map(
    (task) =>
      html`<details><summary><code>task: ${task}</code> – ${kindOf(task).help}</summary>${list(
        specOptions(task).map(([name, { value, help, isArgument }]) => [
          name,
          value || isArgument ? help.replace('(repeatable)', '(or a list)') : `if true: ${help}`,
        ]),
      )}</details>`,
  );
  return section('keys', 'The keys of a spec', [
    list(SPEC_KEYS),
    html`<h3>Each item of <code>instances</code></h3>`,
    list(INSTANCE_KEYS),
    html`<h3>Each item of <code>runs</code></h3>`,
    questions,
  ]);
}
