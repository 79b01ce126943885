/**
 * The Hamiltonian cycles of a small graph of any degree, by extending one path. When the path leaves a vertex, each
 * unvisited neighbour loses an edge. A neighbour that would be left with fewer than two must come next.
 */
import { lowestOf, SMALL_VERTICES } from '@blue-branch/graph';
import { type Findings, MOST_NODES } from './findings.ts';

/** For each vertex, the edges that a cycle may still use, and those that it must. */
const usable = new Int32Array(SMALL_VERTICES);
const kept = new Int32Array(SMALL_VERTICES);

export function searchPaths(findings: Findings): void {
  const { graph, vertices, demand, cycle } = findings;
  for (let vertex = 0; vertex < graph.n; vertex++) {
    usable[vertex] = graph.rows[vertex] & vertices;
    kept[vertex] = 0;
  }
  for (const edge of demand.avoid) drop(edge[0], edge[1]);
  for (const edge of demand.keep) {
    kept[edge[0]] |= 1 << edge[1];
    kept[edge[1]] |= 1 << edge[0];
  }
  const start = bestStart(vertices);
  if (start < 0) return;
  cycle[0] = start;
  // Once the cycles through an edge at the start are done the edge is dropped, so no cycle comes again in reverse.
  while (usable[start] !== 0) {
    const second = lowestOf(kept[start] || usable[start]);
    const isKept = kept[start] !== 0;
    drop(start, second);
    const closers = kept[start] & ~(1 << second) || usable[start];
    for (let rest = usable[start] & ~closers; rest !== 0; rest &= rest - 1) drop(start, lowestOf(rest));
    if (extend(findings, second, 1, vertices ^ (1 << start) ^ (1 << second), start) || isKept) return;
  }
}

function drop(from: number, to: number): void {
  usable[from] &= ~(1 << to);
  usable[to] &= ~(1 << from);
}

/** An end of a kept edge, or else a vertex of least degree. It is -1 if some degree rules every cycle out. */
function bestStart(vertices: number): number {
  let best = -1;
  for (let rest = vertices, fewest = SMALL_VERTICES; rest !== 0; rest &= rest - 1) {
    const vertex = lowestOf(rest);
    const degree = sizeOf(usable[vertex]);
    if (degree < 2) return -1;
    const ways = kept[vertex] === 0 ? degree : 0;
    if (ways >= fewest) continue;
    fewest = ways;
    best = vertex;
  }
  return best;
}

function sizeOf(set: number): number {
  const pairs = set - ((set >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Puts `end` at position `at` of the path, goes on through `unvisited` in every way, and tells whether to stop. */
function extend(findings: Findings, end: number, at: number, unvisited: number, start: number): boolean {
  const { cycle } = findings;
  const closers = usable[start];
  for (; unvisited !== 0; at++) {
    if ((closers & unvisited) === 0) return false;
    cycle[at] = end;
    const ahead = unvisited | (1 << start);
    let forced = kept[end] & unvisited;
    for (let rest = usable[end] & unvisited; rest !== 0; rest &= rest - 1) {
      const left = usable[lowestOf(rest)] & ahead;
      if ((left & (left - 1)) === 0) forced |= rest & -rest;
    }
    let nexts = forced || usable[end] & unvisited;
    if (nexts === 0 || (forced & (forced - 1)) !== 0) return false;
    // Every next vertex but the last is tried by a call, and the last by the next turn of the outer loop.
    for (; (nexts & (nexts - 1)) !== 0; nexts &= nexts - 1) {
      if (++findings.nodes > MOST_NODES) return true;
      if (extend(findings, lowestOf(nexts), at + 1, unvisited ^ (nexts & -nexts), start)) return true;
    }
    end = lowestOf(nexts);
    unvisited ^= nexts;
  }
  cycle[at] = end;
  return (closers & (1 << end)) !== 0 && findings.accept(at + 1);
}
