/**
 * Sorts the boundary of a line as a drawing of the graph would. In a plane graph the paths of a state then do not
 * cross, so that thousands of pairings serve for millions of states, and the moves stay in the processor's cache.
 */
import type { Graph } from '@blue-branch/graph';
import type { Pausable, Workspace } from './workspace.ts';

/** The search for a distance looks at no more edges than this, since only the nearest faces matter. */
const HORIZON = 400;
const NONE = -1;

/**
 * A place for each vertex. When a vertex is taken, the new vertices that it brings go where it was on the boundary. They
 * are sorted by their distance to its neighbour on the left less that on the right, through the vertices still to come.
 */
export function* placesInDrawing(graph: Graph, line: Int32Array, work: Workspace): Pausable<Int32Array> {
  const { n, offsets, neighbours } = graph;
  const isTaken = work.ints(n);
  /** All the vertices reached so far, as a list in the order of their places. */
  const next = work.ints(n).fill(NONE);
  const boundary = [line[0]];

  const distancesFrom = (source: number): Map<number, number> => {
    const distances = new Map([[source, 0]]);
    let edgesSeen = 0;
    for (const [vertex, distance] of distances) {
      for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
        if (++edgesSeen > HORIZON) return distances;
        const neighbour = neighbours[slot];
        if (isTaken[neighbour] === 0 && !distances.has(neighbour)) distances.set(neighbour, distance + 1);
      }
    }
    return distances;
  };

  for (const vertex of line) {
    const at = boundary.indexOf(vertex);
    isTaken[vertex] = 1;
    const brought = [...neighbours.subarray(offsets[vertex], offsets[vertex + 1])].filter(
      (neighbour) => isTaken[neighbour] === 0 && !boundary.includes(neighbour),
    );
    if (brought.length > 1 && boundary.length > 1) {
      const sides = [boundary[(at || boundary.length) - 1], boundary[(at + 1) % boundary.length]];
      const [left, right] = sides.map(distancesFrom);
      const lean = (other: number) => (left.get(other) ?? HORIZON) - (right.get(other) ?? HORIZON);
      brought.sort((a, b) => lean(a) - lean(b));
      work.spend(4 * HORIZON);
    }
    boundary.splice(at, 1, ...brought);
    for (const neighbour of brought.reverse()) {
      next[neighbour] = next[vertex];
      next[vertex] = neighbour;
    }
    if (work.spend(50)) yield;
  }

  const places = work.ints(n);
  for (let vertex = line[0], place = 0; vertex !== NONE; vertex = next[vertex]) places[vertex] = place++;
  work.drop(isTaken, next);
  return places;
}
