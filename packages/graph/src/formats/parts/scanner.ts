/** The one way through text that is not a table: marks, whole numbers, patterns and lines, between comments. */
import { grouped } from '../../wording.ts';
import {
  COMMA,
  Fault,
  isDigit,
  isSpace,
  lineEnd,
  lineText,
  NEWLINE,
  QUOTE,
  quoted,
  skipBlankLines,
  startsComment,
  startsWith,
  textOf,
  ZERO,
} from './text.ts';

/** The most bytes that a pattern may match. */
export const LONGEST_MATCH = 1 << 20;

export interface Language {
  /** What messages call it. */
  name: string;
  /** Further characters that count as white space. */
  gaps?: string;
  /** Its own kind of comment, by how that starts and ends. */
  comment?: [string, string];
}

/** Commas and semicolons count as space, as they must in a file that has been through a spreadsheet. */
export const NUMBERED: Language = { name: 'the file', gaps: ',;' };

export class Scanner {
  readonly bytes: Buffer;
  readonly end: number;
  readonly language: Language;
  /** The next byte to read. */
  at: number;
  /** Patterns run on a window of the bytes, a character for each, since the whole may be too long for a string. */
  #window = '';
  #windowStart = 0;
  #matchStart = 0;

  constructor(bytes: Buffer, language: Language, start = 0, end = bytes.length) {
    this.bytes = bytes;
    this.language = language;
    this.at = start;
    this.end = end;
  }

  /** Moves past white space and comments, and gives the next byte as a character, or '' at the end. */
  peek(): string {
    const { bytes, end } = this;
    const { gaps, comment } = this.language;
    // In compact JSON there is hardly ever anything to pass.
    const byte = this.at < end ? bytes[this.at] : 0;
    if (byte < 128 && (byte >= ZERO || byte === QUOTE || byte === COMMA) && !gaps)
      return String.fromCharCode(byte);
    for (; this.at < end; this.at++) {
      if (bytes[this.at] < ZERO || bytes[this.at] > 127)
        this.at = Math.min(skipBlankLines(bytes, this.at), end);
      const next = this.at < end ? String.fromCharCode(bytes[this.at]) : '';
      if (comment?.[0][0] === next && startsWith(bytes, this.at, comment[0])) {
        const close = bytes.indexOf(comment[1], this.at + comment[0].length);
        this.at = Math.min(close < 0 ? end : close + comment[1].length, end) - 1;
      } else if (next === '' || !gaps?.includes(next)) return next;
    }
    return '';
  }

  /** Takes this character, if it comes next. */
  accept(mark: string): boolean {
    const isThere = this.peek() === mark;
    if (isThere) this.at++;
    return isThere;
  }

  take(mark: string): void {
    if (!this.accept(mark)) throw this.unexpected(`"${mark}"`);
  }

  /** Takes what a sticky pattern matches, if that comes next. */
  match(pattern: RegExp): RegExpExecArray | undefined {
    this.peek();
    const windowEnd = this.#windowStart + this.#window.length;
    if (this.at < this.#windowStart || windowEnd < Math.min(this.at + LONGEST_MATCH, this.end)) {
      this.#window = this.bytes.toString('latin1', this.at, Math.min(this.at + 2 * LONGEST_MATCH, this.end));
      this.#windowStart = this.at;
    }
    pattern.lastIndex = this.at - this.#windowStart;
    const found = pattern.exec(this.#window) ?? undefined;
    this.#matchStart = this.at;
    this.at += found?.[0].length ?? 0;
    return found;
  }

  /** The last match as text, less so many marks at either end. */
  matched(marks = 0): string {
    const [start, end] = [this.#matchStart + marks, this.at - marks];
    const text = this.#window.slice(start - this.#windowStart, end - this.#windowStart);
    // V8 copies a short slice, but a longer one would keep the whole window alive.
    return text.length < 13 && !/[\x80-\xff]/.test(text) ? text : textOf(this.bytes, start, end);
  }

  /** Whether a number comes next, on any line. */
  hasNumber(): boolean {
    return this.peek() === '-' || (this.at < this.end && isDigit(this.bytes[this.at]));
  }

  /** Reads a whole number, which a gap must follow if the language has no marks. */
  number(): number {
    const { bytes } = this;
    const digits = this.peek() === '-' && this.language === NUMBERED ? this.at + 1 : this.at;
    let [at, value] = [digits, 0];
    for (; at < this.end && isDigit(bytes[at]); at++) value = 10 * value + bytes[at] - ZERO;
    const goesOn = this.language === NUMBERED && at < this.end && !this.#isGap(at);
    if (at === digits || goesOn) throw this.unexpected('a number');
    if (digits > this.at) value = -value;
    this.at = at;
    return value;
  }

  /** The vertex, from 0, that a number just read stands for. */
  vertex(number: number, n: number, first = 1): number {
    if (number >= first && number < first + n) return number - first;
    throw this.fault(`vertex ${number} is outside ${first} to ${grouped(first + n - 1)}, the range declared`);
  }

  /** Reads an end of an edge, which may not run over a line. */
  vertexOnLine(n: number): number {
    if (this.atLineEnd()) throw this.fault('the edge lacks a vertex; is the file truncated?');
    return this.vertex(this.number(), n);
  }

  /** Moves past the gap ahead, and says whether that ends the line. */
  atLineEnd(): boolean {
    const { bytes, end } = this;
    while (this.at < end && bytes[this.at] !== NEWLINE && this.#isGap(this.at)) this.at++;
    return this.at === end || bytes[this.at] === NEWLINE || startsComment(bytes, this.at);
  }

  /** Reads the rest of the line. */
  line(): string {
    const text = lineText(this.bytes, this.at);
    this.at = lineEnd(this.bytes, this.at);
    return text;
  }

  requireEnd(what: string): void {
    if (this.peek()) throw this.unexpected(`the end of ${what}`);
  }

  fault(cause: string): Fault {
    return new Fault(cause, this.at);
  }

  unexpected(wanted: string): Fault {
    const cause = this.peek()
      ? `has ${quoted(lineText(this.bytes, this.at))} where ${wanted} should be`
      : 'is truncated';
    return this.fault(`${this.language.name} ${cause}`);
  }

  #isGap(at: number): boolean {
    return (
      isSpace(this.bytes[at]) || (this.language.gaps ?? '').includes(String.fromCharCode(this.bytes[at]))
    );
  }
}
