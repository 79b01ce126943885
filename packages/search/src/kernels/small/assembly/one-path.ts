/**
 * Hamiltonian cycles by extending one path. An unvisited vertex is **tight** once it has at most one unvisited
 * neighbour. It must then come next, or be the last before the start. The search sees no further than that, but a step
 * costs little, which is what counts on a few vertices.
 *
 * Each vertex's number of unvisited neighbours is kept modulo 4, with its two bits in the sets `ones` and `twos`. So
 * one subtraction of sets serves all the neighbours of the path's end.
 */

import { mustGiveUp } from './budget';
import { accept, usable, vertices, walk } from './demand';
import { hasSeveral, lowestOf, only, sizeOf } from './sets';

/** The vertices from which the path may return to its start. */
let closers: u64 = 0;
/** The vertices with so many neighbours that a count of 1 modulo 4 need not mean 1. */
let crowded: u64 = 0;

/** Offers each cycle that goes from `start` to `second` and comes back from one of `lasts`. Tells whether to stop. */
export function extendOnePath(start: i32, second: i32, lasts: u64): bool {
  const among = vertices ^ only(start);
  let ones: u64 = 0;
  let twos: u64 = 0;
  let tight: u64 = 0;
  let many: u64 = 0;
  for (let rest = among; rest !== 0; rest &= rest - 1) {
    const vertex = lowestOf(rest);
    const degree = sizeOf(usable[vertex] & among);
    ones |= u64(degree & 1) << vertex;
    twos |= u64((degree >> 1) & 1) << vertex;
    tight |= u64(degree <= 1) << vertex;
    many |= u64(degree > 5) << vertex;
  }
  closers = lasts;
  crowded = many;
  walk[0] = start;
  return extend(second, 1, among ^ only(second), tight, ones, twos);
}

/** Puts `end` at position `at`, goes on through `unvisited` in every way, and tells whether to stop. */
function extend(end: i32, at: i32, unvisited: u64, tight: u64, ones: u64, twos: u64): bool {
  for (; hasSeveral(unvisited); at++) {
    walk[at] = end;
    let nexts = usable[end] & unvisited;
    // A neighbour that was tight already has now lost its last way on.
    if ((nexts & tight) !== 0) return false;
    twos ^= nexts & ~ones;
    ones ^= nexts;
    const alarms = nexts & ones & ~twos;
    tight = (tight & unvisited) | alarms;
    for (let rest = alarms & crowded; rest !== 0; rest &= rest - 1)
      tight ^= u64(hasSeveral(usable[lowestOf(rest)] & unvisited)) << lowestOf(rest);

    const forced = tight & ~closers;
    if (hasSeveral(forced) || sizeOf(tight) > 2) return false;
    nexts &= select<u64>(forced, select<u64>(tight, -1, hasSeveral(tight)), forced !== 0);
    // The only closer that is left must wait for the end.
    nexts &= select<u64>(-1, ~closers, hasSeveral(closers & unvisited));
    if (nexts === 0) return false;
    // Every next vertex but the last is tried by a call, and the last by the next turn of the outer loop.
    for (; hasSeveral(nexts); nexts &= nexts - 1) {
      if (mustGiveUp()) return true;
      if (extend(lowestOf(nexts), at + 1, unvisited ^ (nexts & -nexts), tight, ones, twos)) return true;
    }
    end = lowestOf(nexts);
    unvisited ^= nexts;
  }
  walk[at] = end;
  walk[at + 1] = lowestOf(unvisited);
  return (usable[end] & unvisited & closers) !== 0 && accept(at + 2);
}
