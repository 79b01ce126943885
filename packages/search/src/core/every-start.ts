/** One search from every vertex in both directions, to find the cheapest and the dearest start. */
import { pack } from '@blue-branch/graph';
import {
  cycleOf,
  type Direction,
  type EdgeState,
  type Extremes,
  edgeStateOf,
  type GaveUp,
  type Kernel,
  type KernelState,
  type Search,
  type StartCost,
  type Subtask,
  stateOf,
  stepsOf,
  type Tally,
  type Verdict,
} from './kernel.ts';
import { storedCount, storedState, storedVertices } from './stored.ts';

type SearchFrom = (start: number, direction: Direction) => Search;

/** Starts are numbered in the order in which they run: 2v is v forward, and 2v + 1 is v backward. */
interface Progress {
  /** The start that is running. */
  current: number;
  /** The steps that it has taken. */
  spent: number;
  /** The fewest steps of a finished start, and the first start that took them. */
  least: number;
  leastAt: number;
  /** The most steps of a finished start, and the first start that took them. */
  most: number;
  mostAt: number;
}

/**
 * Runs each of the 2n starts to its end, one after another, and never splits. It ends `found`, with the
 * cycle of the first start that found one, or else `exhausted`. The tally sums over all starts.
 */
export function everyStartSearch(n: number, from: SearchFrom): Search {
  return {
    start(tally) {
      const progress = { current: 0, spent: 0, least: 0, leastAt: 0, most: 0, mostAt: 0 };
      return new EveryStart(n, from, tally, progress, from(0, 'forward').start(tally));
    },
    resume(state, tally) {
      const progress = storedProgress(state, n);
      const search = from(progress.current >> 1, directionOf(progress.current));
      const kernel = search.resume(storedState(state.search), tally);
      const cycle = state.cycle === undefined ? undefined : storedVertices(state.cycle, n);
      return new EveryStart(n, from, tally, progress, kernel, cycle);
    },
  };
}

class EveryStart implements Kernel {
  readonly #starts: number;
  readonly #from: SearchFrom;
  readonly #tally: Tally;
  readonly #progress: Progress;
  /** The kernel of the current start. */
  #kernel: Kernel;
  /** The first cycle that any start found. */
  #cycle: Int32Array | undefined;

  constructor(
    n: number,
    from: SearchFrom,
    tally: Tally,
    progress: Progress,
    kernel: Kernel,
    cycle?: Int32Array,
  ) {
    this.#starts = 2 * n;
    this.#from = from;
    this.#tally = tally;
    this.#progress = progress;
    this.#kernel = kernel;
    this.#cycle = cycle;
  }

  get extremes(): Extremes {
    const { least, leastAt, most, mostAt } = this.#progress;
    return { least: costOf(least, leastAt), most: costOf(most, mostAt) };
  }

  get gaveUp(): GaveUp | undefined {
    return this.#kernel.gaveUp;
  }

  run(budget: number): Verdict {
    const tally = this.#tally;
    const progress = this.#progress;
    const end = stepsOf(tally) + budget;
    for (;;) {
      const before = stepsOf(tally);
      const verdict = this.#kernel.run(end - before);
      progress.spent += stepsOf(tally) - before;
      if (verdict === 'paused' || verdict === 'gave-up') return verdict;
      if (verdict === 'found') this.#cycle ??= cycleOf(this.#kernel);
      recordFinish(progress);
      if (progress.current + 1 === this.#starts) return this.#cycle ? 'found' : 'exhausted';

      const next = ++progress.current;
      progress.spent = 0;
      if (this.#kernel.restart) this.#kernel.restart(next >> 1, directionOf(next));
      else this.#kernel = this.#from(next >> 1, directionOf(next)).start(tally);
    }
  }

  cycle(): Int32Array {
    if (!this.#cycle) throw new Error('no start has found a cycle');
    return this.#cycle;
  }

  suspend(): Subtask[] {
    const search = stateOf(this.#kernel);
    const state = { ...this.#progress, search, cycle: this.#cycle && pack(this.#cycle) };
    return [{ state, share: 1, racer: false }];
  }

  edgeState(from: number, to: number): EdgeState {
    return edgeStateOf(this.#kernel, from, to);
  }
}

function recordFinish(progress: Progress): void {
  const { current, spent } = progress;
  if (current === 0 || spent < progress.least) {
    progress.least = spent;
    progress.leastAt = current;
  }
  if (spent > progress.most) {
    progress.most = spent;
    progress.mostAt = current;
  }
}

function directionOf(start: number): Direction {
  return (start & 1) === 0 ? 'forward' : 'backward';
}

function costOf(steps: number, start: number): StartCost {
  return { steps, vertex: start >> 1, direction: directionOf(start) };
}

function storedProgress(state: KernelState, n: number): Progress {
  return {
    current: storedCount(state.current, 'start', 2 * n),
    spent: storedCount(state.spent, 'step count'),
    least: storedCount(state.least, 'least step count'),
    leastAt: storedCount(state.leastAt, 'cheapest start', 2 * n),
    most: storedCount(state.most, 'greatest step count'),
    mostAt: storedCount(state.mostAt, 'dearest start', 2 * n),
  };
}
