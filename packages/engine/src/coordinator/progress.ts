import { kindOf, QUESTION_NAMES } from '@blue-branch/search';
import { stepsCounted } from '../handlers/counters.ts';
import type { RunView, Workforce } from '../protocol.ts';

/** How a long run is doing. For display: nothing here is exact. */
export interface Progress {
  /** The run's id. On Redis, the batch commands take it. */
  id: string;
  /** The instance's position in its input. A batch has none. */
  index?: number;
  /** The part of the work that is done, from 0 to 1. For a search, believe it only if `secondsLeft` is there too. */
  closed: number;
  /** Steps of every kind so far. */
  steps: number;
  stepsPerSecond: number;
  openTasks: number;
  workers: number;
  threads: number;
  /**
   * For work that must be done to the end, if its pace is steady: the least and the most time that it is likely to
   * need. The most is `Infinity` for a batch of one family at rising sizes. Any other uneven batch has no estimate.
   */
  secondsLeft?: [number, number];
}

/** How far a run has come. A batch knows this better than its view does, which leaves out its runs in progress. */
export type Measure = Pick<Progress, 'closed' | 'steps'>;

/** Rates are taken over about this long. */
const WINDOW_MS = 5000;
/** Subtrees of equal weight differ in size, so the range is this much wider each way than the rates say. */
const SLACK = 1.5;

const LEAST_WATCHED_MS = 2000;
/** A batch's finished runs say something of the rest once there are this many, and this many for each run in progress. */
const FAIR_SAMPLE = 10;
/** A thread's first second goes largely into compiling, which makes its runs look slower than later ones will be. */
const WARM_UP_SECONDS = 1;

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

  read(view: RunView, { workers, threads }: Workforce, measure?: Measure, at = performance.now()): Progress {
    const { closed, steps } = measure ?? { closed: view.closed, steps: stepsCounted(view.counters) };
    const now: Sample = { at, phase: view.phase, closed, steps };
    if (this.#first?.phase !== now.phase) this.#first = now;
    this.#recent.push(now);
    while (this.#recent.length > 2 && at - this.#recent[1].at >= WINDOW_MS) this.#recent.shift();
    const [then] = this.#recent;
    const perSecond = (since: Sample, name: keyof Measure): number =>
      at > since.at ? Math.max(0, (1000 * (now[name] - since[name])) / (at - since.at)) : 0;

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
    // The estimates of a batch's runs in progress are a search's, so they need the same test unless they weigh little.
    const isCounted = view.about.task === undefined && view.records >= FAIR_SAMPLE * view.promoted;
    if (view.about.uneven) {
      const least = leastSecondsLeft(view, threads);
      if (least >= 1) progress.secondsLeft = [least, Infinity];
    } else if (!mayEndAnyMoment(view) && rates.length > 0 && (isCounted || closesSteadily(then, now))) {
      const [soonest, latest] = [Math.max(...rates), Math.min(...rates)].map((rate) => (1 - closed) / rate);
      progress.secondsLeft = [soonest / SLACK, latest * SLACK];
    }
    return progress;
  }
}

/**
 * A lower bound for a batch of one family at rising sizes, or else 0. Its easy runs end first, so those that have not
 * begun need at least the mean CPU time of the finished ones, here halved against chance. The runs in progress may all
 * end at once, and count for nothing. The pace by the clock is no guide: it jumps when long runs or other batches end.
 */
function leastSecondsLeft({ about, counters, records, promoted }: RunView, threads: number): number {
  const spent = Number(counters.cpuMicros ?? 0) / 1e6;
  if (!about.rising || threads === 0 || records < FAIR_SAMPLE || spent < WARM_UP_SECONDS * threads) return 0;
  const waiting = Number(about.runs) - records - promoted;
  return Math.floor((waiting * spent) / records / threads / 2);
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

/** Whether a run looks for one answer, or for a few, so that nothing can be said of its time left. */
export function mayEndAnyMoment({ about }: RunView): boolean {
  if (about.limit !== undefined) return true;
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
