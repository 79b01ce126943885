/**
 * The one operation of the method: joining the tables of two parts.
 *
 * A part is a set of edges, and its boundary is the vertices that have edges outside it too. A Hamiltonian cycle meets
 * a part in disjoint paths. From outside only their state matters: the pattern, which says whether each boundary vertex
 * has 0, 1 or 2 edges so far, and the pairing of the ends. A table lists the states that can occur.
 *
 * A join first matches the patterns of the two tables, and then fills the new table one pattern at a time. Hashing is
 * so done once for each pair of patterns, and a state costs only a few array accesses. The join counts nothing itself.
 * It reports links, from which the callers work out ways, or cycles.
 */
import { bitCount, spread, squeeze } from './bits.ts';
import { ABSENT, Numbering } from './numbering.ts';
import { type Pairings, SPARE, UNSTORED } from './pairings.ts';
import type { Frame } from './schedule.ts';
import { ARRAY_BYTES, GRANULE, type Pausable, type Workspace } from './workspace.ts';

/** The states of a part, in groups that share a pattern. A state is known by its place in `pairings`. */
export interface Table {
  /** For each group: its first state, the mask of vertices with one edge, and of those with two. Then `size`. */
  readonly groups: Int32Array;
  readonly groupCount: number;
  readonly pairings: Int32Array;
  readonly size: number;
  /** Its number among the tables that are stored once, or ABSENT if its arrays are borrowed from the pool. */
  readonly id: number;
}

/** Link i says that state `left[i]` of one table and state `right[i]` of the other make state `target[i]`. */
export interface Links {
  readonly left: Int32Array;
  readonly right: Int32Array;
  readonly target: Int32Array;
  readonly count: number;
}

export function linksBytes({ count }: Links): number {
  return 12 * count + 3 * ARRAY_BYTES;
}

/** A copy of a batch of links, on the account. */
export function copyOfLinks(links: Links, work: Workspace): Links {
  const { left, right, target, count } = links;
  work.take(linksBytes(links));
  return { left: left.slice(0, count), right: right.slice(0, count), target: target.slice(0, count), count };
}

/** A join of up to this many pairs of states is made in one batch, so that it can be remembered. */
const ONE_BATCH = 4 * GRANULE;

/** A match is a group of each table with patterns that fit. It is stored as this many numbers. */
const MATCH = 5;
const FROM = 0;
const TO = 1;
const ONES = 2;
const SMALL_GROUP = 3;
const NEXT = 4;
const NONE = -1;

/** The effort of finding the move for a run of states, and of working out one of its entries. */
const RUN_EFFORT = 3;
const ENTRY_EFFORT = 12;

export class Joiner {
  /** How many states the new table has so far, and how many it has room for. */
  size = 0;
  readonly #work: Workspace;
  readonly #moves: Pairings;

  /** The table with more states is walked in runs, and the other one state by state. */
  #large!: Table;
  #small!: Table;
  #frame!: Frame;
  #isLeftLarge = true;
  /** For each group of the small table: its two masks in the frame, and the next group in its bucket. */
  #smallGroups: Int32Array;
  /** The small table's groups, hashed by their pattern on the vertices that leave. */
  #buckets: Int32Array;
  #bucketShift = 0;

  /** The patterns of the new table, and the latest match that makes each. */
  #patterns!: Numbering;
  #latestMatch!: Int32Array;
  #matches!: Int32Array;
  #matchesEnd = 0;
  /** How many pairs of states the matches hold. */
  #candidates = 0;

