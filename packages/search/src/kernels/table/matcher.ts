/** The first half of a join: finding the pairs of groups whose patterns fit, and collecting them by the pattern that they make. */
import { spread } from './bits.ts';
import { FROM, LARGE_ONES, MATCH, NEXT_MATCH, NO_MATCH, SMALL_GROUP, type Table, TO } from './layout.ts';
import { Numbering } from './numbering.ts';
import type { Frame } from './schedule.ts';
import { GRANULE, type Workspace } from './workspace.ts';

const NONE = -1;

export class Matcher {
  /** The table with more states will be walked in runs, and the other one state by state. */
  large!: Table;
  small!: Table;
  isLeftLarge = true;
  frame!: Frame;
  /** For each group of the small table: its two masks in the frame, and the next group in its bucket. */
  smallGroups: Int32Array;
  /** The patterns of the new table, as masks in the frame, and the latest match that makes each. */
  patterns!: Numbering;
  latestMatch!: Int32Array;
  matches!: Int32Array;
  /** How many pairs of states the matches hold. */
  pairs = 0;

  readonly #work: Workspace;
  /** The small table's groups, hashed by their pattern on the vertices that leave. */
  #buckets: Int32Array;
  #bucketShift = 0;
  #nextGroup = 0;
  #end = 0;

  constructor(work: Workspace) {
    this.#work = work;
    this.smallGroups = work.ints(0);
    this.#buckets = work.ints(0);
  }

  begin(left: Table, right: Table, frame: Frame): void {
    const work = this.#work;
    this.isLeftLarge = left.size >= right.size;
    this.large = this.isLeftLarge ? left : right;
    this.small = this.isLeftLarge ? right : left;
    this.frame = frame;
    const expected = this.large.groupCount + (this.large.groupCount >> 1);
    this.patterns = new Numbering(work, expected);
    this.latestMatch = work.intPool.borrow(expected);
    this.matches = work.intPool.borrow(MATCH * expected);
    this.#nextGroup = this.#end = this.pairs = 0;
    this.#hashSmallGroups(this.isLeftLarge ? frame.notRight : frame.notLeft);
  }

  /** Ends the use of the matches. */
  recycle(): void {
    this.patterns.recycle();
    this.#work.intPool.recycle(this.latestMatch);
    this.#work.intPool.recycle(this.matches);
  }

  #hashSmallGroups(gaps: number): void {
    const { groups, groupCount } = this.small;
    const { leaving } = this.frame;
    this.#bucketShift = Math.clz32(groupCount) - 2;
    const bucketCount = 1 << (32 - this.#bucketShift);
    this.#buckets = this.#work.widened(this.#buckets, bucketCount).fill(NONE, 0, bucketCount);
    this.smallGroups = this.#work.widened(this.smallGroups, 3 * groupCount);
    for (let at = 0; at < 3 * groupCount; at += 3) {
      const ones = spread(groups[at + 1], gaps);
      const twos = spread(groups[at + 2], gaps);
      const bucket = this.#bucketOf(ones & leaving, twos & leaving);
      this.smallGroups[at] = ones;
      this.smallGroups[at + 1] = twos;
      this.smallGroups[at + 2] = this.#buckets[bucket];
      this.#buckets[bucket] = at;
    }
  }

  #bucketOf(ones: number, twos: number): number {
    return (Math.imul(ones, 0x9e3779b1) + Math.imul(twos, 0x85ebca6b)) >>> this.#bucketShift;
  }

  /** Matches a granule of the large table's groups, and tells whether that was all. */
  advance(): boolean {
    const { groups, groupCount } = this.large;
    const { leaving, needOne, needRoom, notLeft, notRight } = this.frame;
    const gaps = this.isLeftLarge ? notLeft : notRight;
    const smallGroups = this.smallGroups;
    const oldEnd = this.#end;
    const first = this.#nextGroup;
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
    this.#work.spend(group - first, (tests >> 1) + (this.#end - oldEnd));
    this.#nextGroup = group;
    return group === groupCount;
  }

  #addMatch(largeGroup: number, largeOnes: number, smallGroup: number, ones: number, twos: number): void {
    const { intPool } = this.#work;
    const match = this.#end;
    const known = this.patterns.size;
    const pattern = this.patterns.number(ones, twos, 0);
    if (match + MATCH > this.matches.length)
      this.matches = intPool.widened(this.matches, match + MATCH, match);
    if (pattern === this.latestMatch.length)
      this.latestMatch = intPool.widened(this.latestMatch, pattern + 1, pattern);
    const matches = this.matches;
    const from = this.large.groups[largeGroup];
    const to = this.large.groups[largeGroup + 3];
    matches[match + FROM] = from;
    matches[match + TO] = to;
    matches[match + LARGE_ONES] = largeOnes;
    matches[match + SMALL_GROUP] = smallGroup;
    matches[match + NEXT_MATCH] = pattern === known ? NO_MATCH : this.latestMatch[pattern];
    this.latestMatch[pattern] = match;
    this.#end = match + MATCH;
    this.pairs += (to - from) * (this.small.groups[smallGroup + 3] - this.small.groups[smallGroup]);
  }
}
