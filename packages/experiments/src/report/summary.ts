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
import { IdSet } from '../id-set.ts';
import type { AnyRecord } from '../record.ts';
import { familyWords, optionWords, repeatCommand } from '../repeat-command.ts';
import { CensoredSample } from './statistics.ts';

const FINISHED: readonly Status[] = [
  'found',
  'unique',
  'counted',
  'not-hamiltonian',
  'stopped',
  'passed',
  'rejected',
];
const CENSORED: readonly Status[] = ['timeout', 'cancelled'];
const HARDEST_KEPT = 3;

/** Search times are kept in bins, each 2% wider than the last, from a microsecond up. */
const TIME_BIN_RATIO = 1.02;
const SHORTEST_MS = 0.001;

/** The runs of one series at one size. Sums and maxima are over finished runs only. */
export class Cell {
  runs = 0;
  readonly statuses: Partial<Record<Status, number>> = {};
  readonly steps = new CensoredSample();
  readonly sums: Partial<Record<keyof ResultTotals | 'rotations', bigint>> = {};
  mostRotations: number | undefined;
  /** `tree` runs in which no leaf gives a Hamiltonian cycle. */
  withoutHamiltonianLeaf: number | undefined;
  /** `paper` runs that got far enough to tell whether they need the fallback, and those that did. */
  decided = 0;
  fallbacks = 0;

  add(record: AnyRecord, steps: number | undefined): void {
    const { status, rotations, hamiltonianLeaves } = record;
    this.runs++;
    this.statuses[status] = (this.statuses[status] ?? 0) + 1;
    if (steps !== undefined) this.steps.add(steps, CENSORED.includes(status));
    if (record.method === 'paper' && (status === 'found' || record.fallback)) {
      this.decided++;
      if (record.fallback) this.fallbacks++;
    }
    if (!FINISHED.includes(status)) return;
    for (const field of TOTAL_FIELDS) {
      if (record[field] !== undefined) this.sums[field] = (this.sums[field] ?? 0n) + BigInt(record[field]);
    }
    if (rotations) {
      this.sums.rotations = (this.sums.rotations ?? 0n) + BigInt(rotations);
      this.mostRotations = Math.max(this.mostRotations ?? 0, rotations);
    }
    if (hamiltonianLeaves !== undefined) {
      this.withoutHamiltonianLeaf =
        (this.withoutHamiltonianLeaf ?? 0) + Number(Number(hamiltonianLeaves) === 0);
    }
  }
}

export interface HardRun {
  readonly n: number | undefined;
  readonly steps: number;
  readonly censored: boolean;
  readonly status: Status;
  readonly command: string;
}

/** The runs that ask one question of one family or file. */
export class Series {
  readonly source: string;
  /** The task, method and options, as in "solve lollipop --start all". */
  readonly question: string;
  readonly task: QuestionName | undefined;
  readonly method: Method | undefined;
  /** The runs with the most steps, most first. */
  readonly hardest: HardRun[] = [];
  /** By n. Instances that could not be read are under 0. */
  readonly #cells = new Map<number, Cell>();

  constructor(source: string, question: string, task: QuestionName | undefined, method: Method | undefined) {
    this.source = source;
    this.question = question;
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

  add(record: AnyRecord): void {
    const { n, status } = record;
    const steps = this.task && kindOf(this.task).nature === 'linear' ? undefined : recordedSteps(record);
    entry(this.#cells, n ?? 0, () => new Cell()).add(record, steps);
    if (steps === undefined || steps <= (this.hardest[HARDEST_KEPT - 1]?.steps ?? 0)) return;
    const command = repeatCommand({ ...record, task: this.task });
    this.hardest.push({ n, steps, status, censored: CENSORED.includes(status), command });
    this.hardest.sort((first, second) => second.steps - first.steps).splice(HARDEST_KEPT);
  }
}

/** The `solve` runs of one method with its options, over every family and file. */
class SolveTimes {
  runs = 0;
  readonly #solvedInBin = new Map<number, number>();

  add({ status, ms }: AnyRecord): void {
    if (status !== 'invalid') this.runs++;
    if (!FINISHED.includes(status) || ms === undefined) return;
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

/** Holds about 30 bytes for each record: its step count, and a hash of its id. */
export class Summary {
  /** Records counted, and records left out because their id had been seen. */
  runs = 0;
  duplicates = 0;
  /** By method and options. */
  readonly solveTimes = new Map<string, SolveTimes>();
  readonly #series = new Map<string, Series>();
  readonly #ids = new IdSet();
  #latest: Series | undefined;

  /** A plain result names neither family nor file, and is listed under `origin`. */
  add(record: AnyRecord, origin = 'results'): void {
    if (record.id !== undefined && !this.#ids.add(record.id)) {
      this.duplicates++;
      return;
    }
    this.runs++;
    const series = this.#seriesOf(record, origin);
    this.#latest = series;
    series.add(record);
    if (series.task === 'solve') entry(this.solveTimes, series.question, () => new SolveTimes()).add(record);
  }

  /** Every series, in an order that does not depend on the order of the records. */
  series(): Series[] {
    return [...this.#series.values()].sort((first, second) => compareNames(first.name, second.name));
  }

  #seriesOf(record: AnyRecord, origin: string): Series {
    const { family, file, cycleFile } = record;
    const source = words(
      family ?? file ?? origin,
      ...familyWords(record),
      cycleFile && `--cycle ${cycleFile}`,
    );
    const task = questionOf(record);
    // A plain result that ended before any search shows no task: it belongs with its neighbours.
    if (!task && this.#latest?.source === source) return this.#latest;
    const method = namedMethodOf(record);
    const question = words(task ?? 'not searched', method, ...optionWords(record));
    return entry(this.#series, `${source}\n${question}`, () => new Series(source, question, task, method));
  }
}

export const compareNames = (first: string, second: string): number =>
  first.localeCompare(second, 'en', { numeric: true });

/** The steps that a run took, or had taken when it was cut off. Other runs say nothing about steps. */
function recordedSteps({
  status,
  starts,
  options,
  nodes = 0,
  rotations = 0,
  states = 0,
}: AnyRecord): number | undefined {
  if (!FINISHED.includes(status) && !CENSORED.includes(status)) return undefined;
  if (starts) return starts.most;
  // Work summed over many starts is no lower bound on the worst of them.
  return options?.start === 'all' ? 0 : nodes + rotations + states;
}

function words(...parts: (string | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

function entry<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) {
    value = make();
    map.set(key, value);
  }
  return value;
}
