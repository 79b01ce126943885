/** JSON objects: `{"edges": [[0, 1], …], "cycle": […]}`, and what networkx, graphology, d3 and Cytoscape export. */

import { InputError } from '../../errors.ts';
import { degree, identity } from '../../graph.ts';
import type { Instance, Label } from '../../instance.ts';
import { grouped } from '../../wording.ts';
import { CONSTRAINTS, withConstraints } from '../constraints.ts';
import { withCycle } from '../cycle.ts';
import { checkVertexCount } from '../parts/edge-buffer.ts';
import type { LabelledEdges } from '../parts/labels.ts';
import { edgeLines, inPieces } from '../parts/pieces.ts';
import { Fault, quoted } from '../parts/text.ts';
import { Cursor, List, labelOf, type Value } from './cursor.ts';
import { fieldsOf, ignoreWeightIn, readDictionary, readEdge } from './lists.ts';

const SCHEMA = 1;

/** The keys that say something about the graph, by their spellings in lower case without `_` and `-`. */
const KEYS = new Map(
  Object.entries({
    edges: 'edges links',
    adjacency: 'adjacency',
    nodes: 'nodes vertices',
    cycle: 'cycle',
    keepEdge: 'keepedge keepedges fixededges',
    avoidEdge: 'avoidedge avoidedges',
  }).flatMap(([key, spellings]) => spellings.split(' ').map((spelling) => [spelling, key])),
);

/** What an object says besides its edges. */
interface Particulars {
  /** Where the value of each key of `KEYS` starts. */
  offsets: Map<string, number>;
  /** The codes of the nodes, in the order of their list. */
  nodes?: number[];
  n?: Value;
  hasLinks?: boolean;
  /** Whether an edge is directed unless it says otherwise, as in graphology's default kind of graph. */
  isMixed?: boolean;
  cycle?: Label[];
  keepEdge?: unknown;
  avoidEdge?: unknown;
}

