/** What many counts come to. Summaries add up in any order to the same bytes, so they travel in place of results. */
import { type CommonResult, type Total, toTotal } from '@blue-branch/search';

/** The graphs with the fewest cycles, or with the most. */
export interface ExtremeGraphs {
  /** How many each has. A summary of paths has `paths` in place of `cycles`. */
  cycles?: Total;
  paths?: Total;
  graphs: number;
  /** A few of them, each as a line that can be read back: the shortest, and then the first in byte order. */
  examples: string[];
}

/** Each is null if there is no such graph, or if it is not known. */
interface Extremes {
  /** Over the Hamiltonian graphs. */
  least: ExtremeGraphs | null;
  /** A graph that was stopped has more than any that was counted, so the most is then not known. */
  most: ExtremeGraphs | null;
}

export interface CountFigures extends Extremes {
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
  /** While graphs are undecided or unread, `least` and `most` are null, and these are the histogram's. */
  decided?: Extremes;
  /** Tells which graphs these are, in whatever order and parts they came. Release 1.1.0 did not write it. */
  checksum?: number;
  /** The same for the undecided graphs, if there are any. A second run on those has it as its `checksum`. */
  undecidedChecksum?: number;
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

export const CHECKSUM_MODULUS = 2 ** 52;

/** A checksum is the sum of its graphs' hashes. The second may be negative, to take graphs away. */
export function addChecksums(first: number, second: number): number {
  const sum = first + second;
  return sum < 0 ? sum + CHECKSUM_MODULUS : sum < CHECKSUM_MODULUS ? sum : sum - CHECKSUM_MODULUS;
}

/** A total is text only where it is too large to be a number, and text compares by its length first. */
function compareTotals(first: Total, second: Total): number {
  if (typeof first === 'number' && typeof second === 'number') return first - second;
  return compareTexts(String(first), String(second));
}

function compareTexts(first: string, second: string): number {
  return first.length - second.length || (first < second ? -1 : Number(first > second));
}

/** What a result or an extreme has counted. */
export function countIn({ cycles, paths }: Pick<ExtremeGraphs, 'cycles' | 'paths'>): Total {
  return cycles ?? paths ?? 0;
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
  #checksum = 0;
  #undecidedChecksum = 0;
  readonly #graphsWith = new Map<Total, number>();
  readonly #least = new End(-1);
  readonly #most = new End(1);

  /** `exampleOf` is called only for a graph that is extreme so far. */
  addGraph<Source>(cycles: Total, source: Source, exampleOf: (source: Source) => string | undefined): void {
    this.#addGraphs(cycles, 1);
    if (cycles !== 0 && this.#least.reaches(cycles)) this.#least.offer(exampleOf(source));
    if (this.#most.reaches(cycles)) this.#most.offer(exampleOf(source));
  }

  addHashes(all: number, undecided: number): void {
    this.#checksum = addChecksums(this.#checksum, all);
    this.#undecidedChecksum = addChecksums(this.#undecidedChecksum, undecided);
  }

  /** Takes off the undecided graphs that a second run has tried again, so that they count only as that run has them. */
  settle({ graphs, checksum = 0 }: CountFigures): void {
    this.undecided -= graphs;
    this.addHashes(-checksum, -checksum);
  }

  addFigures(figures: CountFigures): void {
    const { undecided, stopped = 0, histogram, checksum = 0, undecidedChecksum = 0 } = figures;
    const { least, most } = figures.decided ?? figures;
    this.addHashes(checksum, undecidedChecksum);
    this.undecided += undecided;
    this.stopped += stopped;
    for (const [cycles, graphs] of histogram) this.#addGraphs(cycles, graphs);
    if (least && this.#least.reaches(countIn(least)))
      for (const graph of least.examples) this.#least.offer(graph);
    if (most && this.#most.reaches(countIn(most))) for (const graph of most.examples) this.#most.offer(graph);
  }

  /** `options` are those of the count. */
  figures(options?: { readonly path?: unknown }): CountFigures {
    const total = options?.path ? 'paths' : 'cycles';
    const { undecided, stopped } = this;
    const histogram = [...this.#graphsWith].sort(([first], [second]) => compareTotals(first, second));
    const extreme = ({ cycles, examples }: End): ExtremeGraphs | null =>
      cycles === undefined ? null : { [total]: cycles, graphs: this.#graphsWith.get(cycles) ?? 0, examples };
    return withKnownExtremes({
      graphs: histogram.reduce((sum, [, graphs]) => sum + graphs, undecided + stopped),
      undecided,
      ...(stopped > 0 && { stopped }),
      total: toTotal(histogram.reduce((sum, [cycles, graphs]) => sum + BigInt(cycles) * BigInt(graphs), 0n)),
      histogram,
      least: extreme(this.#least),
      most: stopped > 0 ? null : extreme(this.#most),
      checksum: this.#checksum,
      ...(undecided > 0 && { undecidedChecksum: this.#undecidedChecksum }),
    });
  }

  #addGraphs(cycles: Total, graphs: number): void {
    this.#graphsWith.set(cycles, (this.#graphsWith.get(cycles) ?? 0) + graphs);
  }
}

/** A graph that is undecided, or was never read, may have any number of cycles. */
export function withKnownExtremes<Figures extends CountFigures & { status?: string }>(
  figures: Figures,
): Figures {
  const { undecided, status, least, most, decided = { least, most } } = figures;
  return undecided > 0 || status === 'cancelled' ? { ...figures, least: null, most: null, decided } : figures;
}

export function isCountSummary<Other extends object>(record: Other): record is Other & CountSummary {
  return 'histogram' in record;
}
