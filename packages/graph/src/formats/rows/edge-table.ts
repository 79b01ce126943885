/** The layout of an edge list: its separator, its titles and header, and the columns that hold the ends. */
import type { Label } from '../../instance.ts';
import { Cells, type Dialect, dialectOfLines } from '../parts/cells.ts';
import { WEIGHT } from '../parts/edge-buffer.ts';
import { numberOfText } from '../parts/labels.ts';
import { countLines, firstLines, NEWLINE, skipBlankLines, TAB } from '../parts/text.ts';

/** The rows that are looked at, and how many of the first may be titles. */
const SAMPLE_ROWS = 60;
const MOST_TITLES = 20;
const MOST_COLUMNS = 200;

/** What a header may call the two ends, if they are to be found in any columns. */
const END_NAMES = `source target,src dst,src dest,src tgt,source destination,origin destination,from to,start end,
tail head,u v,v1 v2,1 2,a b`;
/** What may stand between the ends of an edge, as in `a -- b`. */
const LINK = /^(?:<?--?>?|[–—→↔\uf3d4\uf3d5]|\\\[(?:Und|D)irectedEdge\])$/;

export interface Row {
  start: number;
  end: number;
  cells: string[];
  /** Its cells that are not empty. */
  filled: string[];
}

export interface EdgeTable {
  bytes: Buffer;
  dialect: Dialect;
  /** The comments, titles and header, a character for each byte. */
  above: string;
  /** The first rows below the titles and the header. */
  rows: Row[];
  /** The header's cells, each above its column, and whether they say which columns are the ends. */
  header: string[];
  isNamed: boolean;
  /** A row that is taken for a header, though it looks like the edges. */
  lookalike: Row | undefined;
  /** The columns of the two ends, the one that may hold weights or else -1, and how many a row has. */
  from: number;
  to: number;
  weight: number;
  width: number;
}

export const WORD = 'word';

/** What the labels of one graph tend to share: they are numbers, letters, words, or one word with numbers. */
export function shapeOf(label: Label): string {
  const text = String(label).replaceAll(' ', '');
  if (!Number.isNaN(numberOfText(text))) return '0';
  return /\d/.test(text)
    ? text.replace(/-?\d+/g, '0')
    : text.length > 1
      ? WORD
      : text === text.toLowerCase()
        ? 'a'
        : 'A';
}

