import { grouped } from '@blue-branch/graph';
import { html } from 'hono/html';
import type { WatchedRun } from '../monitor.ts';
import {
  ago,
  type Content,
  cancelButton,
  facts,
  type Markup,
  progressBar,
  roughly,
  runBadge,
  section,
  sentence,
  timeText,
} from './parts.ts';

/** The top of the page of a batch or a single run: its name, and how far it has come. */
export function runHeading(run: WatchedRun, outcomes?: Content): Markup {
  const { status, progress } = run;
  const { id, name, error, paused, createdAt } = status;
  const body = [
    html`<div class="bar">${progressBar(run)}<div class="controls">${outcomes}</div></div>`,
    error && html`<p class="fault"><bdi>${error}</bdi></p>`,
    facts([
      ['Status', runBadge(status)],
      ['Time', timeText(run)],
      ['Submitted', ago(createdAt)],
      ['Id', html`<code>${id}</code>`],
      ['Freed after delivery', status.freed !== undefined && grouped(status.freed)],
      ['Open tasks', progress && grouped(progress.openTasks)],
      ['Steps a second', progress && roughly(progress.stepsPerSecond)],
    ]),
  ];
  return html`<div id="heading" class="heading"><h1><bdi>${name}</bdi></h1>${paused && html`<p>${sentence(paused)}</p>`}</div>${section('progress', 'Progress', body, cancelButton(status))}`;
}
