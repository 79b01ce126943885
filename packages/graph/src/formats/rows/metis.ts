/** METIS: a row "n m", then the neighbours of each vertex in turn. Such rows are also read without the first. */
import type { Instance } from '../../instance.ts';
import { MAX_VERTICES } from '../../limits.ts';
import { grouped } from '../../wording.ts';
import { checkEdgeCount, checkVertexCount, EdgeBuffer } from '../parts/edge-buffer.ts';
import { NUMBERED, Scanner } from '../parts/scanner.ts';
import { Fault, lineEnd, lineText, skipBlankLines, startsComment } from '../parts/text.ts';

/** After n and m, three bits announce vertex sizes, vertex weights and edge weights. The last number counts the second. */
const HEADER = /^(\d+)[\s,;]+(\d+)(?:[\s,;]+([01]{1,3})(?:[\s,;]+(\d+))?)?[\s,;]*$/;
const WIDE_ROW = /^(?:\d+[\s,;]+){2}\d+(?:[\s,;]|$)/;

function countRows(bytes: Buffer, most: number): number {
  let rows = 0;
  for (let at = skipBlankLines(bytes, 0); at < bytes.length && rows < most; rows++)
    at = skipBlankLines(bytes, lineEnd(bytes, at));
  return rows;
}

/** Whether "n m" is followed by n rows, which are too few for an edge list. */
export function looksLikeMetis(lines: string[], bytes: Buffer): boolean {
  const [, n, m, bits] = HEADER.exec(lines[0]) ?? [];
  return !bits && +m > +n && lines.some((line) => WIDE_ROW.test(line)) && countRows(bytes, +n + 2) === +n + 1;
}

/** Rows of two numbers with no first row of counts are edges. */
export function mayBeMetis(lines: string[]): boolean {
  const [, n, m] = (HEADER.exec(lines[0]) ?? []).map(Number);
  return lines.some((line) => WIDE_ROW.test(line)) || (m <= n && lines.length <= n + 1 && lines.length > m);
}

export function readMetis(bytes: Buffer): Instance {
  const start = skipBlankLines(bytes, 0);
  const [, order, size, bits = '', constraints = '1'] = HEADER.exec(lineText(bytes, start)) ?? [];
  const [n, m] = [Number(order), Number(size)];
  const rows = countRows(bytes, Math.max(n, m) + 2);
  // Without a first row of counts there would be a row for every vertex that the first row lists.
  const isCounted = m > rows || n > rows || n === rows - 1 || (n === rows && !bits && m < n);
  const [hasSizes, hasVertexWeights, hasWeights] = [...(isCounted ? bits : '').padStart(3, '0')].map(Number);
  if (isCounted) checkVertexCount(n, start);
  if (isCounted) checkEdgeCount(m, start);

  const scanner = new Scanner(bytes, NUMBERED, isCounted ? lineEnd(bytes, start) + 1 : start);
  const edges = new EdgeBuffer(bytes.length / 8);
  let vertex = 0;
  for (; scanner.at < bytes.length; scanner.at = lineEnd(bytes, scanner.at) + 1) {
    // A blank row is a vertex of degree 0, unless there are enough rows without it.
    const lacksRows = isCounted && rows <= n && vertex < n;
    if (scanner.atLineEnd() && (!lacksRows || startsComment(bytes, scanner.at))) continue;
    for (let column = -hasSizes - hasVertexWeights * Number(constraints); !scanner.atLineEnd(); column++) {
      const number = scanner.number();
      if (column < 0) continue;
      if (hasWeights && column % 2 === 1) edges.ignoreWeight(number);
      else edges.add(vertex, scanner.vertex(number, MAX_VERTICES + 1, 0), scanner.at);
    }
    vertex++;
  }
  const miscount = (what: string, count: number, found: number): Fault =>
    new Fault(`the first row counts ${grouped(count)} ${what}, and the rows have ${grouped(found)}`, start);
  if (isCounted && vertex !== n) throw miscount('vertices', n, vertex);
  const instance = edges.bothWays(edges.toInstanceOfRows(vertex, isCounted));
  if (isCounted && edges.count !== 2 * m) throw miscount('edges', m, edges.count / 2);
  return instance;
}
