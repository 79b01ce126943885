/** The layout of an edge list: its separator, its title and header, and the columns that hold the ends. */
import { Cells, type Dialect, dialectOfLines } from '../parts/cells.ts';
import { WEIGHT } from '../parts/edge-buffer.ts';
import { firstLines, NEWLINE, skipBlankLines, TAB } from '../parts/text.ts';

/** The rows that are looked at, and how many of the first may be titles. */
const SAMPLE_ROWS = 40;
const MOST_TITLES = 10;
const MOST_COLUMNS = 200;

const HEADER_PAIRS = [
  'source target',
  'src dst',
  'src dest',
  'src tgt',
  'source destination',
  'origin destination',
  'from to',
  'start end',
  'tail head',
  'u v',
  'v1 v2',
  '1 2',
  'a b',
].map((pair) => pair.split(' '));

/** What may stand between the ends of an edge, as in `a -- b`. */
const LINK = /^(?:<?--?>?|[–—→↔\uf3d4\uf3d5]|\\\[(?:Und|D)irectedEdge\])$/;
const INTEGER = /^-?\d+$/;

export interface EdgeTable {
  dialect: Dialect;
  /** Where the first edge's row starts. */
  start: number;
  /** The columns of the two ends, and how many columns a row has. */
  from: number;
  to: number;
  width: number;
  /** The column that may hold weights, or -1. */
  weight: number;
  /** Whether a header says what the columns are. */
  isNamed: boolean;
  /** The cells of the first rows from `start` on. */
  sample: string[][];
}

interface Row {
  start: number;
  end: number;
  cells: string[];
  /** Its cells that are not empty. */
  filled: string[];
}

export function edgeTableOf(bytes: Buffer): EdgeTable {
  const dialect = dialectOfLines(firstLines(bytes, 0, SAMPLE_ROWS));
  const rows = sampleRows(bytes, dialect);
  const isVertex = (label: string | undefined, row: Row): boolean =>
    label !== undefined && occursAfter(bytes, dialect, label, row.end);
  const table = (
    first: number,
    from: number,
    to: number,
    width: number,
    isNamed: boolean,
    weight = to + 1,
  ): EdgeTable => {
    const sample = rows.slice(first).map((row) => row.cells);
    return { dialect, start: rows[first]?.start ?? bytes.length, from, to, width, weight, isNamed, sample };
  };

  const leading = rows.slice(0, MOST_TITLES);
  for (const [index, row] of leading.entries()) {
    const columns = headerColumns(row.cells);
    if (isNumeric(row) || (!columns && isVertex(row.filled[0], row))) break;
    if (!columns) continue;
    if (columns.some((column) => isVertex(row.cells[column], row))) break;
    const width = Math.max(row.cells.length, rows[index + 1]?.cells.length ?? 0);
    // R leaves its column of row names out of the header.
    const isNumbered = ({ cells }: Row, at: number): boolean =>
      cells.length === row.cells.length + 1 && cells[0] === String(at + 1);
    const shift = rows.slice(index + 1).every(isNumbered) ? 1 : 0;
    const weight = row.cells.findIndex((cell) => WEIGHT.test(cell));
    return table(
      index + 1,
      columns[0] + shift,
      columns[1] + shift,
      width,
      true,
      weight < 0 ? -1 : weight + shift,
    );
  }
  // pandas numbers the columns that have no names, and writes its index before them.
  if (rows[0]?.cells.join().startsWith(',0,1') && rows[1]?.cells[0])
    return table(1, 1, 2, rows[0].cells.length, true);

  const body = rows[rows.length >> 1];
  const hasNumericBody = rows.slice(rows.length >> 1).every(isNumeric);
  const isTitle = (row: Row): boolean => {
    if (
      INTEGER.test(row.filled[0]) ? row.filled.length < 2 || isNumeric(row) : isVertex(row.filled[0], row)
    ) {
      return false;
    }
    if (row.filled.length !== body.filled.length) return !isVertex(row.filled[0], row);
    return hasNumericBody && !isVertex(row.filled[0], row) && !isVertex(row.filled[1], row);
  };
  let first = 0;
  while (first < Math.min(MOST_TITLES, rows.length - 1) && isTitle(rows[first])) first++;
  // The second row stands for all, because the first may be one of counts.
  const { cells } = rows[first + 1] ?? rows[first] ?? { cells: [''] };
  const from = Math.max(0, cells.findIndex(Boolean));
  const to = LINK.test(cells[from + 1]) && cells.length > from + 2 ? from + 2 : from + 1;
  const hasWeights = first > 0 && WEIGHT.test(rows[first - 1].cells[to + 1]);
  return table(first, from, to, Math.max(cells.length, to + 1), hasWeights);
}

