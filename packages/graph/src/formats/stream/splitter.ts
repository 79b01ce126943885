import { fileFault, InputError } from '../../errors.ts';
import { MAX_INSTANCE_BYTES } from '../../limits.ts';
import { linesAlike } from '../codes/graph6-runs.ts';
import { holdsMany, INPUT_FORMATS, type InputFormat, isBinary } from '../format.ts';
import { asBuffer, countLines, NEWLINE, quoted, skipBlankLines, wordsOf } from '../parts/text.ts';
import { TOO_LARGE, textDecoder } from './decode.ts';
import { binaryFormat, formatOfLine, isCode, recognise } from './recognise.ts';
import { type Chunk, type ReadOptions, Records } from './records.ts';

/** The usual bound on a chunk of several instances. */
export const CHUNK_BYTES = 1 << 18;

/** Copies the bytes of a chunk of several instances into memory of the caller's choice, unless they do not suit it. */
export type ChunkStore = (bytes: Uint8Array) => Uint8Array | undefined;

/** Cuts an input that arrives in pieces into chunks. It holds one unfinished instance and no more. */
export class Splitter {
  /** What all its chunks say alike. */
  readonly #origin: Pick<Chunk, 'file' | 'undirected' | 'isRecognised'>;
  readonly #chunkBytes: number;
  readonly #store: ChunkStore | undefined;
  /** With a store, pieces are joined here again and again, so that a long input leaves no garbage. */
  readonly #joint: Buffer | undefined;
  #format: InputFormat | undefined;
  #settings = '';
  #decode: ReturnType<typeof textDecoder> | undefined;
  /** The bytes after the last chunk, how many they are, and the line on which they start. */
  #held: Buffer[] = [];
  #heldBytes = 0;
  #line = 1;
  /** The blank lines and comments since the last chunk, which count towards the limit. */
  #droppedBytes = 0;
  /** How many bytes were held when they were last searched in vain, and whether they were all one line. */
  #searchedBytes = 0;
  #isOneLine = true;

  constructor(
    { file = 'input', format, undirected }: ReadOptions,
    chunkBytes = CHUNK_BYTES,
    store?: ChunkStore,
  ) {
    if (format !== undefined && !INPUT_FORMATS.includes(format)) {
      throw new InputError(`${quoted(String(format))} is not a format; use ${INPUT_FORMATS.join(', ')}`);
    }
    this.#origin = { file, ...(undirected && { undirected }), isRecognised: format === undefined };
    this.#chunkBytes = chunkBytes;
    this.#store = store;
    this.#joint = store && Buffer.allocUnsafeSlow(chunkBytes);
    this.#format = format;
  }

