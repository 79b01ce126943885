/** Adjacency matrices as text: numbers or bare bits, perhaps with a title, a header and the names of the rows. */

import type { Instance, Label } from '../../instance.ts';
import { grouped } from '../../wording.ts';
import { UNFINISHED } from '../format.ts';
import { Cells, dialectOfLines, spacedBy } from '../parts/cells.ts';
import { EdgeBuffer } from '../parts/edge-buffer.ts';
import { numberOfText, renamed, smallNumberAt } from '../parts/labels.ts';
import {
  COMMA,
  countLines,
  endOfRows,
  Fault,
  lineEnd,
  lineText,
  OPEN_BRACKET,
  quoted,
  SEMICOLON,
  skipBlankLines,
  trimEnd,
  ZERO,
} from '../parts/text.ts';

const MOST_TITLES = 10;
/** A wider matrix exceeds the limit on bytes, even as bare bits. */
const MOST_COLUMNS = 1 << 15;
/** Sage prints each row in brackets. */
const BRACKETED = spacedBy(',[]');
/** The titles that give the order: showg's two, and amtog's. */
const ORDER = /^(?:Graph \d+, order (\d+)\.|(?:n ?= ?)?([1-9]\d*)(?: m)?)$/;

/** Takes in a matrix row by row. Any entry but 0 is an edge. */
export class Matrix {
  readonly #n: number;
  readonly #edges = new EdgeBuffer(0);
  #rows = 0;
  /** The first row with anything on the diagonal, and whether the diagonal has held the degrees so far. */
  #loop: Fault | undefined;
  #isLaplacian = true;
  #hasWeights = false;

  constructor(n: number) {
    this.#n = n;
  }

  addRow(entries: number[], offset: number): void {
    const row = this.#rows++;
    if (entries.length !== this.#n) {
      throw new Fault(
        `the row has ${grouped(entries.length)} entries, and the matrix ${grouped(this.#n)} columns`,
        offset,
      );
    }
    const before = this.#edges.count;
    for (let column = 0; column < entries.length; column++) {
      const entry = entries[column];
      if (Number.isNaN(entry)) throw new Fault(`entry ${column + 1} of the row is not a number`, offset);
      if (entry === 0 || column === row) continue;
      this.#edges.add(row, column, offset);
      this.#hasWeights ||= Math.abs(entry) !== 1;
    }
    this.#isLaplacian &&= entries[row] === this.#edges.count - before;
    if (entries[row] !== 0) {
      this.#loop ??= new Fault(
        `the matrix has ${entries[row]} on its diagonal, which is a loop; the graph must be simple`,
        offset,
      );
    }
  }

  /** The matrix must be symmetric, or empty on one side of its diagonal. */
  finish(): Instance {
    const edges = this.#edges;
    if (this.#rows !== this.#n) {
      throw new Fault(
        `the matrix has ${grouped(this.#n)} columns and ${grouped(this.#rows)} rows; it must be square`,
        edges.offsets[0],
      );
    }
    if (this.#loop && !this.#isLaplacian) throw this.#loop;
    if (this.#hasWeights) edges.ignoreWeight(Number.NaN);
    edges.areNeighbours = true;
    return edges.toInstance(this.#n, 0);
  }
}

/** A row's cells that are not empty. Each row has its own separator, so that a title need not share it. */
class Row {
  readonly start: number;
  /** NaN stands for a cell that is no number. */
  readonly entries: number[] = [];
  readonly isBits: boolean;
  readonly #bytes: Buffer;

  constructor(bytes: Buffer, start: number) {
    this.#bytes = bytes;
    this.start = start;
    this.isBits = /^[01]+$/.test(lineText(bytes, start));
    if (this.isBits) {
      const end = Math.min(trimEnd(bytes, start, lineEnd(bytes, start)), start + MOST_COLUMNS);
      for (let at = start; at < end; at++)
        this.entries.push(bytes[at] >> 1 === ZERO >> 1 ? bytes[at] - ZERO : Number.NaN);
      return;
    }
    this.#eachCell((cells) => {
      const small = smallNumberAt(bytes, cells.start, cells.end);
      this.entries.push(small >= 0 ? small : numberOfText(cells.preview().replace(',', '.')));
    });
  }

  /** Whether it is numbers, perhaps after a name, and more of them than a title or an edge has. */
  get isNumeric(): boolean {
    return this.entries.length > 2 && this.entries.every((entry, at) => at === 0 || !Number.isNaN(entry));
  }

  /** The first cells, as `read` gives them. */
  cells<Cell>(read: (cells: Cells) => Cell, most = MOST_COLUMNS): Cell[] {
    const found: Cell[] = [];
    this.#eachCell((cells) => found.push(read(cells)), most);
    return found;
  }

  #eachCell(visit: (cells: Cells) => void, most = MOST_COLUMNS): void {
    const bytes = this.#bytes;
    const line = bytes.subarray(0, lineEnd(bytes, this.start));
    const cells = new Cells(
      line,
      bytes[this.start] === OPEN_BRACKET ? BRACKETED : dialectOfLines([lineText(bytes, this.start)]),
    );
    cells.at = this.start;
    for (let count = 0; count < most && cells.next(); ) {
      if (cells.start === cells.end) continue;
      visit(cells);
      count++;
    }
  }
}

