/**
 * Graphviz's DOT. The parsers on npm build a tree of the whole file, at hundreds of bytes an edge, so this one
 * adds each edge as it reads it.
 */
import type { Instance } from '../../instance.ts';
import { checkEdgeCount, checkVertexCount, WEIGHT } from '../parts/edge-buffer.ts';
import { checkNameCount, LabelledEdges, labelOfText } from '../parts/labels.ts';
import { type Language, Scanner } from '../parts/scanner.ts';
import { CLOSE_BRACE, endOfRows, lineEnd, lineText, startsWith, trimEnd } from '../parts/text.ts';

const OPENING = /^(?:strict\s+)?(?:di)?graph(?:\s+[^\s{"[]+|\s*"[^"]*")?\s*\{/i;
const DEEPEST_SUBGRAPH = 30;
const DOT: Language = { name: 'the DOT', comment: ['/*', '*/'] };
const WORD = /-?[\w.\x80-\xff]+(?:(?<=\de)-\d+)?/y;
/** A string may escape a quotation mark, or be HTML in angle brackets. */
const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"|<[^<>]*(?:<[^<>]*>[^<>]*)*>/sy;

export function looksLikeDot(opening: string): boolean {
  return OPENING.test(opening.replace(/^(?:\/\*.*?\*\/\s*|(?:\/\/|#)[^\n]*\s*)+/s, ''));
}

/** A graph ends where a line that closes a brace is followed by one that opens a graph, or a comment on it. */
export function dotEnd(bytes: Buffer, start: number, isLast: boolean): number {
  let isClosed = false;
  return endOfRows(bytes, start, isLast, (row) => {
    if (isClosed && (looksLikeDot(lineText(bytes, row)) || startsWith(bytes, row, '/* Created'))) return true;
    isClosed = bytes[trimEnd(bytes, row, lineEnd(bytes, row)) - 1] === CLOSE_BRACE;
    return false;
  });
}

export function readDot(bytes: Buffer, start: number, end: number): Instance {
  const scanner = new Scanner(bytes, DOT, start, end);
  const edges = new LabelledEdges((end - start) / 16);
  edges.isUndirected = edges.mergesRepeats = scanner.match(/strict\b/iy) !== undefined;
  if (!scanner.match(/(?:di)?graph\b/iy)) throw scanner.unexpected('"graph"');
  if (scanner.peek() !== '{') readName(scanner);
  readBlock(scanner, edges, 0);
  scanner.requireEnd('the graph');
  return edges.finish();
}

function readName(scanner: Scanner): string {
  if (scanner.match(WORD)) return scanner.matched();
  if (scanner.match(STRING)) return scanner.matched(1).replace(/\\(?:(")|\r?\n)/g, '$1');
  throw scanner.unexpected('a name');
}

/** Reads statements in braces. In a subgraph, which may be the end of an edge, it gives their vertices. */
function readBlock(scanner: Scanner, edges: LabelledEdges, depth: number): number[] {
  if (depth > DEEPEST_SUBGRAPH) throw scanner.fault(`subgraphs are nested over ${DEEPEST_SUBGRAPH} deep`);
  const members = new Set<number>();
  const ends = (): number[] => {
    const vertices = readVertices(scanner, edges, depth);
    if (depth > 0) for (const vertex of vertices) checkNameCount(members.add(vertex).size, scanner.at);
    return vertices;
  };
  scanner.take('{');
  while (!scanner.accept('}')) {
    const [offset, before] = [scanner.at, edges.count];
    const defaults = scanner.match(/(?:graph|node|(edge))(?![\w.\x80-\xff])/iy);
    let sources = defaults ? [] : ends();
    for (let link = scanner.match(/-[->]/y); link; link = scanner.match(/-[->]/y)) {
      edges.isDirected ||= link[0] === '->';
      const targets = ends();
      // Two short lists can ask for very many edges.
      checkEdgeCount(edges.count + sources.length * targets.length, offset);
      for (const source of sources) for (const target of targets) edges.add(source, target, offset);
      sources = targets;
    }
    if (edges.count === before) for (const vertex of sources) edges.declare(vertex, offset);
    const weight = readAttributes(scanner);
    for (let edge = before; weight !== undefined && edge < edges.count; edge++) edges.ignoreWeight(weight);
    if (weight !== undefined && defaults?.[1]) edges.ignoreWeight(Number.NaN);
    scanner.accept(';');
  }
  return [...members];
}

/** Reads a subgraph, or nodes with their ports. A setting such as `rankdir=LR` gives none. */
function readVertices(scanner: Scanner, edges: LabelledEdges, depth: number): number[] {
  const isSubgraph = scanner.match(/subgraph(?![\w.\x80-\xff])/iy);
  if (isSubgraph && scanner.peek() !== '{') readName(scanner);
  if (isSubgraph || scanner.peek() === '{') return readBlock(scanner, edges, depth + 1);
  const vertices: number[] = [];
  do {
    const name = readName(scanner);
    if (scanner.accept('=')) readName(scanner);
    else checkVertexCount(vertices.push(edges.codeOf(labelOfText(name), scanner.at)), scanner.at);
    while (scanner.accept(':')) readName(scanner);
  } while (scanner.accept(','));
  return vertices;
}

/** Passes any lists of attributes, and gives the weight if they have one. */
function readAttributes(scanner: Scanner): number | undefined {
  let weight: number | undefined;
  while (scanner.accept('[')) {
    while (!scanner.accept(']')) {
      const key = readName(scanner);
      const value = scanner.accept('=') ? readName(scanner) : '';
      if (WEIGHT.test(key)) weight = Number.parseFloat(value);
      scanner.match(/[,;]/y);
    }
  }
  return weight;
}
