/** The few runs of a series that the report names one by one. */
import type { AnyRecord } from '../record.ts';
import { repeatCaveat, repeatCommand } from '../repeat-command.ts';

/** What is kept of a listed run. The record itself may hold a cycle of millions of vertices. */
export interface ListedRun extends Pick<AnyRecord, 'n' | 'status' | 'seed' | 'index'> {
  readonly steps: number | undefined;
  readonly ms: number | undefined;
  readonly command: string;
  readonly caveat: string | undefined;
  /** Its sort key: the run with the lower number at the first difference comes first. */
  readonly key: readonly number[];
}

/** Keeps the first runs in an order, and counts them all. */
export class Shortlist {
  readonly runs: ListedRun[] = [];
  offered = 0;
  readonly #length: number;

  constructor(length: number) {
    this.#length = length;
  }

  /** The instance's seed and position break ties, so that the list does not depend on the order of the records. */
  offer(record: AnyRecord, steps: number | undefined, ms: number | undefined, ...rank: number[]): void {
    const { n, status, seed, index } = record;
    const key = [...rank, seed ?? 0, index];
    this.offered++;
    if (this.runs.length === this.#length && compareKeys(key, this.runs[this.#length - 1].key) >= 0) return;
    this.runs.push({
      n,
      status,
      seed,
      index,
      steps,
      ms,
      key,
      command: repeatCommand(record),
      caveat: repeatCaveat(record),
    });
    this.runs.sort((first, second) => compareKeys(first.key, second.key)).splice(this.#length);
  }
}

function compareKeys(first: readonly number[], second: readonly number[]): number {
  const at = first.findIndex((value, place) => value !== second[place]);
  return at < 0 ? 0 : first[at] - second[at];
}
