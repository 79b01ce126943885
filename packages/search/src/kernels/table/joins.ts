/**
 * Makes the joins of a schedule one after another, and hands out their links in batches.
 *
 * A long thin graph is mostly the same few joins over and over. So equal small tables are stored once, and a join of
 * two of them is remembered with its links: the next time it costs one look-up.
 */
import { IN } from '../../core/kernel.ts';
import { Joiner, type Links, type Table } from './join.ts';
import { ABSENT, Numbering } from './numbering.ts';
import { costOfWidth, LEAST_RATE, type Schedule, SKIPPED } from './schedule.ts';
import { ARRAY_BYTES, type Pausable, type Workspace } from './workspace.ts';

/** The state of an edge's table in which the cycle has the edge, and the one in which it has not. */
export const USED = 0;
export const UNUSED = 1;

interface KnownTable extends Table {
  /** Its place among the tables that are stored once, or ABSENT if its arrays are borrowed. */
  readonly id: number;
}

const EDGE_GROUPS = Int32Array.of(USED, 0b11, 0, UNUSED, 0, 0, 2);
const KEPT_EDGE: KnownTable = {
  groups: EDGE_GROUPS,
  groupCount: 1,
  pairings: new Int32Array(2),
  size: 1,
  id: 0,
};
const FREE_EDGE: KnownTable = {
  groups: EDGE_GROUPS,
  groupCount: 2,
  pairings: new Int32Array(2),
  size: 2,
  id: 1,
};
const NO_LINKS: Links = { left: EDGE_GROUPS, right: EDGE_GROUPS, target: EDGE_GROUPS, count: 0 };

/** The most bytes that remembered joins may fill. */
const MEMO_BYTES = 1 << 25;
/** The steps of a join beside its states, when it is made and when it is remembered. */
const NEW_JOIN_STEPS = 200;
const OLD_JOIN_STEPS = 6;

export class Joins {
  /** The join that the batch is from. */
  join = -1;
  links = NO_LINKS;
  /** Whether the links may be kept as they are. Otherwise the next batch overwrites them. */
  areLinksLasting = false;
  /** How many states the join's table has so far, and a guess at how many it will have. */
  size = 0;
  expectedSize = 0;
  /** Whether this is the join's last batch. */
  isComplete = true;

  readonly schedule: Schedule;
  readonly #work: Workspace;
  readonly #joiner: Joiner;
  /** For each join, its table, until that is joined in its turn. */
  readonly #tables: (KnownTable | undefined)[];
  #running: Pausable<Table> | undefined;
  #batches = 0;
  /** The cost of the complete joins, and the kernel's effort before the first and after the last of them. */
  #costDone = 0;
  readonly #effortBefore: number;
  #effortAfter: number;

  /** The tables that are stored once, numbered by a hash of their contents. */
  readonly #hashes: Numbering;
  readonly #known: KnownTable[] = [];
  /** The remembered joins, numbered by their tables and frame. */
  readonly #memoKeys: Numbering;
  readonly #memos: { readonly table: KnownTable; readonly links: Links }[] = [];
  #memoBytes = 0;

  constructor(schedule: Schedule, work: Workspace) {
    this.schedule = schedule;
    this.#work = work;
    this.#effortBefore = this.#effortAfter = work.effort;
    this.#joiner = new Joiner(work);
    work.take(8 * schedule.count);
    this.#tables = new Array(schedule.count);
    this.#hashes = new Numbering(work);
    this.#memoKeys = new Numbering(work);
  }

  /** Whether the last join has left no state, which proves that there is no cycle. */
  get isEmpty(): boolean {
    return this.isComplete && this.size === 0;
  }

