/** JSON: `{"edges": [[0, 1], …], "cycle": […]}`, a bare list of edges, and networkx's and graphology's exports. */
import { InputError } from '../../errors.ts';
import { degree, identity } from '../../graph.ts';
import type { Instance, Label } from '../../instance.ts';
import { withCycle } from '../cycle.ts';
import { checkVertexCount } from '../parts/edge-buffer.ts';
import { checkedLabel, isLabel, LabelledEdges } from '../parts/labels.ts';
import { edgeLines, inPieces } from '../parts/pieces.ts';
import { CLOSE_BRACKET, COMMA, Fault, grouped, OPEN_BRACE, OPEN_BRACKET, quoted } from '../parts/text.ts';
import { JsonCursor } from './json-cursor.ts';

const SCHEMA = 1;

/** What an object says besides its edges. */
interface Particulars {
  /** How many nodes it lists, and what it gives as `n`. */
  nodes?: number;
  n?: unknown;
  isDirected?: boolean;
  cycle?: { labels: Label[]; offset: number };
}

export function looksLikeJson(text: string): boolean {
  return /^(?:\{\s*(?:["'}]|\/\/|$)|\[\s*(?:\[\s*[-\d"'[]|\{\s*"))/.test(text);
}

export function readJson(bytes: Buffer, start: number, end: number): Instance {
  const cursor = new JsonCursor(bytes, start, end);
  const edges = new LabelledEdges((end - start) / 16);
  let particulars: Particulars = {};
  if (cursor.peek() === OPEN_BRACE) particulars = readObject(cursor, edges);
  else if (cursor.peek() === OPEN_BRACKET) cursor.items(() => readEdge(cursor, edges, false));
  else throw cursor.unexpected('an object with "edges"');
  if (cursor.peek() >= 0) throw cursor.unexpected('the end of the line');

  const { nodes, n, isDirected, cycle } = particulars;
  const instance = edges.finish();
  for (const [key, count] of Object.entries({ nodes, n })) {
    if (typeof count !== 'number' || count === instance.n) continue;
    throw new Fault(
      `"${key}" gives ${grouped(count)} vertices, and the graph has ${grouped(instance.n)}`,
      start,
    );
  }
  if (isDirected && edges.count < instance.graph.neighbours.length) {
    throw new Fault('the graph is marked as directed, and it must be undirected', start);
  }
  try {
    return cycle ? withCycle(instance, cycle.labels) : instance;
  } catch (error) {
    throw error instanceof InputError ? new Fault(error.message, cycle?.offset ?? start) : error;
  }
}

function readObject(cursor: JsonCursor, edges: LabelledEdges): Particulars {
  const start = cursor.at;
  const found: Particulars = {};
  const seen = new Set<string>();
  cursor.members((name) => {
    const offset = cursor.at;
    const key = name
      .toLowerCase()
      .replace(/^links$/, 'edges')
      .replace(/^vertices$/, 'nodes');
    const isList = cursor.peek() === OPEN_BRACKET;
    if (key === 'edges' || key === 'nodes' || key === 'cycle') {
      if (seen.has(key)) throw new Fault(`${quoted(name)} gives the ${key} a second time`, offset);
      seen.add(key);
    }
    if (key === 'edges') cursor.items(() => readEdge(cursor, edges, true));
    else if (key === 'nodes' && isList) found.nodes = readNodes(cursor, edges);
    else if (key === 'cycle' && isList) found.cycle = { labels: readLabels(cursor), offset };
    else if (key === 'n') found.n = cursor.value();
    else if (key === 'directed') found.isDirected ||= cursor.value() === true;
    else if (key === 'options') found.isDirected ||= fieldsOf(cursor.value()).type === 'directed';
    else if (key === 'cycle') {
      if (cursor.value() !== null) throw new Fault('"cycle" must be a list of labels', offset);
    } else if (key === 'schema') {
      const schema = cursor.value();
      if (typeof schema === 'number' && schema > SCHEMA) {
        throw new Fault(`schema ${schema} needs a newer Blue Branch`, offset);
      }
    } else cursor.skip();
  });
  if (!seen.has('edges')) throw new Fault('the JSON object has no "edges" or "links"', start);
  return found;
}

function fieldsOf(value: unknown): Record<string, unknown> {
  return Object(value);
}

/** networkx writes a tuple, such as a hypercube's vertex, as an array. Its JSON text serves as its name. */
function labelOf(value: unknown, offset: number): Label {
  return Array.isArray(value) && value.every(isLabel) ? JSON.stringify(value) : checkedLabel(value, offset);
}

function readEdge(cursor: JsonCursor, edges: LabelledEdges, mayHaveWeight: boolean): void {
  const offset = cursor.at;
  const from = cursor.accept(OPEN_BRACKET) ? cursor.smallNumber() : -1;
  const to = from >= 0 && cursor.accept(COMMA) ? cursor.smallNumber() : -1;
  if (to >= 0 && cursor.accept(CLOSE_BRACKET)) {
    edges.add(from, to, offset);
    return;
  }
  cursor.at = offset;
  const [source, target] = endsOf(cursor.value(), mayHaveWeight, offset);
  const first = edges.codeOf(labelOf(source, offset), offset);
  edges.add(first, edges.codeOf(labelOf(target, offset), offset), offset);
}

/** In a bare list, rows of three numbers may as well be neighbours as weighted edges, and are refused. */
function endsOf(edge: unknown, mayHaveWeight: boolean, offset: number): unknown[] {
  if (Array.isArray(edge)) {
    if (edge.length === 2 || (edge.length === 3 && (mayHaveWeight || !isLabel(edge[2])))) return edge;
  } else {
    const { source, target, from, to, edges, links } = fieldsOf(edge);
    if (source !== undefined && target !== undefined) return [source, target];
    if (from !== undefined && to !== undefined) return [from, to];
    if (edges ?? links)
      throw new Fault("several graphs go one to a line, as jq -c '.[]' writes them", offset);
  }
  throw new Fault('an edge is a pair of labels, or an object with "source" and "target"', offset);
}

function readNodes(cursor: JsonCursor, edges: LabelledEdges): number {
  let count = 0;
  cursor.items(() => {
    const offset = cursor.at;
    const isObject = cursor.peek() === OPEN_BRACE;
    const node = cursor.value();
    const { id, key, name } = fieldsOf(node);
    if (isObject && (id ?? key ?? name) === undefined) throw new Fault('a node has no "id" or "key"', offset);
    edges.declare(edges.codeOf(labelOf(isObject ? (id ?? key ?? name) : node, offset), offset), offset);
    count++;
  });
  return count;
}

function readLabels(cursor: JsonCursor): Label[] {
  const labels: Label[] = [];
  cursor.items(() => {
    const offset = cursor.at;
    const number = cursor.smallNumber();
    checkVertexCount(labels.push(number >= 0 ? number : labelOf(cursor.value(), offset)) - 1, offset);
  });
  return labels;
}

/** The cycle in a JSON array of labels, or in an object's "cycle", such as a result's. */
export function readJsonCycle(bytes: Buffer): Label[] {
  const cursor = new JsonCursor(bytes, 0, bytes.length);
  let cycle: Label[] | undefined;
  if (cursor.peek() === OPEN_BRACKET) cycle = readLabels(cursor);
  else {
    cursor.members((key) => {
      if (key === 'cycle') cycle = readLabels(cursor);
      else cursor.skip();
    });
  }
  if (!cycle) throw new Fault('the JSON object has no "cycle"', 0);
  if (cursor.peek() >= 0) throw cursor.unexpected('the end of the file');
  return cycle;
}

export function* writeJson(instance: Instance): Generator<string> {
  const { graph, n, labels, c0 } = instance;
  const text = (vertex: number): string =>
    typeof labels === 'number' ? String(labels + vertex) : JSON.stringify(labels[vertex]);
  const list = (vertices: Int32Array): Generator<string> =>
    inPieces(vertices.length, (at) => (at === 0 ? '' : ',') + text(vertices[at]));
  yield `{"schema":${SCHEMA},`;
  // The edges alone would lose a vertex of degree 0, and the order of names.
  const vertices = identity(n);
  if (
    vertices.some((vertex) => degree(graph, vertex) === 0 || typeof instance.labelOf(vertex) === 'string')
  ) {
    yield '"nodes":[';
    yield* list(vertices);
    yield '],';
  }
  yield '"edges":[';
  let count = 0;
  yield* edgeLines(graph, (low, high) => `${count++ === 0 ? '' : ','}[${text(low)},${text(high)}]`);
  if (c0) {
    yield '],"cycle":[';
    yield* list(c0);
  }
  yield ']}\n';
}
