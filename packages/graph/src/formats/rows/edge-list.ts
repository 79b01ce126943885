/** Edge lists: a row for each edge, with its two labels and perhaps further columns, which are ignored. */
import { InputError } from '../../errors.ts';
import { degree, identity } from '../../graph.ts';
import type { Instance } from '../../instance.ts';
import { readLooseEdges } from '../nested/lists.ts';
import { Cells, cellWriter, withoutTuples } from '../parts/cells.ts';
import { nameOf, WEIGHT } from '../parts/edge-buffer.ts';
import { CODE_DIGITS, LabelledEdges, numberOfText } from '../parts/labels.ts';
import { type PairRows, readNumberPairs } from '../parts/number-pairs.ts';
import { edgeLines } from '../parts/pieces.ts';
import {
  asBuffer,
  CLOSE_BRACE,
  COMMA,
  countLines,
  Fault,
  firstLines,
  isDigit,
  lineEnd,
  lineText,
  NEWLINE,
  OPEN_BRACE,
  quoted,
  SEMICOLON,
  ZERO,
} from '../parts/text.ts';
import { type EdgeTable, edgeTableOf, nextRow } from './edge-table.ts';

/** `0 1, 0 2, 0 3`. */
const RUN_OF_PAIRS = /^(?:\d+ \d+[,;] ?){2}\d/;
const LINK = String.raw`(?:<?->|--|[→↔\uf3d4\uf3d5]|\\\[\w+Edge\])`;
/** `a->b`, `a -- b;`, `0-1` and `0-1 0-2 0-3`. With spaces around it and nothing after, a link is a column. */
const LINKED = new RegExp(
  String.raw`^(?:[^\s,;"]+${LINK}[^\s,;]|\S+ ${LINK} [^\s,;]+(?:[,;]| \S+ ${LINK})|\d+-\d+(?:[,;]?$|(?:[,; ]+\d+-\d+){2}))`,
);

const ARROW = /^(?:--?>|<--?|[→\uf3d5]|\\\[DirectedEdge\])$/;

const OWN_CODES: PairRows = { letter: 0, lowest: 0, highest: 10 ** CODE_DIGITS - 1 };

/** Whether the first lines are edges such as `(0, 1)` or `a->b`, which need not keep to one a row. */
function areLooseEdges([first = '', second]: string[]): boolean {
  const line = withoutTuples(first.replaceAll('{', '(').replaceAll('}', ')'));
  // Two tuples on a row are the ends of an edge, and more, without a space after the comma, are networkx's rows.
  const isTuples = second === undefined ? /^\(\)[\s,;()]*$/ : /^\(\)(?:[,;]?$|(?:, ?\(\))+,$|(?:, \(\)){2})/;
  return (isTuples.test(line) && first.includes(',')) || LINKED.test(line);
}

/** Whether the lines start a list of edges that is not a table. */
export function looksLikePairs(lines: string[]): boolean {
  return RUN_OF_PAIRS.test(lines[0]) || areLooseEdges(lines);
}

