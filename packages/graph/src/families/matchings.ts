/** The families made of C0 and random perfect matchings. */
import { newBytes, newInts } from '../arrays.ts';
import { type Graph, identity, regularGraph } from '../graph.ts';
import { Random } from '../random.ts';

/**
 * A uniformly random chord array, in expected O(n) time. A matching is drawn pair by pair and thrown away whole
 * at its first fault, since a repair would favour some arrays. For large n, one draw in e has no C0 edge, and one
 * in e^2.5, about 12, has no triangle or X-certificate either.
 */
export function randomChords(n: number, seed: number, triangleFree: boolean, xFree: boolean): Int32Array {
  const random = new Random(seed);
  const order = identity(n);
  const mate = newInts(n);
  // Chords never meet, so a triangle is a chord of length 2.
  const shortest = triangleFree ? 3 : 2;
  for (;;) {
    if (!pairUp(order, random, shortest)) continue;
    for (let at = 0; at < n; at += 2) {
      mate[order[at]] = order[at + 1];
      mate[order[at + 1]] = order[at];
    }
    if (!(xFree && hasXCertificate(mate))) return mate;
  }
}

/**
 * Makes the pairs (order[0], order[1]), (order[2], order[3]), … a uniform matching, whatever the order was.
 * Gives up, with false, at a pair less than `shortest` apart along C0.
 */
function pairUp(order: Int32Array, random: Random, shortest: number): boolean {
  const n = order.length;
  for (let at = 1; at < n; at += 2) {
    swap(order, at, at + random.below(n - at));
    const span = Math.abs(order[at] - order[at - 1]);
    if (span < shortest || n - span < shortest) return false;
  }
  return true;
}

function swap(order: Int32Array, first: number, second: number): void {
  const vertex = order[first];
  order[first] = order[second];
  order[second] = vertex;
}

function hasXCertificate(mate: Int32Array): boolean {
  const n = mate.length;
  for (let vertex = 0, before = n - 1; vertex < n; before = vertex++) {
    const step = mate[vertex] - mate[before];
    if (step === 1 || step === 1 - n) return true;
  }
  return false;
}

/**
 * A random regular graph around C0, in O(n · degree²) time. Above degree n/2 the next matching might not exist,
 * so there the matchings are the edges to leave out.
 */
export function randomRegular(n: number, seed: number, degree: number): Graph {
  if (2 * degree <= n) return regularGraph(cycleWithMatchings(n, seed, degree), degree);
  const sparseDegree = n + 1 - degree;
  const sparse = cycleWithMatchings(n, seed, sparseDegree);
  const neighbours = newInts(n * degree);
  const taken = newBytes(n);
  for (let vertex = 0, slot = 0; vertex < n; vertex++) {
    const row = sparse.subarray(vertex * sparseDegree, (vertex + 1) * sparseDegree);
    taken.fill(0)[vertex] = 1;
    for (const other of row) taken[other] = 1;
    neighbours[slot++] = row[0];
    neighbours[slot++] = row[1];
    for (let other = 0; other < n; other++) if (taken[other] === 0) neighbours[slot++] = other;
  }
  return regularGraph(neighbours, degree);
}

/**
 * The rows of C0 plus disjoint matchings, for a degree of at most n/2: successor, predecessor, then a mate from
 * each matching. Drawing again would take about e^(degree/2) tries, so a pair u–v that is already an edge trades
 * partners with another pair x–y instead. One always fits: u may take n/2 or more of the vertices as x, v as many
 * as y, and there are only n - 2.
 */
function cycleWithMatchings(n: number, seed: number, degree: number): Int32Array {
  const random = new Random(seed);
  const order = identity(n);
  const neighbours = newInts(n * degree);
  for (let vertex = 0; vertex < n; vertex++) {
    neighbours[vertex * degree] = (vertex + 1) % n;
    neighbours[vertex * degree + 1] = (vertex + n - 1) % n;
  }
  for (let column = 2; column < degree; column++) {
    const isNew = (from: number, to: number): boolean => {
      for (let slot = from * degree, end = slot + column; slot < end; slot++) {
        if (neighbours[slot] === to) return false;
      }
      return from !== to;
    };
    pairUp(order, random, 0);
    for (let at = 0; at < n; at += 2) {
      while (!isNew(order[at], order[at + 1])) {
        const other = random.below(n);
        if (isNew(order[at], order[other]) && isNew(order[at + 1], order[other ^ 1]))
          swap(order, at + 1, other);
      }
    }
    for (let at = 0; at < n; at++) neighbours[order[at] * degree + column] = order[at ^ 1];
  }
  return neighbours;
}
