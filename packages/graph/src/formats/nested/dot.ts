/**
 * Graphviz's DOT. The parsers on npm build a tree of the whole file, at hundreds of bytes an edge, so this one
 * adds each edge as it reads it.
 */
import type { Instance } from '../../instance.ts';
import { checkEdgeCount, checkVertexCount, WEIGHT } from '../parts/edge-buffer.ts';
import { checkNameCount, LabelledEdges, labelOfText } from '../parts/labels.ts';
import { CLOSE_BRACE, endOfRows, Fault, lineEnd, lineText, startsWith, trimEnd } from '../parts/text.ts';
import { Tokens } from './tokens.ts';

const OPENING = /^(?:strict\s+)?(?:di)?graph(?:\s+[^\s{"[]+|\s*"[^"]*")?\s*\{/i;
const DEEPEST_SUBGRAPH = 30;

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
  const tokens = new Tokens(bytes.subarray(0, end), start, 'DOT');
  const edges = new LabelledEdges((end - start) / 16);
  edges.mergesRepeats = tokens.keyword(/^strict$/i) !== undefined;
  edges.isUndirected = edges.mergesRepeats;
  if (!tokens.keyword(/^(?:di)?graph$/i)) throw tokens.unexpected('"graph"');
  if (!tokens.isAt('{')) tokens.name();
  readBlock(tokens, edges, 0);
  if (tokens.kind !== 'end') throw tokens.unexpected('the end of the graph');
  return edges.finish();
}

/** Reads statements in braces. In a subgraph, which may be the end of an edge, it gives their vertices. */
function readBlock(tokens: Tokens, edges: LabelledEdges, depth: number): number[] {
  if (depth > DEEPEST_SUBGRAPH)
    throw new Fault(`subgraphs are nested over ${DEEPEST_SUBGRAPH} deep`, tokens.offset);
  const members = new Set<number>();
  const ends = (): number[] => {
    const vertices = readVertices(tokens, edges, depth);
    if (depth > 0) for (const vertex of vertices) checkNameCount(members.add(vertex).size, tokens.offset);
    return vertices;
  };
  tokens.take('{');
  while (!tokens.accept('}')) {
    const { offset } = tokens;
    const before = edges.count;
    const defaults = tokens.keyword(/^(?:graph|node|edge)$/i);
    let sources = defaults ? [] : ends();
    if (!tokens.isAt('--') && !tokens.isAt('->')) for (const vertex of sources) edges.declare(vertex, offset);
    while (tokens.isAt('--') || tokens.isAt('->')) {
      edges.isDirected ||= tokens.text === '->';
      tokens.accept(tokens.text);
      const targets = ends();
      // Two short lists can ask for very many edges.
      checkEdgeCount(edges.count + sources.length * targets.length, offset);
      for (const source of sources) for (const target of targets) edges.add(source, target, offset);
      sources = targets;
    }
    const weight = readAttributes(tokens);
    for (let edge = before; weight !== undefined && edge < edges.count; edge++) edges.ignoreWeight(weight);
    if (weight !== undefined && defaults === 'edge') edges.ignoreWeight(Number.NaN);
    tokens.accept(';');
  }
  return [...members];
}

/** Reads a subgraph, or nodes with their ports. A setting such as `rankdir=LR` gives none. */
function readVertices(tokens: Tokens, edges: LabelledEdges, depth: number): number[] {
  if (tokens.keyword(/^subgraph$/i) && !tokens.isAt('{')) {
    tokens.name();
    if (!tokens.isAt('{')) throw tokens.unexpected('"{"');
  }
  if (tokens.isAt('{')) return readBlock(tokens, edges, depth + 1);
  const vertices: number[] = [];
  do {
    const { offset } = tokens;
    const name = tokens.name();
    if (tokens.accept('=')) {
      tokens.name();
      break;
    }
    checkVertexCount(vertices.push(edges.codeOf(labelOfText(name), offset)), offset);
    while (tokens.accept(':')) tokens.name();
  } while (tokens.accept(','));
  return vertices;
}

/** Passes any lists of attributes, and gives the weight if they have one. */
function readAttributes(tokens: Tokens): number | undefined {
  let weight: number | undefined;
  while (tokens.accept('[')) {
    while (!tokens.accept(']')) {
      const key = tokens.name();
      const value = tokens.accept('=') ? tokens.name() : '';
      if (WEIGHT.test(key)) weight = Number.parseFloat(value);
      if (!tokens.accept(',')) tokens.accept(';');
    }
  }
  return weight;
}
