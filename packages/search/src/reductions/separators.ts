/** Four ways to look for k vertices whose deletion leaves more than k pieces, in a graph that has no cut vertex. */
import { degree, endsOf, type Graph, identity, newInts, piecesLeft } from '@blue-branch/graph';
import { DepthFirstTree, NO_EDGE, rootIn, sortedBy } from './depth-first-tree.ts';

/** The matching stops after so many rounds, each of which takes linear time. */
const MOST_ROUNDS = 40;

export function separatorIn(graph: Graph): Int32Array | undefined {
  const degrees = identity(graph.n).map((vertex) => degree(graph, vertex));
  // In a regular graph no vertex stands out, and no set has too few neighbours.
  if (degrees.every((own) => own === degrees[0])) return separatingPair(graph);
  return (
    highestDegrees(graph, degrees) ?? separatingPair(graph) ?? tooFewNeighbours(graph) ?? oneColour(graph)
  );
}

/** Tries the k vertices of highest degree for every k at once, by adding the vertices to an empty graph, lowest first. */
function highestDegrees({ n, offsets, neighbours }: Graph, degrees: Int32Array): Int32Array | undefined {
  const { sorted } = sortedBy(identity(n), degrees, n);
  const forest = newInts(n).fill(-1);
  let fewest = 0;
  for (let added = 0, pieces = 0; added < n - 1; added++) {
    const vertex = sorted[added];
    forest[vertex] = vertex;
    pieces++;
    for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
      const root = forest[neighbours[slot]] < 0 ? vertex : rootIn(forest, neighbours[slot]);
      if (root !== vertex) pieces--;
      forest[root] = vertex;
    }
    if (pieces > n - 1 - added) fewest = n - 1 - added;
  }
  return fewest > 0 ? sorted.slice(n - fewest) : undefined;
}

/**
 * Two vertices that leave three pieces. In a depth-first tree one, `top`, lies above the other, `hub`. What they leave is
 * the part above `top`, the middle between the two, and the subtrees of the hub's children. So some child's subtree is a
 * piece by itself, with no exit past the hub but to `top`, and only such pairs are tried.
 */
function separatingPair(graph: Graph): Int32Array | undefined {
  const tree = new DepthFirstTree(graph.n, endsOf(graph));
  const { parent, subtreeEnd, lower, upper, vertexAt } = tree;
  const [highest, deepest] = tree.extremeExits('upper', true);
  const [leftmost, rightmost] = tree.extremeExits('lower', true);

  /** `next` is the child of `top` that leads to the hub. */
  function piecesWithout(top: number, next: number, hub: number): number {
    const exits = [leftmost[next], rightmost[next]];
    let isMiddleApart =
      next !== hub && exits.every((edge) => edge === NO_EDGE || tree.isUnder(lower[edge], hub));
    let pieces = top > 0 ? 1 : 0;
    for (let child = hub + 1; child < subtreeEnd[hub]; child = subtreeEnd[child]) {
      const [reachesAbove, reachesMiddle] = [upper[highest[child]] < top, upper[deepest[child]] > top];
      if (reachesAbove && reachesMiddle) isMiddleApart = false;
      if (!reachesAbove && !reachesMiddle) pieces++;
    }
    return isMiddleApart ? pieces + 1 : pieces;
  }

  // For each ancestor of the current place, its child on the way there.
  const nextBelow = newInts(graph.n);
  const tries = newInts(graph.n);
  for (let place = 1; place < graph.n; place++) {
    const hub = parent[place];
    nextBelow[hub] = place;
    if (hub === 0 || upper[highest[place]] !== upper[deepest[place]]) continue;
    // A cycle would have to enter each such subtree from the hub. Any search refutes three, so more need not be tried.
    const top = upper[highest[place]];
    if (++tries[hub] <= 3 && piecesWithout(top, nextBelow[top], hub) > 2)
      return Int32Array.of(vertexAt[top], vertexAt[hub]);
  }
  return undefined;
}

/**
 * A cycle gives each vertex a successor of its own. If no matching does that, Hall's theorem gives a set with fewer
 * neighbours than members. The members that are not also neighbours are independent, and outnumber their own neighbours.
 */
function tooFewNeighbours(graph: Graph): Int32Array | undefined {
  const { n, offsets, neighbours } = graph;
  const [successor, predecessor] = [newInts(n).fill(-1), newInts(n).fill(-1)];
  const [queue, rootOf, reachedFrom] = [newInts(n), newInts(n), newInts(n)];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    // A tree of alternating paths grows from each vertex that lacks a successor, until it reaches one that is free.
    let length = 0;
    for (let vertex = 0; vertex < n; vertex++)
      if (successor[vertex] < 0) queue[length++] = rootOf[vertex] = vertex;
    if (length === 0) return undefined;
    reachedFrom.fill(-1);
    let hasGrown = false;
    for (let at = 0; at < length; at++) {
      const vertex = queue[at];
      for (let slot = offsets[vertex]; slot < offsets[vertex + 1] && successor[rootOf[vertex]] < 0; slot++) {
        let target = neighbours[slot];
        if (reachedFrom[target] >= 0) continue;
        reachedFrom[target] = vertex;
        if (predecessor[target] >= 0) {
          rootOf[predecessor[target]] = rootOf[vertex];
          queue[length++] = predecessor[target];
          continue;
        }
        for (hasGrown = true; target >= 0; ) {
          const from = reachedFrom[target];
          predecessor[target] = from;
          const displaced = successor[from];
          successor[from] = target;
          target = displaced;
        }
      }
    }
    if (!hasGrown)
      return neighboursOf(
        graph,
        queue.subarray(0, length).filter((vertex) => reachedFrom[vertex] < 0),
      );
  }
  return undefined;
}

/**
 * One side of a graph that is bipartite but for its last vertex, which has degree 2. So is the graph that is derived for
 * a path between two vertices of a grid, and no matching shows that the ends have the wrong colours.
 */
function oneColour(graph: Graph): Int32Array | undefined {
  const { n, offsets, neighbours } = graph;
  if (degree(graph, n - 1) !== 2) return undefined;
  const colour = newInts(n);
  [colour[0], colour[n - 1]] = [1, 2];
  const queue = [0];
  for (const vertex of queue) {
    for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
      if (colour[neighbours[slot]] !== 0) continue;
      colour[neighbours[slot]] = -colour[vertex];
      queue.push(neighbours[slot]);
    }
  }
  const sides = [1, -1].map((own) => identity(n).filter((vertex) => colour[vertex] === own));
  return sides.find((side) => side.length > 0 && piecesLeft(graph, side).length > side.length);
}

function neighboursOf({ n, offsets, neighbours }: Graph, vertices: Int32Array): Int32Array {
  const isNeighbour = newInts(n);
  for (const vertex of vertices)
    for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) isNeighbour[neighbours[slot]] = 1;
  return identity(n).filter((vertex) => isNeighbour[vertex]);
}
