/**
 * What takes a pass over all of a batch's records: the plots, the filters, the orders and the reasons for failures.
 * The pass runs in the background, a few milliseconds at a time, and only while somebody is looking. It reads
 * each record once, and keeps only a few numbers from it.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { RedisError } from '@blue-branch/engine';
import { type AnyRecord, type DrawnPanel, drawFigure, LIVE_FIGURES, Summary } from '@blue-branch/experiments';
import { InputError, messageOf } from '@blue-branch/graph';
import type { Cluster } from './cluster.ts';
import { RecordIndex } from './record-index.ts';

export const MOST_DIGESTED = 1_000_000;
/** The pass goes on for this long after the last visit. */
const LEASE_MS = 3000;
/** The plots are drawn again no sooner than this, and take at most a tenth of the time. */
const REDRAW_MS = 2000;
const MOST_PLOTTED_POINTS = 2000;
const MOST_REASONS = 3;

/** An error that some records have, and the position of the first. */
export interface Reason {
  readonly position: number;
  records: number;
}

/** The plots of the first `records` records. If there are no panels, `lack` says why. */
export interface Plots {
  readonly records: number;
  readonly panels: readonly DrawnPanel[];
  readonly lack: string;
}

export class Digest {
  /** The first few different errors. */
  readonly reasons = new Map<string, Reason>();
  readonly index = new RecordIndex();
  plots: Plots | undefined;
  /** Redis no longer has the first so many records. The pass leaves them out, and no filter finds them. */
  freed = 0;
  readonly #cluster: Cluster;
  readonly #id: string;
  readonly #warn: (message: string) => void;
  readonly #summary = new Summary();
  /** The records that the pass is to reach, and when it stops even if it has not. */
  #goal = 0;
  #leaseEnd = 0;
  #nextDrawing = 0;
  #pass: Promise<void> | undefined;
  #drawing: Promise<void> | undefined;

  constructor(cluster: Cluster, id: string, warn: (message: string) => void) {
    this.#cluster = cluster;
    this.#id = id;
    this.#warn = warn;
  }

  /** The records read so far. */
  get size(): number {
    return this.index.size;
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

  /** Draws the plots again if they are out of date and due. */
  async redraw(): Promise<void> {
    if (performance.now() >= this.#nextDrawing) await this.#draw();
  }

  /** The plots of at least so many records, however long the pass takes to get there. */
  async plotsOf(records: number): Promise<Plots | undefined> {
    const wanted = Math.min(records, MOST_DIGESTED);
    // The pass keeps its errors to itself. One that adds nothing may only have been an earlier one, at its end.
    for (let stalls = 0; this.size < wanted; ) {
      const before = this.size;
      await this.advance(records);
      await this.#pass;
      if (this.size === before && ++stalls > 1)
        throw new InputError('the results could not be read; try again');
    }
    while ((this.plots?.records ?? 0) < wanted) await this.#draw();
    return this.plots;
  }

  #draw(): Promise<void> {
    this.#drawing ??= this.#drawNow().finally(() => {
      this.#drawing = undefined;
    });
    return this.#drawing;
  }

  async #drawNow(): Promise<void> {
    const [records, start] = [this.size, performance.now()];
    if (records === (this.plots?.records ?? 0)) return;
    try {
      const points = this.#summary.series().reduce((sum, series) => sum + series.cells().length, 0);
      const crowded = points > MOST_PLOTTED_POINTS;
      const panels: DrawnPanel[] = [];
      for (const figure of crowded ? [] : LIVE_FIGURES) {
        panels.push(...(await drawFigure(figure, this.#summary)).panels);
      }
      const lack = crowded
        ? 'The batch has too many sizes to plot here. Download the results and run blue-branch report on them.'
        : 'No result so far has steps or a time, so there is nothing to plot.';
      this.plots = { records, panels, lack };
    } finally {
      const end = performance.now();
      this.#nextDrawing = end + Math.max(REDRAW_MS, Math.min(9 * (end - start), 5 * REDRAW_MS));
    }
  }

  async #read(): Promise<void> {
    while (this.size < Math.min(this.freed, this.#goal)) this.index.add(undefined);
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
    this.index.add(record);
  }
}
