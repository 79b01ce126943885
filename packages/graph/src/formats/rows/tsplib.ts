/** Gerhard Reinelt's TSPLIB: Hamiltonian cycle problems, and tours. Vertices are numbered from 1. */

import type { Instance, Label } from '../../instance.ts';
import { grouped } from '../../wording.ts';
import { withConstraints } from '../constraints.ts';
import { checkVertexCount, EdgeBuffer } from '../parts/edge-buffer.ts';
import { readNumberPairs } from '../parts/number-pairs.ts';
import { edgeLines } from '../parts/pieces.ts';
import { NUMBERED, Scanner } from '../parts/scanner.ts';
import { Fault, lineFault, quoted } from '../parts/text.ts';

/** The number that closes a list. */
const END = -1;

interface Keyword {
  key: string;
  value: string;
  offset: number;
}

/** A line that only TSPLIB has. */
export const TSPLIB_LINE =
  /^(?:(?:EDGE_DATA|TOUR|NODE_COORD)_SECTION\b|TYPE\s*[:=]\s*(?:HCP|TOUR|A?TSP)\b|DIMENSION\s*:\s*\d+$)/i;

/** The keyword lines up to EOF. A section's numbers are left for the caller to read. */
function* keywords(scanner: Scanner): Generator<Keyword> {
  while (scanner.peek()) {
    const offset = scanner.at;
    const isNumber = scanner.hasNumber();
    const line = scanner.line();
    if (isNumber) throw new Fault(`${quoted(line)} stands outside any section`, offset);
    const [, word, value] = /^(\w*)[\s:=]*(.*)$/s.exec(line) as RegExpExecArray;
    const key = word.toUpperCase();
    if (key === 'EOF') {
      if (!scanner.peek()) return;
      throw new Fault('text follows EOF; a TSPLIB file holds one graph or tour', scanner.at);
    }
    // A section's numbers may start on its own line.
    if (/_SECTION$|^FIXED_EDGES/.test(key) && value !== '')
      scanner.at = scanner.bytes.indexOf(value[0], offset + word.length);
    yield { key, value: value.replace(/[\s,;]{1,99}$/, ''), offset };
  }
}

function dimensionOf({ value, offset }: Keyword): number {
  if (!/^\d+$/.test(value)) throw new Fault(`DIMENSION is ${quoted(value)}, not a whole number`, offset);
  checkVertexCount(Number(value), offset);
  return Number(value);
}

export function readHcp(bytes: Buffer): Instance {
  const scanner = new Scanner(bytes, NUMBERED);
  let n: number | undefined;
  let notice: string | undefined;
  let layout: string | undefined;
  let instance: Instance | undefined;
  const fixed = new EdgeBuffer(0);
  for (const keyword of keywords(scanner)) {
    const { key, value, offset } = keyword;
    if (key === 'TOUR_SECTION' || (key === 'TYPE' && /^TOUR/i.test(value))) {
      throw new Fault('this is a tour, not a graph; give it with --cycle', offset);
    } else if (key === 'TYPE' && !/^HCP/i.test(value)) {
      throw new Fault(`TYPE is ${quoted(value)}; of TSPLIB's problems only HCP is a graph`, offset);
    } else if (key === 'DIMENSION') {
      n = dimensionOf(keyword);
    } else if (key === 'EDGE_DATA_FORMAT') {
      layout = value.toUpperCase();
      if (layout !== 'EDGE_LIST' && layout !== 'ADJ_LIST') {
        throw new Fault(`EDGE_DATA_FORMAT is ${quoted(value)}, not EDGE_LIST or ADJ_LIST`, offset);
      }
    } else if (key === 'EDGE_DATA_SECTION') {
      if (n === undefined) throw new Fault('DIMENSION must come before EDGE_DATA_SECTION', offset);
      if (instance) throw new Fault('a second EDGE_DATA_SECTION; a TSPLIB file holds one graph', offset);
      const edges = new EdgeBuffer(Math.min(1.5 * n, bytes.length / 4));
      edges.isUndirected = layout === 'ADJ_LIST';
      readEdges(scanner, n, edges, key, layout === 'ADJ_LIST');
      instance = edges.toInstance(n, 1);
    } else if (key.startsWith('FIXED_EDGES')) {
      if (n === undefined) throw new Fault(`DIMENSION must come before ${key}`, offset);
      readEdges(scanner, n, fixed, key, false);
    } else if (key.endsWith('_SECTION')) {
      if (key === 'EDGE_WEIGHT_SECTION') notice = "the edges' weights are ignored";
      while (scanner.hasNumber()) scanner.line();
    }
  }
  if (!instance) throw new Fault('the file has no EDGE_DATA_SECTION; is it truncated?', 0);
  const keepEdge = Array.from({ length: fixed.count }, (_, edge): Label[] => [
    fixed.ends[2 * edge] + 1,
    fixed.ends[2 * edge + 1] + 1,
  ]);
  return withConstraints(instance.remarked({ notice }), { keepEdge }, fixed.offsets[0]);
}

