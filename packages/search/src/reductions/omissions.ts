/**
 * A Hamiltonian cycle of a cubic graph omits one edge at each vertex, and those omissions determine it.
 * Reductions edit a cycle in this form, since a local change then touches only its own vertices.
 */
import { newBytes, newInts } from '@blue-branch/graph';

/** C0 omits every chord, so an array of zeros is C0. */
export const CHORD = 0;
export const EDGE_AFTER = 1;
export const EDGE_BEFORE = 2;

/** The edge that the cycle omits at each vertex. */
export function omissionsOf(cycle: Int32Array): Uint8Array {
  const n = cycle.length;
  // Each C0 edge of the cycle strikes one of the two out. A vertex with both struck out omits its chord.
  const omitted = newBytes(n).fill(EDGE_AFTER | EDGE_BEFORE);
  for (let at = 0, from = cycle[n - 1]; at < n; from = cycle[at++]) {
    const to = cycle[at];
    const forward = to - from === 1 || from - to === n - 1;
    if (!forward && from - to !== 1 && to - from !== n - 1) continue;
    omitted[forward ? from : to] ^= EDGE_AFTER;
    omitted[forward ? to : from] ^= EDGE_BEFORE;
  }
  return omitted;
}

/** The Hamiltonian cycle with these omissions, from vertex 0. */
export function cycleOmitting(mate: Int32Array, omitted: Uint8Array): Int32Array {
  const n = mate.length;
  const cycle = newInts(n);
  let previous = omitted[0] === EDGE_BEFORE ? mate[0] : n - 1;
  for (let at = 0, vertex = 0; at < n; at++) {
    cycle[at] = vertex;
    const one = omitted[vertex] === EDGE_AFTER ? mate[vertex] : vertex + 1 === n ? 0 : vertex + 1;
    const other = omitted[vertex] === EDGE_BEFORE ? mate[vertex] : vertex === 0 ? n - 1 : vertex - 1;
    const next = one === previous ? other : one;
    previous = vertex;
    vertex = next;
  }
  return cycle;
}
