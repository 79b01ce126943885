/** The families that have no natural C0, and so come without one. Many of their graphs are not Hamiltonian. */
import { newInts } from '../arrays.ts';
import { graphOfEnds } from '../formats/parts/edge-buffer.ts';
import { forEachEdge, type Graph } from '../graph.ts';
import { Random, scramble } from '../random.ts';
import { randomOfDegree } from './random-graphs.ts';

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

/** A gadget's vertices with edges to other gadgets, from 0. */
const PORTS = [0, 2, 6, 8];
const EDGES_OUT = 10;

/**
 * Gadgets of nine vertices, after a post by gsgs on the knighttours forum. Each is a path with two chords, which a cycle can
 * pass in only two ways. Two of its ports have three edges and two have two, and two gadgets share one edge at most.
 */
export function xorGadgets(n: number, seed: number): Graph {
  const gadgets = randomOfDegree(n / 9, seed, EDGES_OUT, false);
  const random = new Random(scramble(seed) >>> 0);
  const portAt = newInts(gadgets.neighbours.length);
  for (let gadget = 0; gadget < gadgets.n; gadget++) {
    const order = random.shuffle(Int32Array.from(PORTS));
    const ports = newInts(EDGES_OUT).map((_, at) => 9 * gadget + order[at % PORTS.length]);
    portAt.set(random.shuffle(ports), EDGES_OUT * gadget);
  }
  return graphOfJoins(n, 15 * gadgets.n, (join) => {
    for (let first = 0; first < n; first += 9) {
      for (let vertex = first; vertex < first + 8; vertex++) join(vertex, vertex + 1);
      join(first, first + 5);
      join(first + 3, first + 8);
    }
    const slotOf = (from: number, to: number): number => gadgets.neighbours.indexOf(to, EDGES_OUT * from);
    forEachEdge(gadgets, (one, other) => join(portAt[slotOf(one, other)], portAt[slotOf(other, one)]));
  });
}