/** A leading row whose labels never recur is a title or a header, in any language. */
export function edgeTableOf(bytes: Buffer): EdgeTable {
  const dialect = dialectOfLines(firstLines(bytes, 0, SAMPLE_ROWS));
  const all = sampleRows(bytes, dialect);
  const typical = all[Math.floor(0.75 * (all.length - 1))]?.filled ?? [];
  const shapes = new Set(
    all.slice(Math.max(1, all.length >> 1)).flatMap(({ filled }) => filled.map(shapeOf)),
  );
  const leading = all.slice(0, MOST_TITLES);
  const isNew = (label: string, after: Row): boolean => !occursAfter(bytes, dialect, label, after.end);
  const isNumberedLike = (label: string): boolean => /\d/.test(label) && shapes.has(shapeOf(label));
  const endsOf = ({ filled }: Row): string[] => filled.filter((cell) => !LINK.test(cell)).slice(0, 2);
  const isHeading = (row: Row, after: Row): boolean => {
    const ends = endsOf(row);
    if (ends.every((end) => shapeOf(end) !== WORD && (shapeOf(end) === '0' || shapes.has(shapeOf(end)))))
      return false;
    // A damaged edge, such as one with the wrong separator, must not be lost as a title.
    const words = row.filled.join(' ').split(/[\s,;|-]+/);
    if (/\p{Cc}/u.test(words.join('')) || (words.length === 2 && !words.some((word) => isNew(word, after))))
      return false;
    // A sentence cannot be an edge, so some of its words may be labels.
    const isSentence = !dialect.isDelimited && row.filled.length > 2 && row.filled.length !== typical.length;
    return isSentence ? ends.some((end) => isNew(end, after)) : ends.every((end) => isNew(end, after));
  };

  const namesEnds = (row: Row, index: number): boolean | undefined =>
    endsNamedBy(row.cells)?.every((end) => !isNumberedLike(row.cells[end]) && isNew(row.cells[end], row)) &&
    // A lone title may share words with the header.
    leading.slice(0, index).every((title) => isHeading(title, index === 1 ? row : title));

  let first = 1 + leading.findIndex(namesEnds);
  const named = first > 0 ? endsNamedBy(all[first - 1].cells) : undefined;
  let lookalike: Row | undefined;
  for (; !named && first < leading.length - 1 && isHeading(all[first], all[first]); first++) {
    if (!shapes.has(WORD) || all[first].filled.length !== typical.length) continue;
    // Of two such rows together, the second is as likely an edge.
    if (lookalike && countLines(bytes, lookalike.end, all[first].start) === 1) break;
    lookalike = all[first];
  }
  // pandas numbers the columns that have no names, and writes its index before them.
  if (first === 0 && all[0]?.cells.join().startsWith(',0,1') && all[1]?.cells[0]) first = 1;

  const rows = all.slice(first);
  // The second row stands for all, because the first may be one of counts.
  const { cells } = rows[1] ?? rows[0] ?? { cells: [''] };
  let header = first > 0 && all[first - 1].filled.length > 1 ? all[first - 1].cells : [];
  const count = (row: Row): number => Number(row.cells[0]);
  const isNumbered = cells.length > 2 && rows.every((row, at) => count(row) === count(rows[0]) + at);
  // R leaves its column of row numbers out of the header.
  const shift = Number(isNumbered && header.length === rows[0].cells.length - 1 && count(rows[0]) === 1);
  if (shift) header = ['', ...header];
  const numbersNames = isNumbered && cells.slice(1, 3).every((cell) => shapeOf(cell) !== '0');
  const hasIndex = cells[0] !== '' && header.length > 2 && (header[0] === '' || numbersNames);
  const from = named ? named[0] + shift : Math.max(Number(hasIndex), cells.findIndex(Boolean));
  const to = named
    ? named[1] + shift
    : from + (LINK.test(cells[from + 1]) && cells.length > from + 2 ? 2 : 1);
  const weighted = header.findIndex((cell, column) => column !== from && column !== to && WEIGHT.test(cell));
  const weight = named || weighted >= 0 ? weighted : to + 1;
  const width = Math.max(cells.length, to + 1, named || dialect.isDelimited ? header.length : 0);
  const above = bytes.toString('latin1', 0, Math.min(rows[0]?.start ?? 0, 1 << 16));
  return { bytes, dialect, above, rows, header, isNamed: !!named, lookalike, from, to, weight, width };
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

/** The columns that a header names as the two ends: `Source`, `from_node`, `Vertex 1`, `city2` and the like. */
export function endsNamedBy(cells: string[]): [number, number] | undefined {
  const words = cells.map((cell) => cell.toLowerCase().replace(/[^\p{L}\p{N}]/gu, ''));
  for (const [, first, second] of END_NAMES.matchAll(/(\w+) (\w+)/g)) {
    for (const [from, word] of words.entries()) {
      const at = word.lastIndexOf(first);
      if (at < 0) continue;
      const [before, after] = [word.slice(0, at), word.slice(at + first.length)];
      // A lone digit or letter is a label, unless a word comes before it.
      const fits = /^[1a]$/.test(first)
        ? !after && /^\p{L}{3,}$/u.test(before)
        : /^(?:node|vertex)?(?:id|name)?$/.test(before + after);
      const to = fits ? words.indexOf(before + second + after) : -1;
      if (to >= 0) return [from, to];
    }
  }
  return undefined;
}

/** Whether a row after `from` has this cell. */
function occursAfter(bytes: Buffer, dialect: Dialect, label: string, from: number): boolean {
  const cursor = new Cells(bytes, dialect);
  // Quotes and accents may be spelled in several ways, so the search is for a plain part of the label.
  const part = /[!#-~]+/.exec(label.normalize())?.[0];
  for (let at = nextRow(bytes, from); at < bytes.length; at = nextRow(bytes, cursor.at)) {
    const hit = part === undefined ? at : bytes.indexOf(part, at, 'latin1');
    if (hit < 0) return false;
    cursor.at = nextRow(bytes, Math.max(at, bytes.lastIndexOf(NEWLINE, hit)));
    while (cursor.next()) if (cursor.preview().normalize('NFKC') === label.normalize('NFKC')) return true;
  }
  return false;
}
