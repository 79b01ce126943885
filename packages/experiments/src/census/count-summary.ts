/** What many counts come to. Summaries add up in any order to the same bytes, so they travel in place of results. */
import { type CommonResult, type Total, toTotal } from '@blue-branch/search';

/** The graphs with the fewest cycles, or with the most. */
export interface ExtremeGraphs {
  cycles: Total;
  graphs: number;
  /** A few of them, each as a line that can be read back: the shortest, and then the first in byte order. */
  examples: string[];
}

export interface CountFigures {
  /** Every graph: those of the histogram, the undecided, and any that were stopped. */
  graphs: number;
  /** Graphs that timed out, were cancelled, failed or were invalid. */
  undecided: number;
  /** Graphs that reached the count's `limit`. They are in no other figure but `graphs`. */
  stopped?: number;
  /** The cycles of all the graphs in the histogram. */
  total: Total;
  /** Pairs of a number of cycles and how many graphs have it, ascending. */
  histogram: [cycles: Total, graphs: number][];
  /** Over the Hamiltonian graphs of the histogram. It is null if there is none. */
  least: ExtremeGraphs | null;
  /** It is null if the histogram is empty, or if a graph was stopped and so has more. */
  most: ExtremeGraphs | null;
}

/** Its `status` is `counted`, or `incomplete` if a graph is undecided, or `cancelled` if the input was not all read. */
export interface CountSummary
  extends Pick<CommonResult, 'schema' | 'index' | 'status' | 'shard'>,
    CountFigures {
  task: 'count';
  /** The options that decide what was counted, such as `limit`, if there were any. */
  options?: Readonly<Record<string, unknown>>;
}

const MOST_EXAMPLES = 3;
/** A summary must stay small, so a larger graph is counted but is no example. */
const LONGEST_EXAMPLE = 20_000;

/** A total is text only where it is too large to be a number, and text compares by its length first. */
export function compareTotals(first: Total, second: Total): number {
  if (typeof first === 'number' && typeof second === 'number') return first - second;
  return compareTexts(String(first), String(second));
}

function compareTexts(first: string, second: string): number {
  return first.length - second.length || (first < second ? -1 : Number(first > second));
}

/** One end of a histogram, with its examples. */
class End {
  cycles: Total | undefined;
  examples: string[] = [];
  readonly #sign: number;

  /** The sign is -1 for the low end and 1 for the high one. */
  constructor(sign: number) {
    this.#sign = sign;
  }

  /** Moves out to this count if it lies beyond, and tells whether the end is now there. */
  reaches(cycles: Total): boolean {
    const order = this.cycles === undefined ? 1 : this.#sign * compareTotals(cycles, this.cycles);
    if (order > 0) [this.cycles, this.examples] = [cycles, []];
    return order >= 0;
  }

  offer(example: string | undefined): void {
    const { examples } = this;
    if (example === undefined || example.length > LONGEST_EXAMPLE) return;
    if (examples.length === MOST_EXAMPLES && compareTexts(example, examples[MOST_EXAMPLES - 1]) >= 0) return;
    this.examples = [...new Set(examples).add(example)].sort(compareTexts).slice(0, MOST_EXAMPLES);
  }
}

/** Adds up counts and summaries. Its memory grows only with the number of different counts. */
export class CountTally {
  undecided = 0;
  stopped = 0;
  readonly #graphsWith = new Map<Total, number>();
  readonly #least = new End(-1);
  readonly #most = new End(1);

  /** `exampleOf` is called only for a graph that is extreme so far. */
  addGraph<Source>(cycles: Total, source: Source, exampleOf: (source: Source) => string | undefined): void {
    this.#addGraphs(cycles, 1);
    if (cycles !== 0 && this.#least.reaches(cycles)) this.#least.offer(exampleOf(source));
    if (this.#most.reaches(cycles)) this.#most.offer(exampleOf(source));
  }

  addFigures({ undecided, stopped = 0, histogram, least, most }: CountFigures): void {
    this.undecided += undecided;
    this.stopped += stopped;
    for (const [cycles, graphs] of histogram) this.#addGraphs(cycles, graphs);
    if (least && this.#least.reaches(least.cycles))
      for (const graph of least.examples) this.#least.offer(graph);
    if (most && this.#most.reaches(most.cycles)) for (const graph of most.examples) this.#most.offer(graph);
  }

  figures(): CountFigures {
    const { undecided, stopped } = this;
    const histogram = [...this.#graphsWith].sort(([first], [second]) => compareTotals(first, second));
    const extreme = ({ cycles, examples }: End): ExtremeGraphs | null =>
      cycles === undefined ? null : { cycles, graphs: this.#graphsWith.get(cycles) ?? 0, examples };
    return {
      graphs: histogram.reduce((sum, [, graphs]) => sum + graphs, undecided + stopped),
      undecided,
      ...(stopped > 0 && { stopped }),
      total: toTotal(histogram.reduce((sum, [cycles, graphs]) => sum + BigInt(cycles) * BigInt(graphs), 0n)),
      histogram,
      least: extreme(this.#least),
      most: stopped > 0 ? null : extreme(this.#most),
    };
  }

  #addGraphs(cycles: Total, graphs: number): void {
    this.#graphsWith.set(cycles, (this.#graphsWith.get(cycles) ?? 0) + graphs);
  }
}

export function isCountSummary<Other extends object>(record: Other): record is Other & CountSummary {
  return 'histogram' in record;
}
