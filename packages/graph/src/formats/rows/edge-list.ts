/** Edge lists: a row for each edge, with its two labels and perhaps further columns, which are ignored. */
import { InputError } from '../../errors.ts';
import { degree, hasEdge, identity } from '../../graph.ts';
import type { Instance } from '../../instance.ts';
import { readLooseEdges } from '../nested/lists.ts';
import { Cells, cellWriter, withoutTuples } from '../parts/cells.ts';
import { checkVertexCount, type EdgeBuffer, nameOf, WEIGHT } from '../parts/edge-buffer.ts';
import { CODE_DIGITS, LabelledEdges, numberOfText } from '../parts/labels.ts';
import { type PairRows, readNumberPairs } from '../parts/number-pairs.ts';
import { edgeLines } from '../parts/pieces.ts';
import {
  asBuffer,
  CLOSE_BRACE,
  COLON,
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
  skipSpace,
  ZERO,
} from '../parts/text.ts';
import { doubtAbout } from './doubts.ts';
import { type EdgeTable, edgeTableOf, nextRow } from './edge-table.ts';

/** `0 1, 0 2, 0 3`. */
const RUN_OF_PAIRS = /^(?:\d+ \d+[,;] ?){2}\d/;
const LINK = String.raw`(?:<?->|--|[→↔\uf3d4\uf3d5]|\\\[\w+Edge\])`;
/** `a->b`, `a -- b;`, `0-1` and `0-1 0-2 0-3`. With spaces around it and nothing after, a link is a column. */
const LINKED = new RegExp(
  String.raw`^(?:[^\s,;"]+${LINK}[^\s,;]|\S+ ${LINK} [^\s,;]+(?:[,;]| \S+ ${LINK})|\d+-\d+(?:[,;]?$|(?:[,; ]+\d+-\d+){2}))`,
);

/** A cell that calls its edge directed, and a comment or title that says so of them all. */
const DIRECTED = /^(?:directed|--?>|<--?|[→\uf3d5]|\\\[DirectedEdge\])$/i;
const ALL_DIRECTED =
  /^(?:%%MatrixMarket.* general|% asym|.*(?<![-\w/]|not )(?:directed|digraph)\b(?! *[:=] *(?:f|no|0)))/im;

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
  if (table.rows.length === 0) throw new Fault('the edge list has no edges', 0);
  const instance =
    readUnderCounts(bytes, table) ?? readUnderNumbers(bytes, table) ?? readRows(bytes, table, 0).instance;
  if (!table.lookalike) return instance;
  const row = quoted(lineText(bytes, table.lookalike.start));
  return instance.remarked({
    notice: `${row} is taken for a header; if it is an edge, head the columns "source" and "target"`,
  });
}

/** The graph under a first row that counts it, if there is such a row: `n`, `m`, both, or Matrix Market's `n n m`. */
function readUnderCounts(bytes: Buffer, table: EdgeTable): Instance | undefined {
  const [top, ...rest] = table.rows;
  const counts = top.filled.map(numberOfText);
  const [n, m] = [counts[0], counts[counts.length - 1]];
  if (rest.length === 0 || !counts.every((count) => Number.isInteger(count) && count > 1)) return undefined;
  // Reading twice is slow, so first ask whether so many rows could have these counts.
  const mayCount = counts.length === 1 || Math.max(n, m) >= expectedRows(bytes) / 8;
  if (!mayCount || counts.length > (counts[1] === n ? 3 : 2)) return undefined;
  const { instance, rows } = readRows(bytes, table, 1);
  const countsEdges = (count: number): boolean =>
    count === rows || 2 * count === instance.graph.neighbours.length;
  if (counts.length === 1) return n === instance.n || countsEdges(n) ? instance : undefined;
  if (m === instance.n && countsEdges(n) && n > m + 1) return instance;

  const first = instance.labelOf(0) === 0 ? 0 : 1;
  const last = instance.labelOf(instance.n - 1);
  const highest = typeof last === 'number' ? last : 0;
  const recurs = [n, m].some((count) => instance.vertexOf(count) >= 0);
  const fits = highest > 0 && Number(instance.labelOf(0)) >= 0 && highest < first + n;
  const countsVertices = n === instance.n || fits;
  const mayBeEdge = n !== m && top.filled.length === table.width;
  if (mayBeEdge && recurs && (highest === 0 || n > 2 * m)) return undefined;
  if (!countsVertices || !countsEdges(m)) {
    // As an edge, the row would bring a label far beyond all others.
    if (mayBeEdge && (m <= highest + 1 || !(countsVertices || countsEdges(m)))) return undefined;
    const cause = countsVertices
      ? `${m} edges, and ${rows} follow`
      : `${n} vertices, and the edges meet ${instance.n}`;
    throw new Fault(
      `the first row counts ${cause}; is the file truncated? If the row is an edge, move it down`,
      top.start,
    );
  }
  if (mayBeEdge && m <= n + 1 && recurs) {
    const doubt = new Fault(
      `the first row may count the vertices and edges: then write it as ${n} ${n} ${m}; if it is an edge`,
      top.start,
    );
    return readRows(bytes, table, 0).instance.remarked({ doubt });
  }
  // The count may declare vertices that no edge meets.
  checkVertexCount(n, top.start);
  return n === instance.n ? instance : readRows(bytes, table, 1, [first, first + n]).instance;
}

