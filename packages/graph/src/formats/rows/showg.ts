/**
 * nauty's listings: the rows `0 : 1 2 3;` of showg, listg and dreadnaut, and the pairs after "n m" of `showg -e`,
 * `genrang -R` and `directg -T`. Both may break their lines anywhere.
 */

import type { Instance } from '../../instance.ts';
import { MAX_VERTICES } from '../../limits.ts';
import { grouped } from '../../wording.ts';
import { Cursor } from '../nested/cursor.ts';
import { checkEdgeCount, checkVertexCount, EdgeBuffer } from '../parts/edge-buffer.ts';
import {
  COLON,
  COMMA,
  endOfRows,
  Fault,
  isDigit,
  lineEnd,
  lineText,
  quoted,
  SEMICOLON,
  skipBlankLines,
  trimEnd,
  ZERO,
} from '../parts/text.ts';

const PERIOD = 46;
const EXCLAMATION_MARK = 33;

const TITLE = /^Graph \d+, order (\d+)\./;
const DREADNAUT =
  /^(?:![^\n]*\n\s*)*(?:;n\d+(?:\$\d+)?g|(?:.{0,20}\s)?n ?= ?\d+\s+(?:\S{1,5}\s+){0,4}g(?![a-z])|n ?= ?\d+g)/;
const LISTING =
  /^(?:(?:Graph \d+, order \d+\.|\d+ *\r?\n)\s*\d+ *:[\d\s]*;|Graph \d+, order (\d+)\.\s+\1 \d|\d+ \d+ *\r?\n\d+ \d+ {2}\d+ \d+(?: {2}|\s*\n))/;
/** dreadnaut's commands that set the order, and others that leave a graph's edges alone. */
const COMMAND =
  /^(?:n ?=? ?(\d+)|\$ ?=? ?\d+|[-+]?d|\$\$|f ?=? ?\[[^\]]*\]|A[nsdt]\+?|[lwy] ?=? ?\d+|[-+]?[acmp]|[;xqbozt?&@])/;

export function looksLikeDreadnaut(opening: string): boolean {
  return DREADNAUT.test(opening);
}

export function looksLikeShowg(opening: string): boolean {
  return LISTING.test(opening);
}

