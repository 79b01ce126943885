import { html } from 'hono/html';
import { type Markup, section } from './parts.ts';

/** A spec that was refused, to be shown again. */
export interface Draft {
  readonly text: string;
  /** Absent if an outage was to blame, which has a notice of its own. */
  readonly fault?: string;
  readonly status: 400 | 503;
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

export function specForm(draft?: Draft): Markup {
  const number = Number(/^spec:(\d+):/.exec(draft?.fault ?? '')?.[1]);
  const line = draft?.text.split(/\r\n?|\n/)[number - 1];
  const excerpt = line?.trim() && html`<code>${number}: ${line.slice(0, LONGEST_EXCERPT)}</code>`;
  const faulty =
    draft?.fault &&
    html`aria-invalid="true" aria-describedby="spec-fault" data-line="${excerpt ? number : ''}" autofocus`;
  // HTML drops a line break right after the opening tag, so this one protects the text's own.
  const form = html`<form class="spec" method="post" action="/runs" data-keep>
    <label for="spec">A spec in YAML or JSON. For graphs in files, use <code>blue-branch batch submit</code>.</label>
    <textarea id="spec" name="spec" rows="10" spellcheck="false" autocapitalize="off" required ${faulty} ${draft && 'data-returned'}>
${draft?.text ?? EXAMPLE}</textarea>
    ${draft?.fault && html`<p id="spec-fault" class="fault" role="alert">${draft.fault}${excerpt}</p>`}
    <button class="primary">Submit</button></form>`;
  return section('submit', 'Submit a batch', form);
}