  /**
   * Widths alone can be wrong about the effort by a factor of 100, since states merge far more in some graphs than in
   * others. So the estimate starts low, and follows what the joins have really taken as more of them are done.
   */
  get remainingEffort(): number {
    const { cost, count } = this.schedule;
    const doubt = cost / 256;
    const rate = (this.#effortAfter - this.#effortBefore + LEAST_RATE * doubt) / (this.#costDone + doubt);
    return Math.max(0, rate * (cost - this.#costDone)) + OLD_JOIN_STEPS * (count - this.join);
  }

  /** Moves on to the next batch, which may have no links. False if there is none. */
  advance(): boolean {
    const { count, left, right, frameOf, frames } = this.schedule;
    if (this.#running === undefined) {
      do this.join++;
      while (this.join < count && frameOf[this.join] === SKIPPED);
      if (this.join >= count) return false;
      const leftTable = this.#tableOf(left[this.join]);
      const rightTable = this.#tableOf(right[this.join]);
      const memo = this.#memoKeys.find(leftTable.id, rightTable.id, frameOf[this.join]);
      if (memo !== ABSENT) {
        this.links = this.#memos[memo].links;
        this.areLinksLasting = true;
        this.#complete(this.#memos[memo].table, OLD_JOIN_STEPS);
        return true;
      }
      this.#running = this.#joiner.join(leftTable, rightTable, frames[frameOf[this.join]]);
      this.#batches = 0;
    }
    this.#advanceJoiner(this.#running);
    return true;
  }

  #advanceJoiner(running: Pausable<Table>): void {
    const { done, value } = running.next();
    this.#batches++;
    this.links = this.#joiner.links;
    this.areLinksLasting = this.isComplete = false;
    this.size = this.#joiner.size;
    this.expectedSize = this.#joiner.expectedSize;
    if (!done) return;
    this.#running = undefined;
    const { left, right, frameOf } = this.schedule;
    const leftTable = this.#tableOf(left[this.join]);
    const rightTable = this.#tableOf(right[this.join]);
    const isSmall = this.#batches === 1 && this.#memoBytes < MEMO_BYTES;
    const table = isSmall ? this.#storedOnce(value) : withId(value, ABSENT);
    if (leftTable.id !== ABSENT && rightTable.id !== ABSENT && table.id !== ABSENT) {
      this.#memoKeys.number(leftTable.id, rightTable.id, frameOf[this.join]);
      this.links = lastingCopy(this.links, this.#work);
      this.areLinksLasting = true;
      this.#memos.push({ table, links: this.links });
      this.#memoBytes += bytesOfLinks(this.links);
    }
    if (leftTable.id === ABSENT) this.#recycle(leftTable);
    if (rightTable.id === ABSENT) this.#recycle(rightTable);
    this.#complete(table, NEW_JOIN_STEPS);
  }

  #complete(table: KnownTable, steps: number): void {
    const { frames, frameOf } = this.schedule;
    this.#tables[this.join] = table;
    this.size = this.expectedSize = table.size;
    this.isComplete = true;
    this.#costDone += costOfWidth(frames[frameOf[this.join]].width);
    this.#work.spend(steps);
    this.#effortAfter = this.#work.effort;
  }

  #tableOf(node: number): KnownTable {
    const { states } = this.schedule.edges;
    if (node < states.length) return states[node] === IN ? KEPT_EDGE : FREE_EDGE;
    return this.#tables[node - states.length] as KnownTable;
  }

  #recycle({ groups, pairings }: Table): void {
    this.#work.intPool.recycle(groups);
    this.#work.intPool.recycle(pairings);
  }

  /** The one stored copy of a borrowed table, or the table itself if another has the same hash. */
  #storedOnce(table: Table): KnownTable {
    const { groups, groupCount, pairings, size } = table;
    const number = this.#hashes.number(
      hashOf(groups, 3 * groupCount),
      hashOf(pairings, size),
      (size << 15) | groupCount,
    );
    if (number === this.#known.length) {
      const bytes = 4 * (3 * groupCount + size) + 2 * ARRAY_BYTES;
      this.#work.take(bytes);
      this.#memoBytes += bytes;
      const copy = {
        groups: groups.slice(0, 3 * groupCount + 1),
        groupCount,
        pairings: pairings.slice(0, size),
        size,
      };
      this.#known.push(withId(copy, FREE_EDGE.id + 1 + number));
    } else if (
      !startsWith(groups, this.#known[number].groups) ||
      !startsWith(pairings, this.#known[number].pairings)
    ) {
      return withId(table, ABSENT);
    }
    this.#recycle(table);
    return this.#known[number];
  }
}

function withId({ groups, groupCount, pairings, size }: Table, id: number): KnownTable {
  return { groups, groupCount, pairings, size, id };
}

function bytesOfLinks({ count }: Links): number {
  return 12 * count + 3 * ARRAY_BYTES;
}

/** A copy of a batch of links, on the account. */
export function lastingCopy(links: Links, work: Workspace): Links {
  const { left, right, target, count } = links;
  work.take(bytesOfLinks(links));
  return { left: left.slice(0, count), right: right.slice(0, count), target: target.slice(0, count), count };
}

function hashOf(numbers: Int32Array, length: number): number {
  let hash = 0;
  for (let at = 0; at < length; at++) hash = Math.imul(hash ^ (hash >>> 15) ^ numbers[at], 0x9e3779b1) + 1;
  return hash | 0;
}

function startsWith(numbers: Int32Array, start: Int32Array): boolean {
  for (let at = 0; at < start.length; at++) if (numbers[at] !== start[at]) return false;
  return true;
}
