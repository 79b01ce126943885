/** The numbered formats, TSPLIB and DIMACS, as a run of whole numbers and keyword lines. */
import { grouped } from '../../wording.ts';
import type { EdgeBuffer } from './edge-buffer.ts';
import { readNumberPairs } from './number-pairs.ts';
import {
  COMMA,
  Fault,
  isDigit,
  isSpace,
  lineEnd,
  lineText,
  MINUS,
  NEWLINE,
  quoted,
  SEMICOLON,
  skipBlankLines,
  startsComment,
  ZERO,
} from './text.ts';

export class NumberScanner {
  readonly #bytes: Buffer;
  /** The next byte to read. */
  at = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  /** Moves to the next number or word, on any line, and gives its first byte, or -1 at the end. */
  peek(): number {
    const bytes = this.#bytes;
    let at = this.at;
    while (at < bytes.length && isGap(bytes[at])) at++;
    if (at < bytes.length && startsComment(bytes, at)) at = skipBlankLines(bytes, at);
    this.at = at;
    return at < bytes.length ? bytes[at] : -1;
  }

  /** Whether a number comes next, on any line. */
  hasNumber(): boolean {
    const byte = this.peek();
    return isDigit(byte) || byte === MINUS;
  }

  /** Moves past the gap ahead, and says whether that ends the line. */
  atLineEnd(): boolean {
    const bytes = this.#bytes;
    let at = this.at;
    while (at < bytes.length && bytes[at] !== NEWLINE && isGap(bytes[at])) at++;
    this.at = at;
    return at === bytes.length || bytes[at] === NEWLINE || startsComment(bytes, at);
  }

  /** Reads the whole number that starts here. */
  number(): number {
    const bytes = this.#bytes;
    const start = this.at;
    const digits = bytes[start] === MINUS ? start + 1 : start;
    let at = digits;
    let value = 0;
    for (; at < bytes.length && isDigit(bytes[at]); at++) value = 10 * value + bytes[at] - ZERO;
    if (at === digits || (at < bytes.length && !isGap(bytes[at]))) {
      throw new Fault(`expected a whole number, found ${quoted(lineText(bytes, start))}`, start);
    }
    this.at = at;
    return digits > start ? -value : value;
  }

  /** The vertex, from 0, that a number just read stands for. */
  vertex(number: number, n: number): number {
    if (number >= 1 && number <= n) return number - 1;
    throw new Fault(`vertex ${number} is outside 1 to ${grouped(n)}, the range declared`, this.at);
  }

  /** Reads an end of an edge, which may not run over a line. */
  vertexOnLine(n: number): number {
    if (this.atLineEnd()) throw new Fault('the edge lacks a vertex; is the file truncated?', this.at);
    return this.vertex(this.number(), n);
  }

  /** Reads any plain rows of two vertices that start here, and says whether there was one. */
  pairs(edges: EdgeBuffer, n: number, letter = 0): boolean {
    const start = this.at;
    this.at = readNumberPairs(this.#bytes, start, edges, { letter, lowest: 1, highest: n });
    return this.at > start;
  }

  /** Reads the rest of the line. */
  line(): string {
    const text = lineText(this.#bytes, this.at);
    this.at = lineEnd(this.#bytes, this.at);
    return text;
  }
}

/** Commas and semicolons count as space, as they must in a file that has been through a spreadsheet. */
function isGap(byte: number): boolean {
  return isSpace(byte) || byte === COMMA || byte === SEMICOLON;
}