export const JSON_START =
  /^(?:\{\s*(?:"(?:[^"\\]|\\.)*(?:"\s*(?::|$)|\\?$)|\}|\/\/|$)|\[\s*(?:\[\s*(?:[-\d.e]+\s*(?:[,\]]|$)|["[])|\{\s*"[^"]*"\s*:))/;

/** Reads an object with edges and other particulars, or else a dictionary of neighbours. */
export function readObject(cursor: Cursor, edges: LabelledEdges): Instance {
  const start = cursor.at;
  const found: Particulars = { offsets: new Map() };
  readMembers(cursor, edges, found);
  const { offsets, nodes, n, cycle } = found;
  const adjacency = offsets.get('adjacency');
  if (!offsets.has('edges') && (adjacency === undefined || !nodes)) {
    if (offsets.size > 0) throw new Fault('the JSON object has no "edges" or "links"', start);
    cursor.at = start;
    return readDictionary(cursor, edges);
  }
  if (nodes && offsets.has('edges')) resolvePositions(edges, nodes, found.hasLinks);
  else if (nodes && adjacency !== undefined) readAdjacencyData(cursor, adjacency, edges, nodes);

  const instance = edges.finish();
  for (const [key, count] of Object.entries({ nodes: nodes?.length, n })) {
    if (typeof count !== 'number' || count === instance.n) continue;
    throw new Fault(`"${key}" gives ${grouped(count)} vertices, but there are ${grouped(instance.n)}`, start);
  }
  const constrained = withConstraints(instance, found, offsets.get('keepEdge') ?? offsets.get('avoidEdge'));
  try {
    return cycle ? withCycle(constrained, cycle) : constrained;
  } catch (error) {
    throw error instanceof InputError ? new Fault(error.message, offsets.get('cycle') ?? start) : error;
  }
}

function readMembers(cursor: Cursor, edges: LabelledEdges, found: Particulars, isInner = false): void {
  cursor.members((name) => {
    const offset = cursor.at;
    const spelling = typeof name === 'string' ? name.toLowerCase().replace(/[-_]/g, '') : '';
    const key = KEYS.get(spelling) ?? spelling;
    const isList = cursor.atList() && cursor.peek() !== '{';
    if (KEYS.has(spelling)) {
      if (found.offsets.has(key))
        throw new Fault(`${quoted(String(name))} gives the ${key} a second time`, offset);
      found.offsets.set(key, offset);
    }
    found.hasLinks ||= spelling === 'links';
    if (key === 'edges') cursor.items(() => readEdge(cursor, edges, true, found.isMixed));
    else if (key === 'nodes' && isList) found.nodes = readNodes(cursor, edges);
    else if (key === 'cycle' && isList) found.cycle = readLabels(cursor);
    else if (key === 'keepEdge' || key === 'avoidEdge') found[key] = pairsOf(cursor.value(), offset);
    else if ((key === 'elements' || key === 'options') && cursor.peek() === '{' && !isInner)
      readMembers(cursor, edges, found, true);
    else if (key === 'n') found.n = cursor.value();
    else if (key === 'directed') edges.isDirected = cursor.value() === true || edges.isDirected;
    else if (key === 'type' && isInner) {
      const type = cursor.value();
      edges.isDirected ||= type === 'directed';
      found.isMixed = type === 'mixed';
    } else if (key === 'cycle') {
      if (cursor.value() !== null) throw new Fault('"cycle" must be a list of labels', offset);
    } else if (key === 'schema') {
      const schema = cursor.value();
      if (typeof schema === 'number' && schema > SCHEMA) {
        throw new Fault(`schema ${schema} needs a newer Blue Branch`, offset);
      }
    } else cursor.skip();
  });
}

/** One edge or a list of them, each a pair or "u,v", as the options of the same name take them. */
function pairsOf(value: Value, offset: number): unknown[] {
  if (value === null) return [];
  const isEdge = (item: Value): boolean => item instanceof List || String(item).includes(',');
  return (value instanceof List && value.items.every(isEdge) ? value.items : [value]).map((edge) => {
    if (edge instanceof List) return edge.items.map((end) => labelOf(end, offset));
    return typeof edge === 'string' ? edge.split(',').map((end) => end.trim()) : edge;
  });
}

/** d3, and networkx before version 2, give the ends of a link as positions in the list of nodes. */
function resolvePositions({ listed }: LabelledEdges, nodes: number[], hasLinks = false): void {
  if (!listed.every((code) => code >= 0 && code < nodes.length)) return;
  const isId = new Uint8Array(nodes.length);
  for (const code of nodes) if (code >= 0 && code < nodes.length) isId[code] = 1;
  const areIds = hasLinks ? listed.every((code) => isId[code]) : listed.some((code) => isId[code]);
  if (!areIds) listed.set(listed.map((position) => nodes[position]));
}

/** networkx's `adjacency_data` has a list of neighbours for each node in turn. */
function readAdjacencyData(cursor: Cursor, start: number, edges: LabelledEdges, nodes: number[]): void {
  const end = cursor.at;
  let row = 0;
  cursor.at = start;
  cursor.items(() => {
    if (row === nodes.length) throw new Fault('"adjacency" has more lists than there are nodes', cursor.at);
    cursor.items(() => {
      const offset = cursor.at;
      const neighbour = cursor.value();
      if (!(neighbour instanceof Map)) throw new Fault('a neighbour is an object with "id"', offset);
      edges.add(nodes[row], edges.codeOf(labelOf(neighbour.get('id'), offset), offset), offset);
      ignoreWeightIn(neighbour, edges);
    });
    row++;
  });
  cursor.at = end;
}

/** Declares the nodes, and gives their codes. A node without an id is known by its position. */
function readNodes(cursor: Cursor, edges: LabelledEdges): number[] {
  const codes: number[] = [];
  cursor.items(() => {
    const offset = cursor.at;
    const node = cursor.value();
    const fields = fieldsOf(node);
    // For Cytoscape, networkx spells a tuple out as the id, but gives the edges the tuple itself.
    const tuple = fields !== node && fields.get('value') instanceof List ? fields.get('value') : undefined;
    const named = tuple ?? fields.get('id') ?? fields.get('key') ?? fields.get('name');
    const id = node instanceof Map ? (named ?? codes.length) : node;
    const code = edges.codeOf(labelOf(id, offset), offset);
    edges.declare(code, offset);
    codes.push(code);
  });
  return codes;
}

export function readLabels(cursor: Cursor): Label[] {
  const labels: Label[] = [];
  cursor.items(() => {
    const offset = cursor.at;
    checkVertexCount(labels.push(labelOf(cursor.value(), offset)) - 1, offset);
  });
  return labels;
}

/** The cycle in a list of labels, or in an object's "cycle", such as a result's. */
export function readJsonCycle(bytes: Buffer): Label[] {
  const cursor = new Cursor(bytes, 0, bytes.length, true);
  let cycle: Label[] | undefined;
  if (cursor.match(/(?=\{\s*")/y)) {
    cursor.members((key) => {
      if (key === 'cycle') cycle = readLabels(cursor);
      else cursor.skip();
    });
  } else cycle = readLabels(cursor);
  if (!cycle) throw new Fault('the JSON object has no "cycle"', 0);
  cursor.requireEnd('the file');
  return cycle;
}

export function* writeJson(instance: Instance): Generator<string> {
  const { graph, n, labels, c0, constraints } = instance;
  const text = (vertex: number): string =>
    typeof labels === 'number' ? String(labels + vertex) : JSON.stringify(labels[vertex]);
  const list = (vertices: Int32Array): Generator<string> =>
    inPieces(vertices.length, (at) => (at === 0 ? '' : ',') + text(vertices[at]));
  yield `{"schema":${SCHEMA},`;
  for (const name of CONSTRAINTS)
    if (constraints?.[name]) yield `"${name}":${JSON.stringify(constraints[name])},`;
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
