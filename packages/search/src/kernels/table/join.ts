/**
 * The one operation of the method: joining the tables of two parts.
 *
 * A join first matches the patterns of the two tables, and then fills the new table one pattern at a time. Hashing is
 * so done once for each pair of patterns, and a state costs only a few array accesses. The join counts nothing itself.
 * It reports links, from which the callers work out ways, or cycles.
 */
import { bitCount, squeeze } from './bits.ts';
import { FROM, LARGE_ONES, type Links, NEXT_MATCH, NO_MATCH, SMALL_GROUP, type Table, TO } from './layout.ts';
import { Matcher } from './matcher.ts';
import { ABSENT } from './numbering.ts';
import { type Pairings, SPARE, UNSTORED } from './pairings.ts';
import type { Frame } from './schedule.ts';
import { GRANULE, type Pausable, type Workspace } from './workspace.ts';

/** A join of up to this many pairs of states is made in one batch, so that it can be remembered. */
const ONE_BATCH = 4 * GRANULE;

const NONE = -1;

/** The effort of finding the move for a run of states, and of working out one of its entries. */
const RUN_EFFORT = 3;
const ENTRY_EFFORT = 12;

export class Joiner {
  /** How many states the new table has so far. */
  size = 0;
  readonly #work: Workspace;
  readonly #moves: Pairings;
  readonly #matcher: Matcher;

  #groups!: Int32Array;
  #groupCount = 0;
  #pairings!: Int32Array;
  /** Where the filling has got to: the pattern, its match, the small table's state, and the large table's. */
  #pattern = 0;
  #match = NO_MATCH;
  #smallState = NONE;
  #largeState = NONE;
  /**
   * For each entry of a move, `#stamp` plus the state that it last became. The stamp rises from join to join, so
   * what is below the present group's first state is stale, and the array seldom needs clearing.
   */
  #stateOfEntry: Int32Array;
  #stamp = 1;

  #largeLinks: Int32Array;
  #smallLinks: Int32Array;
  #targetLinks: Int32Array;
  #linkCount = 0;

  constructor(moves: Pairings, work: Workspace) {
    this.#work = work;
    this.#moves = moves;
    this.#matcher = new Matcher(work);
    this.#stateOfEntry = work.ints(16);
    this.#largeLinks = work.ints(0);
    this.#smallLinks = work.ints(0);
    this.#targetLinks = work.ints(0);
  }

