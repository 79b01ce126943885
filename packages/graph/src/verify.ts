/** The verifier. It does no search: each check is one pass, and returns what is wrong or undefined. */
import { newBytes } from './arrays.ts';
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

/** The lengths, ascending, of the cycles that make up C0 Δ C1, for two Hamiltonian cycles of a cubic graph. */
export function differenceLengths(c0: Int32Array, c1: Int32Array): number[] {
  const n = c0.length;
  const position = positionsIn(c0);
  // The ends of the blue chords, by position on C0: chord k has entries 2k and 2k + 1. Each also ends a red edge.
  const ends: number[] = [];
  const redNeighbours: number[] = [];
  const beyond = (vertex: number, blackNeighbour: number): number =>
    (2 * vertex - position[blackNeighbour] + n) % n;
  for (let at = 0, from = position[c1[n - 1]]; at < n; at++) {
    const to = position[c1[at]];
    const gap = Math.abs(to - from);
    if (gap !== 1 && gap !== n - 1) {
      ends.push(from, to);
      redNeighbours.push(beyond(from, c1[(at + n - 2) % n]), beyond(to, c1[(at + 1) % n]));
    }
    from = to;
  }
  const entryAt = position;
  for (let entry = 0; entry < ends.length; entry++) entryAt[ends[entry]] = entry;

  const lengths: number[] = [];
  for (let anchor = 0; anchor < ends.length; anchor += 2) {
    let length = 0;
    for (let tip = anchor; ends[tip] >= 0; tip = entryAt[redNeighbours[tip ^ 1]]) {
      ends[tip] = ends[tip ^ 1] = -1;
      length += 2;
    }
    if (length > 0) lengths.push(length);
  }
  return lengths.length > 1 ? lengths.sort((a, b) => a - b) : lengths;
}

/** C0 without a search: the one given, or else the vertices in label order if they are a Hamiltonian cycle. */
export function knownCycle(instance: Instance): Int32Array | undefined {
  if (instance.c0) return instance.c0;
  for (let vertex = 0; vertex < instance.n; vertex++) {
    if (!hasEdge(instance.graph, vertex, (vertex + 1) % instance.n)) return undefined;
  }
  return instance.n >= 3 ? identity(instance.n) : undefined;
}
