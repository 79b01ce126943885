/**
 * Splits an instance at its 2- and 3-edge cuts. The problem is strengthened to "a second cycle that keeps a
 * given C0 edge", which always has an answer and lets the answers for the pieces be fitted together.
 */
import { newBytes, newInts } from '@blue-branch/graph';
import { innermostClosedArc, NestedArcs } from './arcs.ts';
import { CHORD, cycleOmitting, EDGE_BEFORE, omissionsOf } from './omissions.ts';

/** An instance with no 2-edge cut, and no 3-edge cut but those around single vertices. */
export interface Piece {
  readonly mate: Int32Array;
  /** The C0 edge of the piece that its answer must keep. */
  readonly keep: number;
  /** For each vertex of the piece, an original vertex that it stands for: the one whose chord it has. */
  readonly vertices: Int32Array;
}

/** Stands for all of C0 where the number of an arc is expected. */
const WHOLE = -1;

/**
 * Yields each piece that needs solving, and must be sent a second cycle of it that keeps its edge. Returns a
 * second cycle of the instance that keeps C0 edge `keep`. The pieces depend on nothing but the answers so far.
 * Apart from one sort it takes linear time.
 */
export function* splitAtCuts(mate: Int32Array, keep: number): Generator<Piece, Int32Array, Int32Array> {
  const n = mate.length;
  // Beyond a 2-edge cut C0 can stay as it is, so only one innermost side matters, with its ends joined.
  const turned = arcInstance(mate, keep + 1, n);
  const { first, last } = innermostClosedArc(turned);
  const side = last - first + 1 === n ? turned : arcInstance(turned, first, last - first + 1);
  const offset = (keep + 1 + first) % n;
  const original = (vertex: number): number => (vertex + offset < n ? vertex + offset : vertex + offset - n);

  const omittedInSide = yield* splitAtThreeCuts(side, original);
  const omitted = newBytes(n);
  for (let vertex = 0; vertex < side.length; vertex++) omitted[original(vertex)] = omittedInSide[vertex];
  return cycleOmitting(mate, omitted);
}

/** The instance made of `size` vertices from `first` on, which no chord leaves. */
function arcInstance(mate: Int32Array, first: number, size: number): Int32Array {
  const n = mate.length;
  const part = newInts(size);
  for (let at = 0; at < size; at++) {
    const end = mate[first + at < n ? first + at : first + at - n] - first;
    part[at] = end < 0 ? end + n : end;
  }
  return part;
}

/**
 * Returns the omissions of a second cycle that keeps edge n-1, for an instance with no 2-edge cut.
 *
 * A piece is an arc with each arc directly inside it shrunk to a vertex, and the outside shrunk to one more.
 * Where an answer passes a shrunken arc along C0, the arc keeps its old path. Where it takes the arc's chord
 * and one C0 edge, the arc is solved in turn, keeping that edge.
 */
function* splitAtThreeCuts(
  mate: Int32Array,
  original: (vertex: number) => number,
): Generator<Piece, Uint8Array, Int32Array> {
  const n = mate.length;
  const arcs = new NestedArcs(mate);
  const omitted = newBytes(n);
  // For each vertex of the current piece: the vertex whose chord it has, and the arc that it is, or -1.
  const ports = newInts(n);
  const shrunken = newInts(n);
  // The inverse of `ports`.
  const pieceVertex = newInts(n);
  // The arcs still to solve, each with the edge that the cycle so far omits on its way through.
  const pending = [{ arc: WHOLE, omits: CHORD }];
  // The answer differs from C0 only in this range.
  let changed = { first: 0, last: n - 1 };

  for (let next = pending.pop(); next; next = pending.pop()) {
    const { arc, omits } = next;
    const first = arc === WHOLE ? 0 : arcs.first(arc);
    const last = arc === WHOLE ? n - 1 : arcs.last(arc);
    let inside = 0;
    for (let vertex = first; vertex <= last; vertex++, inside++) {
      const inner = arcs.outermostAt(vertex, arc);
      shrunken[inside] = inner;
      ports[inside] = inner < 0 ? vertex : arcs.exit(inner);
      if (inner >= 0) vertex = arcs.last(inner);
    }
    const size = arc === WHOLE ? inside : inside + 1;
    if (arc !== WHOLE) ports[inside] = mate[arcs.exit(arc)];

    const piece = { mate: newInts(size), keep: size - 1, vertices: newInts(size) };
    // The outside comes last, so edge size-1 leads into the arc and edge size-2 out of it.
    if (omits === EDGE_BEFORE) piece.keep = size - 2;
    for (let at = 0; at < size; at++) pieceVertex[ports[at]] = at;
    for (let at = 0; at < size; at++) {
      piece.mate[at] = pieceVertex[mate[ports[at]]];
      piece.vertices[at] = original(ports[at]);
    }

    const answer = omissionsOf(yield piece);
    if (arc !== WHOLE && answer[inside] === CHORD) {
      // This answer fits C0 outside the arc, not the cycle so far. With C0 it is a second cycle by itself.
      pending.length = 0;
      changed = { first, last };
    }
    for (let at = 0; at < inside; at++) {
      if (shrunken[at] < 0) omitted[ports[at]] = answer[at];
      else if (answer[at] !== CHORD) pending.push({ arc: shrunken[at], omits: answer[at] });
    }
  }
  return omitted.fill(CHORD, 0, changed.first).fill(CHORD, changed.last + 1);
}