  /** The links made since the join last yielded. The next step overwrites them. */
  get links(): Links {
    const left = this.#matcher.isLeftLarge ? this.#largeLinks : this.#smallLinks;
    const right = this.#matcher.isLeftLarge ? this.#smallLinks : this.#largeLinks;
    return { left, right, target: this.#targetLinks, count: this.#linkCount };
  }

  /** A guess at the size of the new table, once there are links: its groups will be about as long as the large table's. */
  get expectedSize(): number {
    const { patterns, large, pairs } = this.#matcher;
    const guess = Math.ceil((1.1 * patterns.size * large.size) / (large.groupCount || 1));
    return Math.max(this.size, Math.min(pairs, guess));
  }

  /** Yields after each granule of work, whatever the budget. */
  *join(left: Table, right: Table, frame: Frame): Pausable<Table> {
    this.size = this.#linkCount = 0;
    this.#matcher.begin(left, right, frame);
    while (!this.#matcher.advance()) yield;
    this.#beginFilling();
    while (!this.#fill()) yield;
    this.#matcher.recycle();
    this.#stamp += this.size;
    const { size } = this;
    return { groups: this.#groups, groupCount: this.#groupCount, pairings: this.#pairings, size, id: ABSENT };
  }

  get #batchSize(): number {
    return this.#matcher.pairs <= ONE_BATCH ? this.#matcher.pairs : GRANULE;
  }

  #beginFilling(): void {
    const work = this.#work;
    const room = this.#batchSize;
    this.#largeLinks = work.widened(this.#largeLinks, room);
    this.#smallLinks = work.widened(this.#smallLinks, room);
    this.#targetLinks = work.widened(this.#targetLinks, room);
    this.#groups = work.intPool.borrow(3 * this.#matcher.patterns.size + 1);
    this.#pairings = work.intPool.borrow(Math.min(this.#matcher.pairs, room + this.expectedSize));
    this.#groups[0] = this.#groupCount = this.#pattern = 0;
    this.#match = NO_MATCH;
    this.#smallState = this.#largeState = NONE;
    this.#moves.tidy();
    if (this.#stamp >= 2 ** 29) {
      this.#stateOfEntry.fill(0);
      this.#stamp = 1;
    }
  }

  /** Combines a granule of pairs of states, and tells whether that was all. */
  #fill(): boolean {
    const room = this.#batchSize;
    this.#pairings = this.#work.intPool.widened(
      this.#pairings,
      Math.min(this.#matcher.pairs, this.size + room),
      this.size,
    );
    const { keys, size: patternCount } = this.#matcher.patterns;
    const { leaving, whole } = this.#matcher.frame;
    const { matches, latestMatch, smallGroups: smallMasks } = this.#matcher;
    const smallGroups = this.#matcher.small.groups;
    const workedOut = this.#moves.workedOut;
    let match = this.#match;
    let left = room;
    let runs = 0;
    this.#linkCount = 0;
    filling: for (; this.#pattern < patternCount; this.#pattern++) {
      const twos = keys[3 * this.#pattern + 1];
      const closes = twos === whole ? 1 : 0;
      if (match === NO_MATCH) match = latestMatch[this.#pattern];
      for (; match !== NO_MATCH; match = matches[match + NEXT_MATCH]) {
        const smallGroup = matches[match + SMALL_GROUP];
        // The move needs to know only how the ends of the two sides interleave.
        const largeOnes = matches[match + LARGE_ONES];
        const ones = largeOnes | smallMasks[smallGroup];
        let largeEnds = (1 << bitCount(ones)) - 1;
        let smallEnds = 0;
        for (let rest = smallMasks[smallGroup]; rest !== 0; rest &= rest - 1) {
          const bit = rest & -rest;
          const end = 1 << bitCount(ones & (bit - 1));
          smallEnds |= end;
          if ((largeOnes & bit) === 0) largeEnds ^= end;
        }
        let state = this.#smallState === NONE ? smallGroups[smallGroup] : this.#smallState;
        let from = this.#largeState === NONE ? matches[match + FROM] : this.#largeState;
        this.#smallState = this.#largeState = NONE;
        for (; state < smallGroups[smallGroup + 3]; state++, from = matches[match + FROM], runs++) {
          const to = Math.min(matches[match + TO], from + left);
          this.#run(from, to, largeEnds, state, smallEnds, closes);
          left -= to - from;
          if (to === matches[match + TO]) continue;
          this.#smallState = state;
          this.#largeState = to;
          break filling;
        }
      }
      const at = 3 * this.#groupCount;
      if (this.size === this.#groups[at]) continue;
      this.#groups[at + 1] = squeeze(keys[3 * this.#pattern], leaving);
      this.#groups[at + 2] = squeeze(twos, leaving);
      this.#groups[at + 3] = this.size;
      this.#groupCount++;
    }
    this.#match = match;
    const entries = this.#moves.workedOut - workedOut;
    this.#work.spend(room - left, ((room - left) >> 1) + RUN_EFFORT * runs + ENTRY_EFFORT * entries);
    return this.#pattern === patternCount;
  }

  /** Combines a run of the large table's states with one state of the small table. */
  #run(from: number, to: number, largeEnds: number, state: number, smallEnds: number, closes: number): void {
    const moves = this.#moves;
    const pairing = this.#matcher.small.pairings[state];
    const offset = moves.offsetOf(largeEnds, smallEnds, pairing, closes);
    let source = offset === UNSTORED ? from : this.#link(from, to, offset, state);
    while (source < to) {
      const sourcePairing = this.#matcher.large.pairings[source];
      const entry = moves.combine(largeEnds, sourcePairing, smallEnds, pairing, closes);
      this.#stateOfEntry = this.#work.widened(this.#stateOfEntry, entry + 1);
      // A move without an array gets one entry at a time, in the spare place.
      const start = offset === UNSTORED ? SPARE - sourcePairing : offset;
      moves.entries[start + sourcePairing] = entry;
      source = this.#link(source, offset === UNSTORED ? source + 1 : to, start, state);
    }
  }

  /**
   * The innermost loop. It links states until it meets an entry of the move that is not worked out, and returns where it
   * stopped. It calls nothing, so that V8 keeps the arrays in registers.
   */
  #link(from: number, to: number, offset: number, state: number): number {
    const sources = this.#matcher.large.pairings;
    const { entries } = this.#moves;
    const stateOfEntry = this.#stateOfEntry;
    const pairings = this.#pairings;
    const largeLinks = this.#largeLinks;
    const smallLinks = this.#smallLinks;
    const targetLinks = this.#targetLinks;
    const stamp = this.#stamp;
    const groupStart = this.#groups[3 * this.#groupCount];
    let { size } = this;
    let link = this.#linkCount;
    let source = from;
    for (; source < to; source++) {
      const entry = entries[(offset + sources[source]) | 0];
      if (entry < 0) continue;
      if (entry === 0) break;
      // Whether the state is new is as good as random, so it is settled without a branch.
      const known = (stateOfEntry[entry] - stamp) | 0;
      const isNew = (known - groupStart) >> 31;
      const target = known ^ ((known ^ size) & isNew);
      stateOfEntry[entry] = target + stamp;
      pairings[size] = entry - 1;
      size = (size - isNew) | 0;
      largeLinks[link] = source;
      smallLinks[link] = state;
      targetLinks[link] = target;
      link = (link + 1) | 0;
    }
    this.size = size;
    this.#linkCount = link;
    return source;
  }
}
