/** Adjacency matrices as text: numbers or bare bits, perhaps with a title, a header and the names of the rows. */

import type { Instance } from '../../instance.ts';
import { grouped } from '../../wording.ts';
import { Cells, dialectOfLines, spacedBy } from '../parts/cells.ts';
import { EdgeBuffer } from '../parts/edge-buffer.ts';
import { labelOfText, numberOfText, renamed } from '../parts/labels.ts';
import {
  countLines,
  endOfRows,
  Fault,
  lineEnd,
  lineFault,
  lineText,
  TAB,
  UNFINISHED,
} from '../parts/text.ts';
import { nextRow } from './edge-table.ts';

const MOST_TITLES = 10;
/** A wider matrix exceeds the limit on bytes, even as bare bits. */
const MOST_COLUMNS = 1 << 15;
/** Sage prints each row in brackets. */
const BRACKETED = spacedBy(',[]');
/** The titles that give the order: showg's two, and amtog's. */
const ORDER = /^(?:Graph \d+, order (\d+)\.|(?:n ?= ?)?([1-9]\d*)(?: m)?)$/;
/** What stands for "no edge" besides 0. */
const NO_EDGE = /^(?:false|\+?inf(?:inity)?|∞|nan?|none|null|[-–.]|)$/i;

/** Takes in a matrix row by row. Any entry but 0 is an edge. */
export class Matrix {
  readonly #n: number;
  readonly #edges = new EdgeBuffer(0);
  #rows = 0;
  /** The first row with anything on the diagonal, and whether the diagonal has held the degrees so far. */
  #loop: Fault | undefined;
  #isLaplacian = true;
  /** The least and the greatest entry of an edge. */
  #least = Number.POSITIVE_INFINITY;
  #most = Number.NEGATIVE_INFINITY;

  constructor(n: number) {
    this.#n = n;
    this.#edges.areNeighbours = true;
  }

  addRow(entries: number[], offset: number): void {
    const row = this.#rows++;
    if (entries.length !== this.#n) {
      const counts = `${grouped(entries.length)} entries, and the matrix ${grouped(this.#n)} columns`;
      throw new Fault(`the row has ${counts}`, offset);
    }
    const before = this.#edges.count;
    for (let column = 0; column < entries.length; column++) {
      const entry = entries[column];
      if (Number.isNaN(entry)) throw new Fault(`entry ${column + 1} of the row is not a number`, offset);
      if (entry === 0 || column === row) continue;
      this.#edges.add(row, column, offset);
      this.#least = Math.min(this.#least, entry);
      this.#most = Math.max(this.#most, entry);
    }
    this.#isLaplacian &&= entries[row] === this.#edges.count - before;
    if (entries[row] === 0) return;
    const cause = `the matrix has ${entries[row]} on its diagonal, which is a loop`;
    this.#loop ??= new Fault(`${cause}; write 0 wherever there is no edge`, offset);
  }

