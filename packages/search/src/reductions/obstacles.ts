/** Simple reasons why a graph has no Hamiltonian cycle. Each takes near-linear time to find, and a reader can check it. */
import { countedPlainly, degree, type Graph, type Label, newInts, piecesLeft } from '@blue-branch/graph';
import { separatorIn } from './separators.ts';

/** A reason names at most this many vertices. */
const MOST_NAMED = 100;

type LabelOf = (vertex: number) => Label;

export interface Obstacle {
  readonly reason: string;
  /** Vertices whose deletion leaves more pieces than a cycle could join, if the reason has such. */
  readonly vertices?: readonly number[];
}

/** Undefined if none is known, which says nothing about the graph. */
export function obstacleIn(graph: Graph, labelOf: LabelOf = String): Obstacle | undefined {
  return plainObstacleIn(graph, labelOf) ?? separatorObstacleIn(graph, labelOf);
}

/** The tests that take only one pass. */
export function plainObstacleIn(graph: Graph, labelOf: LabelOf = String): Obstacle | undefined {
  if (graph.n < 3)
    return { reason: `the graph has ${countedPlainly(graph.n, 'vertex', 'vertices')}, and a cycle needs 3` };
  return lowDegree(graph, labelOf) ?? weakConnection(graph, labelOf) ?? threeForcedEdges(graph, labelOf);
}

/** The tests that take longer. The graph must have passed the plain ones. */
export function separatorObstacleIn(graph: Graph, labelOf: LabelOf = String): Obstacle | undefined {
  const found = separatorIn(graph);
  if (!found) return undefined;
  const vertices = [...found.sort()];
  const pieces = piecesLeft(graph, vertices).length;
  if (pieces <= vertices.length) throw new Error('the vertices that a search gave are no obstacle');
  return { reason: deletionReason(vertices, pieces, labelOf), vertices };
}

export function deletionReason(vertices: readonly number[], pieces: number, labelOf: LabelOf): string {
  const named =
    vertices.slice(0, MOST_NAMED).map(labelOf).join(', ') + (vertices.length > MOST_NAMED ? ', …' : '');
  const what = vertices.length === 1 ? 'vertex' : `the ${vertices.length} vertices`;
  return `deleting ${what} ${named} leaves ${pieces} pieces`;
}

function lowDegree(graph: Graph, labelOf: LabelOf): Obstacle | undefined {
  for (let vertex = 0; vertex < graph.n; vertex++) {
    const own = degree(graph, vertex);
    if (own >= 2) continue;
    const vertices = own === 0 ? [] : [graph.neighbours[graph.offsets[vertex]]];
    return { reason: `vertex ${labelOf(vertex)} has degree ${own}`, vertices };
  }
  return undefined;
}

/**
 * One depth-first pass. A vertex is a cut vertex if no edge leads from the subtree of one of its children to above it,
 * or, for the root, if it has two children. The graph is bipartite if every edge joins an odd depth to an even one.
 */
function weakConnection({ n, offsets, neighbours }: Graph, labelOf: LabelOf): Obstacle | undefined {
  // The vertices from the root down, and each vertex's place among them, from 1. 0 is "not yet reached".
  const stack = newInts(n + 1);
  const depthOf = newInts(n);
  // By depth: the next slot to try, and the least depth that an edge from the subtree leads to.
  const next = newInts(n + 1);
  const reach = newInts(n + 1);
  depthOf[0] = 1;
  let [reached, atEvenDepth, rootChildren] = [1, 0, 0];
  let isBipartite = true;
  for (let depth = 1; depth > 1 || next[1] < offsets[1]; ) {
    if (next[depth] === offsets[stack[depth] + 1]) {
      depth--;
      const isCut = depth === 1 ? ++rootChildren > 1 : reach[depth + 1] >= depth;
      if (isCut)
        return { reason: `vertex ${labelOf(stack[depth])} is a cut vertex`, vertices: [stack[depth]] };
      reach[depth] = Math.min(reach[depth], reach[depth + 1]);
      continue;
    }
    const neighbour = neighbours[next[depth]++];
    if (depthOf[neighbour] === 0) {
      stack[++depth] = neighbour;
      depthOf[neighbour] = reach[depth] = depth;
      next[depth] = offsets[neighbour];
      reached++;
      atEvenDepth += ~depth & 1;
    } else {
      reach[depth] = Math.min(reach[depth], depthOf[neighbour]);
      if (((depth ^ depthOf[neighbour]) & 1) === 0) isBipartite = false;
    }
  }
  if (reached < n)
    return {
      reason: `no path joins vertices ${labelOf(0)} and ${labelOf(depthOf.indexOf(0))}`,
      vertices: [],
    };
  if (!isBipartite || 2 * atEvenDepth === n) return undefined;
  const smaller = Math.min(atEvenDepth, n - atEvenDepth);
  const parity = smaller === atEvenDepth ? 0 : 1;
  return {
    reason: `the graph is bipartite, with sides of ${smaller} and ${n - smaller} vertices`,
    vertices: [...depthOf.keys()].filter((vertex) => depthOf[vertex] % 2 === parity),
  };
}

/** A cycle takes both edges of a vertex of degree 2, and it cannot take three at their neighbour. */
function threeForcedEdges(graph: Graph, labelOf: LabelOf): Obstacle | undefined {
  const { n, offsets, neighbours } = graph;
  const forced = newInts(n);
  for (let vertex = 0; vertex < n; vertex++) {
    if (degree(graph, vertex) !== 2) continue;
    for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
      const neighbour = neighbours[slot];
      if (++forced[neighbour] === 3)
        return { reason: `vertex ${labelOf(neighbour)} has three neighbours of degree 2` };
    }
  }
  return undefined;
}
