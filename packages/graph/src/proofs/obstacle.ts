/** A cycle that loses k vertices falls into k paths at most. So k vertices that leave more pieces are an *obstacle* to it. */
import { newInts } from '../arrays.ts';
import type { Graph } from '../graph.ts';

/** The connected pieces that remain when these vertices are deleted, each in the order of a breadth-first search. */
export function piecesLeft({ n, offsets, neighbours }: Graph, deleted: Iterable<number>): number[][] {
  const isTaken = newInts(n);
  for (const vertex of deleted) isTaken[vertex] = 1;
  const pieces: number[][] = [];
  for (let start = 0; start < n; start++) {
    if (isTaken[start]++) continue;
    const piece = [start];
    for (const vertex of piece) {
      for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++)
        if (!isTaken[neighbours[slot]]++) piece.push(neighbours[slot]);
    }
    pieces.push(piece);
  }
  return pieces;
}
