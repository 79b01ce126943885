/**
 * nauty's listings: the rows `0 : 1 2 3;` of showg, listg and dreadnaut, and the pairs after "n m" of `showg -e`,
 * `genrang -R` and `directg -T`. Both may break their lines anywhere.
 */

import type { Instance } from '../../instance.ts';
import { MAX_VERTICES } from '../../limits.ts';
import { checkEdgeCount, checkVertexCount, EdgeBuffer } from '../parts/edge-buffer.ts';
import { type Language, Scanner } from '../parts/scanner.ts';
import { endOfRows, isDigit, lineEnd, lineText, quoted, SEMICOLON, trimEnd } from '../parts/text.ts';

const NAUTY: Language = { name: 'the listing', gaps: ',', comment: ['!', '\n'] };
/** How each kind of input opens. */
export const DREADNAUT =
  /^(?:![^\n]*\n\s*)*(?:;n\d+(?:\$\d+)?g|(?:.{0,20}\s)?n ?= ?\d+\s+(?:\S{1,5}\s+){0,4}g(?![a-z])|n ?= ?\d+g)/;
export const LISTING =
  /^(?:(?:Graph \d+, order \d+\.|\d+ *\r?\n)\s*\d+ *:[\d\s]*;|Graph \d+, order (\d+)\.\s+\1 \d|\d+ \d+ *\r?\n\d+ \d+ {2}\d+ \d+(?: {2}|\s*\n))/;
/** dreadnaut's commands that set the order, and others that leave a graph's edges alone. */
const COMMAND =
  /n ?=? ?(\d+)|\$ ?=? ?\d+|[-+]?d|\$\$|f ?=? ?\[[^\]]*\]|A[nsdt]\+?|[lwy] ?=? ?\d+|[-+]?[acmp]|[;xqbozt?&@]/y;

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

export function readShowg(bytes: Buffer, start: number, end: number, settings: string): Instance {
  const scanner = new Scanner(bytes, NAUTY, start, end);
  const edges = new EdgeBuffer((end - start) / 4);
  const title = scanner.match(/Graph \d+, order (\d+)\./y);
  if (!title && !/\d/.test(scanner.peek())) return readDreadnaut(scanner, edges, settings);
  const isPairs = scanner.match(/(?=\d+[ \t]+\d)/y);
  const n = title && !isPairs ? Number(title[1]) : scanner.number();
  checkVertexCount(n, start);
  // directg alone puts its arcs on the line of the counts.
  edges.isDirected = /^\d+ \d+ \d+ \d/.test(lineText(bytes, start));
  const first = isPairs ? readPairs(scanner, edges, n) : readRows(scanner, edges, n, undefined);
  scanner.match(/\$\$/y);
  scanner.requireEnd('the graph');
  return edges.toInstance(n, first);
}

function readDreadnaut(scanner: Scanner, edges: EdgeBuffer, earlier: string): Instance {
  const { bytes, at: start, end } = scanner;
  let n: number | undefined;
  let instance: Instance | undefined;
  while (scanner.peek()) {
    if (n !== undefined && !instance && scanner.accept('g')) {
      const settings = dreadnautSettings(bytes, start, scanner.at, earlier);
      edges.isDirected = settings.includes('d');
      // `showg -c -o1` does not say that it counts from 1, so only a vertex n shows it.
      const listsN =
        bytes[start] === SEMICOLON &&
        new RegExp(`\\b${n}\\b`).test(bytes.toString('latin1', scanner.at, end));
      instance = edges.toInstance(
        n,
        readRows(scanner, edges, n, Number(/\d+/.exec(settings)?.[0] ?? listsN)),
      );
      continue;
    }
    const command = scanner.match(COMMAND);
    if (!command || (instance && command[1])) {
      const remedy = 'keep only "n=… g …" and the rows of each graph';
      throw scanner.fault(
        `the dreadnaut command ${quoted(lineText(bytes, scanner.at))} is not read; ${remedy}`,
      );
    }
    if (command[1]) n = Number(command[1]);
    checkVertexCount(n ?? 0, scanner.at);
  }
  if (!instance) throw scanner.fault('the dreadnaut input has no "n=… g"');
  return instance;
}

/**
 * Reads neighbours, where `v :` moves to vertex v, a semicolon to the next vertex, and a period or the last
 * semicolon ends the graph. Gives the first label, which showg leaves to be seen in its first row.
 */
function readRows(scanner: Scanner, edges: EdgeBuffer, n: number, firstLabel: number | undefined): number {
  let first = firstLabel;
  for (let vertex = 0; vertex < n && scanner.peek() !== '.'; ) {
    const offset = scanner.at;
    if (scanner.accept(';')) vertex++;
    else {
      const label = scanner.number();
      first = Math.min(first ?? label, MAX_VERTICES);
      const other = scanner.vertex(label, n, first);
      if (scanner.accept(':')) vertex = other;
      else edges.add(vertex, other, offset);
    }
  }
  scanner.accept('.');
  return Math.min(first ?? 0, MAX_VERTICES);
}

/** Reads m, then m pairs. Gives the first label, the lowest from which n labels reach the highest. */
function readPairs(scanner: Scanner, edges: EdgeBuffer, n: number): number {
  const m = scanner.number();
  checkEdgeCount(m, scanner.at);
  const label = (): number => Math.min(scanner.number(), 2 * MAX_VERTICES);
  while (edges.count < m) edges.add(label(), label(), scanner.at);
  const first = edges.listed.reduce((least, end) => Math.max(least, end - n + 1), 0);
  edges.ends.set(edges.listed.map((end) => scanner.vertex(end, n, first)));
  return first;
}
