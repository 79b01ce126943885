/**
 * Graphs as lists in brackets: of edges, of each vertex's neighbours, or of the rows of a matrix. JSON, Python,
 * Sage, Mathematica and Maple differ only in their brackets and links, so one reader serves them all.
 */
import type { Instance } from '../../instance.ts';
import { checkVertexCount, EdgeBuffer, WEIGHT } from '../parts/edge-buffer.ts';
import { CODE_DIGITS, checkNameCount, LabelledEdges, labelOfText } from '../parts/labels.ts';
import { Fault } from '../parts/text.ts';
import { Matrix } from '../rows/matrix.ts';
import { Cursor, List, labelOf, type Value } from './cursor.ts';

/** What joins the ends of an edge, with ↔, → and Mathematica's like of them in UTF-8.
 * The group is set for an arrow. A dash before a number is a link only if it touches both. */
const LINK =
  /<->|--(?!>)|-(?=\d)|\xe2\x86\x94|\xef\x8f\x94|\\\[UndirectedEdge\]|(--?>|\xe2\x86\x92|\xef\x8f\x95|\\\[DirectedEdge\])/y;
const EDGE_CALL = /(?:UndirectedEdge|TwoWayRule|(DirectedEdge|Rule))(?=\[)/y;
/** Nearly every edge of a large file. */
const PLAIN_PAIR = /\[(0|[1-9]\d{0,8}), ?(0|[1-9]\d{0,8})\](?=[,\]])/y;
const NOT_AN_EDGE = 'an edge is a pair of labels, or an object with "source" and "target"';

/** A row of numbers where an edge should be. The list may still be a matrix, or hold neighbours. */
class RowFault extends Fault {}

/** An object's fields. Cytoscape keeps them under `data`. */
export function fieldsOf(value: Value): Map<string, Value> {
  if (!(value instanceof Map)) return new Map();
  const data = value.size <= 9 && !value.has('source') && !value.has('id') && value.get('data');
  return data instanceof Map ? data : value;
}

/** Notes a weight that is given as a number, or among attributes. */
export function ignoreWeightIn(value: Value | undefined, edges: EdgeBuffer): void {
  if (typeof value === 'number') edges.ignoreWeight(value);
  if (!(value instanceof Map)) return;
  for (const [key, field] of value) {
    if (key === 'attributes') ignoreWeightIn(field, edges);
    else if (typeof field === 'number' && key !== 'source' && key !== 'target' && WEIGHT.test(key))
      edges.ignoreWeight(field);
  }
}

/** Reads `[0, 1]`, `(0, 1, None)`, `0 <-> 1`, `{"source": 0, "target": 1}` and their like. */
export function readEdge(cursor: Cursor, edges: LabelledEdges, mayHaveWeight = true, isMixed = false): void {
  const offset = cursor.at;
  const plain = cursor.match(PLAIN_PAIR);
  if (plain) {
    edges.add(Number(plain[1]), Number(plain[2]), offset);
    return;
  }
  const call = cursor.match(EDGE_CALL);
  const edge = cursor.value();
  const link = cursor.match(LINK);
  const [source, target, attributes] = link ? [edge, cursor.value()] : partsOf(edge, mayHaveWeight, offset);
  if (link && target instanceof List && !(source instanceof List)) {
    throw new Fault('a rule leads from a vertex to a list; write one rule for each edge', offset);
  }
  edges.addLabels(labelOf(source, offset), labelOf(target, offset), offset);
  ignoreWeightIn(attributes, edges);
  const says = (key: string): boolean => attributes instanceof Map && attributes.get(key) === true;
  edges.isDirected ||=
    (call ?? link)?.[1] !== undefined || says('directed') || (isMixed && !says('undirected'));
}

/** The two ends of an edge, and then its weight or attributes. */
function partsOf(edge: Value, mayHaveWeight: boolean, offset: number): (Value | undefined)[] {
  if (edge instanceof List) {
    const { items } = edge;
    const [first, second, third] = items;
    // Maple prints a weighted edge as [{1, 2}, 5].
    const isSet = edge.open === '[' && first instanceof List && first.open === '{';
    if (isSet && first.items.length === 2 && typeof second === 'number') return [...first.items, second];
    if (items.length === 2) return items;
    const areAll = (type: string): boolean => items.every((item) => typeof item === type);
    const isRow = areAll('number') || areAll('boolean') || items.length > 3;
    const hasAttribute = !isRow && (!(third instanceof List) || !(first instanceof List));
    if (items.length === 3 && (mayHaveWeight || hasAttribute)) return items;
    throw new (isRow ? RowFault : Fault)(NOT_AN_EDGE, offset);
  }
  const fields = fieldsOf(edge);
  if (fields.has('source') && fields.has('target'))
    return [fields.get('source'), fields.get('target'), fields];
  if (fields.has('from') && fields.has('to')) return [fields.get('from'), fields.get('to'), fields];
  if (fields.has('edges') || fields.has('links')) {
    throw new Fault("several graphs go one to a line, as jq -c '.[]' writes them", offset);
  }
  // Braces with nothing in them are the empty list of a vertex without neighbours.
  throw new (edge instanceof Map && edge.size === 0 ? RowFault : Fault)(NOT_AN_EDGE, offset);
}

/** Edges that fill a file, in one list or with no brackets around them. */
export function readLooseEdges(bytes: Buffer): Instance {
  const cursor = new Cursor(bytes, 0, bytes.length, false);
  const edges = new LabelledEdges(bytes.length / 16);
  while (cursor.peek()) {
    if (cursor.peek() === '[') cursor.items(() => readEdge(cursor, edges));
    else readEdge(cursor, edges);
    cursor.match(/[,;]/y);
  }
  return edges.finish();
}

