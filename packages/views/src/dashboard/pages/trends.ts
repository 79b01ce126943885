/** The overview's figures, each above its recent history. */
import { durationText } from '@blue-branch/engine';
import { counted, grouped } from '@blue-branch/graph';
import { html } from 'hono/html';
import type { Reading, Sample } from '../monitor.ts';
import { type Markup, roughly } from './parts.ts';

const WIDTH = 300;
const HEIGHT = 50;
const SHORTEST_SPAN_MS = 60_000;
/** The line breaks where samples are further apart: nothing is known of that time. */
const GAP_MS = 7000;

type Measure = Exclude<keyof Sample, 'at'>;

export function trends(reading: Reading, history: readonly Sample[]): Markup {
  const { workers, depth } = reading;
  const samples = [...history.filter(({ at }) => at < reading.at), reading];
  const spanMs = Math.max(SHORTEST_SPAN_MS, reading.at - samples[0].at);
  const tile = (measure: Measure, title: string, note: string): Markup => {
    const peak = Math.max(...samples.map((sample) => sample[measure]));
    const caption = `peak ${roughly(peak)} in ${durationText(spanMs / 1000)}`;
    return html`<div id="${measure}" class="card trend"><h2>${title}</h2>
      <p><strong>${roughly(reading[measure])}</strong> <small>${note}</small></p>
      <svg viewBox="0 0 ${WIDTH} ${HEIGHT}" preserveAspectRatio="none" role="img" aria-label="${title}: ${caption}"
        >${curves(samples, measure, spanMs, peak)}</svg><small>${caption}</small></div>`;
  };
  return html`<div id="trends" class="trends">${[
    tile('threads', 'Threads', `in ${counted(workers.length, 'worker')}`),
    tile('stepsPerSecond', 'Steps a second', 'of every kind'),
    tile('resultsPerSecond', 'Results a second', `${grouped(reading.results)} in all`),
    tile(
      'openTasks',
      'Open tasks',
      `${grouped(depth.waitingJobs)} queued, ${grouped(depth.activeJobs)} active`,
    ),
  ]}</div>`;
}

/** A line, and the area below it, for each stretch without a gap. The last sample is at the right edge. */
function curves(samples: readonly Sample[], measure: Measure, spanMs: number, peak: number): Markup[] {
  const now = samples[samples.length - 1].at;
  const stretches: [x: string, y: string][][] = [];
  for (const [at, sample] of samples.entries()) {
    if (at === 0 || sample.at - samples[at - 1].at > GAP_MS) stretches.push([]);
    const x = WIDTH * (1 - (now - sample.at) / spanMs);
    const y = HEIGHT - 1 - ((HEIGHT - 3) * sample[measure]) / (peak || 1);
    stretches[stretches.length - 1].push([x.toFixed(1), y.toFixed(1)]);
  }
  return stretches.map((points) => {
    const line = points.join(' ');
    const area = `${points[0][0]},${HEIGHT} ${line} ${points[points.length - 1][0]},${HEIGHT}`;
    return html`<polygon points="${area}"/><polyline points="${line}"/>`;
  });
}
