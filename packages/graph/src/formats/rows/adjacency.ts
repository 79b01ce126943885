/** Adjacency lists as the House of Graphs saves them: rows such as `1: 2 3 4`, and a blank line after a graph. */
import { degree } from '../../graph.ts';
import type { Instance } from '../../instance.ts';
import { scramble } from '../../random.ts';
import { Cells, cellWriter, spacedBy, withoutTuples } from '../parts/cells.ts';
import { LabelledEdges } from '../parts/labels.ts';
import { inPieces } from '../parts/pieces.ts';
import {
  COLON,
  countLines,
  endOfRows,
  Fault,
  isDigit,
  lineEnd,
  lineFault,
  lineText,
  mostOf,
  OPEN_PAREN,
  SPACE,
  skipBlankLines,
  TAB,
} from '../parts/text.ts';

const ROWS = spacedBy(':,;[]{}');

export function looksLikeAdjacency(lines: string[]): boolean {
  const row = /^(?:"(?:[^"]|"")*"|[^\s:,;"]+)\s*:(?:\s[^:]*|[^:\s]*|\d[\d\s,;]*|\s.*".*)$/;
  return mostOf(lines.map(withoutTuples), row);
}

/** Without colons, rows of two are edges, and rows of three could as well be edges with weights. */
export function mayBeAdjacency(lines: string[]): boolean {
  const widths = lines.map((line) => withoutTuples(line).match(/[^\s,;{}]+/g)?.length ?? 0);
  const heads = lines.map((line) => {
    const cells = new Cells(Buffer.from(line), ROWS);
    return cells.next() && cells.preview();
  });
  return (
    Math.max(...widths) > 2 && widths.some((width) => width !== 3) && new Set(heads).size === heads.length
  );
}

/** Whether a colon follows the cell just read. */
function hasColon(bytes: Buffer, cells: Cells): boolean {
  let at = cells.at;
  while (bytes[at] === SPACE || bytes[at] === TAB) at++;
  return bytes[at] === COLON;
}

function hashOfCell(bytes: Buffer, { start, end }: Cells): number {
  let hash = 1;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return scramble(hash);
}

/**
 * A blank line alone does not end a graph, since some files have one after every row. Two of three signs do:
 * a blank line, the first vertex heading a row again, and every edge so far being listed from both its ends.
 */
export function adjacencyEnd(bytes: Buffer, start: number, isLast: boolean): number {
  const cells = new Cells(bytes, ROWS);
  let [firstHead, previousEnd] = [0, start];
  let [hasColons, hasAdjacentRows, hasEdges] = [false, false, false];
  // The sum of hash(head) - hash(neighbour) comes to 0 when each edge is listed from both ends.
  let balance = 0;
  return endOfRows(bytes, start, isLast, (row) => {
    cells.at = row;
    const head = cells.next() ? hashOfCell(bytes, cells) : 0;
    if (row === start || (!hasColons && hasColon(bytes, cells))) {
      // Whatever came before the first colon was a title.
      [hasColons, firstHead, balance, hasEdges] = [hasColon(bytes, cells), head, 0, false];
    } else {
      const followsBlank = row > previousEnd + 1 && countLines(bytes, previousEnd, row) > 1;
      const restarts = head === firstHead;
      if (followsBlank && restarts) return true;
      if ((restarts || (followsBlank && hasAdjacentRows)) && hasEdges && balance === 0) return true;
      hasAdjacentRows ||= !followsBlank;
    }
    for (; cells.next(); hasEdges = true) balance = (balance + head - hashOfCell(bytes, cells)) | 0;
    previousEnd = cells.at;
    return false;
  });
}

export function readAdjacency(bytes: Buffer, start: number, end: number): Instance {
  const cells = new Cells(bytes, ROWS);
  const edges = new LabelledEdges((end - start) / 7);
  const firstRow = firstRowWithColon(bytes, start, end);
  let rows = 0;
  let hasTupleHead = false;
  let firstTuple: number | undefined;
  for (let row = firstRow ?? start; row < end; row = skipBlankLines(bytes, cells.at)) {
    cells.at = row;
    if (!cells.next()) continue;
    if (firstRow !== undefined && !hasColon(bytes, cells)) {
      throw lineFault(bytes, row, 'is not a row such as "1: 2 3 4"');
    }
    const head = cells.code(edges);
    edges.declare(head, row);
    rows++;
    hasTupleHead ||= bytes[row] === OPEN_PAREN || bytes[row + 1] === OPEN_PAREN;
    while (cells.next()) {
      if (!cells.isQuoted && bytes[cells.start] === OPEN_PAREN) firstTuple ??= row;
      edges.add(head, cells.code(edges), row);
    }
  }
  if (firstTuple !== undefined && !hasTupleHead) {
    throw new Fault('the neighbours are tuples and the vertices are not; leave out any weights', firstTuple);
  }
  edges.areNeighbours = true;
  const instance = edges.finish();
  if (rows > instance.n) throw new Fault('a vertex has two rows; a blank line must part two graphs', start);
  if (rows === 0 || (rows < instance.n && firstRow === undefined)) {
    throw new Fault(`${rows} rows name ${instance.n} vertices; each needs a row that starts with it`, start);
  }
  const top = lineText(bytes, start);
  const alone = firstRow === undefined && /\p{L}/u.test(top) ? instance.vertexOf(top) : -1;
  if (alone < 0 || degree(instance.graph, alone) > 0) return instance;
  return instance.remarked({
    doubt: lineFault(bytes, start, 'may be a title: then delete it; if it is a vertex'),
  });
}

/** The first row with a colon, if only titles come before it. */
function firstRowWithColon(bytes: Buffer, start: number, end: number): number | undefined {
  const cells = new Cells(bytes, ROWS);
  let numbered: number | undefined;
  for (let row = start; row < end; row = skipBlankLines(bytes, lineEnd(bytes, row))) {
    cells.at = row;
    if (cells.next() && hasColon(bytes, cells)) return numbered ?? row;
    if (isDigit(bytes[row])) numbered ??= row;
  }
  return undefined;
}

export function* writeAdjacency(instance: Instance): Generator<string> {
  const { n, offsets, neighbours } = instance.graph;
  const cell = cellWriter(instance);
  yield* inPieces(n, (vertex) => {
    let row = `${cell(vertex)}:`;
    for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) row += ` ${cell(neighbours[slot])}`;
    return `${row}\n`;
  });
  yield '\n';
}
