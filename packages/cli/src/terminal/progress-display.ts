/** Progress on standard error: a bar on a terminal, and elsewhere a line now and then, for a job's log. */

import { createRequire } from 'node:module';
import { type Progress, timeLeftText } from '@blue-branch/engine';
import { counted } from '@blue-branch/graph';
import type { SingleBar } from 'cli-progress';

const FIRST_LINE_MS = 5000;
const LINE_MS = 30_000;
/** Of several runs under way the bar shows one, until that one has been silent this long. */
const HANDOVER_MS = 1000;
const BAR_STEPS = 1000;

export class ProgressDisplay {
  #bar: SingleBar | undefined;
  #shown = { id: '', at: -Infinity };
  #nextLineAt = performance.now() + FIRST_LINE_MS;

  show(progress: Progress, detail = searchDetail(progress)): void {
    const { id, index, closed, stepsPerSecond, workers, threads, secondsLeft } = progress;
    const now = performance.now();
    if (!process.stderr.isTTY && now < this.#nextLineAt) return;
    const parts = [
      index === undefined ? detail : `#${index}: ${detail}`,
      secondsLeft && timeLeftText(secondsLeft),
      // A batch counts only its finished runs, and must not look idle while it works on long ones.
      stepsPerSecond > 0 &&
        `${new Intl.NumberFormat('en', { notation: 'compact' }).format(stepsPerSecond)} steps/s`,
      `${counted(workers, 'worker')}, ${counted(threads, 'thread')}`,
    ];
    const text = parts.filter(Boolean).join(' | ');
    if (process.stderr.isTTY) {
      if (id !== this.#shown.id && now - this.#shown.at < HANDOVER_MS) return;
      this.#shown = { id, at: now };
      this.#bar ??= startBar(text);
      this.#bar.update(index === undefined || secondsLeft ? closed * BAR_STEPS : 0, { text });
    } else {
      this.#nextLineAt = now + LINE_MS;
      process.stderr.write(`blue-branch: run ${id}: ${text}\n`);
    }
  }

  /** Takes the bar off the screen. The next report brings it back. */
  clear(): void {
    this.#bar?.stop();
    this.#bar = undefined;
  }
}

/** A search's percentage is shown only while it can be trusted. Its steps are a fact. */
function searchDetail({ closed, steps, secondsLeft }: Progress): string {
  return secondsLeft ? `${(100 * closed).toFixed(1)}%` : counted(steps, 'step');
}

function startBar(text: string): SingleBar {
  // Loaded here, so that a quick command never pays for it.
  const { SingleBar, Presets }: typeof import('cli-progress') = createRequire(import.meta.url)(
    'cli-progress',
  );
  const options = {
    format: '{bar} {text}',
    barsize: 12,
    clearOnComplete: true,
    linewrap: true,
    gracefulExit: false,
  };
  const bar = new SingleBar(options, Presets.shades_classic);
  bar.start(BAR_STEPS, 0, { text });
  return bar;
}
