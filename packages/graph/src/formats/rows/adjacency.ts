/** Adjacency lists as the House of Graphs saves them: rows such as `1: 2 3 4`, and a blank line after a graph. */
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
  lineText,
  OPEN_PAREN,
  quoted,
  SPACE,
  skipBlankLines,
  TAB,
} from '../parts/text.ts';

const ROWS = spacedBy(':,;[]{}');

export function looksLikeAdjacency(line: string): boolean {
  return /^(?:"(?:[^"]|"")*"|[^\s:,;"]+)\s*:(?:\s[^:]*|[^:\s]*|\d[\d\s,;]*|\s.*".*)$/.test(
    withoutTuples(line),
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
  const tally = new Tally(bytes, start);
  let firstHead = 0;
  let hasColons = false;
  let hasAdjacentRows = false;
  let previousEnd = start;
  return endOfRows(bytes, start, isLast, (row) => {
    cells.at = row;
    const head = cells.next() ? hashOfCell(bytes, cells) : 0;
    if (row === start || (!hasColons && hasColon(bytes, cells))) {
      // Whatever came before the first colon was a title.
      hasColons = hasColon(bytes, cells);
      firstHead = head;
      tally.restart(row);
    } else {
      const followsBlank = row > previousEnd + 1 && countLines(bytes, previousEnd, row) > 1;
      const restarts = head === firstHead;
      if (followsBlank && restarts) return true;
      if ((restarts || (followsBlank && hasAdjacentRows)) && tally.balancesAt(row)) return true;
      hasAdjacentRows ||= !followsBlank;
    }
    previousEnd = lineEnd(bytes, row);
    return false;
  });
}

/** Sums hash(head) - hash(neighbour) over rows, which comes to 0 when each edge is listed from both ends. */
class Tally {
  readonly #bytes: Buffer;
  readonly #cells: Cells;
  #sum = 0;
  #hasEdges = false;

  constructor(bytes: Buffer, start: number) {
    this.#bytes = bytes;
    this.#cells = new Cells(bytes, ROWS);
    this.#cells.at = start;
  }

  restart(row: number): void {
    this.#cells.at = row;
    this.#sum = 0;
    this.#hasEdges = false;
  }

  /** Takes in the rows before `end` that it has not seen, so all calls together cost one pass. */
  balancesAt(end: number): boolean {
    const cells = this.#cells;
    for (; cells.at < end; cells.at = skipBlankLines(this.#bytes, cells.at)) {
      if (!cells.next()) continue;
      const head = hashOfCell(this.#bytes, cells);
      while (cells.next()) {
        this.#sum = (this.#sum + head - hashOfCell(this.#bytes, cells)) | 0;
        this.#hasEdges = true;
      }
    }
    return this.#hasEdges && this.#sum === 0;
  }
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
      throw new Fault(`${quoted(lineText(bytes, row))} is not a row such as "1: 2 3 4"`, row);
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
  return instance;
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
