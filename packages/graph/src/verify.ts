/** The verifier. It does no search: each check is one pass, and returns what is wrong or undefined. */
import { newBytes, newInts } from './arrays.ts';
import { hasEdge, identity, positionsIn } from './graph.ts';
import type { Instance } from './instance.ts';

/** Why these vertices, in this order, are not a cycle of the graph. */
export function cycleFault(instance: Instance, cycle: Int32Array): string | undefined {
  const { graph, n } = instance;
  if (cycle.length < 3) return `it has ${cycle.length} vertices, and a cycle needs 3`;
  const seen = newBytes(n);
  for (let at = 0; at < cycle.length; at++) {
    const vertex = cycle[at];
    if (vertex < 0 || vertex >= n) return `entry ${at + 1} is not a vertex`;
    if (seen[vertex] === 1) return `vertex ${instance.labelOf(vertex)} comes twice`;
    seen[vertex] = 1;
  }
  for (let at = 0; at < cycle.length; at++) {
    const next = cycle[at + 1 === cycle.length ? 0 : at + 1];
    if (!hasEdge(graph, cycle[at], next)) {
      return `${instance.labelOf(cycle[at])}–${instance.labelOf(next)} is not an edge`;
    }
  }
  return undefined;
}

/** Why these vertices, in this order, are not a Hamiltonian cycle of the graph. */
export function hamiltonianFault(instance: Instance, cycle: Int32Array): string | undefined {
  if (cycle.length === instance.n) return cycleFault(instance, cycle);
  return `it has ${cycle.length} vertices, and the graph has ${instance.n}`;
}

/** Why `c1` is not a Hamiltonian cycle other than `c0`. */
export function secondCycleFault(instance: Instance, c0: Int32Array, c1: Int32Array): string | undefined {
  return hamiltonianFault(instance, c1) ?? repeatFault(c0, c1);
}

/** Why `cycle`, of any length, is not a cycle other than `c0`. */
export function otherCycleFault(instance: Instance, c0: Int32Array, cycle: Int32Array): string | undefined {
  return cycleFault(instance, cycle) ?? repeatFault(c0, cycle);
}

function repeatFault(c0: Int32Array, cycle: Int32Array): string | undefined {
  return sameCycle(c0, cycle) ? 'it is C0 again' : undefined;
}

/** Whether two cycles have the same edges, wherever they start and whichever way they run. */
export function sameCycle(first: Int32Array, second: Int32Array): boolean {
  const n = first.length;
  const start = second.indexOf(first[0]);
  if (second.length !== n || start < 0) return false;
  const step = second[(start + 1) % n] === first[1] ? 1 : n - 1;
  for (let at = 0, other = start; at < n; at++, other = (other + step) % n) {
    if (first[at] !== second[other]) return false;
  }
  return true;
}

/** Whether the cycle has the edge between these two vertices. */
export function cycleHasEdge(cycle: Int32Array, from: number, to: number): boolean {
  const at = cycle.indexOf(from);
  return at >= 0 && (cycle[(at + 1) % cycle.length] === to || cycle.at(at - 1) === to);
}

/**
 * The numbers of edges, ascending, in the connected parts of C0 Δ C1, for two Hamiltonian cycles. Each part is a closed
 * walk that alternates between the two. In a cubic graph it is a cycle; at a higher degree it may pass a vertex twice.
 */
export function differenceLengths(c0: Int32Array, c1: Int32Array): number[] {
  const n = c0.length;
  const position = positionsIn(c0);
  // The parts are a union-find forest over positions on C0. A root holds its part's edges, and any other ~parent.
  const forest = newInts(n);
  const rootOf = (at: number): number => {
    while (forest[at] < 0) {
      if (forest[~forest[at]] < 0) forest[at] = forest[~forest[at]];
      at = ~forest[at];
    }
    return at;
  };
  const unite = (one: number, other: number): void => {
    const root = rootOf(one);
    const child = rootOf(other);
    if (root === child) return;
    forest[root] += forest[child];
    forest[child] = ~root;
  };
  const changed: number[] = [];
  for (let step = 0, before = position[c1[n - 2]], at = position[c1[n - 1]]; step < n; step++) {
    const after = position[c1[step]];
    const ahead = at + 1 === n ? 0 : at + 1;
    const behind = (at === 0 ? n : at) - 1;
    const losesAhead = before !== ahead && after !== ahead;
    const losesBehind = before !== behind && after !== behind;
    if (losesAhead || losesBehind) {
      // A vertex gains as many edges as it loses, so the losses over a part add up to its edges.
      forest[rootOf(at)] += losesAhead && losesBehind ? 2 : 1;
      changed.push(at);
      if (losesAhead) unite(at, ahead);
      if (after !== ahead && after !== behind) unite(at, after);
    }
    before = at;
    at = after;
  }
  const lengths: number[] = [];
  for (const at of changed) if (forest[at] > 0) lengths.push(forest[at]);
  return lengths.length > 1 ? lengths.sort((a, b) => a - b) : lengths;
}

/** C0 without a search: the one given, or else the vertices in label order if they are a Hamiltonian cycle. */
export function knownCycle(instance: Instance): Int32Array | undefined {
  return instance.c0 ?? cycleInLabelOrder(instance);
}

export function cycleInLabelOrder(instance: Instance): Int32Array | undefined {
  for (let vertex = 0; vertex < instance.n; vertex++) {
    if (!hasEdge(instance.graph, vertex, (vertex + 1) % instance.n)) return undefined;
  }
  return instance.n >= 3 ? identity(instance.n) : undefined;
}

/** The number of chords in a Hamiltonian cycle of a chord array's graph. It is 0 for C0, and for what is no such cycle. */
export function chordsInCycle(mate: Int32Array, cycle: Int32Array): number {
  const n = mate.length;
  if (cycle.length !== n) return 0;
  const seen = newBytes(n);
  let chords = 0;
  for (let at = 0, previous = cycle[n - 1]; at < n; previous = cycle[at++]) {
    const vertex = cycle[at];
    if (seen[vertex] !== 0) return 0;
    seen[vertex] = 1;
    const gap = Math.abs(vertex - previous);
    if (gap === 1 || gap === n - 1) continue;
    if (mate[vertex] !== previous) return 0;
    chords++;
  }
  return chords;
}
