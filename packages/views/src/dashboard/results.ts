/** The results of a batch or a single run, as the pages and downloads need them. */
import { type RunView, readInput } from '@blue-branch/engine';
import {
  type AnyRecord,
  BATCH_KIND,
  freedText,
  instanceOfRecord,
  isCutOff,
  markedIfPartial,
  SPEC_ATTACHMENT,
} from '@blue-branch/experiments';
import { grouped, InputError, type Instance, packInstance } from '@blue-branch/graph';
import { makeQuestion, type QuestionName, questionOf } from '@blue-branch/search';
import { LRUCache } from 'lru-cache';
import { MAX_DRAWN_VERTICES } from '../drawing.ts';
import { OverloadError, runChore } from './chores.ts';
import type { Cluster } from './cluster.ts';
import { Digest } from './digest.ts';
import type { Query } from './record-index.ts';
import { uploadNames } from './uploads.ts';

export const RESULTS_PER_PAGE = 25;
const KEPT_DIGESTS = 8;
const KEPT_DRAWINGS = 16;
/** A filtered or sorted page gives the digest this long, which is enough for a small batch. */
const FILTER_WAIT_MS = 250;

/** A record, and its position in the order in which the batch finished them. */
export interface Row {
  readonly position: number;
  readonly record: AnyRecord;
}

export interface ResultPage {
  readonly rows: readonly Row[];
  /** The records that the filter has seen, and those of them that pass it. */
  readonly seen: number;
  readonly matches: number;
}

/** What a batch was made from: its spec, if one made it, and the names of its uploads. */
export interface Origin {
  readonly spec?: string;
  readonly files: readonly string[];
}

/** A result's drawing, or why it has none. */
export type Drawing = { readonly svg: string } | { readonly lack: string };

export type Lines = AsyncIterable<string[]> | Iterable<string[]>;