/** Reads a list of edges, of neighbours or of the rows of a matrix. `edges` holds what is known beforehand. */
export function readList(cursor: Cursor, edges: LabelledEdges): Instance {
  cursor.peek();
  const start = cursor.at;
  try {
    cursor.items(() => readEdge(cursor, edges, false));
    return edges.finish();
  } catch (error) {
    if (!(error instanceof RowFault)) throw error;
  }
  const eachRow = (visit: (row: number[], offset: number) => void): void => {
    cursor.at = start;
    rowsOf(cursor, visit);
  };
  const widths = new Set<number>();
  let [rows, hasZeroDiagonal] = [0, true];
  eachRow((row) => {
    hasZeroDiagonal &&= row[rows] === 0;
    widths.add(row.length);
    rows++;
  });
  // No vertex has n neighbours, so a square is a matrix, unless it is three weighted edges.
  if (widths.size === 1 && widths.has(rows) && (rows !== 3 || hasZeroDiagonal)) {
    const matrix = new Matrix(rows);
    eachRow((row, offset) => matrix.addRow(row, offset));
    return matrix.finish();
  }
  const areTriples = widths.size === 1 && widths.has(3);
  try {
    cursor.at = start;
    const instance = readNeighbours(cursor);
    if (areTriples && instance.oneWay) throw new Fault('some edge is listed from one end only', start);
    return instance;
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    // Damaged lists of neighbours must not pass for weighted edges. Those come as tuples, or show a weight.
    cursor.at = start + 1;
    let showsWeights = cursor.peek() === '(';
    const thirds = new Set<number>();
    eachRow(([, , third]) => {
      showsWeights ||= !Number.isInteger(third) || third > rows;
      if (thirds.size < 2) thirds.add(third);
    });
    if (!areTriples || !(showsWeights || thirds.size === 1)) {
      const cause = `the rows are not edges, a square matrix or lists of neighbours (${error.message})`;
      throw new Fault(`${cause}; give weighted edges as {"edges": [[0, 1, 5], …]}`, error.offset);
    }
  }
  cursor.at = start;
  cursor.items(() => readEdge(cursor, edges));
  return edges.finish();
}

/** Visits rows of numbers. True is 1, and False, None, NaN and infinity are 0. */
function rowsOf(cursor: Cursor, visit: (row: number[], offset: number) => void): void {
  cursor.items(() => {
    const offset = cursor.at;
    const row: number[] = [];
    cursor.items(() => {
      const entry = cursor.value() ?? 0;
      if (typeof entry !== 'number' && typeof entry !== 'boolean') throw new Fault(NOT_AN_EDGE, offset);
      checkVertexCount(row.push(Number(entry) || 0), offset);
    });
    visit(row, offset);
  });
}

/** Reads a row of neighbours for each vertex in turn. Only Magma, which counts from 1, may list an edge once. */
export function readNeighbours(cursor: Cursor, isMagma = false): Instance {
  const edges = new EdgeBuffer(0);
  edges.isDirected = !isMagma;
  let n = 0;
  rowsOf(cursor, (row, offset) => {
    for (const neighbour of row) {
      if (!Number.isInteger(neighbour) || Math.abs(neighbour) >= 10 ** CODE_DIGITS)
        throw new Fault(`${neighbour} is not a vertex`, offset);
      edges.add(n, neighbour, offset);
    }
    n++;
  });
  return edges.toInstanceOfRows(n, isMagma);
}

/** Reads `{0: [1, 2], …}`, where neighbours may be keys to their attributes, or `{(0, 1): 2.5, …}`. */
export function readDictionary(cursor: Cursor, edges: LabelledEdges): Instance {
  const start = cursor.at;
  // JSON turns every key into a string.
  const keyCode = (key: Value, offset: number): number =>
    edges.codeOf(typeof key === 'string' ? labelOfText(key) : labelOf(key, offset), offset);
  const namedKeys = new Set<number>();
  const emptyKeys = new Set<number>();
  cursor.members((key) => {
    const offset = cursor.at;
    if (!cursor.atList() && key instanceof List && key.items.length === 2) {
      edges.add(keyCode(key.items[0], offset), keyCode(key.items[1], offset), offset);
      ignoreWeightIn(cursor.value(), edges);
      return;
    }
    const vertex = keyCode(key, offset);
    edges.declare(vertex, offset);
    edges.areNeighbours = true;
    const before = edges.count;
    if (vertex < 0) namedKeys.add(vertex);
    cursor.match(/set(?=\()/y);
    cursor.items(() => {
      const neighbour = cursor.value();
      if (neighbour instanceof List && !(key instanceof List) && vertex >= 0) {
        throw new Fault('the neighbours are tuples and the vertices are not; leave out any weights', offset);
      }
      const isKey = cursor.accept(':');
      const code = isKey ? keyCode(neighbour, offset) : edges.codeOf(labelOf(neighbour, offset), offset);
      edges.add(vertex, code, offset);
      if (isKey) ignoreWeightIn(cursor.value(), edges);
    });
    if (edges.count === before) checkNameCount(emptyKeys.add(vertex).size, offset);
  });
  // Otherwise {"sources": […], "targets": […]} would pass for two stars.
  if (edges.count === 0 || (namedKeys.size > 0 && !edges.runsTo((code) => namedKeys.has(code)))) {
    throw new Fault('the object has no "edges" or "links", and is no dictionary of neighbours', start);
  }
  // Whoever lists an edge from one end only gives no key to a vertex with nothing left to list.
  edges.isDirected ||= !edges.isUndirected && edges.runsTo((code) => emptyKeys.has(code));
  return edges.finish();
}
