/** Adjacency matrices as text: numbers or bare bits, perhaps with a title, a header and the names of the rows. */

import type { Instance, Label } from '../../instance.ts';
import { grouped } from '../../wording.ts';
import { Cells, dialectOfLines, spacedBy } from '../parts/cells.ts';
import { EdgeBuffer } from '../parts/edge-buffer.ts';
import { numberOfText, renamed, smallNumberAt } from '../parts/labels.ts';
import {
  countLines,
  endOfRows,
  Fault,
  isDigit,
  lineEnd,
  lineText,
  quoted,
  TAB,
  trimEnd,
  UNFINISHED,
  ZERO,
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
    if (least >= most || instance.graph.neighbours.length < n * (n - 1)) return instance;
    const mark = `the matrix joins every pair, so an entry such as ${least < 0 ? least : most} may mean "no edge"`;
    return instance.remarked({
      doubt: new Fault(`${mark}: then write 0 for it; if the graph is complete`, edges.offsets[0]),
    });
  }
}

function entryOf(text: string): number {
  if (NO_EDGE.test(text)) return 0;
  return /^true$/i.test(text) ? 1 : numberOfText(text.replace(',', '.'));
}

/** Each row has its own separator, so that a title need not share it. */
function cellsOf<Cell>(
  bytes: Buffer,
  start: number,
  keepsBlanks: boolean,
  read: (cells: Cells) => Cell,
  most = MOST_COLUMNS,
): Cell[] {
  const text = lineText(bytes, start);
  const dialect = text[0] === '[' ? BRACKETED : dialectOfLines([bytes[start] === TAB ? '\t' : text]);
  const cells = new Cells(bytes.subarray(0, lineEnd(bytes, start)), dialect);
  const found: Cell[] = [];
  for (cells.at = start; found.length < most && cells.next(); )
    if (keepsBlanks || cells.start < cells.end) found.push(read(cells));
  return found;
}

/** A row's entries, with NaN for a cell that is none. */
function entriesOf(bytes: Buffer, start: number, keepsBlanks = false): number[] {
  if (
    bytes[start] !== TAB &&
    /^[01]+\s*$/.test(bytes.toString('latin1', start, Math.min(lineEnd(bytes, start), start + MOST_COLUMNS)))
  ) {
    return Array.from(
      bytes.subarray(start, trimEnd(bytes, start, lineEnd(bytes, start))).subarray(0, MOST_COLUMNS),
      (bit) => bit - ZERO,
    );
  }
  return cellsOf(bytes, start, keepsBlanks, (cells) => {
    const small = smallNumberAt(bytes, cells.start, cells.end);
    return small >= 0 ? small : entryOf(cells.preview());
  });
}

/** Whether a row is entries, perhaps after a name, and more of them than a title or an edge has. */
function isEntries(bytes: Buffer, row: number): boolean {
  const entries = entriesOf(bytes, row, true);
  const isBlank = (entry: number): boolean => !entry;
  // A title in a spreadsheet is followed by blank cells.
  if (entriesOf(bytes, row).length === 1 && entries.every(isBlank)) return false;
  return entries.length > 2 && !entries.slice(1).some(Number.isNaN);
}

/** Passes blank lines, comments, and a spreadsheet's rows of nothing but separators. */
export function skipEmptyRows(bytes: Buffer, start: number): number {
  let at = nextRow(bytes, start);
  while (at < bytes.length && isEmptyRow(bytes, at)) at = nextRow(bytes, lineEnd(bytes, at));
  return at;
}

function isEmptyRow(bytes: Buffer, start: number): boolean {
  return !isDigit(bytes[start]) && /^[\s,;]*$/.test(lineText(bytes, start));
}

function* rowsOf(bytes: Buffer, start: number, end: number): Generator<number> {
  for (let at = skipEmptyRows(bytes, start); at < end; at = skipEmptyRows(bytes, lineEnd(bytes, at)))
    yield at;
}

interface Layout {
  n: number;
  /** Where the header and the first rows of entries start. */
  header: number | undefined;
  sample: number[];
  hasRowNames: boolean;
  /** The n entries of the matrix's row `index`, which starts at `row`, unless it has too many or too few. */
  entries(row: number, index: number): number[];
  /** Whether each row starts to the right of the diagonal, as with `showg -t`. The last row is then missing. */
  isTriangle: boolean;
}

