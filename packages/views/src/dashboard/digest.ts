/**
 * What takes a pass over all of a batch's records: the growth plot, the filters and the reasons for failures.
 * The pass runs in the background, a few milliseconds at a time, and only while somebody is looking. It reads
 * each record once, and keeps only a few numbers from it.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { RedisError } from '@blue-branch/engine';
import { type AnyRecord, drawFigure, growthFigure, Summary } from '@blue-branch/experiments';
import { InputError, messageOf } from '@blue-branch/graph';
import { namedMethodOf, questionOf } from '@blue-branch/search';
import type { Cluster } from './cluster.ts';

export const MOST_DIGESTED = 1_000_000;
/** The pass goes on for this long after the last visit. */
const LEASE_MS = 3000;
/** The plot is drawn again no sooner than this, and takes at most a tenth of the time. */
const REDRAW_MS = 2000;
const MOST_PLOTTED_POINTS = 2000;
const MOST_REASONS = 3;

export const FACETS = ['status', 'source', 'question', 'n'] as const;
export type Facet = (typeof FACETS)[number];
export type Facets = Readonly<Record<Facet, string>>;
export type Filter = Partial<Facets>;

export function facetsOf(record: AnyRecord): Facets {
  return {
    status: record.status,
    source: record.family ?? record.file ?? 'input',
    question: `${questionOf(record) ?? ''} ${namedMethodOf(record) ?? ''}`.trim(),
    n: String(record.n ?? ''),
  };
}

/** An error that some records have, and the position of the first. */
export interface Reason {
  readonly position: number;
  records: number;
}

/** The plot of the first `records` records, or why there is none. */
export type Plot = { readonly records: number } & ({ readonly svg: string } | { readonly lack: string });

export class Digest {
  /** The first few different errors. */
  readonly reasons = new Map<string, Reason>();
  plot: Plot | undefined;
  /** Redis no longer has the first so many records. The pass leaves them out, and no filter finds them. */
  freed = 0;
  readonly #cluster: Cluster;
  readonly #id: string;
  readonly #warn: (message: string) => void;
  readonly #summary = new Summary();
  /** Records with equal facets form a group. These are the groups' facets, their numbers, and each record's. */
  readonly #groups: Facets[] = [];
  readonly #groupNumbers = new Map<string, number>();
  readonly #groupAt: number[] = [];
  /** The records that the pass is to reach, and when it stops even if it has not. */
  #goal = 0;
  #leaseEnd = 0;
  #nextDrawing = 0;
  #pass: Promise<void> | undefined;

  constructor(cluster: Cluster, id: string, warn: (message: string) => void) {
    this.#cluster = cluster;
    this.#id = id;
    this.#warn = warn;
  }

  /** The records read so far. */
  get size(): number {
    return this.#groupAt.length;
  }

  get isCaughtUp(): boolean {
    return this.size >= this.#goal;
  }

  /** Sets the pass going towards this many records, and waits for it no longer than `waitMs`. */
  async advance(records: number, waitMs = 0): Promise<void> {
    this.#goal = Math.min(records, MOST_DIGESTED);
    this.#leaseEnd = performance.now() + LEASE_MS;
    this.#pass ??= this.#read()
      .catch((error: unknown) => {
        // The next visit meets an outage or a deleted batch for itself.
        if (!(error instanceof RedisError || error instanceof InputError)) this.#warn(messageOf(error));
      })
      .finally(() => {
        this.#pass = undefined;
      });
    if (waitMs > 0) await Promise.race([this.#pass, sleep(waitMs)]);
  }

  /** Draws the plot again if it is out of date and due. */
  async redraw(): Promise<void> {
    const [records, start] = [this.size, performance.now()];
    if (records === (this.plot?.records ?? 0) || start < this.#nextDrawing) return;
    this.#nextDrawing = Infinity;
    try {
      const points = this.#summary.series().reduce((sum, series) => sum + series.cells().length, 0);
      const crowded = points > MOST_PLOTTED_POINTS;
      const svg = crowded ? undefined : (await drawFigure(growthFigure, this.#summary)).panels.at(0)?.svg;
      const lack = crowded
        ? 'The batch has too many sizes to plot here. Download the results and run blue-branch report on them.'
        : 'No result so far has a step count, so there is nothing to plot.';
      this.plot = svg ? { records, svg } : { records, lack };
    } finally {
      const end = performance.now();
      this.#nextDrawing = end + Math.max(REDRAW_MS, Math.min(9 * (end - start), 5 * REDRAW_MS));
    }
  }

  /** The values of a facet that have been seen, in order. */
  choices(facet: Facet): string[] {
    const values = [...new Set(this.#groups.map((group) => group[facet]))].filter(Boolean);
    return values.sort(new Intl.Collator('en', { numeric: true }).compare);
  }

  /** How many records pass a filter, and the positions of `count` of them after the first `skip`. */
  select(filter: Filter, skip: number, count: number): { matches: number; positions: number[] } {
    const passes = this.#groups.map((group) =>
      FACETS.every((facet) => filter[facet] === undefined || filter[facet] === group[facet]),
    );
    const positions: number[] = [];
    let matches = 0;
    for (let position = this.freed; position < this.size; position++) {
      if (passes[this.#groupAt[position]] && matches++ >= skip && positions.length < count)
        positions.push(position);
    }
    return { matches, positions };
  }

  async #read(): Promise<void> {
    while (this.size < Math.min(this.freed, this.#goal)) this.#groupAt.push(-1);
    for await (const lines of this.#cluster.lines(this.#id, this.size, this.#goal)) {
      for (const line of lines) this.#add(JSON.parse(line));
      if (performance.now() > this.#leaseEnd) return;
    }
  }

  #add(record: AnyRecord): void {
    this.#summary.add(record);
    if (record.error !== undefined) {
      const reason = this.reasons.get(record.error);
      if (reason) reason.records++;
      else if (this.reasons.size < MOST_REASONS)
        this.reasons.set(record.error, { position: this.size, records: 1 });
    }
    const facets = facetsOf(record);
    const key = `${facets.status} ${facets.n} ${facets.question}\n${facets.source}`;
    if (!this.#groupNumbers.has(key)) this.#groupNumbers.set(key, this.#groups.push(facets) - 1);
    this.#groupAt.push(this.#groupNumbers.get(key) ?? 0);
  }
}
