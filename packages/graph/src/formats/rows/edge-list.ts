/** Edge lists: a row for each edge, with its two labels and perhaps further columns, which are ignored. */
import { InputError } from '../../errors.ts';
import { degree, hasEdge, identity } from '../../graph.ts';
import type { Instance } from '../../instance.ts';
import { readLooseEdges } from '../nested/lists.ts';
import { cellWriter, withoutTuples } from '../parts/cells.ts';
import { checkVertexCount, nameOf } from '../parts/edge-buffer.ts';
import { numberOfText } from '../parts/labels.ts';
import { edgeLines } from '../parts/pieces.ts';
import { asBuffer, COMMA, Fault, firstLines, NEWLINE, quoted, SEMICOLON } from '../parts/text.ts';
import { expectedRows, readRows } from './edge-rows.ts';
import { type EdgeTable, edgeTableOf } from './edge-table.ts';

/** `0 1, 0 2, 0 3`. */
const RUN_OF_PAIRS = /^(?:\d+ \d+[,;] ?){2}\d/;
const LINK = String.raw`(?:<?->|--|[\u2192\u2194\uf3d4\uf3d5]|\\\[\w+Edge\])`;
/** `a->b`, `a -- b;`, `0-1` and `0-1 0-2 0-3`. With spaces around it and nothing after, a link is a column. */
const LINKED = new RegExp(
  String.raw`^(?:[^\s,;"]+${LINK}[^\s,;]|\S+ ${LINK} [^\s,;]+(?:[,;]| \S+ ${LINK})|\d+-\d+(?:[,;]?$|(?:[,; ]+\d+-\d+){2}))`,
);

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
  const instance = readUnderCounts(table) ?? readUnderNumbers(table) ?? readRows(table, 0).instance;
  const header = table.lookalike && quoted(table.lookalike.filled.join(' '));
  const remedy = 'if it is an edge, head the columns "source" and "target"';
  return instance.remarked({ notice: header && `the row ${header} is taken for a header; ${remedy}` });
}

/** The graph under a first row that counts it, if there is such a row: `n`, `m`, both, or Matrix Market's `n n m`. */
function readUnderCounts(table: EdgeTable): Instance | undefined {
  const [top, next] = table.rows;
  const counts = top.filled.map(numberOfText);
  const [n, m] = [counts[0], counts[counts.length - 1]];
  if (
    !next ||
    counts.length > (counts[1] === n ? 3 : 2) ||
    !counts.every((count) => count % 1 === 0 && count > 1)
  )
    return undefined;
  // Reading twice is slow, so first ask whether so many rows could have these counts.
  if (counts.length > 1 && Math.max(n, m) < expectedRows(table.bytes) / 8) return undefined;
  const { instance, edges } = readRows(table, 1);
  const countsEdges = (count: number): boolean =>
    [2 * edges.count, instance.graph.neighbours.length].includes(2 * count);
  if (counts.length === 1) return n === instance.n || countsEdges(n) ? instance : undefined;
  if (m === instance.n && countsEdges(n) && n > m + 1) return instance;

  const [lowest, last] = [instance.labelOf(0), instance.labelOf(instance.n - 1)];
  const [first, highest] = [lowest === 0 ? 0 : 1, typeof last === 'number' ? last : 0];
  const countsVertices = n === instance.n || (Number(lowest) >= 0 && highest > 0 && highest < first + n);
  const mayBeEdge = n !== m && counts.length === table.width;
  const recurs = mayBeEdge && counts.some((count) => instance.vertexOf(count) >= 0);
  if (recurs && (highest === 0 || n > 2 * m)) return undefined;
  if (!countsVertices || !countsEdges(m)) {
    // Counts that are half true show that rows were lost, if as an edge they would bring a label beyond all others.
    if (mayBeEdge && (m <= highest + 1 || !(countsVertices || countsEdges(m)))) return undefined;
    const cause = countsVertices
      ? `${m} edges, and ${edges.count} follow`
      : `${n} vertices, not ${instance.n}`;
    throw new Fault(
      `the first row counts ${cause}; if no rows are lost and it is an edge, move it down`,
      top.start,
    );
  }
  if (recurs && m <= n + 1) {
    const cause = `the first row may count the vertices and edges: then write it as ${n} ${n} ${m}`;
    return readRows(table, 0).instance.remarked({
      doubt: new Fault(`${cause}; if it is an edge`, top.start),
    });
  }
  // The count may declare vertices that no edge meets.
  checkVertexCount(n, top.start);
  return n === instance.n ? instance : readRows(table, 1, [first, first + n]).instance;
}

/** The graph of a CSV file that starts with `0,1`: the header that pandas gives columns without names, or an edge. */
function readUnderNumbers(table: EdgeTable): Instance | undefined {
  if (
    !/^\s*"?0"?[,;]"?1"?(?:[,;]"?2"?)?\s*\n\s*\S/.test(table.bytes.toString('latin1', 0, 40)) ||
    !table.rows[1]
  )
    return undefined;
  const body = readRows(table, 1).instance;
  const ends = [body.vertexOf(0), body.vertexOf(1)];
  const comesAgain = !ends.includes(-1) && hasEdge(body.graph, ends[0], ends[1]);
  if (typeof body.labelOf(0) === 'string' || (comesAgain && !body.oneWay)) return body;
  // The row is plainly an edge if its ends would otherwise have fewer edges than any other vertex.
  const most = Math.max(...ends.map((end) => (end < 0 ? body.n : degree(body.graph, end))));
  const isNeeded = identity(body.n).every(
    (vertex) => ends.includes(vertex) || degree(body.graph, vertex) > most,
  );
  const doubt = new Fault(
    'the first row may be a header from pandas: then delete it; if it is the edge 0–1',
    0,
  );
  return readRows(table, 0).instance.remarked(comesAgain || isNeeded ? {} : { doubt });
}

export function* writeEdgeList(instance: Instance): Generator<string> {
  const { graph, n, labels } = instance;
  if (n === 0) throw new InputError('an edge list cannot hold a graph without vertices');
  const lone = identity(n).findIndex((vertex) => degree(graph, vertex) === 0);
  if (lone >= 0)
    throw new InputError(`vertex ${nameOf(instance, lone)} has degree 0, so an edge list cannot hold it`);
  const cell = cellWriter(instance);
  // A first edge that meets no other would be read as a header.
  const isAlone = degree(graph, 0) === 1 && degree(graph, graph.neighbours[0]) === 1;
  if (isAlone && n > 2 && typeof labels !== 'number') yield 'source target\n';
  yield* edgeLines(graph, (low, high) => `${cell(low)} ${cell(high)}\n`);
}
