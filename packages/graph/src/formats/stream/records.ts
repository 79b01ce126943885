/** Where each instance starts and ends in a format that holds many. Splitting and parsing share this. */

import { lcfEnd } from '../codes/lcf.ts';
import { skipToNautyLine } from '../codes/nauty.ts';
import { MULTI_CODE, PLANAR_CODE } from '../codes/plantri.ts';
import { holdsMany, type InputFormat, isBinary, type OneGraphFormat, UNFINISHED } from '../format.ts';
import { nestedEnd } from '../nested/cursor.ts';
import { dotEnd } from '../nested/dot.ts';
import { CLOSE_BRACKET, countLines, lineEnd, skipBlankLines } from '../parts/text.ts';
import { adjacencyEnd } from '../rows/adjacency.ts';
import { nextRow } from '../rows/edge-table.ts';
import { matrixEnd, skipEmptyRows } from '../rows/matrix.ts';
import { lglStart } from '../rows/sections.ts';
import { showgEnd } from '../rows/showg.ts';

interface Cutter {
  /** The start of the next instance, or the end of the bytes. */
  start(bytes: Buffer, from: number): number;
  /** The end of the instance that starts here. It depends on no earlier byte. */
  end(bytes: Buffer, start: number, isLast: boolean): number;
  /** Whether an instance is sure to end with its first line, which ends here. Most can then be cut in one scan. */
  endsWithLine?(bytes: Buffer, end: number): boolean;
}

const endOfInput: Cutter['end'] = (bytes, _start, isLast) => (isLast ? bytes.length : UNFINISHED);

/** Only a line with no newline yet is asked for its `end`. */
const LINES: Cutter = {
  start: skipToNautyLine,
  end: endOfInput,
  endsWithLine: () => true,
};

const WHOLE_INPUT: Cutter = {
  start: nextRow,
  end: endOfInput,
};

const LGL: Cutter = {
  ...WHOLE_INPUT,
  start(bytes, from) {
    const row = skipBlankLines(bytes, from);
    return row < bytes.length ? lglStart(bytes, row) : row;
  },
};

const CUTTERS: Record<Exclude<InputFormat, OneGraphFormat>, Cutter> = {
  lcf: { start: skipBlankLines, end: lcfEnd, endsWithLine: (bytes, end) => bytes[end - 1] === CLOSE_BRACKET },
  graph6: LINES,
  sparse6: LINES,
  adjacency: { start: skipBlankLines, end: adjacencyEnd },
  json: { start: skipBlankLines, end: nestedEnd },
  'planar-code': PLANAR_CODE,
  'multi-code': MULTI_CODE,
  'plantri-ascii': LINES,
  showg: { start: skipBlankLines, end: showgEnd },
  dreadnaut: { start: skipBlankLines, end: showgEnd },
  matrix: { start: skipEmptyRows, end: matrixEnd },
  literal: { start: skipBlankLines, end: nestedEnd },
  dot: { start: skipBlankLines, end: dotEnd },
};

/** A cursor over the whole instances in some bytes. */
export class Records {
  /** The current instance is the bytes from `start` up to `end`, and starts on `line`. */
  start = 0;
  end = 0;
  line: number;
  readonly #bytes: Buffer;
  readonly #isBinary: boolean;
  readonly #cutter: Cutter;
  readonly #isLast: boolean;
  /** There is no newline from `start` up to here. */
  #sameLineUntil = 0;

  /** `isLast` says that no more bytes follow these. */
  constructor(bytes: Buffer, format: InputFormat, line: number, isLast: boolean) {
    this.#bytes = bytes;
    this.#isBinary = isBinary(format);
    if (holdsMany(format)) this.#cutter = CUTTERS[format];
    else this.#cutter = format === 'lgl' ? LGL : WHOLE_INPUT;
    this.#isLast = isLast;
    this.line = line;
  }

  /** Moves to the next instance, if a whole one is there. */
  next(): boolean {
    const bytes = this.#bytes;
    const cutter = this.#cutter;
    const start = cutter.start(bytes, this.end);
    if (start === bytes.length) return false;
    const newline = cutter.endsWithLine ? lineEnd(bytes, start) : bytes.length;
    const isOneLine = newline < bytes.length && cutter.endsWithLine?.(bytes, newline);
    const end = isOneLine ? newline : cutter.end(bytes, start, this.#isLast);
    if (end === UNFINISHED) return false;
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
    if (this.#isBinary) return this.line + (this.end > 0 && offset >= this.end ? 1 : 0);
    return this.line + countLines(this.#bytes, this.#sameLineUntil, offset);
  }
}
