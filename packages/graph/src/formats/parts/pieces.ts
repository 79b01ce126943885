/** Writers hand over their text in pieces, since one string cannot hold the largest graphs. */
import type { Graph } from '../../graph.ts';

export const PIECE_LENGTH = 1 << 16;

/** Joins `item(0)` to `item(count - 1)`. */
export function* inPieces(count: number, item: (index: number) => string): Generator<string> {
  let piece = '';
  for (let index = 0; index < count; index++) {
    piece += item(index);
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  if (piece !== '') yield piece;
}

/** Joins the text of every edge, in the order of their lower ends. */
export function edgeLines(graph: Graph, text: (low: number, high: number) => string): Generator<string> {
  const { n, offsets, neighbours } = graph;
  return inPieces(n, (vertex) => {
    let lines = '';
    for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
      if (vertex < neighbours[slot]) lines += text(vertex, neighbours[slot]);
    }
    return lines;
  });
}
