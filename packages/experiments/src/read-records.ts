/** Reads results files: JSON lines, perhaps gzipped. */
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError, MOST_PROOF_BYTES, messageOf, PROOF_TOO_LARGE } from '@blue-branch/graph';
import { questionOf, RESULT_SCHEMA } from '@blue-branch/search';
import { isCountSummary, withKnownExtremes } from './census/count-summary.ts';
import type { AnyRecord } from './record.ts';
import { faultyField, isObject } from './record-fields.ts';

/** Hears of something that was passed over, in one line fit to show to a user. */
export type Warn = (message: string) => void;

/** Bytes to read, and what to call them in messages. */
export interface Source {
  readonly name: string;
  readonly open: () => AsyncIterable<Buffer>;
}

/** Just under the longest string that V8 can hold. */
const LONGEST_LINE = 500_000_000;
const GZIP_FIRST_BYTE = 0x1f;
const READ_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file',
  EISDIR: 'is a folder; name the results.jsonl in it',
  EACCES: 'permission denied',
  Z_DATA_ERROR: 'the gzip data is damaged',
  Z_BUF_ERROR: 'the gzip data is cut short',
};

/** A file, or standard input for `-`. */
export function sourceOf(file: string): Source {
  if (file === '-') return { name: 'standard input', open: () => process.stdin };
  return { name: file, open: () => createReadStream(file) };
}

/** The results in a file, in order. Trace lines and listed cycles are passed over. */
export function readRecords(file: string, warn?: Warn): AsyncGenerator<AnyRecord> {
  return recordsIn(sourceOf(file), warn);
}

export async function* recordsIn(source: Source, warn?: Warn): AsyncGenerator<AnyRecord> {
  let lineNumber = 1;
  let unended = '';
  for await (const text of textOf(source)) {
    const lines = text.split('\n');
    lines[0] = unended + lines[0];
    if (lines[0].length > LONGEST_LINE)
      throw new InputError(`${source.name}:${lineNumber}: the line is longer than the limit of 500 MB`);
    unended = lines.pop() ?? '';
    for (const line of lines) {
      const record = toRecord(line, source.name, lineNumber++);
      if (record) yield record;
    }
  }
  if (unended.trimStart().startsWith('{') && !hasHugeProof(unended) && parseJson(unended) === undefined) {
    warn?.(`${source.name}:${lineNumber}: the last line is half written, and was left out`);
    return;
  }
  const last = toRecord(unended, source.name, lineNumber);
  if (last) yield last;
}

async function* textOf(source: Source): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  try {
    for await (const bytes of unzipped(source.open())) yield decoder.decode(bytes, { stream: true });
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    throw new InputError(`${source.name}: ${READ_FAULTS[code] ?? messageOf(error)}`);
  }
}

/** Tells gzip by its first byte, with which no JSON starts, so that pipes need no file name. */
async function* unzipped(bytes: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const chunks = bytes[Symbol.asyncIterator]();
  const first = await chunks.next();
  if (first.done) return;
  async function* whole(): AsyncGenerator<Buffer> {
    yield first.value;
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  try {
    // An error reaches the reader through the last stream, so the callback has nothing to do.
    yield* first.value[0] === GZIP_FIRST_BYTE ? pipeline(whole, createGunzip(), () => {}) : whole();
  } finally {
    await chunks.return?.();
  }
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Parsing it could take all the memory. What may follow a proof is C0, which is no longer than the proof. */
function hasHugeProof(line: string): boolean {
  return line.length > 2 * MOST_PROOF_BYTES && line.slice(0, -2 * MOST_PROOF_BYTES).includes('"proof":');
}

function toRecord(line: string, file: string, lineNumber: number): AnyRecord | undefined {
  // Trimming also drops the byte order marks that joining files leaves in the middle.
  const text = line.trim();
  if (text === '') return undefined;
  const refusal = (reason: string): InputError => new InputError(`${file}:${lineNumber}: ${reason}`);
  if (hasHugeProof(text)) throw refusal(`proof: ${PROOF_TOO_LARGE}`);
  const value = parseJson(text);
  if (!isObject(value)) throw refusal('not a result: expected one JSON object a line, as --json writes');
  if (typeof value.schema === 'number' && value.schema > RESULT_SCHEMA) {
    throw refusal(`schema ${value.schema} is from a newer release; upgrade blue-branch to read it`);
  }
  const isListedCycle = value.status === undefined && ('cycle' in value || 'graph' in value);
  if (isListedCycle || 'trace' in value) return undefined;
  const field = faultyField(value);
  if (field) throw refusal(`not a result: "${field}" is ${field in value ? 'malformed' : 'missing'}`);
  const record = value as unknown as AnyRecord;
  if (!record.task && questionOf(record)) record.task = questionOf(record);
  // Release 1.1.0 gave the extremes of the decided graphs as those of all.
  return isCountSummary(record) ? withKnownExtremes(record) : record;
}