  #groups!: Int32Array;
  #groupCount = 0;
  #pairings!: Int32Array;
  /** Where the filling has got to: the pattern, its match, the small table's state, and the large table's. */
  #pattern = 0;
  #match = NONE;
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
    this.#smallGroups = work.ints(0);
    this.#buckets = work.ints(0);
    this.#stateOfEntry = work.ints(16);
    this.#largeLinks = work.ints(0);
    this.#smallLinks = work.ints(0);
    this.#targetLinks = work.ints(0);
  }

  /** The links made since the join last yielded. The next step overwrites them. */
  get links(): Links {
    const left = this.#isLeftLarge ? this.#largeLinks : this.#smallLinks;
    const right = this.#isLeftLarge ? this.#smallLinks : this.#largeLinks;
    return { left, right, target: this.#targetLinks, count: this.#linkCount };
  }

  /** A guess at the size of the new table, once there are links. */
  get expectedSize(): number {
    const guess = Math.ceil((1.1 * this.#patterns.size * this.#large.size) / this.#large.groupCount);
    return Math.max(this.size, Math.min(this.#candidates, guess));
  }

  /** Yields after each granule of work, whatever the budget. */
  *join(left: Table, right: Table, frame: Frame): Pausable<Table> {
    this.#begin(left, right, frame);
    for (let group = this.#matchGroups(0); group < this.#large.groupCount; group = this.#matchGroups(group))
      yield;
    this.#beginFilling();
    while (!this.#fill()) yield;
    const { intPool } = this.#work;
    this.#patterns.recycle();
    intPool.recycle(this.#latestMatch);
    intPool.recycle(this.#matches);
    this.#stamp += this.size;
    return {
      groups: this.#groups,
      groupCount: this.#groupCount,
      pairings: this.#pairings,
      size: this.size,
      id: ABSENT,
    };
  }

  #begin(left: Table, right: Table, frame: Frame): void {
    const work = this.#work;
    this.#isLeftLarge = left.size >= right.size;
    this.#large = this.#isLeftLarge ? left : right;
    this.#small = this.#isLeftLarge ? right : left;
    this.#frame = frame;
    const expected = this.#large.groupCount + (this.#large.groupCount >> 1);
    this.#patterns = new Numbering(work, expected);
    this.#latestMatch = work.intPool.borrow(expected);
    this.#matches = work.intPool.borrow(MATCH * expected);
    this.size = this.#linkCount = this.#matchesEnd = this.#candidates = 0;
    this.#hashSmallGroups(this.#isLeftLarge ? frame.notRight : frame.notLeft);
  }

  #hashSmallGroups(gaps: number): void {
    const { groups, groupCount } = this.#small;
    const { leaving } = this.#frame;
    this.#bucketShift = Math.clz32(groupCount) - 2;
    const bucketCount = 1 << (32 - this.#bucketShift);
    this.#buckets = this.#work.widened(this.#buckets, bucketCount).fill(NONE, 0, bucketCount);
    this.#smallGroups = this.#work.widened(this.#smallGroups, 3 * groupCount);
    for (let at = 0; at < 3 * groupCount; at += 3) {
      const ones = spread(groups[at + 1], gaps);
      const twos = spread(groups[at + 2], gaps);
      const bucket = this.#bucketOf(ones & leaving, twos & leaving);
      this.#smallGroups[at] = ones;
      this.#smallGroups[at + 1] = twos;
      this.#smallGroups[at + 2] = this.#buckets[bucket];
      this.#buckets[bucket] = at;
    }
  }

  #bucketOf(ones: number, twos: number): number {
    return (Math.imul(ones, 0x9e3779b1) + Math.imul(twos, 0x85ebca6b)) >>> this.#bucketShift;
  }

  /** Matches a granule of the large table's groups, from this one on, and returns the group to go on from. */
  #matchGroups(first: number): number {
    const { groups, groupCount } = this.#large;
    const { leaving, needOne, needRoom, notLeft, notRight } = this.#frame;
    const gaps = this.#isLeftLarge ? notLeft : notRight;
    const smallGroups = this.#smallGroups;
    const oldEnd = this.#matchesEnd;
    let group = first;
    let tests = 0;
    for (; group < groupCount && tests < GRANULE; group++, tests++) {
      const ones = spread(groups[3 * group + 1], gaps);
      const twos = spread(groups[3 * group + 2], gaps);
      // A vertex that leaves must get from the small table exactly the edges that it lacks.
      let at = this.#buckets[this.#bucketOf(ones & leaving, ~(ones | twos) & leaving)];
      for (; at !== NONE; at = smallGroups[at + 2], tests++) {
        const smallOnes = smallGroups[at];
        const smallTwos = smallGroups[at + 1];
        const newOnes = ones ^ smallOnes;
        const newTwos = twos | smallTwos | (ones & smallOnes);
        const tooMany = (twos & (smallOnes | smallTwos)) | (ones & smallTwos) | (newTwos & needRoom);
        const tooFew = (leaving & ~newTwos) | (needOne & ~(newOnes | newTwos));
        if ((tooMany | tooFew) === 0) this.#addMatch(3 * group, ones, at, newOnes, newTwos);
      }
    }
    this.#work.spend(group - first, (tests >> 1) + (this.#matchesEnd - oldEnd));
    return group;
  }

  #addMatch(largeGroup: number, largeOnes: number, smallGroup: number, ones: number, twos: number): void {
    const { intPool } = this.#work;
    const match = this.#matchesEnd;
    const known = this.#patterns.size;
    const pattern = this.#patterns.number(ones, twos, 0);
    if (match + MATCH > this.#matches.length)
      this.#matches = intPool.widened(this.#matches, match + MATCH, match);
    if (pattern === this.#latestMatch.length)
      this.#latestMatch = intPool.widened(this.#latestMatch, pattern + 1, pattern);
    const matches = this.#matches;
    const from = this.#large.groups[largeGroup];
    const to = this.#large.groups[largeGroup + 3];
    matches[match + FROM] = from;
    matches[match + TO] = to;
    matches[match + ONES] = largeOnes;
    matches[match + SMALL_GROUP] = smallGroup;
    matches[match + NEXT] = pattern === known ? NONE : this.#latestMatch[pattern];
    this.#latestMatch[pattern] = match;
    this.#matchesEnd = match + MATCH;
    this.#candidates += (to - from) * (this.#small.groups[smallGroup + 3] - this.#small.groups[smallGroup]);
  }

  get #batchSize(): number {
    return this.#candidates <= ONE_BATCH ? this.#candidates : GRANULE;
  }

  #beginFilling(): void {
    const work = this.#work;
    const room = this.#batchSize;
    this.#largeLinks = work.widened(this.#largeLinks, room);
    this.#smallLinks = work.widened(this.#smallLinks, room);
    this.#targetLinks = work.widened(this.#targetLinks, room);
    this.#groups = work.intPool.borrow(3 * this.#patterns.size + 1);
    this.#pairings = work.intPool.borrow(Math.min(this.#candidates, room + this.expectedSize));
    this.#groups[0] = this.#groupCount = this.#pattern = 0;
    this.#match = this.#smallState = this.#largeState = NONE;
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
      Math.min(this.#candidates, this.size + room),
      this.size,
    );
    const { keys, size: patternCount } = this.#patterns;
    const { leaving, whole } = this.#frame;
    const matches = this.#matches;
    const smallGroups = this.#small.groups;
    const workedOut = this.#moves.workedOut;
    let match = this.#match;
    let left = room;
    let runs = 0;
    this.#linkCount = 0;
    filling: for (; this.#pattern < patternCount; this.#pattern++) {
      const twos = keys[3 * this.#pattern + 1];
      const closes = twos === whole ? 1 : 0;
      if (match === NONE) match = this.#latestMatch[this.#pattern];
      for (; match !== NONE; match = matches[match + NEXT]) {
        const smallGroup = matches[match + SMALL_GROUP];
        // The move needs to know only how the ends of the two sides interleave.
        const largeOnes = matches[match + ONES];
        const ones = largeOnes | this.#smallGroups[smallGroup];
        let largeEnds = (1 << bitCount(ones)) - 1;
        let smallEnds = 0;
        for (let rest = this.#smallGroups[smallGroup]; rest !== 0; rest &= rest - 1) {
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
    const pairing = this.#small.pairings[state];
    const offset = moves.offsetOf(largeEnds, smallEnds, pairing, closes);
    let source = offset === UNSTORED ? from : this.#link(from, to, offset, state);
    while (source < to) {
      const sourcePairing = this.#large.pairings[source];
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
    const sources = this.#large.pairings;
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
