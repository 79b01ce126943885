import { InputError } from '../../errors.ts';
import { generateInstance } from '../../families/index.ts';
import type { Instance } from '../../instance.ts';
import { scramble } from '../../random.ts';
import { readChords } from '../codes/lcf.ts';
import { type InputFormat, isBinary } from '../format.ts';
import { asBuffer, trimEnd, wordsOf } from '../parts/text.ts';
import { type Chunk, type Entry, Records } from './records.ts';

/** A longer LCF code costs far more to read than its instance does to make. */
const LONGEST_PLAIN_CODE = 1 << 12;
const NO_CHUNK: Chunk = { file: '', format: 'lcf', line: 0, count: 1, bytes: new Uint8Array(0) };
const ENDS_WITH_BLANK_LINE: readonly InputFormat[] = ['adjacency'];

/** Stands at one instance of a chunk after another, and reads each only as far as it is asked to. */
export class ChunkCursor {
  readonly chunk: Chunk;
  /** The instance's position in the chunk, from 0. */
  at = -1;
  readonly #bytes: Buffer;
  readonly #words: DataView;
  readonly #records: Records;
  #hasBytes = false;
  #instance: Instance | InputError | undefined;

  /** A cursor that stands at an instance which has already been read. */
  static over(instance: Instance): ChunkCursor {
    const cursor = new ChunkCursor(NO_CHUNK);
    cursor.at = 0;
    cursor.#instance = instance;
    return cursor;
  }

  constructor(chunk: Chunk) {
    this.chunk = chunk;
    this.#bytes = asBuffer(chunk.bytes);
    this.#words = wordsOf(chunk.bytes);
    this.#records = new Records(this.#bytes, chunk, true);
  }

  /** It never moves back. */
  moveTo(at: number): this {
    for (; this.at < at; this.at++) this.#hasBytes = this.#records.next();
    this.#instance = undefined;
    return this;
  }

  /** The instance in full, or why it cannot be used. */
  entry(): Entry {
    this.#instance ??= this.#read();
    return { line: this.#records.line, instance: this.#instance };
  }

  /** Throws an InputError if it cannot be used. */
  instance(): Instance {
    const { instance } = this.entry();
    if (instance instanceof InputError) throw instance;
    return instance;
  }

  /** Where the instance starts in the chunk's bytes, or where they end if they lack it. */
  get offset(): number {
    return this.#hasBytes ? this.#records.start : this.#bytes.length;
  }

  /** Moves on by so many instances, which must be the lines up to `offset`. */
  skipLines(count: number, offset: number): void {
    this.at += count;
    this.#hasBytes = this.#records.skipLines(count, offset);
    this.#instance = undefined;
  }

  /** The chord array, if the instance is a sound and short LCF code. */
  chords(): Int32Array | undefined {
    const { start, end } = this.#records;
    if (!this.#hasBytes || this.chunk.format !== 'lcf' || end - start > LONGEST_PLAIN_CODE) return undefined;
    try {
      return readChords(this.#bytes, start, end);
    } catch {
      // `entry` meets the same fault, and explains it.
      return undefined;
    }
  }

  /** The instance's bytes in the input, one to a character, and what must follow them if copies are to be joined. */
  copy(): string {
    if (!this.#hasBytes) return '';
    const bytes = this.#bytes.toString('latin1', this.#records.start, this.#records.end);
    const { format } = this.chunk;
    if (isBinary(format)) return bytes;
    const lines = bytes.endsWith('\n') ? bytes : `${bytes}\n`;
    return ENDS_WITH_BLANK_LINE.includes(format) ? `${lines}\n` : lines;
  }

  /**
   * A hash of the instance's bytes, which its copy has too, or of what generates it. It is below 2^52. Summaries store
   * it, so it never changes.
   */
  hash(): number {
    if (this.#hasBytes) {
      const { start, end } = this.#records;
      return hashOf(this.#words, start, trimEnd(this.#bytes, start, end));
    }
    if (!this.chunk.generated) return 0;
    const { family, n, seed, familyOptions = {} } = this.chunk.generated;
    const name = Buffer.from(`${family} ${n} ${seed + this.at} ${Object.entries(familyOptions).sort()}`);
    return hashOf(wordsOf(name), 0, name.length);
  }

  #read(): Instance | InputError {
    const { file, error = 'the stored input lacks this instance', generated } = this.chunk;
    if (this.#hasBytes) return this.#records.read(this.chunk);
    if (!generated) return new InputError(`${file}:${this.#records.line}: ${error}`);
    return generateInstance(generated.family, generated.n, generated.seed + this.at, generated.familyOptions);
  }
}

function hashOf(words: DataView, start: number, end: number): number {
  let high = end - start;
  let low = 0;
  for (let at = start, step = 4; at < end; at += step) {
    if (end - at < 4) step = 1;
    high = scramble(high ^ (step === 4 ? words.getInt32(at, true) : words.getUint8(at)));
    low = (Math.imul(low, 31) + high) | 0;
  }
  return (high >>> 0) * 2 ** 20 + (scramble(low) >>> 12);
}

/** What must stand before the copies of a format's instances, for them to be read again. */
export function headerOf(format: InputFormat): string {
  return isBinary(format) ? `>>${format.replace('-', '_')}<<` : '';
}

/** The chunk's instances, exactly `count` of them. A bad one is an error in its entry, and stops no other. */
export function* parseChunk(chunk: Chunk): Generator<Entry> {
  const cursor = new ChunkCursor(chunk);
  for (let at = 0; at < chunk.count; at++) yield cursor.moveTo(at).entry();
}
