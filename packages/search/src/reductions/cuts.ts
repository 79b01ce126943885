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

  // The loops are kept out of this generator, in which V8 would run them slowly.
  const pieces = new ThreeCuts(side, original);
  for (let piece = pieces.next(); piece; piece = pieces.next()) pieces.fitIn(yield piece);
  const omittedInSide = pieces.omissions();
  const omitted = newBytes(n);
  omitted.set(omittedInSide.subarray(0, n - offset), offset);
  omitted.set(omittedInSide.subarray(n - offset));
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
 * Builds a second cycle that keeps edge n-1, piece by piece, for an instance with no 2-edge cut.
 *
 * A piece is an arc with each arc directly inside it shrunk to a vertex, and the outside shrunk to one more.
 * Where an answer passes a shrunken arc along C0, the arc keeps its old path. Where it takes the arc's chord
 * and one C0 edge, the arc is solved in turn, keeping that edge.
 */
class ThreeCuts {
  readonly #mate: Int32Array;
  readonly #original: (vertex: number) => number;
  readonly #arcs: NestedArcs;
  readonly #omitted: Uint8Array;
  /** For each vertex of the current piece: the vertex whose chord it has, and the arc that it is, or -1. */
  readonly #ports: Int32Array;
  readonly #shrunken: Int32Array;
  /** The inverse of `ports`. */
  readonly #pieceVertex: Int32Array;
  /** The arcs still to solve, each with the edge that the cycle so far omits on its way through. */
  readonly #pending = [{ arc: WHOLE, omits: CHORD }];
  /** The current piece's arc, and how many of its vertices lie inside that. */
  #arc = WHOLE;
  #inside = 0;
  /** The answer differs from C0 only in this arc. */
  #changed = WHOLE;

  constructor(mate: Int32Array, original: (vertex: number) => number) {
    const n = mate.length;
    this.#mate = mate;
    this.#original = original;
    this.#arcs = new NestedArcs(mate);
    this.#omitted = newBytes(n);
    this.#ports = newInts(n);
    this.#shrunken = newInts(n);
    this.#pieceVertex = newInts(n);
  }

  /** The next piece to solve, once the last one's answer has been fitted in. */
  next(): Piece | undefined {
    const next = this.#pending.pop();
    if (!next) return undefined;
    const ports = this.#ports;
    const pieceVertex = this.#pieceVertex;
    const size = this.#enter(next.arc);
    const mate = newInts(size);
    const vertices = newInts(size);
    for (let at = 0; at < size; at++) pieceVertex[ports[at]] = at;
    for (let at = 0; at < size; at++) {
      mate[at] = pieceVertex[this.#mate[ports[at]]];
      vertices[at] = this.#original(ports[at]);
    }
    // The outside comes last, so edge size-1 leads into the arc and edge size-2 out of it.
    return { mate, keep: next.omits === EDGE_BEFORE ? size - 2 : size - 1, vertices };
  }

  /** Lists the vertices of an arc's piece, and gives their number. */
  #enter(arc: number): number {
    const arcs = this.#arcs;
    const ports = this.#ports;
    const last = arc === WHOLE ? this.#mate.length - 1 : arcs.last(arc);
    let inside = 0;
    for (let vertex = arc === WHOLE ? 0 : arcs.first(arc); vertex <= last; vertex++, inside++) {
      const inner = arcs.outermostAt(vertex, arc);
      this.#shrunken[inside] = inner;
      ports[inside] = inner < 0 ? vertex : arcs.exit(inner);
      if (inner >= 0) vertex = arcs.last(inner);
    }
    this.#arc = arc;
    this.#inside = inside;
    if (arc === WHOLE) return inside;
    ports[inside] = this.#mate[arcs.exit(arc)];
    return inside + 1;
  }

  /** Takes a second cycle of the current piece. */
  fitIn(cycle: Int32Array): void {
    const answer = omissionsOf(cycle);
    const shrunken = this.#shrunken;
    if (this.#arc !== WHOLE && answer[this.#inside] === CHORD) {
      // This answer fits C0 outside the arc, not the cycle so far. With C0 it is a second cycle by itself.
      this.#pending.length = 0;
      this.#changed = this.#arc;
    }
    for (let at = 0; at < this.#inside; at++) {
      if (shrunken[at] < 0) this.#omitted[this.#ports[at]] = answer[at];
      else if (answer[at] !== CHORD) this.#pending.push({ arc: shrunken[at], omits: answer[at] });
    }
  }

  /** Those of the whole second cycle, once no piece is left. */
  omissions(): Uint8Array {
    const arc = this.#changed;
    if (arc === WHOLE) return this.#omitted;
    return this.#omitted.fill(CHORD, 0, this.#arcs.first(arc)).fill(CHORD, this.#arcs.last(arc) + 1);
  }
}
