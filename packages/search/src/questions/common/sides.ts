/**
 * A first cycle, side by side. The lightest side of a cut of two or three edges is searched alone and then shrunk, until
 * no cut is left. A cycle omits one edge of a cut of three, so all that the rest must know of a side is which edges it
 * cannot do without. Those become kept edges.
 */
import {
  type Claim,
  endsOf,
  type Graph,
  NumberedEdges,
  newBytes,
  newInts,
  type Piece,
  positionsIn,
  Shrinking,
} from '@blue-branch/graph';
import type { EdgeDemands, Search } from '../../core/kernel.ts';
import { type Ending, givingUp, type Routine } from '../../core/routine.ts';
import { NO_EDGE } from '../../reductions/depth-first-tree.ts';
import { type Cut, smallCuts } from '../../reductions/small-cuts.ts';

/** The effort of making a piece and setting up its search: once, and for each vertex. */
const PIECE_EFFORT = 2000;
const VERTEX_EFFORT = 100;
/** The other entrants of a race cope with lighter sides. Shrinking only those would just run that race a second time. */
const HEAVY_SIDE = 24;

/** The search for a first cycle of a piece. */
type PieceSearch = (graph: Graph, demands: EdgeDemands) => Search;

/** A side that was shrunk. */
export interface Shrunk {
  readonly side: readonly number[];
  /** The edges of its cut that it needs, each with the piece that has no cycle without it. */
  readonly needs: { readonly edge: number; readonly piece: Piece }[];
  /** The edges of a way through it, for each edge of the cut that it can omit. A cut of two omits NO_EDGE. */
  readonly ways: Map<number, readonly number[]>;
}

/** After these sides were shrunk, the piece of one more had no cycle. */
export interface Refuted {
  readonly verdict: 'exhausted';
  readonly shrunk: readonly Shrunk[];
  readonly side: readonly number[];
  readonly piece: Piece;
}

/** Finds the cuts and goes through their sides, or gives up if they are not worth it. */
export function* bySmallCuts(claim: Claim, searchOf: PieceSearch): Routine<Ending> {
  const cuts = yield* smallCuts(claim.graph.n, endsOf(claim.graph));
  if (!cuts.some(({ weight }) => weight >= HEAVY_SIDE)) return givingUp('no small cut has two heavy sides');
  return yield* throughSides(claim, cuts, searchOf);
}

export function* throughSides(
  claim: Claim,
  cuts: readonly Cut[],
  searchOf: PieceSearch,
): Routine<Refuted | Exclude<Ending, { verdict: 'exhausted' }>> {
  const graph = new Shrinking(claim);
  const shrunk: Shrunk[] = [];
  function* search(piece: Piece): Routine<Ending> {
    yield PIECE_EFFORT + VERTEX_EFFORT * piece.graph.n;
    return yield searchOf(piece.graph, { keep: piece.keep.length > 0 ? piece.keep : undefined });
  }

  for (const side of sidesOf(graph, cuts)) {
    const piece = graph.pieceOf(side);
    const any = yield* search(piece);
    if (any.verdict === 'gave-up') return any;
    if (any.verdict === 'exhausted') return { verdict: 'exhausted', shrunk, side, piece };
    const way = edgesAlong(piece, any.cycle);
    if (side.length === graph.vertices.size) return { verdict: 'found', cycle: lifted(claim, way, shrunk) };

    const cut = graph.leaving(side).map((half) => half >> 1);
    const { needs, ways }: Omit<Shrunk, 'side'> = {
      needs: [],
      ways: new Map([[cut.find((edge) => !way.includes(edge)) ?? NO_EDGE, way]]),
    };
    for (const edge of cut.length === 3 ? cut : []) {
      if (ways.has(edge) || graph.isKept[edge]) continue;
      const without = graph.pieceOf(side, edge);
      const ending = yield* search(without);
      if (ending.verdict === 'gave-up') return ending;
      if (ending.verdict === 'found') ways.set(edge, edgesAlong(without, ending.cycle));
      else needs.push({ edge, piece: without });
    }
    for (const { edge } of needs) graph.isKept[edge] = 1;
    graph.shrink(side);
    shrunk.push({ side, needs, ways });
  }
  throw new Error('the last side is not the whole graph');
}

/** The side of each cut, in the graph as it then stands, and last all that is left. */
function* sidesOf(graph: Shrinking, cuts: readonly Cut[]): Generator<number[]> {
  for (const { edges, half } of cuts) {
    if (edges.some((edge) => graph.ends[2 * edge] < 0)) continue;
    const reached = new Set([graph.ends[half]]);
    for (const vertex of reached) {
      for (const own of graph.halvesAt(vertex))
        if (!edges.includes(own >> 1)) reached.add(graph.ends[own ^ 1]);
    }
    // Only edges of the cut can leave what was reached. If it is a false one, none does.
    if (reached.size > 1 && reached.size < graph.vertices.size - 1) yield [...reached];
  }
  yield [...graph.vertices];
}

function edgesAlong({ edges, ends }: Piece, cycle: Int32Array): number[] {
  const position = positionsIn(cycle);
  return edges.filter((_, at) => {
    const gap = Math.abs(position[ends[2 * at]] - position[ends[2 * at + 1]]);
    return gap === 1 || gap === cycle.length - 1;
  });
}

/** The whole cycle. From the last side to the first, each takes the way that omits what the cycle so far omits. */
function lifted(claim: Claim, outermost: readonly number[], shrunk: readonly Shrunk[]): Int32Array {
  const graph = new NumberedEdges(claim);
  const isIn = newBytes(graph.count);
  for (const edge of outermost) isIn[edge] = 1;
  for (const { ways } of shrunk.toReversed()) {
    const [, way = []] = [...ways].find(([omitted]) => !isIn[omitted]) ?? [];
    for (const edge of way) isIn[edge] = 1;
  }
  const cycle = newInts(claim.graph.n);
  for (let at = 1, arrival = -1; at < cycle.length; at++) {
    arrival = (graph.halvesAt(cycle[at - 1]).find((half) => isIn[half >> 1] && half !== arrival) ?? 0) ^ 1;
    cycle[at] = graph.ends[arrival];
  }
  return cycle;
}
