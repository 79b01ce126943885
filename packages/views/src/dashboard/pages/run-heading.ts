import { MOST_VIEWED_PROMOTED } from '@blue-branch/engine';
import { counted, grouped } from '@blue-branch/graph';
import { html } from 'hono/html';
import type { WatchedRun } from '../monitor.ts';
import type { Origin } from '../results.ts';
import { batchForm, field } from './form.ts';
import {
  ago,
  type Content,
  endButton,
  facts,
  heading,
  type Markup,
  progressBar,
  roughly,
  runBadge,
  section,
  sentence,
  subjectOf,
  timeText,
} from './parts.ts';

/** The top of the page of a batch or a single run: its name, and how far it has come. */
export function runHeading(run: WatchedRun, outcomes?: Content): Markup {
  const { view, status, progress } = run;
  const { id, name, error, paused, createdAt } = status;
  // Only so many of a batch's runs in progress are read.
  const atLeast = view.promoted > MOST_VIEWED_PROMOTED ? '≥ ' : '';
  const body = [
    html`<div class="bar">${progressBar(run)}<div class="controls">${outcomes}</div></div>`,
    error && html`<p class="fault"><bdi>${error}</bdi></p>`,
    facts([
      ['Status', runBadge(status)],
      ['Time', timeText(run)],
      ['Submitted', ago(createdAt)],
      ['Id', html`<code>${id}</code>`],
      ['Freed after delivery', status.freed !== undefined && grouped(status.freed)],
      ['Open tasks', progress && atLeast + grouped(progress.openTasks)],
      ['Steps a second', progress && roughly(progress.stepsPerSecond)],
    ]),
  ];
  const lead = paused ? sentence(paused) : subjectOf(run);
  return html`${heading(name, lead)}${section('progress', 'Progress', body, endButton(status))}${timeoutForm(run)}`;
}

/** The commonest next step after a batch has ended. */
function timeoutForm({ status: { id, kind, status, counts } }: WatchedRun): Content {
  const undecided = (counts.timeout ?? 0) + (counts.incomplete ?? 0);
  if (kind !== 'batch' || status === 'running' || undecided === 0) return undefined;
  const seconds = field(
    'timeout',
    `${counted(undecided, 'run')} ended undecided. New timeout, in seconds`,
    html`<input id="timeout" name="timeout" inputmode="decimal" size="8" required>`,
    'Another batch takes over the finished results, and runs only the rest.',
  );
  return batchForm(`/runs/${id}/extend`, seconds, 'Raise the timeout');
}

/** The spec of a batch, its uploads, and the way to put them back in the form. */
export function specSection({ view: { id } }: WatchedRun, { spec, files }: Origin): Content {
  const links = files.map(
    (name, number) => html`<a href="/runs/${id}/files/${number}"><bdi>${name}</bdi></a>`,
  );
  const body = [
    html`<pre class="spec"><code>${spec}</code></pre>`,
    files.length > 0 && html`<p class="controls uploads">Uploaded: ${links}</p>`,
  ];
  const edit = html`<a class="button" href="/new?from=${id}">Edit and run again</a>`;
  return spec !== undefined && section('spec', 'Spec', body, edit);
}
