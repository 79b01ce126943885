/** Simple reasons why a graph has no Hamiltonian path, in the graph's own vertices. */
import { type Derivation, degree, derive, type Graph, type Label, piecesLeft } from '@blue-branch/graph';
import { deletionReason, type Obstacle, obstacleIn } from './obstacles.ts';

/** Undefined if none is known, which says nothing about the graph. */
export function pathObstacleIn(
  graph: Graph,
  path: NonNullable<Derivation['path']>,
  labelOf: (vertex: number) => Label,
): Obstacle | undefined {
  const ends = [path.from, path.to].filter((end) => end !== undefined);
  const vertices = obstacleIn(derive(graph, { path }).graph)?.vertices?.filter((vertex) => vertex < graph.n);
  if (vertices) {
    // A path that loses k vertices falls into k + 1 pieces at most, less one for each of its ends that it loses.
    const most = vertices.length + 1 - ends.filter((end) => vertices.includes(end)).length;
    const pieces = piecesLeft(graph, vertices).length;
    if (pieces > most) {
      const reason =
        vertices.length > 0 ? deletionReason(vertices, pieces, labelOf) : 'the graph is not connected';
      return { reason, vertices };
    }
  }
  const leaves: Label[] = [];
  for (let vertex = 0; vertex < graph.n && leaves.length + ends.length < 3; vertex++) {
    if (degree(graph, vertex) === 1 && !ends.includes(vertex)) leaves.push(labelOf(vertex));
  }
  if (leaves.length + ends.length < 3) return undefined;
  const named = leaves.length > 1 ? `vertices ${leaves.join(', ')} have` : `vertex ${leaves[0]} has`;
  return { reason: `${named} degree 1, so a path would need three ends` };
}
