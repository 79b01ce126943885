/**
 * A pairing says which ends on a boundary belong to one path. It names each end by its rank among the ends, so
 * it does not depend on the boundary, and one numbering of the pairings serves every table of a run.
 *
 * A move is what one state of a table does to the pairings of a group in another. It depends only on how the ends
 * of the two interleave, so it recurs all the time, and it is kept as a lazily filled array from number to number.
 */
import { bitCount, lowestBit, MAX_WIDTH } from './bits.ts';
import { Numbering } from './numbering.ts';
import type { Workspace } from './workspace.ts';

/** An entry of a move that is not worked out yet. Every other entry is DEAD, or one more than a pairing's number. */
const UNKNOWN = 0;
/** The entry of a move for a pairing with which it closes a cycle too soon. */
const DEAD = -1;
/** The offset of a move that has no array, so that each of its entries is worked out when it is needed. */
export const UNSTORED = -1;
/** The place in `entries` that belongs to no move. */
export const SPARE = 0;

/** Among more pairings than this, too few entries of a move are used twice to repay its array. */
const LONGEST_MOVE = 1 << 18;
/** The most entries that all the moves together may have, and the most moves. */
const MOST_ENTRIES = 1 << 24;
const MOST_MOVES = 1 << 20;

export class Pairings {
  /** The arrays of all the moves, one after another. */
  entries: Int32Array;
  /** How many entries were worked out so far. */
  workedOut = 0;
  readonly #work: Workspace;
  /** For each number of paths, its pairings. A key lists the mate of each end that is the lower of its path. */
  readonly #numberings: Numbering[] = [];
  /** For each number of paths, how many pairings have a number. */
  readonly #counts = new Int32Array(MAX_WIDTH / 2 + 1);
  #moves: Numbering;
  /** For each move, the offset and the length of its array. */
  #spans: Int32Array;
  #entriesUsed = SPARE + 1;
  /** Scratch: each end's mate in the group's pairing, in the state's, and in the result. */
  readonly #groupMates = new Int32Array(MAX_WIDTH);
  readonly #stateMates = new Int32Array(MAX_WIDTH);
  readonly #key = new Int32Array(3);

  constructor(work: Workspace) {
    this.#work = work;
    this.entries = work.ints(256);
    this.#spans = work.ints(128);
    this.#moves = new Numbering(work, 64);
    // The tables of single edges use the only pairing of no path and the only pairing of one.
    this.#number(0, 0, 0, 0);
    this.#number(1, 1, 0, 0);
  }

  /** Whether paths cross freely, as they do far from the plane. Of the 945 pairings of five paths, 42 have no crossing. */
  get areTangled(): boolean {
    return this.#counts[5] > 400;
  }

  /** Forgets the moves if there is little room for new ones, since the old ones may have had their day. */
  tidy(): void {
    if (this.#entriesUsed < MOST_ENTRIES - 2 * LONGEST_MOVE && this.#moves.size < MOST_MOVES) return;
    this.#moves.recycle();
    this.#moves = new Numbering(this.#work, MOST_MOVES >> 4);
    this.#spans.fill(0);
    this.entries.fill(UNKNOWN);
    this.#entriesUsed = SPARE + 1;
  }

  /**
   * Where the array of a move begins in `entries`, or UNSTORED. `groupEnds` and `stateEnds` are masks over the ends
   * of both sides together, `pairing` is the state's, and `closes` is 1 if the two must make one cycle.
   */
  offsetOf(groupEnds: number, stateEnds: number, pairing: number, closes: number): number {
    const needed = this.#counts[bitCount(groupEnds) >> 1];
    if (needed > LONGEST_MOVE || this.#moves.size >= MOST_MOVES) return UNSTORED;
    const at = 2 * this.#moves.number(groupEnds, stateEnds, 2 * pairing + closes);
    return at < this.#spans.length && this.#spans[at + 1] >= needed
      ? this.#spans[at]
      : this.#lengthen(at, needed);
  }

  /** Gives a move a new array, with room for pairings that are still to be numbered. */
  #lengthen(at: number, needed: number): number {
    const offset = this.#entriesUsed;
    const length = needed + (needed >> 1);
    if (offset + length > MOST_ENTRIES) return UNSTORED;
    this.#entriesUsed += length;
    this.entries = this.#work.widened(this.entries, this.#entriesUsed);
    this.#spans = this.#work.widened(this.#spans, at + 2);
    const spans = this.#spans;
    if (spans[at + 1] > 0) this.entries.copyWithin(offset, spans[at], spans[at] + spans[at + 1]);
    spans[at] = offset;
    spans[at + 1] = length;
    return offset;
  }

  /** Works out one entry of a move, by following each path through the ends that the two sides share. */
  combine(
    groupEnds: number,
    groupPairing: number,
    stateEnds: number,
    statePairing: number,
    closes: number,
  ): number {
    this.workedOut++;
    const groupMates = this.#unpack(groupEnds, groupPairing, this.#groupMates);
    const stateMates = this.#unpack(stateEnds, statePairing, this.#stateMates);
    const shared = groupEnds & stateEnds;
    if (closes === 1) return shared === 0 || isOneCycle(groupMates, stateMates, shared) ? 1 : DEAD;
    const ends = groupEnds ^ stateEnds;
    const key = this.#key;
    key[0] = key[1] = key[2] = 0;
    let unvisited = shared;
    let paths = 0;
    for (let rest = ends; rest !== 0; paths++) {
      let end = lowestBit(rest);
      let isInGroup = ((groupEnds >> end) & 1) === 1;
      rest &= rest - 1;
      do {
        end = isInGroup ? groupMates[end] : stateMates[end];
        isInGroup = !isInGroup;
        unvisited &= ~(1 << end);
      } while (((shared >> end) & 1) === 1);
      rest &= ~(1 << end);
      key[(paths / 6) | 0] |= bitCount(ends & ((1 << end) - 1)) << (5 * (paths % 6));
    }
    return unvisited === 0 ? this.#number(paths, key[0], key[1], key[2]) + 1 : DEAD;
  }

  #number(paths: number, low: number, middle: number, high: number): number {
    while (this.#numberings.length <= paths) this.#numberings.push(new Numbering(this.#work));
    const numbering = this.#numberings[paths];
    const number = numbering.number(low, middle, high);
    this.#counts[paths] = numbering.size;
    return number;
  }

  /** Writes the mate of each end, when the ends are at the places of this mask. */
  #unpack(ends: number, pairing: number, mates: Int32Array): Int32Array {
    const { keys } = this.#numberings[bitCount(ends) >> 1];
    let count = 0;
    for (let rest = ends; rest !== 0; rest &= rest - 1) placeOfRank[count++] = lowestBit(rest);
    for (let rest = ends, path = 0; rest !== 0; path++) {
      const end = lowestBit(rest);
      const mate = placeOfRank[(keys[3 * pairing + ((path / 6) | 0)] >> (5 * (path % 6))) & 31];
      mates[end] = mate;
      mates[mate] = end;
      rest &= (rest - 1) & ~(1 << mate);
    }
    return mates;
  }
}

const placeOfRank = new Int32Array(MAX_WIDTH);

/** Whether two pairings of the same ends make a single cycle. */
function isOneCycle(mates: Int32Array, otherMates: Int32Array, ends: number): boolean {
  const start = lowestBit(ends);
  let visited = 2;
  for (let end = otherMates[mates[start]]; end !== start; end = otherMates[mates[end]]) visited += 2;
  return visited === bitCount(ends);
}
