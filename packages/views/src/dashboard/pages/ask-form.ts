/** The page that asks one question about graphs that are pasted or uploaded. It follows the list of questions. */
import { INPUT_FORMATS } from '@blue-branch/graph';
import { kindOf, type OptionRule } from '@blue-branch/search';
import { html } from 'hono/html';
import { ASKABLE, specOptions } from '../asked-spec.ts';
import { MOST_UPLOAD_MIB } from '../uploads.ts';
import { batchForm, field, fileField } from './form.ts';
import { layout } from './layout.ts';
import { heading, type Markup } from './parts.ts';

const EXAMPLES =
  'graph6, as in IheA@GUAo\nLCF, as in [5,-5]^7\nan edge list, with two vertices on each line\n…';

export function askPage(): Markup {
  const fields = [
    field(
      'graphs',
      'Paste one graph or many',
      html`<textarea id="graphs" name="graphs" rows="6" spellcheck="false" autocapitalize="off" placeholder="${EXAMPLES}" data-draft></textarea>`,
    ),
    fileField('files', 'Or choose files', `Up to ${MOST_UPLOAD_MIB} MiB in all, once any gzip is unpacked.`),
    html`<details><summary>How to read them</summary><div class="fields">${[
      field('format', 'Format', choice('format', 'as the content shows', INPUT_FORMATS)),
      field(
        'undirected',
        'undirected',
        html`<input id="undirected" name="undirected" type="checkbox">`,
        'Read each arc of a directed graph as an edge.',
      ),
      fileField('cycle', 'First cycle', 'A file that gives C0 for each graph.', false),
    ]}</div></details>`,
    html`<fieldset><legend>Question</legend>${ASKABLE.map(question)}</fieldset>`,
    field(
      'timeout',
      'Timeout',
      html`<input id="timeout" name="timeout" value="60" inputmode="decimal" size="8">`,
      'Seconds of search for each graph. Leave it empty for no limit.',
    ),
  ];
  return layout(
    { title: 'Ask' },
    heading(
      'Ask about your graphs',
      html`For generated graphs or several questions, write a <a href="/new">spec</a>.`,
    ),
    batchForm('/ask', fields, 'Ask'),
  );
}

/** The stylesheet shows only the options of the question that is chosen. */
function question(task: string, at: number): Markup {
  const { help, selects } = kindOf(task);
  // A batch's page sums up its results by itself.
  const options = specOptions(task).filter(([name]) => name !== 'summary');
  return html`<div class="question"><label><input type="radio" name="task" value="${task}" ${at === 0 && 'checked'}>
    <span><strong>${task}</strong>: ${help}</span></label>
    <details ${selects && 'open'}><summary>Options</summary><div class="fields">${options.map(([name, rule]) => option(task, name, rule))}</div></details></div>`;
}

function option(task: string, name: string, { value, help }: OptionRule): Markup {
  const id = `${task}.${name}`;
  const [usual, ...others] = (name === 'method' && kindOf(task).methods) || [];
  if (usual) return field(id, name, choice(id, usual, others));
  const kind =
    value === undefined ? html`type="checkbox"` : html`placeholder="${value}" autocapitalize="off"`;
  const hint = help.replace('(repeatable)', '(several, with spaces between)');
  return field(id, name, html`<input id="${id}" name="${id}" ${kind}>`, hint);
}

function choice(id: string, usual: string, others: readonly string[]): Markup {
  return html`<select id="${id}" name="${id}"><option value="">${usual}</option>${others.map((name) => html`<option>${name}</option>`)}</select>`;
}
