/** The DIMACS edge format: `p edge N M`, then a line `e U V` for each edge. Vertices are numbered from 1. */

import type { Instance } from '../../instance.ts';
import { grouped } from '../../wording.ts';
import { checkEdgeCount, checkVertexCount, EdgeBuffer } from '../parts/edge-buffer.ts';
import { readNumberPairs } from '../parts/number-pairs.ts';
import { edgeLines } from '../parts/pieces.ts';
import { NUMBERED, Scanner } from '../parts/scanner.ts';
import { Fault, isSpace, quoted } from '../parts/text.ts';

const PROBLEM_LINE = /^p\s+(?:([a-z]+)\s+)?(\d+)\s+(\d+)$/i;
const LETTER_E = 101;

export function looksLikeDimacs(line: string): boolean {
  return PROBLEM_LINE.test(line);
}

export function readDimacs(bytes: Buffer): Instance {
  const scanner = new Scanner(bytes, NUMBERED);
  const { n, m, offset } = readProblemLine(scanner);
  const edges = new EdgeBuffer(Math.min(m, bytes.length / 4));
  while (scanner.peek()) {
    const start = scanner.at;
    if (n > 0) scanner.at = readNumberPairs(bytes, start, edges, n, LETTER_E);
    if (scanner.at > start) continue;
    const letter = isSpace(bytes[start + 1]) ? scanner.peek().toLowerCase() : '';
    // The formats for flows and shortest paths, one of which igraph writes, have arcs.
    edges.isDirected ||= letter === 'a';
    const isEdgeLine = letter === 'e' || letter === 'a';
    // PACE's version of the format leaves out the letter.
    if (isEdgeLine || scanner.hasNumber()) {
      if (isEdgeLine) scanner.at++;
      edges.add(scanner.vertexOnLine(n), scanner.vertexOnLine(n), start);
      if (scanner.atLineEnd()) continue;
      const rest = scanner.line();
      if (!Number.isFinite(Number(rest))) throw new Fault(`${quoted(rest)} follows the edge`, start);
      edges.ignoreWeight(Number(rest));
      continue;
    }
    const line = scanner.line();
    if (looksLikeDimacs(line)) throw new Fault('a second "p" line; a DIMACS file holds one graph', start);
    // Comments, the colours and coordinates of vertices, and the tail of a converted TSPLIB file.
    if (!/^(?:c|[ndvx]\s|EOF$)/i.test(line)) throw new Fault(`${quoted(line)} is not a DIMACS line`, start);
  }
  const instance = edges.toInstance(n, 1);
  // Where each edge is listed in both directions, some files count the lines and some the edges.
  if (m !== edges.count && 2 * m !== instance.graph.neighbours.length) {
    const counts = `declares ${grouped(m)} edges, and the file lists ${grouped(edges.count)}`;
    throw new Fault(`the "p" line ${counts}${edges.count < m ? '; is it truncated?' : ''}`, offset);
  }
  return instance;
}

function readProblemLine(scanner: Scanner): { n: number; m: number; offset: number } {
  while (scanner.peek()) {
    const offset = scanner.at;
    const line = scanner.line();
    if (/^e\s+\d/i.test(line)) throw new Fault('an edge comes before the line "p edge N M"', offset);
    const [, problem = '', n, m] = PROBLEM_LINE.exec(line) ?? [];
    if (n === undefined) continue;
    if (/cnf|sat/i.test(problem)) throw new Fault('this is a DIMACS formula, not a graph', offset);
    checkVertexCount(Number(n), offset);
    checkEdgeCount(Number(m), offset);
    return { n: Number(n), m: Number(m), offset };
  }
  throw new Fault('the file has no line "p edge N M"', 0);
}

export function* writeDimacs({ graph, n }: Instance): Generator<string> {
  yield `p edge ${n} ${graph.neighbours.length / 2}\n`;
  yield* edgeLines(graph, (low, high) => `e ${low + 1} ${high + 1}\n`);
}
