/** METIS: a row "n m", then the neighbours of each vertex in turn. Such rows are also read without the first. */

import type { Instance } from '../../instance.ts';
import { grouped } from '../../wording.ts';
import { checkEdgeCount, checkVertexCount, EdgeBuffer } from '../parts/edge-buffer.ts';
import { CODE_DIGITS } from '../parts/labels.ts';
import { NumberScanner } from '../parts/numbers.ts';
import { Fault, lineEnd, lineText, skipBlankLines, startsComment } from '../parts/text.ts';

/** After n and m, three bits announce vertex sizes, vertex weights and edge weights. The last number counts the second. */
const HEADER = /^(\d+)[\s,;]+(\d+)(?:[\s,;]+([01]{1,3})(?:[\s,;]+(\d+))?)?[\s,;]*$/;

function countRows(bytes: Buffer): number {
  let rows = 0;
  for (let at = skipBlankLines(bytes, 0); at < bytes.length; at = skipBlankLines(bytes, lineEnd(bytes, at)))
    rows++;
  return rows;
}

/** Whether "n m" is followed by n rows, which are too few for an edge list. */
export function looksLikeMetis(bytes: Buffer): boolean {
  const [, n, m] = (HEADER.exec(lineText(bytes, skipBlankLines(bytes, 0))) ?? []).map(Number);
  return m > n && countRows(bytes) === n + 1;
}

export function readMetis(bytes: Buffer): Instance {
  const start = skipBlankLines(bytes, 0);
  const [, order, size, bits = '', constraints = '1'] = HEADER.exec(lineText(bytes, start)) ?? [];
  const rows = countRows(bytes);
  // The first row is one of neighbours if it neither counts the rows nor has a number too large for a vertex.
  if (order === undefined || (Number(size) <= rows && Number(order) !== rows - 1))
    return readRows(bytes, start, {});

  const [n, m] = [Number(order), Number(size)];
  checkVertexCount(n, start);
  checkEdgeCount(m, start);
  const [hasSizes, hasVertexWeights, hasWeights] = [...bits.padStart(3, '0')].map(Number);
  const skipped = hasSizes + hasVertexWeights * Number(constraints);
  const instance = readRows(bytes, lineEnd(bytes, start) + 1, {
    n,
    skipped,
    hasWeights,
    countsBlanks: rows <= n,
  });
  const found = instance.graph.neighbours.length / 2;
  if (found !== m)
    throw new Fault(`the first row counts ${grouped(m)} edges, and the rows have ${grouped(found)}`, start);
  return instance;
}

interface Rows {
  n?: number;
  /** How many numbers come before the neighbours, and whether a weight follows each. */
  skipped?: number;
  hasWeights?: number;
  /** A blank row is a vertex of degree 0, unless there are enough rows without it. */
  countsBlanks?: boolean;
}

function readRows(
  bytes: Buffer,
  start: number,
  { n, skipped = 0, hasWeights, countsBlanks }: Rows,
): Instance {
  const scanner = new NumberScanner(bytes);
  const edges = new EdgeBuffer(bytes.length / 8);
  let vertex = 0;
  for (let row = start; row < bytes.length; row = lineEnd(bytes, scanner.at) + 1) {
    scanner.at = row;
    if (scanner.atLineEnd() && (!countsBlanks || vertex === n || startsComment(bytes, scanner.at))) continue;
    if (vertex === n)
      throw new Fault(`the first row counts ${grouped(n)} vertices, and more rows follow`, row);
    for (let column = -skipped; !scanner.atLineEnd(); column++) {
      const number = scanner.number();
      if (column < 0) continue;
      if (hasWeights && column % 2 === 1) edges.ignoreWeight(number);
      else edges.add(vertex, Math.max(-1, Math.min(number, 10 ** CODE_DIGITS)), row);
    }
    vertex++;
  }
  if (vertex < (n ?? 0))
    throw new Fault(`only ${grouped(vertex)} vertices have a row; is the file truncated?`, bytes.length);
  const instance = edges.toInstanceOfRows(vertex);
  edges.requireBothDirections(instance);
  return instance;
}