/** The graph of a CSV file that starts with `0,1`: the header that pandas gives columns without names, or an edge. */
function readUnderNumbers(bytes: Buffer, table: EdgeTable): Instance | undefined {
  if (
    table.rows.length < 2 ||
    !/^"?0"?[,;]"?1"?(?:[,;]"?2"?)?$/.test(lineText(bytes, skipSpace(bytes, 0, bytes.length)))
  )
    return undefined;
  const body = readRows(bytes, table, 1).instance;
  const [zero, one] = [body.vertexOf(0), body.vertexOf(1)];
  const comesAgain = zero >= 0 && one >= 0 && hasEdge(body.graph, zero, one);
  if (typeof body.labelOf(0) === 'string' || (comesAgain && !body.oneWay)) return body;
  const { instance } = readRows(bytes, table, 0);
  // The row is plainly an edge if its ends would otherwise have fewer edges than any other vertex.
  const most = Math.min(zero, one) < 0 ? body.n : Math.max(degree(body.graph, zero), degree(body.graph, one));
  if (
    comesAgain ||
    identity(body.n).every((vertex) => vertex === zero || vertex === one || degree(body.graph, vertex) > most)
  )
    return instance;
  return instance.remarked({
    doubt: new Fault('the first row may be a header from pandas: then delete it; if it is the edge 0–1', 0),
  });
}

/** Reads from one of the table's first rows on. The labels in the range `declared` are vertices in any case. */
function readRows(
  bytes: Buffer,
  table: EdgeTable,
  first: number,
  declared = [0, 0],
): { instance: Instance; rows: number } {
  const { from, to, width, weight, dialect, header } = table;
  const edges = new LabelledEdges(expectedRows(bytes));
  const cells = new Cells(bytes, dialect);
  const others = Array.from({ length: width }, (_, column) => new Column(header[column] ?? '', edges));
  for (let at = table.rows[first].start; ; at = cells.at) {
    const row = nextRow(bytes, at);
    if (row === bytes.length) break;
    cells.at = width === 2 && from === 0 ? readNumberPairs(bytes, row, edges, OWN_CODES) : row;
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
      } else if (column === weight && bytes[cells.start] <= COLON)
        edges.ignoreWeight(isZero(bytes, cells) ? 0 : Number.NaN);
      else others[column]?.add(cells.preview(), row);
      if (column === from || column === to) ends++;
    }
    if (columns === 0) continue;
    if (ends < 2)
      throw new Fault(
        `${quoted(lineText(bytes, row))} is not an edge, which has two labels, as in "1 2"`,
        row,
      );
    if (dialect.isDelimited ? columns > width : columns !== width) {
      const cause = `${quoted(lineText(bytes, row))} has ${columns} columns, and other rows have ${width}`;
      throw new Fault(
        `${cause}; keep only the edges, or for adjacency lists use --input-format adjacency`,
        row,
      );
    }
    edges.add(source, target, row);
  }
  const line = lineText(bytes, edges.offsets[0]);
  if (
    edges.count === 1 &&
    !table.isNamed &&
    withoutTuples(line.replace(/"[^"]*"|\{.*/g, 'x')).split(/[\s,;|]+/).length > 4
  ) {
    throw new Fault(
      `${quoted(line)} is in an unknown notation, not one edge; write one edge a row, as in "1 2"`,
      edges.offsets[0],
    );
  }
  const above = bytes.toString('latin1', 0, Math.min(table.rows[0].start, 1 << 16));
  edges.isDirected ||= !header.some((name) => DIRECTED.test(name)) && ALL_DIRECTED.test(above);
  for (let label = declared[0]; label < declared[1]; label++) edges.declare(label, 0);
  const parted = others.map((column) => column.doubt()).find(Boolean);
  const instance = edges.finish();
  return {
    instance: instance.remarked({ doubt: parted ?? doubtAbout({ bytes, table, edges, instance }) }),
    rows: edges.count,
  };
}

/** A column besides the ends and the weights. It may give directions, or say to which of several graphs a row belongs. */
class Column {
  readonly #name: string;
  readonly #edges: EdgeBuffer;
  #text: string | undefined;
  /** The first edge of the current run of equal cells, and the row at which the second run starts. */
  #runStart = 0;
  #secondRun: number | undefined;
  #runsAreGraphs = true;

  constructor(name: string, edges: EdgeBuffer) {
    this.#name = name;
    this.#edges = edges;
  }

  add(text: string, row: number): void {
    if (text === this.#text) return;
    this.#edges.isDirected ||= DIRECTED.test(text) || (DIRECTED.test(this.#name) && /^[ty1]/i.test(text));
    if (this.#text !== undefined) {
      this.#endRun();
      this.#secondRun ??= row;
    }
    this.#text = text;
  }

  doubt(): Fault | undefined {
    this.#endRun();
    if (this.#secondRun === undefined || !(this.#runsAreGraphs || /^graph/i.test(this.#name)))
      return undefined;
    const column = this.#name ? `the column ${quoted(this.#name)}` : 'a column';
    return new Fault(
      `${column} may part several graphs: then give each a file; if the rows are one graph`,
      this.#secondRun,
    );
  }

  /** A run could be a graph if it has three edges or more, and is not the edges of one vertex. */
  #endRun(): void {
    const { ends, count } = this.#edges;
    const [start, last] = [2 * this.#runStart, 2 * count - 2];
    this.#runsAreGraphs &&= last - start >= 4 && ends[start] !== ends[last];
    this.#runStart = count;
  }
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
  // A first edge that meets no other would be read as a header.
  const { graph } = instance;
  if (
    degree(graph, 0) === 1 &&
    degree(graph, graph.neighbours[0]) === 1 &&
    typeof instance.labels !== 'number' &&
    graph.n > 2
  )
    yield 'source target\n';
  yield* edgeLines(instance.graph, (low, high) => `${cell(low)} ${cell(high)}\n`);
}