function* rowsOf(bytes: Buffer, start: number, end: number): Generator<Row> {
  for (let at = skipEmptyRows(bytes, start); at < end; at = skipEmptyRows(bytes, lineEnd(bytes, at))) {
    yield new Row(bytes, at);
  }
}

/** Passes blank lines, comments, and a spreadsheet's rows of nothing but separators. */
export function skipEmptyRows(bytes: Buffer, start: number): number {
  let at = skipBlankLines(bytes, start);
  while (isEmptyRow(bytes, at)) at = skipBlankLines(bytes, lineEnd(bytes, at));
  return at;
}

function isEmptyRow(bytes: Buffer, start: number): boolean {
  return (bytes[start] === COMMA || bytes[start] === SEMICOLON) && /^[\s,;]*$/.test(lineText(bytes, start));
}

interface Layout {
  n: number;
  /** The first rows of entries, at most three. */
  sample: Row[];
  header: Row | undefined;
  hasRowNames: boolean;
  /** Whether each row starts to the right of the diagonal, as with `showg -t`. */
  isTriangle: boolean;
}

/** The layout that the first rows show, if they start a matrix. */
function layoutOf(bytes: Buffer, start: number, end: number): Layout | undefined {
  let order: number | undefined;
  let header: Row | undefined;
  const sample: Row[] = [];
  let titles = 0;
  for (const row of rowsOf(bytes, start, end)) {
    const title = sample.length === 0 ? ORDER.exec(lineText(bytes, row.start)) : null;
    // "100" may be an order or three bits, but a first row of bits has its diagonal's 0 first.
    if (title && order === undefined) order = Number(title[1] ?? title[2]);
    else if (sample.length > 0 || row.isNumeric) sample.push(row);
    else header = row;
    if (sample.length === 4) break;
    if (sample.length === 0 && ++titles > MOST_TITLES) return undefined;
  }
  if (sample.length < 2) return undefined;
  // Names are distinct. So may a first row of weights be, but then it agrees with the first column.
  const [top, next] = sample.map((row) => row.entries);
  if (!sample[0].isBits && new Set(top).size === top.length && !(top[0] === 0 && top[1] === next[0]))
    header = sample.shift();

  const { entries } = sample[0];
  const width = entries.length;
  const isTriangle = order === width + 1 && sample[1]?.entries.length === width - 1;
  if (isTriangle) return { n: width + 1, sample, header: undefined, hasRowNames: false, isTriangle };
  const text = (cells: Cells): string => cells.preview();
  const isNumbered =
    entries[1] === 0 && sample.slice(0, 3).every((row, at) => row.entries[0] === entries[0] + at);
  const hasRowNames =
    Number.isNaN(entries[0]) ||
    (isNumbered && sample.length > 2) ||
    header?.cells(text).at(1 - width) === sample[0].cells(text, 1)[0];
  const n = hasRowNames ? width - 1 : width;
  const fits = header?.entries.length === n || header?.entries.length === width;
  return { n, sample: sample.slice(0, 3), header: fits ? header : undefined, hasRowNames, isTriangle };
}

/** Whether the input starts with rows of 0s and 1s, or with a symmetric corner whose diagonal fits a graph. */
export function looksLikeMatrix(bytes: Buffer): boolean {
  const layout = layoutOf(bytes, 0, bytes.length);
  if (!layout || layout.n < 3 || layout.sample.length < 3) return false;
  const rows = layout.sample.map(({ entries }) => entries.slice(layout.hasRowNames ? 1 : 0));
  if (rows.every((row) => row.every((entry) => entry === 0 || entry === 1))) return true;
  return rows.every(
    (row, at) =>
      row.length === layout.n &&
      rows.every((other, column) => row[column] === other[at]) &&
      (row[at] === 0 ||
        row[at] === row.filter((entry, column) => column !== at && Math.abs(entry) === 1).length),
  );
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
  let rowsLeft = layout.isTriangle ? layout.n - 1 : layout.n;
  const [top] = layout.sample;
  let previous = top.start;
  return endOfRows(bytes, top.start, isLast, (row) => {
    if (isEmptyRow(bytes, row)) return false;
    const next = rowsLeft-- <= 0 ? new Row(bytes, row) : undefined;
    const goesOn =
      next?.isNumeric && next.entries.length === top.entries.length && countLines(bytes, previous, row) === 1;
    previous = row;
    return next !== undefined && !goesOn;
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
  const label = (cells: Cells): Label => cells.label();
  const rowNames: Label[] = [];
  const zeros = (count: number): number[] => new Array(count).fill(0);
  let rows = 0;
  for (const row of rowsOf(bytes, sample[0].start, end)) {
    if (hasRowNames) rowNames.push(...row.cells(label, 1));
    matrix.addRow(
      isTriangle ? zeros(++rows).concat(row.entries) : row.entries.slice(hasRowNames ? 1 : 0),
      row.start,
    );
  }
  if (isTriangle) matrix.addRow(zeros(n), end);
  const instance = matrix.finish();
  const columnNames = header?.cells(label).slice(-n);
  const names = hasRowNames ? rowNames : columnNames;
  if (!names) return instance;
  const columns = new Set(columnNames);
  if (names.some((name, at) => columns.has(name) && name !== columnNames?.[at])) {
    throw new Fault('the rows and the columns of the matrix are not in the same order', start);
  }
  const named = renamed(instance, names);
  if (named) return named;
  throw new Fault('two vertices of the matrix have one name', start);
}
