/** A batch's folder: the manifest, the records as they come, and at the end the table and the report. */
import {
  appendFileSync,
  closeSync,
  createWriteStream,
  existsSync,
  fstatSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { BlueBranchError, fileFault, InputError } from '@blue-branch/graph';
import type { Shard, Status } from '@blue-branch/search';
import { csvHeader, csvRow } from '../csv.ts';
import { IdSet } from '../id-set.ts';
import { parseJson, readRecords } from '../read-records.ts';
import type { AnyRecord } from '../record.ts';
import { isObject } from '../record-fields.ts';
import { Summary } from '../report/summary.ts';
import { writeSummary } from '../report/write-report.ts';
import { FolderLock } from './folder-lock.ts';
import { HeldRecords, type Match, strangersText } from './held-records.ts';
import { type Batch, type LoadedBatch, RunList } from './run-list.ts';
import type { BatchCounts } from './status.ts';

const FORMAT = 'blue-branch results';
const VERSION = 1;
const MANIFEST = 'manifest.json';
const RECORDS = 'results.jsonl';
const REPLACED = 'replaced.jsonl';
const TABLE = 'results.csv';
const REPORT = 'report.html';
const NEWLINE = 10;
/** A cut record starts with a brace, and a block that a power cut left unwritten with zero. */
const UNFINISHED_STARTS = [...Buffer.from('{\0')];
const PIECE = 1 << 16;

/** A batch on the cluster that may hold records which the folder lacks. */
export interface Submission {
  readonly ticket: string;
  readonly id?: string;
  readonly fingerprint: string;
}

interface Manifest extends Pick<Batch, 'name' | 'cycles' | 'fingerprint' | 'shard'> {
  readonly format: typeof FORMAT;
  readonly version: number;
  /** The records that the folder has when it is complete. Release 1.0.0 did not write it. */
  readonly runs?: number;
  readonly submission?: Submission;
}

export class ResultFolder {
  readonly path: string;
  /** Of the records that it holds. */
  ids = new IdSet();
  counts: BatchCounts['counts'] = {};
  /** The records appended since it was opened. */
  added = 0;
  /** Whether `ids` and `counts` cover the whole file. */
  isRead = false;
  readonly #batch: Batch;
  readonly #lock: FolderLock;
  #submission: Submission | undefined;
  #descriptor: number | undefined;
  /** It is a shard, and its records name another spec than the batch's. */
  #hasOldStamps = false;

  /** Locks the folder and reads its manifest, or throws an InputError that says why it is not this batch's. */
  static async open(path: string, batch: Batch): Promise<ResultFolder> {
    let lock: FolderLock;
    try {
      mkdirSync(path, { recursive: true });
      lock = await FolderLock.take(path);
    } catch (error) {
      throw error instanceof InputError ? error : new InputError(`cannot use ${path}: ${fileFault(error)}`);
    }
    const folder = new ResultFolder(path, batch, lock);
    try {
      folder.#readManifest();
      return folder;
    } catch (error) {
      folder.close();
      throw error;
    }
  }

  private constructor(path: string, batch: Batch, lock: FolderLock) {
    this.path = path;
    this.#batch = batch;
    this.#lock = lock;
  }

  get submission(): Submission | undefined {
    return this.#submission;
  }

  /** Learns which of the batch's runs it holds, and is refused if it has any other. An abort throws its reason. */
  async match(loaded: LoadedBatch, signal?: AbortSignal): Promise<Match> {
    const held = new HeldRecords();
    [this.ids, this.counts, this.isRead] = [held.ids, {}, false];
    if (existsSync(this.#file(MANIFEST))) {
      this.#writing(RECORDS, () => mendLastLine(this.#records(), this.#file(RECORDS)));
      for await (const record of readRecords(this.#file(RECORDS))) {
        signal?.throwIfAborted();
        if (held.add(record)) this.#tally(record.status);
      }
    }
    this.isRead = true;
    const match = await held.match(loaded, signal);
    if (match.strangers === 0) return match;
    throw this.refusal(
      this.#hasOldStamps
        ? 'holds a shard of another spec, which has other runs in it'
        : strangersText(held, match),
    );
  }

  /** Moves the replaced records to a file of their own, so that every reader of the folder counts each run once. */
  async setAside({ replaced, isReplaced }: Match): Promise<void> {
    if (replaced === 0 && !this.#hasOldStamps) return;
    const [records, draft] = [RECORDS, `.${RECORDS}.draft`].map((name) => this.#file(name));
    const { batchShard } = new RunList(this.#batch);
    const copy = (wanted: (record: AnyRecord) => boolean, path: string, flags: string): Promise<void> =>
      pipeline(
        async function* () {
          for await (const record of readRecords(records)) {
            if (wanted(record))
              yield `${JSON.stringify({ ...record, batchShard: record.batchShard && batchShard })}\n`;
          }
        },
        createWriteStream(path, { flags, flush: true }),
      );
    this.#lock.confirm();
    this.#writing(RECORDS, () => this.#dropSummaries());
    [this.ids, this.counts] = [new IdSet(), {}];
    try {
      if (replaced > 0) await copy(({ id = '' }) => isReplaced(id), this.#file(REPLACED), 'a');
      await copy(({ id = '', status }) => !isReplaced(id) && this.#count(id, status), draft, 'w');
      this.#closeRecords();
      renameSync(draft, records);
    } catch (error) {
      rmSync(draft, { force: true });
      throw this.#unwritten(RECORDS, error);
    }
    this.#hasOldStamps = false;
  }

  /** Makes the records safe on disk. */
  sync(): void {
    const descriptor = this.#descriptor;
    if (descriptor !== undefined) this.#writing(RECORDS, () => fsyncSync(descriptor));
  }

  /** Writes the manifest, whole or not at all. The records before it are then safe on disk. */
  note(submission: Submission | undefined): void {
    const { name, cycles, fingerprint, shard } = this.#batch;
    const manifest: Manifest = {
      format: FORMAT,
      version: VERSION,
      name,
      cycles,
      fingerprint,
      shard,
      runs: new RunList(this.#batch).size,
      submission,
    };
    const draft = this.#file(`.${MANIFEST}.draft`);
    this.sync();
    this.#writing(MANIFEST, () => {
      writeFileSync(draft, `${JSON.stringify(manifest, undefined, 2)}\n`, { flush: true });
      renameSync(draft, this.#file(MANIFEST));
    });
    this.#submission = submission;
  }

  /** Appends those of the records that it does not have yet. */
  append(records: readonly string[]): void {
    const fresh = records.filter((line) =>
      this.#count(textField(line, 'id'), textField(line, 'status') as Status),
    );
    if (fresh.length === 0) return;
    this.added += fresh.length;
    this.#lock.confirm();
    this.#writing(RECORDS, () => {
      this.#dropSummaries();
      appendFileSync(this.#records(), `${fresh.join('\n')}\n`);
    });
  }

  /**
   * Writes the table, and the report unless this is one shard of several. Gives the paths of all the results. An
   * abort throws its reason.
   */
  async finish(signal?: AbortSignal): Promise<string[]> {
    const [records, table, draft] = [RECORDS, TABLE, `.${TABLE}.draft`].map((name) => this.#file(name));
    this.#writing(RECORDS, () => this.#records());
    const { shard, name } = this.#batch;
    const summary = shard && shard.of > 1 ? undefined : new Summary();
    try {
      await pipeline(tableOf(records, summary), createWriteStream(draft), { signal });
      renameSync(draft, table);
    } catch (error) {
      rmSync(draft, { force: true });
      signal?.throwIfAborted();
      throw this.#unwritten(TABLE, error);
    }
    if (summary) summary.missing = new RunList(this.#batch).size - summary.runs;
    const report = summary ? await writeSummary(summary, this.#file(REPORT), name) : [];
    return [records, table, ...report];
  }

  /** The error for a folder that is not this batch's. */
  refusal(reason: string): InputError {
    return new InputError(`${this.path} ${reason}; use another folder`);
  }

  close(): void {
    this.#closeRecords();
    this.#lock.release();
  }

  #closeRecords(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  /** Once the records change, the table and the report would pass for a summary of them, and no longer be one. */
  #dropSummaries(): void {
    for (const name of [TABLE, REPORT]) rmSync(this.#file(name), { force: true });
  }

  #readManifest(): void {
    if (!existsSync(this.#file(MANIFEST))) {
      const other = [RECORDS, TABLE, REPORT].find((name) => existsSync(this.#file(name)));
      if (other) throw this.refusal(`has a ${other} but no ${MANIFEST}, so it is not a batch's own`);
      return;
    }
    const manifest = parseJson(readFileSync(this.#file(MANIFEST), 'utf8'));
    if (!isObject(manifest) || manifest.format !== FORMAT) {
      throw this.refusal(`has a ${MANIFEST} that is not a batch's`);
    }
    this.#submission = this.#checked(manifest as unknown as Manifest).submission;
  }

  #checked(manifest: Manifest): Manifest {
    const { name, cycles, shard, fingerprint } = this.#batch;
    const share = (given?: Shard): string => (given ? `shard ${given.index}/${given.of}` : 'a whole batch');
    if (manifest.version !== VERSION) {
      throw new InputError(
        `${this.path} is in format ${manifest.version}, from a newer release; upgrade blue-branch`,
      );
    }
    if (manifest.name !== name) {
      throw this.refusal(`holds another experiment, ${JSON.stringify(manifest.name)}`);
    }
    if (manifest.cycles !== cycles) throw this.refusal(`holds an experiment with cycles: ${manifest.cycles}`);
    if (share(manifest.shard) !== share(shard)) {
      throw this.refusal(`holds ${share(manifest.shard)}, not ${share(shard)}`);
    }
    this.#hasOldStamps = shard !== undefined && manifest.fingerprint !== fingerprint;
    return manifest;
  }

  /** Tells whether the record is new. */
  #count(id: string, status: Status): boolean {
    if (!this.ids.add(id)) return false;
    this.#tally(status);
    return true;
  }

  #tally(status: Status): void {
    this.counts[status] = (this.counts[status] ?? 0) + 1;
  }

  #records(): number {
    this.#descriptor ??= openSync(this.#file(RECORDS), 'a+');
    return this.#descriptor;
  }

  #file(name: string): string {
    return join(this.path, name);
  }

  #writing(name: string, write: () => void): void {
    try {
      write();
    } catch (error) {
      throw this.#unwritten(name, error);
    }
  }

  #unwritten(name: string, error: unknown): BlueBranchError {
    const remedy = 'once that is put right, the same command resumes';
    return new BlueBranchError(`cannot write ${this.#file(name)}: ${fileFault(error)}; ${remedy}`);
  }
}

/** A plain text field of a line that a worker wrote. Quotes within text are escaped, so only the key can match. */
function textField(line: string, name: string): string {
  const start = line.indexOf(`"${name}":"`) + name.length + 4;
  return line.slice(start, line.indexOf('"', start));
}

/** Cuts off a half-written last line, or ends one that lacks only its newline. */
function mendLastLine(descriptor: number, file: string): void {
  const { size } = fstatSync(descriptor);
  for (let length = Math.min(size, PIECE); ; length = Math.min(size, 2 * length)) {
    const tail = Buffer.alloc(length);
    readSync(descriptor, tail, 0, length, size - length);
    const start = tail.lastIndexOf(NEWLINE) + 1;
    if (start === 0 && length < size) continue;
    if (isObject(parseJson(tail.toString('utf8', start)))) appendFileSync(descriptor, '\n');
    // Windows cannot truncate through a descriptor that appends.
    else if (UNFINISHED_STARTS.includes(tail[start])) truncateSync(file, size - length + start);
    return;
  }
}

/** A run that the file has twice gets one row, from its first line. The summary is filled on the way. */
async function* tableOf(records: string, summary?: Summary): AsyncGenerator<string> {
  const seen = new IdSet();
  let piece = csvHeader();
  for await (const record of readRecords(records)) {
    if (!seen.add(record.id ?? '')) continue;
    summary?.add(record);
    piece += csvRow(record);
    if (piece.length < PIECE) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}
