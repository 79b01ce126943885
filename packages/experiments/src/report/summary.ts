/** Everything that a report shows, gathered one record at a time. */
import {
  kindOf,
  type Method,
  namedMethodOf,
  type QuestionName,
  questionOf,
  type ResultTotals,
  type Status,
  TOTAL_FIELDS,
} from '@blue-branch/search';
import { isCountSummary } from '../census/count-summary.ts';
import { IdSet } from '../id-set.ts';
import { type AnyRecord, isCutOff, stepsTaken } from '../record.ts';
import { optionWords } from '../repeat-command.ts';
import { Finds } from './finds.ts';
import { Histograms } from './histograms.ts';
import { Shares } from './shares.ts';
import { Shortlist } from './shortlist.ts';
import { CensoredSample, type Quartiles } from './statistics.ts';
import { compareNames, entry, type Place, type Sweep, sourceName, sweepsOf } from './sweeps.ts';

/** Runs that end so say nothing about the steps or the time that an answer takes. */
const UNMEASURED: readonly Status[] = ['failed', 'invalid', 'shard'];

/** Search times are kept in bins, each 2% wider than the last, from a microsecond up. */
const TIME_BIN_RATIO = 1.02;
const SHORTEST_MS = 0.001;

/** The runs of one series at one size. Sums are over finished runs only. */
export class Cell {
  runs = 0;
  cutOff = 0;
  readonly statuses: Partial<Record<Status, number>> = {};
  readonly steps = new CensoredSample();
  /** Times, in microseconds. */
  readonly micros = new CensoredSample();
  readonly sums: Partial<Record<keyof ResultTotals | 'rotations', bigint>> = {};
  /** Runs that were cut off count here too, and make it a lower bound. */
  mostRotations: number | undefined;
  /** `tree` runs in which no leaf gives a Hamiltonian cycle. */
  withoutHamiltonianLeaf: number | undefined;
  /** `paper` runs that got far enough to tell whether they need the fallback, and those that did. */
  decided = 0;
  fallbacks = 0;

  add(record: AnyRecord, steps: number | undefined, ms: number | undefined): void {
    const { status, rotations, hamiltonianLeaves } = record;
    this.runs++;
    this.statuses[status] = (this.statuses[status] ?? 0) + 1;
    if (UNMEASURED.includes(status)) return;
    const censored = isCutOff(record);
    if (censored) this.cutOff++;
    if (steps !== undefined) this.steps.add(steps, censored);
    if (ms !== undefined) this.micros.add(Math.round(1000 * ms), censored);
    if (rotations) this.mostRotations = Math.max(this.mostRotations ?? 0, rotations);
    if (record.method === 'paper' && (status === 'found' || record.fallback)) {
      this.decided++;
      if (record.fallback) this.fallbacks++;
    }
    if (censored) return;
    for (const field of TOTAL_FIELDS) {
      if (record[field] !== undefined) this.sums[field] = (this.sums[field] ?? 0n) + BigInt(record[field]);
    }
    if (rotations) this.sums.rotations = (this.sums.rotations ?? 0n) + BigInt(rotations);
    if (hamiltonianLeaves !== undefined) {
      this.withoutHamiltonianLeaf =
        (this.withoutHamiltonianLeaf ?? 0) + Number(Number(hamiltonianLeaves) === 0);
    }
  }
}

/** The quartiles of a series' steps or times at one size. */
export interface SizePoint extends Quartiles {
  readonly n: number;
  /** Whether any run of this size was cut off. */
  readonly anyCensored: boolean;
}

export function pointsOf(cells: [n: number, cell: Cell][], measure: 'steps' | 'micros'): SizePoint[] {
  return cells.flatMap(([n, cell]) => {
    const quartiles = n > 0 && cell[measure].quartiles();
    return quartiles ? [{ n, ...quartiles, anyCensored: cell.cutOff > 0 }] : [];
  });
}

