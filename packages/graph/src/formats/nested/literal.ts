/** A graph as a program prints or takes it: a list or a dictionary, perhaps inside `g = Graph(…)`. */

import type { Instance } from '../../instance.ts';
import { grouped } from '../../wording.ts';
import { checkVertexCount } from '../parts/edge-buffer.ts';
import { LabelledEdges } from '../parts/labels.ts';
import { Fault } from '../parts/text.ts';
import { Cursor } from './cursor.ts';
import { readLabels, readObject } from './json.ts';
import { readList, readNeighbours } from './lists.ts';

const ASSIGNMENT = /(?:[A-Za-z_]\w*\s*:?=|Out\[\d+\](?:\/\/\w+)?[=:])\s*/y;
/** Calls that leave the graph as it is. Any other, such as LineGraph, is refused. */
const CALL =
  /(?:\w+(?:\.|:-))?(?:(Di[Gg]raph|OutEdge\w*View)|Graph|AdjacencyGraph|[Mm]atrix|array|Edge\w*View)(?=[([])/y;
/** Mathematica's options, which it gathers in a list. */
const OPTIONS = /(?=\{\s*(?:Vertex|Edge|Graph|Image|Plot)[A-Z]\w+ ->)/y;
const MAGMA = /Graph<\s*(\d+)\s*\|/y;
/** A list of lists, of links or of keys, and a tuple of more tuples than an edge has. */
const LIST =
  /^(?:[[{]\s*(?:[[({]|\w+Edge\[|[^\s,]+\s*(?:<?->|--|[→↔\uf3d4\uf3d5]|\\\[))|\{\s*[^,:{}]+:|\((?:\s*\([^()]*\),){3})/;

export function looksLikeLiteral(opening: string): boolean {
  const cursor = new Cursor(Buffer.from(opening), 0, Buffer.byteLength(opening), false);
  cursor.match(ASSIGNMENT);
  return Boolean(cursor.match(CALL) ?? cursor.match(MAGMA)) || LIST.test(opening.slice(cursor.at));
}

export function readJson(bytes: Buffer, start: number, end: number): Instance {
  const cursor = new Cursor(bytes, start, end, true);
  if (!cursor.atList()) throw cursor.unexpected('an object with "edges"');
  const instance = readBody(cursor, new LabelledEdges((end - start) / 16));
  cursor.requireEnd('the line');
  return instance;
}

export function readLiteral(bytes: Buffer, start: number, end: number): Instance {
  const cursor = new Cursor(bytes, start, end, false);
  const edges = new LabelledEdges((end - start) / 16);
  cursor.match(ASSIGNMENT);
  const magma = cursor.match(MAGMA);
  const call = cursor.match(CALL);
  edges.isDirected = call?.[1] !== undefined;
  edges.isUndirected = call?.[0].endsWith('Graph') === true;
  let instance: Instance;
  if (magma) {
    // Magma takes a sequence of neighbours, or a set of edges.
    instance = cursor.peek() === '[' ? readNeighbours(cursor, true) : readList(cursor, edges);
    cursor.take('>');
    requireOrder(instance, Number(magma[1]), start);
  } else instance = call ? readArguments(cursor, edges) : readBody(cursor, edges);
  cursor.match(/[;:]/y);
  cursor.requireEnd('the line');
  return instance;
}

function readBody(cursor: Cursor, edges: LabelledEdges): Instance {
  const start = cursor.at;
  let hasKeys = false;
  if (cursor.accept('{')) {
    cursor.skip();
    hasKeys = cursor.peek() === ':';
  }
  cursor.at = start;
  return hasKeys ? readObject(cursor, edges) : readList(cursor, edges);
}

/** Reads the arguments of a call: the graph's list, after the number or the list of vertices, if any. */
function readArguments(cursor: Cursor, edges: LabelledEdges): Instance {
  const start = cursor.at;
  const lists: number[] = [];
  let n: number | undefined;
  cursor.items(() => {
    const order = cursor.match(/\d+/y);
    if (order) n = Number(order[0]);
    else if (cursor.match(/(?=\{?\s*EdgeWeight\b)/y)) edges.ignoreWeight(Number.NaN);
    else if (cursor.atList() && !cursor.match(OPTIONS)) lists.push(cursor.at);
    else if (cursor.match(/directed\b(?!\s*=\s*false)/y)) edges.isDirected = true;
    else if (cursor.match(/format\s*=\s*.(?:incidence|seidel)/y))
      throw new Fault('the matrix is not one of adjacency', start);
    if (!/[,)\]}]/.test(cursor.peek())) cursor.skip();
    if (lists.length > 2) throw new Fault('the call has more lists than vertices and edges', start);
  });
  const end = cursor.at;
  if (lists.length === 0) throw new Fault('the call has no list of edges', start);
  cursor.at = lists[0];
  const vertices = lists.length === 2 ? readLabels(cursor) : undefined;
  for (const label of vertices ?? []) edges.declare(edges.codeOf(label, start), start);
  cursor.at = lists[lists.length - 1];
  const instance = readBody(cursor, edges);
  requireOrder(instance, vertices?.length ?? n ?? instance.n, start);
  cursor.at = end;
  return instance;
}

function requireOrder(instance: Instance, n: number, offset: number): void {
  checkVertexCount(n, offset);
  if (n === instance.n) return;
  throw new Fault(`${grouped(n)} vertices are declared, and the list has ${grouped(instance.n)}`, offset);
}
