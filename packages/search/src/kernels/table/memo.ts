/**
 * A long thin graph is mostly the same few joins over and over. So small tables are put in a standard order and stored
 * once, and a join of two of them is remembered with its links. The next time it costs one look-up.
 */
import { type Links, type Table, UNUSED, USED } from './layout.ts';
import { ABSENT, Numbering } from './numbering.ts';
import { ARRAY_BYTES, type Workspace } from './workspace.ts';

const EDGE_GROUPS = Int32Array.of(USED, 0b11, 0, UNUSED, 0, 0, 2);
export const KEPT_EDGE: Table = {
  groups: EDGE_GROUPS,
  groupCount: 1,
  pairings: new Int32Array(1),
  size: 1,
  id: 0,
};
export const FREE_EDGE: Table = {
  groups: EDGE_GROUPS,
  groupCount: 2,
  pairings: new Int32Array(2),
  size: 2,
  id: 1,
};

export interface Outcome {
  readonly table: Table;
  readonly links: Links;
}

/** The most bytes that a memo may fill. It is fixed, since the order of states, and so a listing's ranks, depend on it. */
const MOST_BYTES = 1 << 27;
/** A sorting key ends in the place that it came from, which is below this. */
const PLACES = 2 ** 17;

export class Memo {
  readonly #work: Workspace;
  /** The stored tables, numbered by hashes of their contents. */
  readonly #hashes: Numbering;
  readonly #tables: Table[] = [];
  /** The remembered joins, numbered by their two tables and their frame. */
  readonly #joins: Numbering;
  readonly #outcomes: Outcome[] = [];
  #bytes = 0;

  constructor(work: Workspace) {
    this.#work = work;
    this.#hashes = new Numbering(work);
    this.#joins = new Numbering(work);
  }

  get isFull(): boolean {
    return this.#bytes >= MOST_BYTES;
  }

  recall(left: Table, right: Table, frame: number): Outcome | undefined {
    const number = this.#joins.find(left.id, right.id, frame);
    return number === ABSENT ? undefined : this.#outcomes[number];
  }

  /** Takes in a join that was made in one batch. It returns what is to stand for it, in arrays of its own. */
  remember(left: Table, right: Table, frame: number, made: Outcome): Outcome {
    const links = copyOfLinks(made.links, this.#work);
    const outcome = { table: this.#storedOnce(made.table, links), links };
    this.#bytes += linksBytes(links);
    if (left.id !== ABSENT && right.id !== ABSENT)
      this.#outcomes[this.#joins.number(left.id, right.id, frame)] = outcome;
    return outcome;
  }

  /** The stored table with the same states. The targets of the links are changed to match it. */
  #storedOnce(made: Table, { target, count }: Links): Table {
    const { intPool } = this.#work;
    const { groupCount, size } = made;
    const groups = intPool.borrow(3 * groupCount + 1);
    const pairings = intPool.borrow(size);
    const newPlaces = intPool.borrow(size);
    this.#sort(made, groups, pairings, newPlaces);
    for (let link = 0; link < count; link++) target[link] = newPlaces[target[link]];
    this.#work.spend(0, 4 * (groupCount + size) + (count >> 1));

    // Different tables with the same hashes are told apart by a third number.
    const groupsHash = hashOf(groups, 3 * groupCount + 1);
    const pairingsHash = hashOf(pairings, size);
    let table: Table | undefined;
    for (let third = 0; !table; third++) {
      const number = this.#hashes.number(groupsHash, pairingsHash, third);
      if (number === this.#tables.length)
        this.#store(groups.slice(0, 3 * groupCount + 1), pairings.slice(0, size));
      const stored = this.#tables[number];
      const isSame =
        stored.groupCount === groupCount &&
        startsWith(groups, stored.groups) &&
        startsWith(pairings, stored.pairings);
      if (isSame) table = stored;
    }
    intPool.recycle(groups);
    intPool.recycle(pairings);
    intPool.recycle(newPlaces);
    return table;
  }

  #store(groups: Int32Array, pairings: Int32Array): void {
    const bytes = groups.byteLength + pairings.byteLength + 2 * ARRAY_BYTES;
    this.#work.take(bytes);
    this.#bytes += bytes;
    const id = FREE_EDGE.id + 1 + this.#tables.length;
    this.#tables.push({ groups, groupCount: (groups.length - 1) / 3, pairings, size: pairings.length, id });
  }

  /** Writes the table with its groups sorted by a hash of their pattern, and the states of each by their pairing. */
  #sort(made: Table, groups: Int32Array, pairings: Int32Array, newPlaces: Int32Array): void {
    const { groupCount, size } = made;
    const keys = this.#work.floatPool.borrow(groupCount + size);
    for (let group = 0; group < groupCount; group++) {
      const hash = Math.imul(made.groups[3 * group + 1], 0x9e3779b1) ^ made.groups[3 * group + 2];
      keys[group] = (hash >>> 0) * PLACES + group;
    }
    keys.subarray(0, groupCount).sort();
    let end = 0;
    for (let group = 0; group < groupCount; group++) {
      const old = 3 * (keys[group] & (PLACES - 1));
      const start = end;
      groups[3 * group] = start;
      groups[3 * group + 1] = made.groups[old + 1];
      groups[3 * group + 2] = made.groups[old + 2];
      for (let state = made.groups[old]; state < made.groups[old + 3]; state++) {
        keys[groupCount + end++] = made.pairings[state] * PLACES + state;
      }
      if (end - start > 1) keys.subarray(groupCount + start, groupCount + end).sort();
    }
    groups[3 * groupCount] = size;
    for (let state = 0; state < size; state++) {
      const old = keys[groupCount + state] & (PLACES - 1);
      pairings[state] = made.pairings[old];
      newPlaces[old] = state;
    }
    this.#work.floatPool.recycle(keys);
  }
}

function linksBytes({ count }: Links): number {
  return 12 * count + 3 * ARRAY_BYTES;
}

/** A copy of a batch of links, on the account. */
export function copyOfLinks(links: Links, work: Workspace): Links {
  const { left, right, target, count } = links;
  work.take(linksBytes(links));
  return { left: left.slice(0, count), right: right.slice(0, count), target: target.slice(0, count), count };
}

function hashOf(numbers: Int32Array, length: number): number {
  let hash = 0;
  for (let at = 0; at < length; at++) hash = Math.imul(~hash ^ (hash >>> 15) ^ numbers[at], 0x9e3779b1);
  return hash;
}

function startsWith(numbers: Int32Array, start: Int32Array): boolean {
  for (let at = 0; at < start.length; at++) if (numbers[at] !== start[at]) return false;
  return true;
}
