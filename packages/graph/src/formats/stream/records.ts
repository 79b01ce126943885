/** Where each instance of an input starts and ends. Splitting and parsing share this. */
import { InputError } from '../../errors.ts';
import type { Family, FamilyOptions } from '../../families/index.ts';
import type { Instance } from '../../instance.ts';
import { FORMATS, type InputFormat } from '../format.ts';
import type { Format } from '../format-entry.ts';
import { countLines, endOfInput, Fault, lineEnd, skipBlankLines, UNFINISHED } from '../parts/text.ts';

export interface ReadOptions {
  /** The input's name in messages. */
  file?: string;
  /** By default the format is recognised by content. */
  format?: InputFormat;
  /** Take every arc for an edge. By default a directed graph is refused. */
  undirected?: boolean;
}

/** Whole instances cut from an input and not yet parsed: plain data, for any thread or machine. */
export interface Chunk extends ReadOptions {
  file: string;
  format: InputFormat;
  /** Whether the format was recognised and not named. An instance that has a second reading is then refused. */
  isRecognised?: boolean;
  /** What earlier parts of the input have laid down, such as a byte order. */
  settings?: string;
  /** The number of its first line. In a binary format each graph counts as a line. */
  line: number;
  /** The instances in it, at least 1. */
  count: number;
  bytes: Uint8Array;
  /** Why the input could not be read from here on. */
  error?: string;
  /** In place of bytes: the instances are a family's, with the seeds from `seed` on. */
  generated?: { family: Family; n: number; seed: number; familyOptions?: FamilyOptions };
}

/** One instance of an input, or why it cannot be used, with the line on which it starts. */
export interface Entry {
  line: number;
  instance: Instance | InputError;
}

/** A graph that has a file to itself starts with the comments above it, which may say what it is. */
function startOfInput(bytes: Buffer, from: number): number {
  return skipBlankLines(bytes, from) < bytes.length ? from : bytes.length;
}

/** A cursor over the whole instances in some bytes. */
export class Records {
  /** The current instance is the bytes from `start` up to `end`, and starts on `line`. */
  start = 0;
  end = 0;
  line: number;
  /** The settings in force at its start, and at its end. */
  settings = '';
  laterSettings: string;
  readonly #bytes: Buffer;
  readonly #format: Format;
  readonly #startOf: typeof startOfInput;
  readonly #isLast: boolean;
  /** There is no newline from `start` up to here. */
  #sameLineUntil = 0;

  /** `isLast` says that no more bytes follow these. */
  constructor(
    bytes: Buffer,
    { format, line, settings = '' }: Pick<Chunk, 'format' | 'line' | 'settings'>,
    isLast: boolean,
  ) {
    this.#bytes = bytes;
    this.#format = FORMATS[format];
    this.#startOf = this.#format.start ?? (this.#format.end ? skipBlankLines : startOfInput);
    this.#isLast = isLast;
    this.line = line;
    this.laterSettings = settings;
  }

  /** Moves to the next instance, if a whole one is there. */
  next(): boolean {
    const bytes = this.#bytes;
    const format = this.#format;
    const start = this.#startOf(bytes, this.end);
    if (start === bytes.length) return false;
    const settings = format.settings?.(bytes, this.end, start, this.laterSettings) ?? '';
    const newline = format.endsWithLine ? lineEnd(bytes, start) : bytes.length;
    const isOneLine = newline < bytes.length && format.endsWithLine?.(bytes, newline);
    const end = isOneLine ? newline : (format.end ?? endOfInput)(bytes, start, this.#isLast, settings);
    if (end === UNFINISHED) return false;
    if (format.settings)
      [this.settings, this.laterSettings] = [settings, format.settings(bytes, start, end, settings)];
    this.line = this.lineAt(start);
    this.#sameLineUntil = isOneLine ? end : start;
    this.start = start;
    this.end = end;
    return true;
  }

  /** Moves on by so many instances, to the one at `start`. Each that it passes must be one line, with nothing between. */
  skipLines(count: number, start: number): boolean {
    this.line += count;
    this.end = this.#sameLineUntil = start;
    return this.next();
  }

  /** The line of a byte in or after the current instance. */
  lineAt(offset: number): number {
    if (this.#format.mark) return this.line + (this.end > 0 && offset >= this.end ? 1 : 0);
    return this.line + countLines(this.#bytes, this.#sameLineUntil, offset);
  }

  /** The current instance. A bad one gives an error that names its line. */
  read({
    file,
    format,
    undirected,
    isRecognised,
  }: ReadOptions & Pick<Chunk, 'isRecognised'>): Instance | InputError {
    try {
      const instance = this.#format.read(this.#bytes, this.start, this.end, this.settings);
      if (instance.doubt && isRecognised)
        return this.#refusal(file, instance.doubt, `, use --input-format ${format}`);
      return instance.oneWay && !undirected ? this.#refusal(file, instance.oneWay) : instance;
    } catch (error) {
      if (error instanceof InputError) return this.#refusal(file, error);
      throw error;
    }
  }

  #refusal(file: string | undefined, fault: InputError, remedy = ''): InputError {
    const line = fault instanceof Fault ? this.lineAt(Math.min(fault.offset, this.end - 1)) : this.line;
    return new InputError(`${file}:${line}: ${fault.message}${remedy}`);
  }
}