export class Results {
  readonly #cluster: Cluster;
  readonly #warn: (message: string) => void;
  readonly #digests = new LRUCache<string, Digest>({
    max: KEPT_DIGESTS,
    memoMethod: (id) => new Digest(this.#cluster, id, this.#warn),
  });
  readonly #drawings = new LRUCache<string, Promise<string>>({ max: KEPT_DRAWINGS });

  constructor(cluster: Cluster, warn: (message: string) => void) {
    this.#cluster = cluster;
    this.#warn = warn;
    cluster.onReconnect(() => {
      this.#digests.clear();
      this.#drawings.clear();
    });
  }

  digest({ id, discarded }: RunView): Digest {
    const digest = this.#digests.memo(id);
    digest.freed = discarded;
    return digest;
  }

  /** Page `page`, from 1. Without a filter or an order it costs the same whatever the size of the batch. */
  async page(view: RunView, query: Query, page: number): Promise<ResultPage> {
    const skip = (page - 1) * RESULTS_PER_PAGE;
    if (Object.keys(query).length === 0) {
      const from = view.discarded + skip;
      const rows = await this.#rows(view, from, Math.min(from + RESULTS_PER_PAGE, view.records), outlineOf);
      return { rows, seen: view.records, matches: view.records - view.discarded };
    }
    const digest = this.digest(view);
    await digest.advance(view.records, FILTER_WAIT_MS);
    const seen = digest.size;
    const { matches, positions } = digest.index.select(query, skip, RESULTS_PER_PAGE, digest.freed);
    // One at a time, since each may take megabytes.
    const rows: Row[] = [];
    for (const position of positions)
      rows.push(...(await this.#rows(view, position, position + 1, outlineOf)));
    return { rows, seen, matches };
  }

  /** A single run has its result at position 0, with the task and options that a batch would have added. */
  async record(view: RunView, position: number): Promise<AnyRecord | undefined> {
    if (view.kind === BATCH_KIND) {
      if (position < view.discarded) throw new InputError(freedText(view));
      return (await this.#rows(view, position, Math.min(position + 1, view.records))).at(0)?.record;
    }
    const result = position === 0 ? await this.#cluster.result(view) : undefined;
    const input = result && (await this.#cluster.ask((model) => model.input(view.id)));
    if (!result || !input) return result && { ...view.about, ...result };
    const { task, method, ...options } = readInput(input).problem.question;
    return {
      task: task as QuestionName,
      method,
      ...result,
      options: Object.keys(options).length > 0 ? options : undefined,
    };
  }

  async origin({ id }: RunView): Promise<Origin> {
    const spec = await this.#cluster.ask((model) => model.attachment(id, SPEC_ATTACHMENT));
    return { spec, files: await uploadNames(this.#cluster, id) };
  }

  /** The position of the record with an id, if it is at `from` or later. */
  async positionOf(view: RunView, recordId: string, from: number): Promise<number | undefined> {
    let position = Math.max(from, view.discarded);
    for await (const lines of this.#cluster.lines(view.id, position, view.records)) {
      const at = lines.findIndex((line) => line.includes(`"id":"${recordId}"`));
      if (at >= 0) return position + at;
      position += lines.length;
    }
    return undefined;
  }

  /** The records that the run had when it was viewed, as lines of JSON, many at a time. */
  async lines(view: RunView): Promise<Lines> {
    if (view.freed || view.discarded > 0) throw new InputError(freedText(view));
    if (view.kind === BATCH_KIND) return this.#batchLines(view);
    const result = await this.#cluster.result(view);
    if (result) return [[JSON.stringify(result)]];
    if (view.status === 'running') return [];
    throw new InputError(
      `the result is too large for the dashboard; use blue-branch batch results ${view.id}`,
    );
  }

  async drawing(view: RunView, { position, record }: Row): Promise<Drawing> {
    const lack = whyUndrawable(record);
    if (lack) return { lack };
    const key = `${view.id} ${position}`;
    try {
      const svg = this.#drawings.get(key) ?? this.#draw(view, record);
      this.#drawings.set(key, svg);
      return { svg: await svg };
    } catch (error) {
      if (error instanceof InputError) return { lack: error.message };
      this.#drawings.delete(key);
      if (error instanceof OverloadError)
        return { lack: `${error.message}. Reload, or use blue-branch draw` };
      throw error;
    }
  }

  async *#batchLines(view: RunView): AsyncGenerator<string[]> {
    for await (const lines of this.#cluster.lines(view.id, 0, view.records))
      yield markedIfPartial(lines, view);
  }

  async #rows(
    { id }: RunView,
    from: number,
    to: number,
    parse: (line: string) => AnyRecord = JSON.parse,
  ): Promise<Row[]> {
    const rows: Row[] = [];
    for await (const lines of this.#cluster.lines(id, from, to)) {
      for (const line of lines) rows.push({ position: from + rows.length, record: parse(line) });
    }
    return rows;
  }

  async #draw(view: RunView, result: AnyRecord): Promise<string> {
    const packed = packInstance(await this.#instance(view, result));
    const question = makeQuestion(result.task ?? 'solve', { ...result.options, method: result.method });
    return runChore('draw', { packed, question, result });
  }

  async #instance({ id, kind }: RunView, record: AnyRecord): Promise<Instance> {
    if (kind === BATCH_KIND) return this.#cluster.ask((model) => instanceOfRecord(model, id, record));
    const input = await this.#cluster.ask((model) => model.input(id));
    if (input === undefined)
      throw new InputError('Redis does not keep so large a graph. Use blue-branch draw');
    return readInput(input).problem.instance;
  }
}

/** A record without its cycles and its proof, which a list does not show. */
function outlineOf(line: string): AnyRecord {
  return { ...JSON.parse(line), cycle: undefined, firstCycle: undefined, path: undefined, proof: undefined };
}

/** What can be told without the instance. */
function whyUndrawable(record: AnyRecord): string | undefined {
  const { status, n = 0 } = record;
  const task = questionOf(record) ?? 'solve';
  if (task !== 'solve' && task !== 'find')
    return `only the answers of solve and find can be, and this run is a ${task}`;
  if (isCutOff(record))
    return 'the search was stopped before its end, which does not mean that there is none';
  if (status !== 'found' && !record.obstacle) return 'the result has no cycle, path or obstacle to show';
  if (record.starts && !record.cycle) return 'the run compared every start, and has no one cycle';
  if (n > MAX_DRAWN_VERTICES) return `a drawing holds at most ${grouped(MAX_DRAWN_VERTICES)} vertices`;
  return undefined;
}