/** The layout that the first rows show, if they start a matrix. */
function layoutOf(bytes: Buffer, start: number, end: number): Layout | undefined {
  let order: number | undefined;
  let header: number | undefined;
  const sample: number[] = [];
  let titles = 0;
  for (const row of rowsOf(bytes, start, end)) {
    const title = sample.length === 0 ? ORDER.exec(lineText(bytes, row)) : null;
    // "100" may be an order or three bits, but a first row of bits has its diagonal's 0 first.
    if (title && order === undefined) order = Number(title[1] ?? title[2]);
    else if (sample.length > 0 || isEntries(bytes, row)) sample.push(row);
    else header = row;
    if (sample.length === 4) break;
    if (sample.length === 0 && ++titles > MOST_TITLES) return undefined;
  }
  if (sample.length < 2) return undefined;
  // Names are distinct. So may a first row of weights be, but then it agrees with the first column.
  const [top, next] = sample.map((row) => entriesOf(bytes, row));
  const areNames =
    top.length > 2 && new Set(top).size === top.length && !(top[0] === 0 && top[1] === next[0]);
  const places = (row: number): string =>
    cellsOf(bytes, row, true, ({ start, end }) => (start < end ? 'x' : ' '))
      .join('')
      .trimEnd();
  // Blanks in the same places in every row are a margin. Otherwise they are entries.
  const hasBlanks =
    sample.slice(2).some((row) => places(row) !== places(sample[1])) &&
    sample.slice(1).some((row) => places(row).includes(' '));
  if (areNames && !(hasBlanks && places(sample[0]).slice(1).includes(' '))) header = sample.shift();

  const rows = sample.slice(0, 3).map((row) => entriesOf(bytes, row, hasBlanks));
  const texts = (row: number): string[] => cellsOf(bytes, row, false, (cells) => cells.preview());
  // A separator at the end of a row starts one more blank.
  const width = hasBlanks
    ? rows[0].length +
      Number(
        /[,;\t][ \r]*$/.test(
          bytes.toString('latin1', lineEnd(bytes, sample[0]) - 3, lineEnd(bytes, sample[0])),
        ),
      )
    : rows[0].length;
  const isTriangle = order === width + 1 && rows[1]?.length === width - 1;
  const isNumbered =
    rows.length > 2 && rows[0][1] === 0 && rows.every((row, at) => row[0] === rows[0][0] + at);
  const names = header === undefined || isTriangle ? [] : texts(header);
  const hasRowNames = Number.isNaN(rows[0][0]) || isNumbered || names.at(1 - width) === texts(sample[0])[0];
  const n = isTriangle ? width + 1 : width - Number(hasRowNames);
  const zeros = (count: number): number[] => new Array(Math.max(0, count)).fill(0);
  return {
    n,
    header: names.length === n || names.length === width ? header : undefined,
    sample,
    hasRowNames,
    isTriangle,
    entries(row, index) {
      const entries = entriesOf(bytes, row, hasBlanks).slice(Number(hasRowNames));
      return isTriangle
        ? zeros(index + 1).concat(entries)
        : entries.concat(zeros(hasBlanks ? n - entries.length : 0));
    },
  };
}

/** Whether the first rows are 0s and 1s, or have the diagonal or the symmetric corner of a matrix. */
export function looksLikeMatrix(_lines: string[], bytes: Buffer): boolean {
  const layout = layoutOf(bytes, 0, bytes.length);
  if (!layout || layout.n < 3 || layout.sample.length < (layout.isTriangle ? 2 : 3)) return false;
  const rows = layout.sample.slice(0, layout.n).map(layout.entries);
  if (rows.slice(0, 3).every((row) => row.every((entry) => entry === 0 || entry === 1))) return true;
  if (rows.some((row) => row.length !== layout.n)) return false;
  const isSymmetric = rows.every((row, at) => rows.every((other, column) => row[column] === other[at]));
  // Three columns are more often edges with weights.
  if (layout.n === 3 && (layout.sample.length > 3 || rows[0][0] !== 0) && !rows[0].includes(-1)) return false;
  return rows.every((row, at) => row[at] === 0) || (isSymmetric && (layout.n > 3 || rows[0].includes(-1)));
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
  if (sampleEnd === UNFINISHED) return UNFINISHED;
  const layout = layoutOf(bytes, start, sampleEnd);
  if (!layout) return isLast ? bytes.length : UNFINISHED;
  let rowsLeft = layout.n - Number(layout.isTriangle);
  let [previous] = layout.sample;
  return endOfRows(bytes, previous, isLast, (row) => {
    if (isEmptyRow(bytes, row)) return false;
    const goesOn =
      rowsLeft-- > 0 ||
      (countLines(bytes, previous, row) === 1 &&
        isEntries(bytes, row) &&
        layout.entries(row, 0).length === layout.n);
    previous = row;
    return !goesOn;
  });
}

export function readMatrix(bytes: Buffer, start: number, end: number): Instance {
  const layout = layoutOf(bytes, start, end);
  if (!layout)
    throw new Fault(
      `${quoted(lineText(bytes, start))} does not start a square matrix of order 3 or more`,
      start,
    );
  const { n, sample, header, hasRowNames, isTriangle } = layout;
  const matrix = new Matrix(n);
  const labels = (row: number, most?: number): Label[] =>
    cellsOf(bytes, row, false, (cells) => cells.label(), most);
  const rows = [...rowsOf(bytes, sample[0], end)];
  for (const [index, row] of rows.entries()) matrix.addRow(layout.entries(row, index), row);
  if (isTriangle) matrix.addRow(new Array(n).fill(0), end);
  const instance = matrix.finish();
  const columnNames = header === undefined ? undefined : labels(header).slice(-n);
  const names = hasRowNames ? rows.flatMap((row) => labels(row, 1)) : columnNames;
  if (!names) return instance;
  const columns = new Set(columnNames);
  if (names.some((name, at) => columns.has(name) && name !== columnNames?.[at])) {
    throw new Fault('the rows and the columns of the matrix are not in the same order', start);
  }
  const named = renamed(instance, names);
  if (named) return named;
  throw new Fault('two vertices of the matrix have one name', start);
}
