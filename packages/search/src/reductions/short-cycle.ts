/**
 * A second cycle that differs from C0 in one short alternating cycle.
 *
 * Colour one C0 edge red, and grow every alternating path from both of its ends: a chord, then either C0 edge.
 * A chord between tips on opposite sides closes a cycle. On a random instance the sides meet when they have
 * about √n tips, and a good share of those cycles leave C0 in one piece.
 */
import { type Graph, MAX_VERTICES, newInts, positionsIn, scramble } from '@blue-branch/graph';

/** The budget, in tips and red edges handled, is n and this much more. */
const BASE_BUDGET = 2048;
/** The most red edges of a candidate. In a cubic graph a side's depth is at most 14, for the largest n. */
const MOST_RED = 32;

/** Each side grows to about √n tips. */
const nodesFor = (n: number): number => 4 << ((33 - Math.clz32(n)) >> 1);

// Every search of a cubic graph uses these arrays. What an earlier one left in them is never believed.

/**
 * A binary heap: nodes 2 and 3 are the ends of the first red edge, and node i has children 2i and 2i + 1. So each
 * level is one side's tips followed by the other side's.
 */
const heap = new Int32Array(nodesFor(MAX_VERTICES));
/** The latest node whose tip has these low bits. A collision only loses a candidate. */
const nodeByTip = new Int32Array(heap.length);
/** The red edges of the candidate in hand, at any degree, in ascending order. */
const red = new Int32Array(MOST_RED);

/** Returns undefined when the budget runs out, which says nothing about the instance. */
export function shortAlternatingCycle(mate: Int32Array, keep = -1): Int32Array | undefined {
  const n = mate.length;
  const mask = nodesFor(n) - 1;

  let budget = BASE_BUDGET + n;
  for (let attempt = 0; budget > 0; attempt++) {
    const anchor = (scramble(attempt) >>> 1) % n;
    if (anchor === keep) continue;
    heap[2] = anchor;
    heap[3] = anchor + 1 === n ? 0 : anchor + 1;
    nodeByTip[heap[3] & mask] = 3;
    // One side grows a level, [first, last), and meets the other side's newest, [opposite, first).
    for (let opposite = 3, first = 4; first < mask && budget > 0; ) {
      const last = first + (1 << (30 - Math.clz32(first)));
      for (let node = first; node < last; node++) {
        const across = mate[heap[node >> 1]];
        const tip = (node & 1) === 0 ? (across + 1 === n ? 0 : across + 1) : (across === 0 ? n : across) - 1;
        heap[node] = tip;
        const met = nodeByTip[mate[tip] & mask];
        if (met < opposite || met >= first || heap[met] !== mate[tip]) continue;
        red[0] = anchor;
        const count = addRedEdges(mate, met, addRedEdges(mate, node, 1));
        const cycle = cycleWithout(count, mate, keep);
        if (cycle) return cycle;
        budget -= count;
        if (budget <= 0) return undefined;
      }
      for (let node = first; node < last; node++) nodeByTip[heap[node] & mask] = node;
      budget -= last - first;
      opposite = first;
      first = last;
    }
  }
  return undefined;
}

/** Inserts the red edges of a node's path into the `count` sorted ones. Returns the new count. */
function addRedEdges(mate: Int32Array, node: number, count: number): number {
  for (; node > 3; node >>= 1) {
    const edge = (node & 1) === 0 ? mate[heap[node >> 1]] : heap[node];
    insertSorted(count++, edge);
  }
  return count;
}

function insertSorted(count: number, edge: number): void {
  let at = count;
  for (; at > 0 && red[at - 1] > edge; at--) red[at] = red[at - 1];
  red[at] = edge;
}

/**
 * The same search at any degree, where a tip has any number of chords. The cycle is in positions on C0. The graph is
 * read where it lies, since the search sees so little of it that renumbering would be most of the cost.
 */
