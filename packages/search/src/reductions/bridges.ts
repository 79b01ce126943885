import { type CubicRows, newBytes, newInts } from '@blue-branch/graph';

/**
 * Whether a cubic graph is connected and has no bridge, as every Hamiltonian graph is. One depth-first pass:
 * a tree edge is a bridge if no other edge leads from below it to above it.
 */
export function isTwoEdgeConnected(neighbours: CubicRows): boolean {
  const n = neighbours.length / 3;
  // The vertices from the root down, and each vertex's place among them, from 1. 0 is "not yet reached".
  const stack = newInts(n + 1).fill(-1, 0, 1);
  const depthOf = newInts(n);
  // By depth: the neighbours tried, and the least depth that an edge from the subtree leads to.
  const tried = newBytes(n + 1);
  const reach = newInts(n + 1);
  depthOf[0] = reach[1] = 1;
  let reached = 1;
  for (let depth = 1; depth > 1 || tried[1] < 3; ) {
    if (tried[depth] === 3) {
      if (reach[depth] === depth) return false;
      depth--;
      reach[depth] = Math.min(reach[depth], reach[depth + 1]);
      continue;
    }
    const neighbour = neighbours[3 * stack[depth] + tried[depth]++];
    if (depthOf[neighbour] === 0) {
      stack[++depth] = neighbour;
      depthOf[neighbour] = reach[depth] = depth;
      tried[depth] = 0;
      reached++;
    } else if (neighbour !== stack[depth - 1]) {
      reach[depth] = Math.min(reach[depth], depthOf[neighbour]);
    }
  }
  return reached === n;
}