  finish(): Instance {
    const [n, edges, least, most] = [this.#n, this.#edges, this.#least, this.#most];
    if (this.#rows !== n) {
      const cause = `the matrix has ${grouped(n)} columns and ${grouped(this.#rows)} rows that are not blank`;
      throw new Fault(`${cause}; it must be square`, edges.offsets[0]);
    }
    if (this.#loop && !this.#isLaplacian) throw this.#loop;
    if (least < most || (least === most && Math.abs(least) !== 1)) edges.ignoreWeight(Number.NaN);
    const instance = edges.toInstance(n, 0);
    const isComplete = instance.graph.neighbours.length === n * (n - 1);
    if (!(least < most && (isComplete || (least < 0 && most > 0)))) return instance;
    const mark = `the matrix's entry ${least < 0 ? least : most} may mean "no edge"`;
    return instance.remarked({
      doubt: new Fault(`${mark}: then write 0 for it; if it is a weight`, edges.offsets[0]),
    });
  }
}

/** NaN stands for a cell that is no entry. */
function entryOf(cell = ''): number {
  if (cell === '0' || NO_EDGE.test(cell)) return 0;
  return /^true$/i.test(cell) ? 1 : numberOfText(cell.replace(',', '.'));
}

/** A row's cells, blank ones too. Each row has its own separator, so that a title need not share it. */
function cellsOf(bytes: Buffer, start: number): string[] {
  const line = bytes.subarray(start, lineEnd(bytes, start));
  const text = line[0] === TAB ? '\t' : lineText(line, 0);
  if (/^[01]+$/.test(text)) return [...line.toString('latin1', 0, MOST_COLUMNS).trim()];
  const cells = new Cells(line, text[0] === '[' ? BRACKETED : dialectOfLines([text]));
  const found: string[] = [];
  while (found.length < MOST_COLUMNS && cells.next()) found.push(cells.preview());
  return /[,;\t][ \r]*$/.test(line.subarray(-4).toString('latin1')) ? [...found, ''] : found;
}

/** Whether a row is entries, perhaps after a name, and more of them than a title or an edge has. */
function isEntries([first, ...rest]: string[]): boolean {
  const isTitle = Number.isNaN(entryOf(first)) && !rest.some(Boolean);
  return rest.length > 1 && !isTitle && !rest.map(entryOf).some(Number.isNaN);
}

/** Passes blank lines, comments, and a spreadsheet's rows of nothing but separators. */
export function skipEmptyRows(bytes: Buffer, start: number): number {
  let at = nextRow(bytes, start);
  while (at < bytes.length && isEmptyRow(bytes, at)) at = nextRow(bytes, lineEnd(bytes, at));
  return at;
}

function isEmptyRow(bytes: Buffer, start: number): boolean {
  return /^[\s,;]*$/.test(lineText(bytes, start));
}

function rowsOf(bytes: Buffer, start: number, end: number, most = MOST_COLUMNS + 1): number[] {
  const rows: number[] = [];
  for (let at = skipEmptyRows(bytes, start); at < end && rows.push(at) < most; )
    at = skipEmptyRows(bytes, lineEnd(bytes, at));
  return rows;
}

interface Layout {
  n: number;
  /** Where the first rows of entries start, at most four. */
  rows: number[];
  columnNames: string[] | undefined;
  /** Whether each row starts to the right of the diagonal, as with `showg -t`. The last row is then missing. */
  isTriangle: boolean;
  read(row: number, index: number): { name: string | undefined; entries: number[] };
}

/** The layout that the first rows show, if they start a matrix. */
function layoutOf(bytes: Buffer, start: number, end: number): Layout | undefined {
  const starts = rowsOf(bytes, start, end, MOST_TITLES + 4);
  // "100" may be an order or three bits, but a first row of bits has its diagonal's 0 first.
  const orders = starts.map((row) => ORDER.exec(lineText(bytes, row)));
  const titled = orders.findIndex(Boolean);
  let first = starts.findIndex((row, at) => at !== titled && isEntries(cellsOf(bytes, row)));
  if (first < 0 || first > MOST_TITLES || first === starts.length - 1) return undefined;
  const order = titled >= 0 && titled < first ? Number(orders[titled]?.[1] ?? orders[titled]?.[2]) : 0;
  const grid = starts.slice(0, first + 4).map((row) => cellsOf(bytes, row));
  // Blanks are entries, unless they are a margin: in the same places in every row, beside entries that say "no edge".
  const later = grid.slice(first + 1);
  const places = new Set(
    later.map((cells) => cells.map((cell) => (cell ? 'x' : ' ')).join('')).map((row) => row.trimEnd()),
  );
  const isMargin = places.size === 1 && later.flat().some((cell) => cell !== '' && entryOf(cell) === 0);
  const hasBlanks = !isMargin && later.some((cells) => cells.includes(''));
  const kept = (cells: string[]): string[] => (hasBlanks ? cells : cells.filter(Boolean));
  // Names are distinct. So may a first row of weights be, but then it agrees with the first column.
  const [top, next] = grid.slice(first).map((cells) => cells.filter(Boolean).map(entryOf));
  const isFull = top.length > 2 && !kept(grid[first]).includes('', 1);
  if (isFull && new Set(top).size === top.length && !(grid[first][0] && top[0] === 0 && top[1] === next[0]))
    first++;

  const sample = grid.slice(first, first + 3).map(kept);
  const header = grid[first - 1]?.filter(Boolean) ?? [];
  const width = sample[0].length;
  const isTriangle = order === width + 1 && sample[1]?.length === width - 1;
  const isNumbered =
    sample.length > 2 &&
    entryOf(sample[0][1]) === 0 &&
    sample.every(([name], at) => Number(name || 'x') === Number(sample[0][0]) + at);
  const areWords = sample.slice(0, 2).every(([name]) => Number.isNaN(entryOf(name)));
  const hasNames = !isTriangle && (areWords || isNumbered || header.at(1 - width) === sample[0][0]);
  const n = width + Number(isTriangle) - Number(hasNames);
  const blanks = (count: number): string[] => new Array(Math.max(0, count)).fill('');
  const read: Layout['read'] = (row, index) => {
    const cells = kept(cellsOf(bytes, row));
    const name = hasNames ? cells.shift() : undefined;
    const whole = blanks(isTriangle ? index + 1 : 0).concat(cells, blanks(hasBlanks ? n - cells.length : 0));
    return { name, entries: whole.map(entryOf) };
  };
  const hasHeader = first - 1 !== titled && (header.length === n || header.length === width);
  return {
    n,
    rows: starts.slice(first, first + 4),
    columnNames: hasHeader ? header.slice(-n) : undefined,
    isTriangle,
    read,
  };
}

/** Whether the first rows are 0s and 1s, or have the diagonal or the symmetric corner of a matrix. */
export function looksLikeMatrix(_lines: string[], bytes: Buffer): boolean {
  const layout = layoutOf(bytes, 0, bytes.length);
  if (!layout || layout.n < 3 || layout.rows.length < (layout.isTriangle ? 2 : 3)) return false;
  const rows = layout.rows.slice(0, layout.n).map((row, index) => layout.read(row, index).entries);
  if (rows.slice(0, 3).every((row) => row.every((entry) => entry === 0 || entry === 1))) return true;
  // Three columns are more often edges with weights.
  const isWide = layout.n > 3 || rows[0].includes(-1);
  if (rows.some((row) => row.length !== layout.n) || (!isWide && layout.rows.length > 3)) return false;
  const isSymmetric = rows.every((row, at) => rows.every((other, column) => row[column] === other[at]));
  return (isWide && isSymmetric) || rows.every((row, at) => row[at] === 0);
}

/** A matrix ends when it is square, unless more of its rows follow at once: a lost column must not go unseen. */
export function matrixEnd(bytes: Buffer, start: number, isLast: boolean): number {
  let seen = 0;
  // The layout may need every title and four rows, and must not depend on how many more have arrived.
  const sampleEnd = endOfRows(
    bytes,
    start,
    isLast,
    (row) => !isEmptyRow(bytes, row) && ++seen > MOST_TITLES + 4,
  );
  const layout = sampleEnd === UNFINISHED ? undefined : layoutOf(bytes, start, sampleEnd);
  if (!layout) return isLast ? bytes.length : UNFINISHED;
  let rowsLeft = layout.n - Number(layout.isTriangle);
  let [previous] = layout.rows;
  const isRow = (row: number): boolean =>
    isEntries(cellsOf(bytes, row)) && layout.read(row, 0).entries.length === layout.n;
  return endOfRows(bytes, previous, isLast, (row) => {
    if (isEmptyRow(bytes, row)) return false;
    const goesOn = rowsLeft-- > 0 || (countLines(bytes, previous, row) === 1 && isRow(row));
    previous = row;
    return !goesOn;
  });
}

export function readMatrix(bytes: Buffer, start: number, end: number): Instance {
  const layout = layoutOf(bytes, start, end);
  if (!layout) throw lineFault(bytes, start, 'does not start a square matrix of order 3 or more');
  const { n, columnNames } = layout;
  const matrix = new Matrix(n);
  const rowNames = rowsOf(bytes, layout.rows[0], end).flatMap((row, index) => {
    const { name, entries } = layout.read(row, index);
    matrix.addRow(entries, row);
    return name ?? [];
  });
  if (layout.isTriangle) matrix.addRow(new Array(n).fill(0), end);
  const instance = matrix.finish();
  const names = rowNames.length > 0 ? rowNames : columnNames;
  const columns = new Set(columnNames);
  if (names?.some((name, at) => columns.has(name) && name !== columnNames?.[at])) {
    throw new Fault('the rows and the columns of the matrix are not in the same order', start);
  }
  const named = names ? renamed(instance, names.map(labelOfText)) : instance;
  if (named) return named;
  throw new Fault('two vertices of the matrix have one name', start);
}