/** Whether the rows could as well be adjacency lists, or have their ends in other columns. */
export function isAmbiguous({ isNamed, sample, from, to }: EdgeTable): boolean {
  const rows = sample.slice(1);
  const thirds = rows.map((cells) => cells[to + 1]).filter(Boolean);
  if (isNamed || thirds.length === 0) return false;
  const hasNumbers = rows.every((cells) => INTEGER.test(cells[from]));
  const mayBeVertex = (cell: string): boolean =>
    hasNumbers ? INTEGER.test(cell) : cell[0] !== '{' && Number.isNaN(Number(cell));
  if (!thirds.every(mayBeVertex) || (thirds.length === rows.length && new Set(thirds).size === 1))
    return false;
  // An adjacency list, and a column of row numbers, has no repeat in its first column.
  if (new Set(sample.map((cells) => cells[from])).size === sample.length) return true;
  // Several edges may share a row. A weight and a timestamp would not both be as small as vertices.
  const varies = (column: number): boolean => new Set(rows.map((cells) => cells[column])).size > 1;
  if (hasNumbers && varies(to + 2) && rows.every((cells) => /^\d{1,8}$/.test(cells[to + 2] ?? '0')))
    return true;
  // Row i may list the neighbours of vertex i without naming it.
  const isAnswered = (base: number) => (cells: string[], index: number) =>
    cells.every((cell) => sample[Number(cell) - base]?.includes(String(index + base)) ?? true);
  return hasNumbers && (sample.every(isAnswered(0)) || sample.every(isAnswered(1)));
}

function sampleRows(bytes: Buffer, dialect: Dialect): Row[] {
  const cursor = new Cells(bytes, dialect);
  const rows: Row[] = [];
  for (let start = nextRow(bytes, 0); start < bytes.length && rows.length < SAMPLE_ROWS; ) {
    const cells: string[] = [];
    for (cursor.at = start; cursor.next(); ) {
      // networkx's attributes are one column, whatever spaces and commas they hold.
      const isInBraces = cells.length > 2 && cells[cells.length - 1][0] === '{';
      if (!isInBraces && cells.length < MOST_COLUMNS) cells.push(cursor.preview());
    }
    const filled = cells.filter(Boolean);
    if (filled.length > 0) rows.push({ start, end: cursor.at, cells, filled });
    start = nextRow(bytes, cursor.at);
  }
  return rows;
}

/** The start of the next row that is not blank or a comment. Its leading tabs are kept: they are columns. */
export function nextRow(bytes: Buffer, from: number): number {
  let start = skipBlankLines(bytes, from);
  if (start < bytes.length) while (start > from && bytes[start - 1] === TAB) start--;
  return start;
}

function isNumeric({ filled }: Row): boolean {
  return filled.length >= 2 && INTEGER.test(filled[0]) && (INTEGER.test(filled[1]) || LINK.test(filled[1]));
}

/** The columns that a header names as the two ends: `Source`, `from_node`, `Vertex 1`, `city2` and the like. */
function headerColumns(cells: string[]): [number, number] | undefined {
  const words = cells.map((cell) => cell.toLowerCase().replace(/[^\p{L}\p{N}]/gu, ''));
  for (const [first, second] of HEADER_PAIRS) {
    for (const [from, word] of words.entries()) {
      // A lone digit or letter is a label, unless a word comes before it.
      const isMark = first === '1' || first === 'a';
      const stem = word.slice(0, -1);
      const fits = isMark ? /^\p{L}{3,}$/u.test(stem) && word.endsWith(first) : isAround(word, first);
      if (!fits) continue;
      const to = words.indexOf(isMark ? stem + second : word.replace(first, second));
      if (to >= 0) return [from, to];
    }
  }
  return undefined;
}

function isAround(word: string, name: string): boolean {
  return word.includes(name) && /^(?:node|vertex)?(?:id|name)?$/.test(word.replace(name, ''));
}

/** Whether a row after `from` has this cell. */
function occursAfter(bytes: Buffer, dialect: Dialect, label: string, from: number): boolean {
  const cursor = new Cells(bytes, dialect);
  // Quotes and accents may be spelled in several ways, so the search is for a plain part of the label.
  const part = /[ !#-~]+/.exec(label)?.[0];
  for (let at = nextRow(bytes, from); at < bytes.length; at = nextRow(bytes, cursor.at)) {
    const hit = part === undefined ? at : bytes.indexOf(part, at, 'latin1');
    if (hit < 0) return false;
    cursor.at = nextRow(bytes, Math.max(at, bytes.lastIndexOf(NEWLINE, hit)));
    while (cursor.next()) if (cursor.preview() === label) return true;
  }
  return false;
}