export function readEdgeList(text: Buffer): Instance {
  const lines = firstLines(text, 0, 2);
  if (areLooseEdges(lines) || /^\[\s*(?:\(|$)/.test(lines[0])) return readLooseEdges(text);
  // No byte moves, so a fault's offset still finds its line in the original.
  const bytes = RUN_OF_PAIRS.test(lines[0])
    ? asBuffer(text.map((byte) => (byte === COMMA || byte === SEMICOLON ? NEWLINE : byte)))
    : text;
  const table = edgeTableOf(bytes);
  return (
    readCounted(bytes, table) ??
    readUnderNumbers(bytes, table) ??
    readRows(bytes, table, table.start).finish()
  );
}

/** The graph under a first row that counts it, if there is such a row. */
function readCounted(bytes: Buffer, table: EdgeTable): Instance | undefined {
  const counts = countsOf(table);
  if (!counts) return undefined;
  const body = (): LabelledEdges => readRows(bytes, table, lineEnd(bytes, table.start));
  const edges = body();
  const instance = edges.finish();
  if (areCountsOf(counts, instance, edges.count, table.start)) return instance;
  // A count that is true of the edges may declare vertices which no edge meets.
  const [n] = counts;
  const first = instance.labelOf(0) === 0 ? 0 : 1;
  const fits = Number(instance.labelOf(0)) >= 0 && Number(instance.labelOf(instance.n - 1)) < first + n;
  if (counts.length === 1 || counts.at(-1) !== edges.count || !fits || n > 2 * edges.count) return undefined;
  const declared = body();
  for (let label = first; label < first + n; label++) declared.declare(label, table.start);
  return declared.finish();
}

/**
 * The graph of a CSV file whose first row is `0,1`. That is the header which pandas gives columns without
 * names, and it is also the commonest first edge, so the other rows must decide.
 */
function readUnderNumbers(bytes: Buffer, table: EdgeTable): Instance | undefined {
  const [first, second] = table.sample;
  const isNumbering = first?.filter(Boolean).every((cell, column) => Number(cell) === column);
  if (table.isNamed || !table.dialect.isDelimited || !second || !isNumbering) return undefined;
  const edges = readRows(bytes, table, table.start);
  const others = edges.ends.subarray(2, 2 * edges.count);
  const comesAgain = others.some((code, at) => code === 0 && at % 2 === 0 && others[at + 1] === 1);
  if (comesAgain || others.every((code) => code < 0))
    return readRows(bytes, table, lineEnd(bytes, table.start)).finish();

  const instance = edges.finish();
  const [zero, one] = [instance.vertexOf(0), instance.vertexOf(1)];
  const degrees = identity(instance.n).map((vertex) => degree(instance.graph, vertex));
  const isRegular = (): boolean => degrees.every((own) => own === 0 || own === degrees[instance.n - 1]);
  if (isRegular()) return instance;
  degrees[zero]--;
  degrees[one]--;
  const doubt = 'the first row may be the edge 0–1, or a header from pandas';
  const remedy = 'delete it if it is a header, and write it as 1,0 if it is an edge';
  if (isRegular() && degrees.some((own) => own > 2)) {
    throw new Fault(`${doubt}, since the graph is regular without it; ${remedy}`, table.start);
  }
  // Lists with tabs seldom come from pandas.
  if (lineText(bytes, table.start).includes('\t')) return instance;
  return instance.remarked({ notice: `${doubt}, and is taken for an edge; ${remedy}` });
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
  const isPlausible = m >= n && n > 2 && m >= rest.length && rest.every((cells) => Number(cells[0]) <= n);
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
  const { from, to, width, weight, dialect, sample } = table;
  const edges = new LabelledEdges(expectedRows(bytes));
  const cells = new Cells(bytes, dialect);
  edges.isDirected = to === from + 2 && sample.some((row) => ARROW.test(row[from + 1]));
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
        const attributes = bytes[cells.start + 1] === CLOSE_BRACE ? '' : lineText(bytes, cells.start);
        for (const [, key, value] of attributes.matchAll(/['"](\w+)['"]: (?:np\.\w+\()?([-\d.e]+)/g)) {
          if (WEIGHT.test(key)) edges.ignoreWeight(Number(value));
        }
        cells.at = lineEnd(bytes, cells.start);
        columns = width;
      } else if (column === weight) edges.ignoreWeight(isZero(bytes, cells) ? 0 : Number.NaN);
      if (column === from || column === to) ends++;
    }
    if (columns === 0) continue;
    if (ends < 2) {
      throw new Fault(
        `${quoted(lineText(bytes, row))} is not an edge, which has two labels, as in "1 2"`,
        row,
      );
    }
    if (dialect.isDelimited ? columns > width : columns !== width) {
      const cause = `${quoted(lineText(bytes, row))} has ${columns} columns, and other rows have ${width}`;
      throw new Fault(`${cause}; for adjacency lists use --input-format adjacency`, row);
    }
    edges.add(source, target, row);
  }
  if (edges.count === 0) throw new Fault('the edge list has no edges', 0);
  const [row] = edges.offsets;
  if (
    edges.count === 1 &&
    !table.isNamed &&
    withoutTuples(lineText(bytes, row).replace(/"[^"]*"|\{.*/g, 'x')).split(/[\s,;|]+/).length > 4
  ) {
    const remedy = 'write one edge a row, as in "1 2"';
    throw new Fault(
      `${quoted(lineText(bytes, row))} is in an unknown notation, not one edge; ${remedy}`,
      row,
    );
  }
  return edges;
}

/** Whether a cell is the number 0. Nearly every other weight has another digit near its start. */
function isZero(bytes: Buffer, cells: Cells): boolean {
  for (let at = cells.start; at < Math.min(cells.end, cells.start + 3); at++) {
    if (isDigit(bytes[at]) && bytes[at] !== ZERO) return false;
  }
  return numberOfText(cells.preview().replace(',', '.')) === 0;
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
