/** The families that have no natural C0, and so come without one. Many of their graphs are not Hamiltonian. */
import { newInts } from '../arrays.ts';
import { graphOfEnds } from '../formats/parts/edge-buffer.ts';
import type { Graph } from '../graph.ts';

function graphOfJoins(n: number, m: number, lay: (join: (from: number, to: number) => void) => void): Graph {
  const ends = newInts(2 * m);
  let filled = 0;
  lay((from, to) => {
    ends[filled++] = from;
    ends[filled++] = to;
  });
  return graphOfEnds(n, ends, m);
}

/** GP(n/2, step). The outer cycle comes first, and outer vertex i has its spoke to vertex n/2 + i. */
export function generalizedPetersen(n: number, step: number): Graph {
  const k = n / 2;
  return graphOfJoins(n, 3 * k, (join) => {
    for (let outer = 0; outer < k; outer++) {
      join(outer, (outer + 1) % k);
      join(outer, k + outer);
      join(k + outer, k + ((outer + step) % k));
    }
  });
}

/**
 * The flower snark J(k) with k = n/4 stars. The centres come first. The next k vertices are a cycle through one
 * leaf of each star, and the last 2k are a cycle that goes round twice, through the other leaves.
 */
export function flower(n: number): Graph {
  const k = n / 4;
  return graphOfJoins(n, 6 * k, (join) => {
    for (let leaf = k; leaf < n; leaf++) join(leaf % k, leaf);
    for (let at = 0; at < k; at++) join(k + at, k + ((at + 1) % k));
    for (let at = 0; at < 2 * k; at++) join(2 * k + at, 2 * k + ((at + 1) % (2 * k)));
  });
}

/** The grid with so many rows, numbered row by row. */
export function grid(n: number, rows: number): Graph {
  const columns = n / rows;
  return graphOfJoins(n, 2 * n - rows - columns, (join) => {
    for (let vertex = 0; vertex < n; vertex++) {
      if ((vertex + 1) % columns !== 0) join(vertex, vertex + 1);
      if (vertex + columns < n) join(vertex, vertex + columns);
    }
  });
}