/** Reads pairs, or lists of a vertex, its neighbours and -1. Only a further -1 or a keyword shows that they are whole. */
function readEdges(scanner: Scanner, n: number, edges: EdgeBuffer, section: string, areLists: boolean): void {
  while (scanner.hasNumber()) {
    const offset = scanner.at;
    if (n > 0 && !areLists) scanner.at = readNumberPairs(scanner.bytes, offset, edges, n);
    if (scanner.at > offset) continue;
    const first = scanner.number();
    if (first === END) {
      // Some programs close the list with a pair.
      if (!scanner.atLineEnd() && scanner.hasNumber()) scanner.number();
      return;
    }
    const from = scanner.vertex(first, n);
    if (!areLists) edges.add(from, scanner.vertexOnLine(n), offset);
    while (areLists) {
      if (!scanner.hasNumber()) throw scanner.fault(`the list of vertex ${first} lacks its closing -1`);
      const neighbour = scanner.number();
      if (neighbour === END) break;
      edges.add(from, scanner.vertex(neighbour, n), scanner.at);
    }
  }
  if (!scanner.peek()) throw scanner.fault(`${section} ends without -1 or EOF; is the file truncated?`);
  if (!scanner.match(/(?=EOF|FIXED_EDGES|\w+_SECTION)/iy))
    throw lineFault(scanner.bytes, scanner.at, `interrupts ${section}`);
}

export function readTour(bytes: Buffer): number[] {
  const scanner = new Scanner(bytes, NUMBERED);
  let dimension: number | undefined;
  let tour: number[] | undefined;
  for (const keyword of keywords(scanner)) {
    const { key, offset } = keyword;
    if (key === 'DIMENSION') dimension = dimensionOf(keyword);
    if (key === 'EDGE_DATA_SECTION') throw new Fault('this is a graph, not a tour', offset);
    if (key !== 'TOUR_SECTION') continue;
    if (tour) throw new Fault('a second tour starts here, and C0 is one cycle', offset);
    tour = [];
    while (scanner.hasNumber()) {
      const vertex = scanner.number();
      if (vertex === END) break;
      checkVertexCount(tour.push(vertex) - 1, scanner.at);
    }
    while (scanner.hasNumber()) {
      if (scanner.number() !== END) throw scanner.fault('a second tour starts here, and C0 is one cycle');
    }
    const length = tour.length > 1 && tour[0] === tour.at(-1) ? tour.length - 1 : tour.length;
    if (dimension !== undefined && length !== dimension && tour.length !== dimension) {
      const cause = `the tour has ${grouped(length)} vertices, and DIMENSION is ${grouped(dimension)}`;
      throw new Fault(cause, offset);
    }
  }
  if (!tour) throw new Fault('the file has no TOUR_SECTION; is it truncated?', 0);
  return tour;
}

export function* writeHcp(instance: Instance): Generator<string> {
  const { graph, n, constraints } = instance;
  yield `NAME : graph\nTYPE : HCP\nDIMENSION : ${n}\nEDGE_DATA_FORMAT : EDGE_LIST\nEDGE_DATA_SECTION\n`;
  yield* edgeLines(graph, (low, high) => `${low + 1} ${high + 1}\n`);
  const fixed = constraints?.keepEdge?.map((edge) => edge.map((end) => instance.vertexOf(end) + 1).join(' '));
  if (fixed) yield `-1\nFIXED_EDGES_SECTION\n${fixed.join('\n')}\n`;
  yield '-1\nEOF\n';
}
