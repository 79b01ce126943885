/** Edge lists: a row for each edge, with its two labels and perhaps further columns, which are ignored. */
import { InputError } from '../../errors.ts';
import { degree } from '../../graph.ts';
import type { Instance } from '../../instance.ts';
import { Cells, cellWriter } from '../parts/cells.ts';
import { nameOf } from '../parts/edge-buffer.ts';
import { CODE_DIGITS, LabelledEdges } from '../parts/labels.ts';
import { type PairRows, readNumberPairs } from '../parts/number-pairs.ts';
import { edgeLines } from '../parts/pieces.ts';
import {
  APOSTROPHE,
  COMMA,
  countLines,
  Fault,
  isDigit,
  lineEnd,
  lineText,
  MINUS,
  NEWLINE,
  OPEN_BRACE,
  QUOTE,
  quoted,
  SEMICOLON,
  SPACE,
  skipBlankLines,
} from '../parts/text.ts';
import { type EdgeTable, edgeTableOf, nextRow } from './edge-table.ts';

/** Python's `[(0, 1), (0, 2)]`, or one such pair a line. */
const TUPLES = /^(?:\[\s*\(|\([^(),]+,[^(),]+\)\s*,?$)/;
/** `0 1, 0 2, 0 3` and `0-1`. */
const RUN_OF_PAIRS = /^(?:(?:\d+ \d+[,;] ?){2,}\d+|\d+-\d+(?:$|(?:[,;] ?\d+-\d+){2}))/;

const OWN_CODES: PairRows = { letter: 0, lowest: 0, highest: 10 ** CODE_DIGITS - 1 };

export function looksLikePairs(line: string): boolean {
  return TUPLES.test(line) || RUN_OF_PAIRS.test(line);
}

/** The list with one pair a row. No byte moves, so a fault's offset still finds its line in the original. */
export function asRows(bytes: Buffer): Buffer {
  const line = lineText(bytes, skipBlankLines(bytes, 0));
  if (!looksLikePairs(line)) return bytes;
  const isTuples = TUPLES.test(line);
  const rows = Buffer.from(bytes);
  for (let at = 0, quote = 0, isInPair = false; at < rows.length; at++) {
    const byte = rows[at];
    const sign = String.fromCharCode(byte);
    if (quote !== 0) quote = byte === quote || byte === NEWLINE ? 0 : quote;
    else if (byte === QUOTE || byte === APOSTROPHE) quote = byte;
    else if (byte === COMMA || byte === SEMICOLON) rows[at] = isInPair ? SPACE : NEWLINE;
    else if (isTuples ? '()[]'.includes(sign) : byte === MINUS && isDigit(rows[at - 1])) {
      rows[at] = SPACE;
      isInPair = sign === '(';
    }
  }
  return rows;
}

export function readEdgeList(text: Buffer): Instance {
  const bytes = asRows(text);
  const table = edgeTableOf(bytes);
  const counts = countsOf(table);
  if (counts) {
    const edges = readRows(bytes, table, lineEnd(bytes, table.start));
    const instance = edges.finish();
    if (areCountsOf(counts, instance, edges.count, table.start)) return instance;
  }
  return readRows(bytes, table, table.start).finish();
}

/** The first row's numbers, if they may count the vertices and edges: `n`, `m`, `n m`, or Matrix Market's. */
function countsOf({ sample: [first = [], ...rest], isNamed }: EdgeTable): number[] | undefined {
  const counts = first.filter(Boolean).map(Number);
  if (isNamed || counts.length === 0 || counts.length > 3 || !counts.every(Number.isInteger))
    return undefined;
  const [n, m] = [counts[0], counts[counts.length - 1]];
  if (rest.length === 0) return undefined;
  if (counts.length === 1 || (counts.length === 3 && counts[1] === n && n > 1)) return counts;
  // Reading twice is slow, so first ask whether a graph with these counts could start with these rows.
  const isPlausible = m > n && n > 2 && m >= rest.length && rest.every((cells) => Number(cells[0]) <= n);
  return counts.length === 2 && isPlausible ? counts : undefined;
}

/** Whether the row counts this graph. If only its edges fall short, rows were lost, and that is a fault. */
function areCountsOf(counts: number[], instance: Instance, rows: number, offset: number): boolean {
  const { n, labels, graph } = instance;
  const m = counts[counts.length - 1];
  const countsEdges = m === rows || 2 * m === graph.neighbours.length;
  if (counts.length === 1) return m === n || countsEdges;
  if (counts[0] !== n || (labels !== 0 && labels !== 1)) return false;
  if (countsEdges || 2 * m < 3 * n) return countsEdges;
  throw new Fault(`the first row counts ${m} edges, and ${rows} follow; is the file truncated?`, offset);
}

function readRows(bytes: Buffer, table: EdgeTable, start: number): LabelledEdges {
  const { from, to, width, dialect } = table;
  const edges = new LabelledEdges(expectedRows(bytes));
  const cells = new Cells(bytes, dialect);
  const isPairs = width === 2 && from === 0;
  for (let at = start; ; at = cells.at) {
    const row = nextRow(bytes, at);
    if (row === bytes.length) break;
    cells.at = isPairs ? readNumberPairs(bytes, row, edges, OWN_CODES) : row;
    if (cells.at > row) continue;
    let [source, target, ends, columns] = [0, 0, 0, 0];
    for (let column = 0; cells.next(); column++) {
      if (cells.start === cells.end) continue;
      columns = column + 1;
      if (column === from) source = cells.code(edges);
      else if (column === to) target = cells.code(edges);
      else if (bytes[cells.start] === OPEN_BRACE && !cells.isQuoted && column > to) {
        // networkx's attributes run to the end of the line.
        cells.at = lineEnd(bytes, cells.start);
        columns = width;
      }
      if (column === from || column === to) ends++;
    }
    if (columns === 0) continue;
    if (ends < 2)
      throw new Fault(`${quoted(lineText(bytes, row))} is not an edge, which has two labels`, row);
    if (dialect.isDelimited ? columns > width : columns !== width) {
      const cause = `${quoted(lineText(bytes, row))} has ${columns} columns, and other rows have ${width}`;
      throw new Fault(`${cause}; for adjacency lists use --input-format adjacency`, row);
    }
    edges.add(source, target, row);
  }
  if (edges.count === 0) throw new Fault('the edge list has no edges', 0);
  return edges;
}

/** A guess from the middle of the file, a little high, which spares most lists any growing. */
function expectedRows(bytes: Buffer): number {
  const middle = bytes.length >> 1;
  const end = Math.min(bytes.length, middle + 4096);
  return (1.1 * bytes.length * countLines(bytes, middle, end)) / (end - middle + 1);
}

export function* writeEdgeList(instance: Instance): Generator<string> {
  if (instance.n === 0) throw new InputError('an edge list cannot hold a graph without vertices');
  for (let vertex = 0; vertex < instance.n; vertex++) {
    if (degree(instance.graph, vertex) > 0) continue;
    throw new InputError(`vertex ${nameOf(instance, vertex)} has degree 0, so an edge list cannot hold it`);
  }
  const cell = cellWriter(instance);
  yield* edgeLines(instance.graph, (low, high) => `${cell(low)} ${cell(high)}\n`);
}