/** The first label and directions last until they are set again. `$$` goes back to the first label before. */
export function dreadnautSettings(bytes: Buffer, start: number, end: number, earlier: string): string {
  let [first, former, directed] = ['', '', ''];
  const text = `${earlier} ${bytes.toString('latin1', start, end)}`;
  for (const [command, label] of text.matchAll(/[!#%].*|\/\/.*|Ad|[-+]?d|\$\$|\$ ?=? ?(\d+)/g)) {
    if (label) [first, former] = [`$=${label} `, first];
    else if (command === '$$') first = former;
    else if (/^[-+]?d$/.test(command)) directed = command === '-d' ? '' : 'd ';
  }
  return first + directed;
}

/** A graph ends before the next title. Pairs that have none end when they are as many as their first row says. */
export function showgEnd(bytes: Buffer, start: number, isLast: boolean): number {
  const counts = /^\d+\s+(\d+)/.exec(lineText(bytes, start));
  let numbersLeft = counts ? 2 + 2 * Number(counts[1]) : Number.POSITIVE_INFINITY;
  let hasBegun = false;
  let isRowClosed = false;
  return endOfRows(bytes, start, isLast, (row) => {
    const line = lineText(bytes, row);
    const isTitle =
      /^(?:!?Graph \d|;n\d|(?:\S{1,5} +){0,3}n ?= ?\d)/.test(line) ||
      (isRowClosed && /^\d+$/.test(line) && isDigit(bytes[start]));
    if (numbersLeft <= 0 || (isTitle && hasBegun)) return true;
    hasBegun ||= line[0] !== '!';
    const end = trimEnd(bytes, row, lineEnd(bytes, row));
    isRowClosed = bytes[end - 1] === SEMICOLON;
    for (let at = row; counts && at < end; at++)
      if (isDigit(bytes[at]) && !isDigit(bytes[at + 1])) numbersLeft--;
    return false;
  });
}

/** A cursor that also passes dreadnaut's comments. */
class Listing extends Cursor {
  readonly #bytes: Buffer;

  constructor(bytes: Buffer, start: number, end: number) {
    super(bytes, start, end, false);
    this.#bytes = bytes;
  }

  override peek(): number {
    while (super.peek() === EXCLAMATION_MARK)
      this.at = skipBlankLines(this.#bytes, lineEnd(this.#bytes, this.at));
    return super.peek();
  }

  /** Whether this number is among those that are still to come. */
  holds(wanted: number): boolean {
    const start = this.at;
    let isThere = false;
    while (!isThere && this.peek() >= 0) {
      if (isDigit(this.peek())) isThere = this.number() === wanted;
      else this.at++;
    }
    this.at = start;
    return isThere;
  }

  number(): number {
    const start = this.at;
    let number = 0;
    for (; isDigit(this.#bytes[this.at]); this.at++) number = 10 * number + this.#bytes[this.at] - ZERO;
    if (this.at === start) throw this.unexpected('a number');
    this.peek();
    return number;
  }
}

export function readShowg(bytes: Buffer, start: number, end: number, settings: string): Instance {
  const cursor = new Listing(bytes, start, end);
  const edges = new EdgeBuffer((end - start) / 4);
  const title = cursor.match(TITLE);
  if (!title && !isDigit(cursor.peek())) return readDreadnaut(bytes, cursor, edges, settings);
  const isPairs = /^\d+\s+\d/.test(lineText(bytes, cursor.at));
  const n = title && !isPairs ? Number(title[1]) : cursor.number();
  checkVertexCount(n, start);
  // directg alone puts its arcs on the line of the counts.
  edges.isDirected = /^\d+ \d+ \d+ \d/.test(lineText(bytes, start));
  const first = isPairs ? readPairs(cursor, edges, n) : readRows(cursor, edges, n, undefined);
  cursor.match(/^\$\$/);
  if (cursor.peek() >= 0) throw cursor.unexpected('the end of the graph');
  return edges.toInstance(n, first);
}

function readDreadnaut(bytes: Buffer, cursor: Listing, edges: EdgeBuffer, earlier: string): Instance {
  const start = cursor.at;
  let n: number | undefined;
  const isCompact = cursor.peek() === SEMICOLON;
  let instance: Instance | undefined;
  while (cursor.peek() >= 0) {
    const offset = cursor.at;
    if (n !== undefined && !instance && cursor.match(/^g/)) {
      const settings = dreadnautSettings(bytes, start, offset, earlier);
      edges.isDirected = settings.includes('d');
      // `showg -c -o1` does not say that it counts from 1, so only a vertex n shows it.
      const first = Math.min(
        Number(/\d+/.exec(settings)?.[0] ?? (isCompact && cursor.holds(n))),
        MAX_VERTICES,
      );
      instance = edges.toInstance(n, readRows(cursor, edges, n, first));
      continue;
    }
    const command = cursor.match(COMMAND);
    if (!command || (instance && command[1])) {
      const remedy = 'keep only "n=… g …" and the rows of each graph';
      throw new Fault(
        `the dreadnaut command ${quoted(lineText(bytes, offset))} is not read; ${remedy}`,
        offset,
      );
    }
    if (command[1]) n = Number(command[1]);
    checkVertexCount(n ?? 0, offset);
  }
  if (!instance) throw new Fault('the dreadnaut input has no "n=… g"', cursor.at);
  return instance;
}

/**
 * Reads neighbours, where `v :` moves to vertex v, a semicolon to the next vertex, and a period or the last
 * semicolon ends the graph. Gives the first label, which showg leaves to be seen in its first row.
 */
function readRows(cursor: Listing, edges: EdgeBuffer, n: number, firstLabel: number | undefined): number {
  let first = firstLabel;
  for (let vertex = 0; vertex < n && !cursor.accept(PERIOD); ) {
    const offset = cursor.at;
    if (cursor.accept(SEMICOLON)) vertex++;
    else if (!cursor.accept(COMMA)) {
      const label = cursor.number();
      first ??= Math.min(label, MAX_VERTICES);
      if (label < first || label >= first + n) throw outside(label, first, n, offset);
      if (cursor.accept(COLON)) vertex = label - first;
      else edges.add(vertex, label - first, offset);
    }
  }
  cursor.accept(PERIOD);
  return first ?? 0;
}

/** Reads m, then m pairs. Gives the first label, the lowest from which n labels reach the highest. */
function readPairs(cursor: Listing, edges: EdgeBuffer, n: number): number {
  const start = cursor.at;
  const m = cursor.number();
  checkEdgeCount(m, start);
  const label = (): number => Math.min(cursor.number(), 2 * MAX_VERTICES);
  while (edges.count < m) {
    const offset = cursor.at;
    edges.add(label(), label(), offset);
  }
  if (cursor.peek() >= 0) throw new Fault(`more numbers follow than ${grouped(m)} pairs`, cursor.at);
  const ends = edges.ends.subarray(0, 2 * m);
  const first = ends.reduce((least, end) => Math.max(least, end - n + 1), 0);
  const stray = ends.findIndex((end) => end < first);
  if (stray >= 0) throw outside(ends[stray], first, n, edges.offsets[stray >> 1]);
  ends.set(ends.map((end) => end - first));
  return first;
}

function outside(label: number, first: number, n: number, offset: number): Fault {
  return new Fault(`vertex ${label} is outside ${first} to ${first + n - 1}, the range declared`, offset);
}
