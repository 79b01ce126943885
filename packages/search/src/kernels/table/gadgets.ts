/**
 * Gadgets that the least-fill order cuts through. That order takes a vertex with all its edges at once. But a gadget often
 * meets the rest of the graph at *ports*, vertices of high degree that have several edges on either side.
 */
import { degree } from '@blue-branch/graph';
import { type Edges, onlyEdges } from './edges.ts';
import type { Pausable, Workspace } from './workspace.ts';

/** A vertex of higher degree may be a port. */
const LOW_DEGREE = 3;
/** Ports stay on the boundary to the end, so they must leave room in a mask for the other vertices of a join. */
const MOST_PORTS = 18;
const NONE = -1;

/** The edges within the likely gadgets: the pieces that vertices of low degree hold together, if they have few ports. */
export function* gadgetEdges(edges: Edges, work: Workspace): Pausable<Edges> {
  const { n, offsets, neighbours } = edges;
  const pieceOf = work.ints(n).fill(NONE);
  const ports = work.ints(n);
  const queue = work.ints(n);
  let reached = 0;
  let root = 0;
  yield* work.sweep(n, (2 * offsets[n]) / n, (from, to) => {
    for (let at = from; at < to; at++) {
      if (at === reached) {
        while (pieceOf[root] !== NONE) root++;
        pieceOf[root] = queue[reached++] = root;
      }
      const vertex = queue[at];
      for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
        const other = neighbours[slot];
        const isHeld = Math.min(degree(edges, vertex), degree(edges, other)) <= LOW_DEGREE;
        if (!isHeld || pieceOf[other] !== NONE) continue;
        pieceOf[other] = root;
        queue[reached++] = other;
      }
    }
  });
  yield* work.sweep(n, offsets[n] / n, (from, to) => {
    for (let vertex = from; vertex < to; vertex++) {
      let slot = offsets[vertex];
      while (slot < offsets[vertex + 1] && pieceOf[neighbours[slot]] === pieceOf[vertex]) slot++;
      if (slot < offsets[vertex + 1]) ports[pieceOf[vertex]]++;
    }
  });
  const isGadget = (piece: number): boolean => ports[piece] > 0 && ports[piece] <= MOST_PORTS;
  return yield* onlyEdges(
    edges,
    (vertex, slot) => pieceOf[neighbours[slot]] === pieceOf[vertex] && isGadget(pieceOf[vertex]),
    work,
  );
}