/** The runs that ask one question of one family or file. */
export class Series {
  readonly place: Omit<Place, 'n'>;
  readonly source: string;
  /** The task, method and options, as in "solve lollipop --start all". */
  readonly question: string;
  readonly task: QuestionName | undefined;
  readonly method: Method | undefined;
  /** The finished runs with the most steps, and among equals the slowest. */
  readonly hardest = new Shortlist(3);
  /** The runs that were cut off, largest n first. The steps at which they were cut say nothing of how hard they are. */
  readonly cutOff = new Shortlist(10);
  /** The runs that needed the fallback, smallest n first. */
  readonly fallbacks = new Shortlist(500);
  /** Whether every timed run has a CPU time. */
  hasCpuTimes = true;
  /** By n. Instances that could not be read are under 0. */
  readonly #cells = new Map<number, Cell>();

  constructor(place: Omit<Place, 'n'>, task: QuestionName | undefined, method: Method | undefined) {
    this.place = place;
    this.source = sourceName(place);
    this.question = place.question;
    this.task = task;
    this.method = method;
  }

  get name(): string {
    return `${this.source}: ${this.question}`;
  }

  /** The cells in order of size. */
  cells(): [n: number, cell: Cell][] {
    return [...this.#cells].sort(([first], [second]) => first - second);
  }

  points(measure: 'steps' | 'micros'): SizePoint[] {
    return pointsOf(this.cells(), measure);
  }

  add(record: AnyRecord): void {
    const { n = 0, status } = record;
    const steps = plottedSteps(record, this.task);
    const ms = timeOf(record);
    entry(this.#cells, n, () => new Cell()).add(record, steps, ms);
    if (UNMEASURED.includes(status)) return;
    if (ms !== undefined && record.cpuMs === undefined) this.hasCpuTimes = false;
    // A plain result of release 1.0.0 may not show its task, which its command needs.
    const named = record.task ? record : { ...record, task: this.task };
    if (isCutOff(record))
      this.cutOff.offer(named, steps === undefined ? undefined : stepsTaken(record), ms, -n);
    else if (steps || ms) this.hardest.offer(named, steps, ms, -(steps ?? 0), -(ms ?? 0));
    if (record.fallback) this.fallbacks.offer(named, steps, ms, n);
  }
}

/** The runs of one method with its options, over every family and file. */
class MethodTimes {
  readonly task: QuestionName;
  runs = 0;
  readonly #solvedInBin = new Map<number, number>();

  constructor(task: QuestionName) {
    this.task = task;
  }

  add(record: AnyRecord): void {
    const ms = timeOf(record);
    if (record.status !== 'invalid') this.runs++;
    if (UNMEASURED.includes(record.status) || isCutOff(record) || ms === undefined) return;
    const bin = Math.round(Math.log(Math.max(ms, SHORTEST_MS)) / Math.log(TIME_BIN_RATIO));
    this.#solvedInBin.set(bin, (this.#solvedInBin.get(bin) ?? 0) + 1);
  }

  /** How many runs were solved within each time, in order of time. */
  curve(): { ms: number; solved: number }[] {
    let solved = 0;
    return [...this.#solvedInBin]
      .sort(([first], [second]) => first - second)
      .map(([bin, runs]) => {
        solved += runs;
        return { ms: TIME_BIN_RATIO ** bin, solved };
      });
  }
}

/** Holds about 40 bytes for each record: its steps, its time, and a hash of its id. */
export class Summary {
  /** Records counted, and records left out because their id had been seen. */
  runs = 0;
  duplicates = 0;
  /** The runs of the batch that have no record, as after a cancel. Whoever knows the batch's size sets it. */
  missing = 0;
  /** By task, method and options, for the questions that have a choice of methods. */
  readonly methodTimes = new Map<string, MethodTimes>();
  readonly histograms = new Histograms();
  readonly shares = new Shares();
  readonly finds = new Finds();
  readonly #series = new Map<string, Series>();
  readonly #ids = new IdSet();
  #latest: Series | undefined;

  /** A plain result names neither family nor file, and is listed under `origin`. */
  add(record: AnyRecord, origin = 'results'): void {
    if (record.id !== undefined && !this.#ids.add(record.id)) {
      this.duplicates++;
      return;
    }
    if (isCountSummary(record)) {
      // It has no steps and no time, so it is no run of a series.
      this.#addAnswer(record, {
        ...graphsOf(record, origin),
        question: words('count', ...askedWords(record)),
      });
      return;
    }
    this.runs++;
    const series = this.#seriesOf(record, origin);
    this.#addAnswer(record.task ? record : { ...record, task: series.task }, series.place, series.name);
    this.#latest = series;
    series.add(record);
    this.finds.add(record);
    const { task, question } = series;
    if (task && kindOf(task).methods)
      entry(this.methodTimes, question, () => new MethodTimes(task)).add(record);
  }

  /** Every series, in an order that does not depend on the order of the records. */
  series(): Series[] {
    return [...this.#series.values()].sort((first, second) => compareNames(first.name, second.name));
  }

  /** Every cell, in lines against n or an option. */
  sweeps(): Sweep<Cell>[] {
    return sweepsOf(
      this.series().flatMap((series) =>
        series.cells().map(([n, cell]) => [{ ...series.place, n }, cell] as const),
      ),
    );
  }

  #addAnswer(
    record: AnyRecord,
    asked: Omit<Place, 'n'>,
    series = `${sourceName(asked)}: ${asked.question}`,
  ): void {
    const place = { ...asked, n: record.n ?? 0 };
    const name = place.n === 0 ? series : `${series}, n\u00a0=\u00a0${place.n}`;
    this.shares.add(record, place, name);
    if (record.task === 'count') this.histograms.add(record, place, name);
  }

  #seriesOf(record: AnyRecord, origin: string): Series {
    const graphs = graphsOf(record, origin);
    const source = sourceName(graphs);
    const task = questionOf(record);
    // A plain result that ended before any search shows no task: it belongs with its neighbours.
    if (!task && this.#latest?.source === source) return this.#latest;
    const method = namedMethodOf(record);
    const question = words(task ?? 'not searched', method, ...askedWords(record));
    return entry(
      this.#series,
      `${source}\n${question}`,
      () => new Series({ ...graphs, question }, task, method),
    );
  }
}

/** What to call the times of these series. Where only some runs have a CPU time, the name promises none. */
export function timeName(series: readonly Series[]): string {
  return series.every(({ hasCpuTimes }) => hasCpuTimes) ? 'CPU time' : 'search time';
}

function graphsOf(record: AnyRecord, origin: string): Pick<Place, 'origin' | 'familyOptions'> {
  const { family, familyOptions, file, cycleFile, task } = record;
  if (task && kindOf(task).invents) return { origin: 'finds' };
  return { origin: words(family ?? file ?? origin, cycleFile && `--cycle ${cycleFile}`), familyOptions };
}

/** A run's options, less its limits: a batch that was extended has records of one question under several. */
function askedWords(record: AnyRecord): string[] {
  const { task, options } = record;
  const isLimited = options?.maxSteps !== undefined && !(task && kindOf(task).invents);
  return optionWords(isLimited ? { ...record, options: { ...options, maxSteps: undefined } } : record);
}

function timeOf({ cpuMs, ms }: AnyRecord): number | undefined {
  return cpuMs ?? ms;
}

/** The steps that a run took, or had taken when it was cut off. A run over all starts counts as its worst start. */
function plottedSteps(record: AnyRecord, task: QuestionName | undefined): number | undefined {
  const { nature, invents } = task ? kindOf(task) : {};
  if (nature === 'linear') return undefined;
  if (invents) return record.steps;
  if (record.starts) return record.starts.most;
  // Work summed over many starts is no lower bound on the worst of them.
  return record.options?.start === 'all' ? 0 : stepsTaken(record);
}

function words(...parts: (string | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}
