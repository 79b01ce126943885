/**
 * Every chord array on n vertices, by rank. Walk along C0: each vertex after the first opens a chord, closes
 * vertex 0's, or closes another open one. The number of ways to finish depends only on a small state, and a
 * table of those numbers turns a rank into the choice at each vertex.
 */
import { newInts } from '../arrays.ts';

/** With 32 vertices there are more than 2^53 chord arrays, and ranks would not be exact. */
export const MAX_RANKED_VERTICES = 30;

/**
 * Where the table holds a state. `open` counts the open chords but vertex 0's; `anchored` is 1 while that one is
 * open; `fresh` is 1 if the previous vertex opened a chord, which this one may not close.
 */
function state(vertex: number, open: number, anchored: number, fresh: number): number {
  return ((vertex * (MAX_RANKED_VERTICES + 1) + open) * 2 + anchored) * 2 + fresh;
}

function waysAfterOpening(ways: Float64Array, vertex: number, open: number, anchored: number): number {
  return ways[state(vertex + 1, open + 1, anchored, 1)];
}

function waysAfterClosing(ways: Float64Array, vertex: number, open: number, anchored: number): number {
  return open === 0 ? 0 : ways[state(vertex + 1, open - 1, anchored, 0)];
}

const tables: Float64Array[] = [];

/** For each state, the number of ways to finish a chord array on n vertices. */
function waysToFinish(n: number): Float64Array {
  if (tables[n]) return tables[n];
  const ways = new Float64Array(state(n + 1, 0, 0, 0));
  ways[state(n, 0, 0, 0)] = 1;
  for (let vertex = n - 1; vertex > 0; vertex--) {
    const mayJoinZero = vertex > 1 && vertex < n - 1;
    for (let open = 0; open < vertex; open++) {
      for (const anchored of [0, 1]) {
        for (const fresh of [0, 1]) {
          ways[state(vertex, open, anchored, fresh)] =
            waysAfterOpening(ways, vertex, open, anchored) +
            (open - fresh) * waysAfterClosing(ways, vertex, open, anchored) +
            (anchored === 1 && mayJoinZero ? ways[state(vertex + 1, open, 0, 0)] : 0);
        }
      }
    }
  }
  tables[n] = ways;
  return ways;
}

export function countChordArrays(n: number): number {
  return waysToFinish(n)[state(1, 0, 1, 0)];
}

/** The chord array of a rank below `countChordArrays(n)`. */
export function chordsOfRank(n: number, rank: number): Int32Array {
  const ways = waysToFinish(n);
  const mate = newInts(n);
  // The first ends of the open chords. A fresh one is last.
  const waiting = newInts(n);
  let open = 0;
  let anchored = 1;
  let fresh = 0;
  let rest = rank;
  for (let vertex = 1; vertex < n; vertex++) {
    const byOpening = waysAfterOpening(ways, vertex, open, anchored);
    if (rest < byOpening) {
      waiting[open++] = vertex;
      fresh = 1;
      continue;
    }
    rest -= byOpening;
    const byClosing = waysAfterClosing(ways, vertex, open, anchored);
    let choice = 0;
    for (; choice < open - fresh && rest >= byClosing; choice++) rest -= byClosing;
    if (choice < open - fresh) {
      mate[vertex] = waiting[choice];
      waiting[choice] = waiting[--open];
    } else {
      mate[vertex] = 0;
      anchored = 0;
    }
    mate[mate[vertex]] = vertex;
    fresh = 0;
  }
  return mate;
}