export function shortAlternatingCycleIn(
  graph: Graph,
  c0: Int32Array,
  kept: readonly number[] = [],
): Int32Array | undefined {
  const { n, offsets, neighbours } = graph;
  const position = positionsIn(c0);
  const mostNodes = Math.min(n, 16 * Math.ceil(Math.sqrt(n)));
  // Node i has the tip `tips[i]`, and a red edge from there to `across[i]`, where the chord from its parent ends.
  // Nodes 0 and 1 are the ends of the first red edge, and each node's root is its side.
  const [tips, across, parents, sides, depths] = Array.from({ length: 5 }, () => newInts(mostNodes + 2));
  const nodeAt = newInts(n);
  const mate = newInts(n);
  const isKept = new Set(kept);
  sides[1] = 1;

  /** The cycle that the chord between the tips of two nodes closes, if it leaves C0 in one piece. */
  function closed(one: number, other: number): Int32Array | undefined {
    let count = 1;
    red[0] = tips[0];
    mate[tips[one]] = tips[other];
    mate[tips[other]] = tips[one];
    for (let node of [one, other]) {
      for (; node > 1; node = parents[node]) {
        mate[across[node]] = tips[parents[node]];
        mate[tips[parents[node]]] = across[node];
        insertSorted(count++, (across[node] + 1) % n === tips[node] ? across[node] : tips[node]);
      }
    }
    for (let at = 0; at < count; at++) if (isKept.has(red[at])) return undefined;
    return cycleWithout(count, mate, -1);
  }

  for (let attempt = 0, budget = Math.min(BASE_BUDGET, n * n) + n; budget > 0; attempt++, budget--) {
    tips[0] = (scramble(attempt) >>> 1) % n;
    tips[1] = (tips[0] + 1) % n;
    nodeAt[tips[0]] = 0;
    nodeAt[tips[1]] = 1;
    let nodes = 2;
    // An entry of `nodeAt` may be left over from an earlier attempt.
    const isTip = (at: number): boolean => nodeAt[at] < nodes && tips[nodeAt[at]] === at;
    for (let node = 0; node < nodes && budget > 0 && !isKept.has(tips[0]); node++) {
      const vertex = c0[tips[node]];
      for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++, budget--) {
        const end = position[neighbours[slot]];
        const gap = Math.abs(end - tips[node]);
        if (gap === 1 || gap === n - 1) continue;
        if (isTip(end) && sides[nodeAt[end]] !== sides[node]) {
          const cycle = closed(node, nodeAt[end]);
          if (cycle) return cycle;
          budget -= depths[node];
        }
        for (let step = -1; step <= 1 && nodes < mostNodes && 2 * depths[node] + 3 <= MOST_RED; step += 2) {
          const tip = (end + step + n) % n;
          if (isTip(tip)) continue;
          tips[nodes] = tip;
          across[nodes] = end;
          parents[nodes] = node;
          sides[nodes] = sides[node];
          depths[nodes] = depths[node] + 1;
          nodeAt[tip] = nodes++;
        }
      }
    }
  }
  return undefined;
}

/** C0 less the sorted red edges and with the chords at their ends, if that is a Hamiltonian cycle with the kept edge. */
function cycleWithout(count: number, mate: Int32Array, keep: number): Int32Array | undefined {
  const n = mate.length;
  if (!areApart(count, n, keep) || followArcs(mate, count) !== n) return undefined;
  const cycle = newInts(n);
  followArcs(mate, count, cycle);
  return cycle;
}

/** Whether the sorted red edges share no vertex, as those of a simple cycle do, and spare the kept edge. */
function areApart(count: number, n: number, keep: number): boolean {
  for (let at = 0, previous = red[count - 1] - n; at < count; previous = red[at++]) {
    if (red[at] - previous < 2 || red[at] === keep) return false;
  }
  return true;
}

/**
 * The red edges cut C0 into arcs, which the blue chords join up again. Returns the length of the cycle through
 * the first arc, at a cost that does not depend on n unless the cycle is to be written down.
 */
function followArcs(mate: Int32Array, count: number, cycle?: Int32Array): number {
  const n = mate.length;
  const origin = red[0] + 1;
  let length = 0;
  let entry = origin;
  do {
    // The arc lies between two red edges, and the chord has arrived at one of its ends.
    let arc = 0;
    for (let at = 0; at < count; at++) arc += (red[at] - entry) >>> 31;
    const last = red[arc === count ? 0 : arc];
    const beforeFirst = red[(arc === 0 ? count : arc) - 1];
    const size = last > beforeFirst ? last - beforeFirst : last - beforeFirst + n;
    const backward = entry === last;
    if (cycle) writeArc(cycle, length, size, entry, backward ? n - 1 : 1);
    length += size;
    entry = mate[backward ? (beforeFirst + 1 === n ? 0 : beforeFirst + 1) : last];
  } while (entry !== origin);
  return length;
}

function writeArc(cycle: Int32Array, offset: number, size: number, vertex: number, stride: number): void {
  const n = cycle.length;
  for (let at = offset; at < offset + size; at++) {
    cycle[at] = vertex;
    vertex += vertex + stride < n ? stride : stride - n;
  }
}
