/** Random graphs with a given number of edges, or a given degree. */
import { newInts } from '../arrays.ts';
import { graphOfEnds } from '../formats/parts/edge-buffer.ts';
import type { Graph } from '../graph.ts';
import { Random } from '../random.ts';

/** One pairing in e^((d² - 1)/4) is simple: one in 42 at degree 4, but one in 400 at degree 5. */
const MOST_UNIFORM_DEGREE = 4;
/** After so many bad pairs in a row, the ends that are left most likely allow no good one. */
const MOST_BAD_PAIRS = 100;

/** An edge as one number. In ascending order, edges come as graph6 and sparse6 list them. */
function codeOf(n: number, from: number, to: number): number {
  return n * Math.max(from, to) + Math.min(from, to);
}

function graphOfCodes(n: number, ascending: Float64Array): Graph {
  const ends = newInts(2 * ascending.length);
  ascending.forEach((code, at) => {
    ends[2 * at] = code % n;
    ends[2 * at + 1] = Math.floor(code / n);
  });
  return graphOfEnds(n, ends, ascending.length);
}

function complementOf(n: number, ascending: Float64Array): Float64Array {
  const others = new Float64Array((n * (n - 1)) / 2 - ascending.length);
  for (let high = 1, passed = 0, filled = 0; high < n; high++) {
    for (let code = n * high; code < n * high + high; code++) {
      if (ascending[passed] === code) passed++;
      else others[filled++] = code;
    }
  }
  return others;
}

/** G(n, m): every graph with m edges is equally likely. Above half of all pairs, the missing edges are drawn. */
export function randomWithEdges(n: number, seed: number, m: number): Graph {
  const missing = (n * (n - 1)) / 2 - m;
  const drawn = distinctEdges(n, Math.min(m, missing), new Random(seed));
  return graphOfCodes(n, m <= missing ? drawn : complementOf(n, drawn));
}

/** The first so many different edges of a random sequence. Sorting finds the repeats, whose places are drawn again. */
function distinctEdges(n: number, count: number, random: Random): Float64Array {
  const codes = new Float64Array(count);
  for (let distinct = 0; distinct < count; ) {
    for (let at = distinct; at < count; at++) {
      const from = random.below(n);
      codes[at] = codeOf(n, from, (from + 1 + random.below(n - 1)) % n);
    }
    codes.sort();
    distinct = 1;
    for (let at = 1; at < count; at++) if (codes[at] !== codes[distinct - 1]) codes[distinct++] = codes[at];
  }
  return codes;
}

/** A random regular graph, around the cycle 0..n-1 if `hasCycle`. Of a dense one, the missing edges are drawn. */
export function randomOfDegree(n: number, seed: number, degree: number, hasCycle: boolean): Graph {
  const random = new Random(seed);
  if (2 * degree <= n) return graphOfCodes(n, pairedEdges(n, degree, hasCycle, random).sort());
  const planted = hasCycle ? 2 : 0;
  const missing = pairedEdges(n, n - 1 - degree + planted, hasCycle, random).subarray(hasCycle ? n : 0);
  return graphOfCodes(n, complementOf(n, missing.sort()));
}

/**
 * The edges of a regular graph, those of the cycle first. Each vertex has a loose end for each edge that it lacks, and
 * random ends are paired. Starting again at any loop or repeated edge makes the graph exactly uniform. At higher
 * degrees that would take too long, so only the bad pair is drawn again, as in Steger and Wormald's method.
 */
function pairedEdges(n: number, degree: number, hasCycle: boolean, random: Random): Float64Array {
  const mostBadPairs = degree <= MOST_UNIFORM_DEGREE ? 0 : MOST_BAD_PAIRS;
  const codes = new Float64Array((n * degree) / 2);
  const ends = newInts(n * (hasCycle ? degree - 2 : degree)).map((_, at) => at % n);
  const rows = newInts(n * degree);
  const filled = newInts(n);
  let edges = 0;

  function join(from: number, to: number): void {
    rows[from * degree + filled[from]++] = to;
    rows[to * degree + filled[to]++] = from;
    codes[edges++] = codeOf(n, from, to);
  }

  function isNew(from: number, to: number): boolean {
    for (let slot = 0; slot < filled[from]; slot++) if (rows[from * degree + slot] === to) return false;
    return from !== to;
  }

  /** Moves a random one of the ends from `at` on to that place, and gives its vertex. */
  function draw(at: number): number {
    const other = at + random.below(ends.length - at);
    const vertex = ends[other];
    ends[other] = ends[at];
    ends[at] = vertex;
    return vertex;
  }

  while (edges < codes.length) {
    edges = 0;
    filled.fill(0);
    if (hasCycle) for (let vertex = 0; vertex < n; vertex++) join(vertex, (vertex + 1) % n);
    for (let at = 0, badPairs = 0; at < ends.length && badPairs <= mostBadPairs; ) {
      if (isNew(draw(at), draw(at + 1))) {
        join(ends[at], ends[at + 1]);
        at += 2;
        badPairs = 0;
      } else badPairs++;
    }
  }
  return codes;
}
