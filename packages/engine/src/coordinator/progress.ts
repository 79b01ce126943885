import { kindOf, QUESTION_NAMES } from '@blue-branch/search';
import { stepsCounted } from '../handlers/counters.ts';
import type { Census, RunView } from '../protocol.ts';

/** How a long run is doing. For display: nothing here is exact. */
export interface Progress {
  /** The run's id. On Redis, the batch commands take it. */
  id: string;
  /** The instance's position in its input. A batch has none. */
  index?: number;
  /** The part of the work that is done, from 0 to 1. For a search, believe it only if `secondsLeft` is there too. */
  closed: number;
  /** Branchings and rotations so far. */
  steps: number;
  stepsPerSecond: number;
  openTasks: number;
  workers: number;
  threads: number;
  /**
   * For work that must be done to the end, if its pace is steady: the least and the most time that it is likely to need. The most is
   * `Infinity` for a batch whose instances are not all of one family and size.
   */
  secondsLeft?: [number, number];
}

/** Rates are taken over about this long. */
const WINDOW_MS = 5000;
/** Subtrees of equal weight differ in size, so the range is this much wider each way than the rates say. */
const SLACK = 1.5;

const LEAST_WATCHED_MS = 2000;

interface Sample {
  readonly at: number;
  readonly phase: string;
  readonly closed: number;
  readonly steps: number;
}

/** Turns successive views of one run into rates and an estimate. */
export class ProgressMeter {
  /** The first sample of the current phase. */
  #first: Sample | undefined;
  readonly #recent: Sample[] = [];

  /** `closed` replaces the view's weight, for a run that knows a better measure. */
  read(view: RunView, { workers, threads }: Census, closed = view.closed, at = performance.now()): Progress {
    const now: Sample = { at, phase: view.phase, closed, steps: stepsCounted(view.counters) };
    if (this.#first?.phase !== now.phase) this.#first = now;
    this.#recent.push(now);
    while (this.#recent.length > 2 && at - this.#recent[1].at >= WINDOW_MS) this.#recent.shift();
    const [then] = this.#recent;
    const perSecond = (since: Sample, measure: 'closed' | 'steps'): number =>
      at > since.at ? Math.max(0, (1000 * (now[measure] - since[measure])) / (at - since.at)) : 0;

    const progress: Progress = {
      id: view.id,
      closed,
      steps: now.steps,
      stepsPerSecond: Math.round(perSecond(then, 'steps')),
      openTasks: view.openTasks,
      workers,
      threads,
    };
    if (typeof view.about.index === 'number') progress.index = view.about.index;
    // Each phase has a weight of its own.
    const rates = [this.#first, then]
      .filter(({ phase }) => phase === now.phase)
      .map((since) => perSecond(since, 'closed'))
      .filter((rate) => rate > 0);
    const isSteady = view.about.task === undefined || closesSteadily(then, now);
    if (!mayEndAnyMoment(view) && isSteady && rates.length > 0) {
      const [soonest, latest] = [Math.max(...rates), Math.min(...rates)].map((rate) => (1 - closed) / rate);
      // The easy runs of an uneven batch end first, so its pace only falls, and nothing says how far.
      progress.secondsLeft = view.about.uneven
        ? [latest / SLACK, Infinity]
        : [soonest / SLACK, latest * SLACK];
    }
    return progress;
  }
}

/**
 * A search's weight is halved at each branching, whatever the sizes of the two subtrees. In a lopsided tree the small
 * ones close first, and the weight runs far ahead of the work. So it is believed only while the latest steps close
 * about as much of it as all the steps have on average.
 */
function closesSteadily(then: Sample, now: Sample): boolean {
  if (then.phase !== now.phase || now.at - then.at < LEAST_WATCHED_MS) return false;
  const ratio = (now.closed - then.closed) / (now.steps - then.steps) / (now.closed / now.steps);
  return ratio >= 1 / SLACK && ratio <= SLACK;
}

/** Whether a run looks for one answer, so that nothing can be said of its time left. */
export function mayEndAnyMoment({ about }: RunView): boolean {
  return QUESTION_NAMES.some((name) => name === about.task && kindOf(name).nature === 'seeks');
}

/** As in "2 min to 5 min left", or "at least 2 min left". */
export function timeLeftText(secondsLeft: readonly [number, number]): string {
  const [least, most] = secondsLeft.map(durationText);
  if (secondsLeft[1] === Infinity) return `at least ${least} left`;
  return least === most ? `${least} left` : `${least} to ${most} left`;
}

/** A span of time in its two largest units, as in "3 h 20 min". */
export function durationText(seconds: number): string {
  const whole = Math.max(1, Math.round(seconds));
  if (whole >= 1000 * 86_400) return 'years';
  const units = [
    [86_400, 'd'],
    [3600, 'h'],
    [60, 'min'],
    [1, 's'],
  ] as const;
  const at = units.findIndex(([size]) => whole >= size);
  const major = `${Math.floor(whole / units[at][0])} ${units[at][1]}`;
  const rest = at + 1 < units.length ? Math.floor((whole % units[at][0]) / units[at + 1][0]) : 0;
  return rest > 0 ? `${major} ${rest} ${units[at + 1][1]}` : major;
}
