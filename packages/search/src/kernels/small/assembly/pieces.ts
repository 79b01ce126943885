/**
 * Hamiltonian cycles by joining pieces of path, wherever an edge is forced. A vertex is **open** until it has both its
 * edges, and an **end** while it has one. Its **mate** is the other end of its piece, or itself if it has no edge yet.
 * It may take an edge to any open vertex but its mate, so no edge is ever deleted, and the state is a few sets and
 * the mates.
 *
 * A vertex's **slack** is how many more edges it may take than it needs. The sets `slack0`, `slack1` and `slack2` have
 * the vertices whose slack is at most that. A vertex that starts with more than 3 is treated as if it had 3, and is
 * put right when it seems to have none.
 */

import { mustGiveUp } from './budget';
import { accept, keepers, kept, usable, vertices, walk } from './demand';
import { covered, n } from './graph';
import { hasSeveral, lowestOf, MOST_VERTICES, only, preferring, sizeOf, when } from './sets';

/** The usable edges, but for those at the start, which are the ones that the caller gave. */
const edges = changetype<StaticArray<u64>>(memory.data(8 * MOST_VERTICES, 8));
const mates = changetype<StaticArray<u8>>(memory.data(MOST_VERTICES, 8));
const mateWords = changetype<StaticArray<u64>>(mates);
/** Vertex v's first and second edge lead to `links[2v]` and `links[2v + 1]`. */
const links = changetype<StaticArray<u8>>(memory.data(2 * MOST_VERTICES, 8));

/** The stack of branchings. Each has eight words of mates, five sets, the vertex, and the edges that it has yet to try. */
const forks = changetype<StaticArray<u64>>(memory.data(8 * 15 * MOST_VERTICES, 8));
const OPEN = 8;
const ENDS = 9;
const SLACKS = 10;
const VERTEX = 13;
const UNTRIED = 14;
const FORK_WORDS = 15;

/** Offers each cycle that goes from `start` to `second` and comes back from one of `lasts`. Tells whether to stop. */
export function joinPieces(start: i32, second: i32, lasts: u64): bool {
  let open = vertices;
  let ends: u64 = 0;
  let slack0: u64 = 0;
  let slack1: u64 = 0;
  let slack2: u64 = 0;
  /** The vertices whose slack the sets have exactly. */
  let exact: u64 = 0;
  const around = lasts | only(second);
  for (let rest = open; rest !== 0; rest &= rest - 1) {
    const vertex = lowestOf(rest);
    const row =
      vertex === start ? around : (usable[vertex] & ~only(start)) | (((around >> vertex) & 1) << start);
    const slack = sizeOf(row) - 2;
    if (slack < 0) return false;
    edges[vertex] = row;
    mates[vertex] = u8(vertex);
    slack0 |= u64(slack <= 0) << vertex;
    slack1 |= u64(slack <= 1) << vertex;
    slack2 |= u64(slack <= 2) << vertex;
    exact |= u64(slack <= 3) << vertex;
  }

  const words = (n + 7) >> 3;
  let top = 0;
  let from = start;
  let to = second;
  while (true) {
    // Take the edge. It makes one piece, whose ends are `head` and `tail`.
    const head = i32(mates[from]);
    const tail = i32(mates[to]);
    links[2 * from + i32(head !== from)] = u8(to);
    links[2 * to + i32(tail !== to)] = u8(from);
    mates[head] = u8(tail);
    mates[tail] = u8(head);
    const taken = only(from) | only(to);
    open ^= taken & ends;
    ends ^= taken;

    // A vertex that is now full is lost to its neighbours, and the piece's ends are lost to each other.
    const lostFrom = when(head !== from, edges[from] & ~only(head) & ~taken);
    const lostTo = when(tail !== to, edges[to] & ~only(tail) & ~taken);
    const canClose = (edges[head] & only(tail)) !== 0;
    const pair = only(head) | only(tail);
    const lostMate = when(canClose, when(pair !== taken, pair));
    const once = lostFrom | lostTo | lostMate;
    const twice = (lostFrom & lostTo) | ((lostFrom | lostTo) & lostMate);
    const starved = ((slack0 & once) | (slack1 & twice)) & open & exact;
    slack0 |= (slack1 & once) | (slack2 & twice);
    slack1 |= (slack2 & once) | twice;
    slack2 |= once;

    // Choose a vertex, and the edges of which it must take one.
    let options: u64 = 0;
    if (sizeOf(open) === 2) {
      links[2 * head + 1] = u8(tail);
      links[2 * tail + 1] = u8(head);
      if (canClose && offer(start)) return true;
    } else if ((keepers & open & ~ends) !== 0) {
      from = lowestOf(keepers & open & ~ends);
      options = kept[from] & edges[from];
    } else if (starved === 0) {
      while (true) {
        from = lowestOf(select<u64>(slack0 & open, preferring(ends, slack1), (slack0 & open) !== 0));
        options = edges[from] & open & ~only(mates[from]);
        if ((slack0 & ~exact & only(from)) === 0) break;
        const slack = sizeOf(options) - 2 + i32((ends >> from) & 1);
        if (slack < 0) options = 0;
        if (slack <= 0) break;
        slack0 ^= only(from);
        slack1 ^= when(slack > 1, only(from));
        slack2 ^= when(slack > 2, only(from));
      }
      // A vertex with no edge yet and no slack needs both its options, so it has no choice.
      options &= select<u64>(-1, -options, (ends & only(from)) !== 0);
    }

    if (options === 0) {
      if (top === 0) return false;
      const fork = top - FORK_WORDS;
      for (let word = 0; word < words; word++) mateWords[word] = forks[fork + word];
      open = forks[fork + OPEN];
      ends = forks[fork + ENDS];
      slack0 = forks[fork + SLACKS];
      slack1 = forks[fork + SLACKS + 1];
      slack2 = forks[fork + SLACKS + 2];
      from = i32(forks[fork + VERTEX]);
      options = forks[fork + UNTRIED];
      to = lowestOf(options);
      forks[fork + UNTRIED] = options ^ only(to);
      top = select(top, fork, hasSeveral(options));
    } else if (hasSeveral(options)) {
      if (mustGiveUp()) return true;
      to = lowestOf(preferring(options, ~covered[from]));
      for (let word = 0; word < words; word++) forks[top + word] = mateWords[word];
      forks[top + OPEN] = open;
      forks[top + ENDS] = ends;
      forks[top + SLACKS] = slack0;
      forks[top + SLACKS + 1] = slack1;
      forks[top + SLACKS + 2] = slack2;
      forks[top + VERTEX] = from;
      forks[top + UNTRIED] = options ^ only(to);
      top += FORK_WORDS;
    } else to = lowestOf(options);
  }
}

/** Follows the links around the cycle, from the start along its first edge. */
function offer(start: i32): bool {
  const length = sizeOf(vertices);
  for (let at = 0, vertex = start, behind = i32(links[2 * start + 1]); at < length; at++) {
    walk[at] = vertex;
    const ahead = i32(links[2 * vertex] ^ links[2 * vertex + 1]) ^ behind;
    behind = vertex;
    vertex = ahead;
  }
  return accept(length);
}