  /** The chunks that this piece completes. The first must show what the input is. Throws if the input can be read no further. */
  *push(piece: Uint8Array, isLast: boolean): Generator<Chunk> {
    if (!this.#decode) {
      this.#format ??= binaryFormat(asBuffer(piece));
      this.#decode = isBinary(this.#format) ? asBuffer : textDecoder(piece);
    }
    const bytes = this.#decode(asBuffer(piece), isLast);
    this.#heldBytes += bytes.length;
    if (isLast || this.#isWorthSearching(bytes)) {
      let rest = this.#held.length > 0 ? this.#join([...this.#held, bytes]) : bytes;
      const isLasting = rest === bytes ? isLast : rest.buffer !== this.#joint?.buffer;
      this.#held = [];
      // Rows pass for an edge list only until the whole input can be tried as something stricter.
      const isOpen = this.#format === undefined || (this.#origin.isRecognised && this.#format === 'edges');
      if (isOpen) this.#format = recognise(rest, isLast);
      if (this.#format !== undefined)
        rest = rest.subarray(yield* this.#cut(rest, this.#format, isLast, isLasting));
      if (isLast) return;
      if (!isBinary(this.#format)) rest = this.#withoutLongComments(rest);
      this.#held = [Buffer.from(rest)];
      this.#heldBytes = this.#searchedBytes = rest.length;
      this.#isOneLine = !isBinary(this.#format) && !rest.includes(NEWLINE);
    } else {
      // The source may fill its buffer again.
      this.#held.push(Buffer.from(bytes));
    }
    if (this.#droppedBytes + this.#heldBytes > MAX_INSTANCE_BYTES) throw new InputError(TOO_LARGE);
  }

  /** The chunk that ends an input which can be read no further. */
  failure(error: unknown): Chunk {
    const [held = Buffer.alloc(0)] = this.#held;
    const line = this.#line + (isBinary(this.#format) ? 0 : countLines(held, 0, skipBlankLines(held, 0)));
    const place = { ...this.#origin, format: this.#format ?? 'edges', line };
    return { ...place, count: 1, bytes: new Uint8Array(0), error: fileFault(error) };
  }

  #join(pieces: readonly Buffer[]): Buffer {
    const joint = this.#joint;
    if (!joint || this.#heldBytes > joint.length) return Buffer.concat(pieces);
    let length = 0;
    for (const piece of pieces) length += piece.copy(joint, length);
    return joint.subarray(0, length);
  }

  /** Comments are kept for the reader, unless there is a whole chunk of them. */
  #withoutLongComments(bytes: Buffer): Buffer {
    const end = bytes.lastIndexOf(NEWLINE, skipBlankLines(bytes, 0)) + 1;
    if (end < CHUNK_BYTES) return bytes;
    this.#line += countLines(bytes, 0, end);
    this.#droppedBytes += end;
    return bytes.subarray(end);
  }

  /** A large instance is searched for its end only as it doubles, or as its one line ends: O(bytes) in all. */
  #isWorthSearching(piece: Buffer): boolean {
    if (this.#format && !holdsMany(this.#format)) return false;
    if (this.#searchedBytes < CHUNK_BYTES) return true;
    if (this.#isOneLine && this.#format) return piece.includes(NEWLINE);
    return this.#heldBytes >= 2 * this.#searchedBytes;
  }

  /** Yields the whole instances in these bytes, and returns how many bytes they take. Nothing overwrites lasting bytes. */
  *#cut(bytes: Buffer, format: InputFormat, isLast: boolean, isLasting: boolean): Generator<Chunk, number> {
    const mayMix = this.#origin.isRecognised && isCode(format);
    const records = new Records(bytes, { format, line: this.#line, settings: this.#settings }, isLast);
    const words = wordsOf(bytes);
    let hasMore = records.next();
    while (hasMore) {
      const { start, line, settings } = records;
      const own = mayMix ? formatOfLine(bytes, start, format) : format;
      let count = 0;
      let end: number;
      do {
        const stride = records.end + 1 - records.start;
        const isGraph6 = format === 'graph6' && own === format;
        const alike = isGraph6 ? linesAlike(words, records.start, records.end, start + this.#chunkBytes) : 0;
        if (alike > 0) records.skipLines(alike, records.start + alike * stride);
        count += 1 + alike;
        end = records.end;
        hasMore = records.next();
      } while (
        hasMore &&
        records.end - start <= this.#chunkBytes &&
        records.settings === settings &&
        (!mayMix || formatOfLine(bytes, records.start, format) === own)
      );
      if (end - start > MAX_INSTANCE_BYTES) throw new InputError(TOO_LARGE);
      this.#droppedBytes = 0;
      // Posting a view to a thread copies all that is behind it, so one of many chunks gets its own buffer.
      const span = bytes.subarray(start, end);
      const isAlone = isLasting && bytes.buffer.byteLength - span.length < span.length / 8 && !hasMore;
      const stored = count > 1 ? this.#store?.(span) : undefined;
      yield {
        ...this.#origin,
        format: own,
        settings,
        line,
        count,
        bytes: stored ?? (isAlone ? span : new Uint8Array(span)),
      };
    }
    if (!isLast) this.#line = records.lineAt(records.end);
    this.#settings = records.laterSettings;
    return records.end;
  }
}
