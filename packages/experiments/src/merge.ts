/** Puts the shards of a count, a tree or a batch back together, and adds up summaries. */
import { createReadStream, createWriteStream } from 'node:fs';
import { mkdtemp, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError } from '@blue-branch/graph';
import { isCountSummary } from './census/count-summary.ts';
import { SummaryLedger } from './census/summary-ledger.ts';
import { recordsIn, type Source, sourceOf, type Warn } from './read-records.ts';
import type { AnyRecord } from './record.ts';
import { BatchLedger, isCommonToShards, SearchLedger } from './shard-ledgers.ts';

/** A record of the whole, and the file it is from, unless it is a sum over several. */
interface Merged {
  readonly record: AnyRecord;
  readonly file?: string;
}

/**
 * The records that an unsharded run would have written; those of unsharded files pass through, except that
 * the summaries which commands wrote become one. Before it yields
 * anything, it throws an InputError that names each shard that is missing, repeated, unfinished or foreign.
 * For that it reads the files twice, and keeps what comes from a pipe in a temporary folder.
 */
export async function* mergeShards(files: string[], warn?: Warn): AsyncGenerator<AnyRecord> {
  let folder: string | undefined;
  try {
    const sources = files.map(sourceOf);
    for (const [at, file] of files.entries()) {
      if (!(await isPipe(file))) continue;
      folder ??= await mkdtemp(join(tmpdir(), 'blue-branch-merge-'));
      const copy = join(folder, String(at));
      await pipeline(sources[at].open(), createWriteStream(copy));
      sources[at] = { name: sources[at].name, open: () => createReadStream(copy) };
    }
    for await (const _ of mergeAsRead(sources, warn, true));
    for await (const { record } of mergeAsRead(sources, undefined, true)) {
      const { batchShard: _, ...whole } = record;
      yield whole;
    }
  } finally {
    if (folder) await rm(folder, { recursive: true, force: true });
  }
}

/**
 * Merges in one pass, for a reader that shows nothing until the end: faults are thrown after the last file.
 * With `addsInputs`, the summaries of separate inputs are added up too, and each file must be whole.
 */
export async function* mergeAsRead(
  sources: Source[],
  warn?: Warn,
  addsInputs = false,
): AsyncGenerator<Merged> {
  const summaries = new SummaryLedger();
  const searches = new SearchLedger();
  const batch = new BatchLedger();
  const refusals = new Set<string>();
  /** The files that a killed job may have left. */
  const cutShort = new Set<string>();
  let isBatch = false;
  for (const source of sources) {
    const file = source.name;
    // An invalid instance names no shard, so it waits until another line shows which kind of file this is.
    const waiting: AnyRecord[] = [];
    let sharded: boolean | undefined;
    let isEmpty = true;
    const onTornLine: Warn = (message) => {
      cutShort.add(`${file} ends in a half-written line`);
      warn?.(message);
    };
    for await (const record of recordsIn(source, onTornLine)) {
      isEmpty = false;
      isBatch ||= record.batchShard !== undefined || (record.id !== undefined && record.shard !== undefined);
      const common = record.id === undefined && isCommonToShards(record);
      if (isCountSummary(record) && (record.shard || (addsInputs && record.id === undefined)))
        summaries.add(record, source);
      else if (record.shard || (common && sharded)) {
        sharded = true;
        for (const result of [...waiting.splice(0), record]) searches.add(result, source);
      } else if (common && sharded === undefined) waiting.push(record);
      else if (record.batchShard) {
        if (batch.add(record, record.batchShard, source)) yield { record, file };
      } else {
        sharded ??= false;
        for (const result of waiting.splice(0)) yield { record: result, file };
        yield { record, file };
      }
    }
    if (isEmpty) cutShort.add(`${file} holds no result`);
    // The shards of a wholly invalid input look unsharded, but they repeat one another word for word.
    for (const record of waiting) {
      const refusal = `${record.index} ${record.error}`;
      if (record.status !== 'invalid' || !refusals.has(refusal)) yield { record, file };
      refusals.add(refusal);
    }
  }
  const faults = [...new Set([...searches.faults(), ...batch.faults(), ...summaries.faults()])];
  // The shards of a batch say how many runs each has, and one past the last run is rightly empty.
  if (addsInputs && !isBatch && faults.length === 0) faults.push(...cutShort);
  if (faults.length > 0) throw new InputError(`cannot merge: ${faults.join('; ')}`);
  for (const record of [...searches.results(), ...summaries.sums()]) yield { record };
}

async function isPipe(file: string): Promise<boolean> {
  if (file === '-') return true;
  // A file that cannot be examined is left for the reader to report.
  const stats = await stat(file).catch(() => undefined);
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}
