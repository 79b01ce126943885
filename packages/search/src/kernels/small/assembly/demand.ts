/** What a search is asked for, and the verifier, which every cycle and path must pass before it counts. */
import { allow, MOST_NODES } from './budget';
import { covered, n, rows } from './graph';
import { addEdge, MOST_VERTICES, only, removeEdge } from './sets';

/** The vertices to visit. */
export let vertices: u64 = 0;
/** For each vertex, the edges that may be used, and those that must. */
export const usable = changetype<StaticArray<u64>>(memory.data(8 * MOST_VERTICES, 8));
export const kept = changetype<StaticArray<u64>>(memory.data(8 * MOST_VERTICES, 8));
/** The vertices that have a kept edge. */
export let keepers: u64 = 0;

/** Whether paths are wanted and not cycles, and then where they may start and end. */
export let isPath = false;
export let firsts: u64 = 0;
export let lasts: u64 = 0;

/** A search writes each cycle or path here, and then calls `accept`. */
export const walk = changetype<StaticArray<i32>>(memory.data(4 * MOST_VERTICES, 4));
export let found = 0;
export let isFaulty = false;
let limit = 0;

/** Asks for so many Hamiltonian cycles of the graph. The next four functions then narrow or change that. */
export function ask(enough: i32): void {
  limit = enough;
  found = 0;
  isPath = isFaulty = false;
  vertices = u64(-1) >> (MOST_VERTICES - n);
  keepers = 0;
  for (let vertex = 0; vertex < n; vertex++) {
    usable[vertex] = rows[vertex];
    kept[vertex] = 0;
  }
}

/** A cycle can keep up to two edges, and a path none. */
export function keep(from: i32, to: i32): void {
  addEdge(kept, from, to);
  keepers |= only(from) | only(to);
}

export function avoid(from: i32, to: i32): void {
  removeEdge(usable, from, to);
}

export function omit(omitted: i32): void {
  vertices &= ~only(omitted);
  for (let vertex = 0; vertex < n; vertex++) usable[vertex] &= vertices;
}

/** Asks for paths instead. An end that is -1 is free, and `from` is free only if both are. */
export function askForPaths(from: i32, to: i32): void {
  isPath = true;
  firsts = from < 0 ? vertices : only(from);
  lasts = to < 0 ? vertices : only(to);
}

/** Counts the walk, and tells whether the search may stop. */
export function accept(length: i32): bool {
  if (!isSound(length)) isFaulty = true;
  allow(MOST_NODES);
  return ++found >= limit || isFaulty;
}

/** Whether the first `length` entries of the walk are what was asked for. */
export function isSound(length: i32): bool {
  if (length < 3 && !isPath) return false;
  const last = walk[length - 1];
  let seen: u64 = 0;
  let faults: u64 = isPath ? only(last) & ~lasts : 0;
  let numbers = 0;
  for (let at = 0, allowed = isPath ? firsts : usable[last]; at < length; at++) {
    const vertex = walk[at];
    faults |= only(vertex) & ~allowed;
    seen |= only(vertex);
    numbers |= vertex;
    allowed = usable[vertex] & ~seen;
  }
  for (let at = 0, before = walk[length - 2], vertex = last; keepers !== 0 && at < length; at++) {
    faults |= kept[vertex] & ~(only(before) | only(walk[at]));
    before = vertex;
    vertex = walk[at];
  }
  return faults === 0 && seen === vertices && u32(numbers) < u32(MOST_VERTICES);
}

/** Notes the Hamiltonian cycle just found, so that later searches prefer other edges, and few cycles cover them all. */
export function cover(): void {
  for (let at = 0, before = walk[n - 1]; at < n; before = walk[at++]) addEdge(covered, before, walk[at]);
}
