/** The learner's constraints, in one array, and for each literal the constraints to look at when it becomes false. */
import type { Workspace } from '../table/workspace.ts';
import { FALSE } from './formula.ts';

/** A constraint is known by where its literals begin. These numbers lie just before them. */
export const SIZE = -1;
export const KIND = -2;
/** The fewest decision levels that its literals have been seen to span, or PERMANENT. */
export const GLUE = -3;
/** When it last had a part in a conflict. */
export const LAST_USE = -4;
/** How far in the last search for a new watch ended. The next goes on from there, since all before it was false. */
export const SEARCHED = -5;
const HEADER = 5;
export const PERMANENT = 0;

/**
 * Kinds. A positive kind k says that at least k literals are true, and watches its first k + 1. A negative kind -k says
 * that at most k are false, and watches them all.
 */
export const CLAUSE = 1;
export const AT_LEAST_TWO = 2;

/** Each literal's list of watches is described by so many numbers: where it starts, ends, and runs out of room. */
export const LIST = 4;
export const END = 1;
const LIMIT = 2;

export class Store {
  arena: Int32Array;
  #arenaEnd = 0;
  /**
   * A watch is two numbers: a literal whose truth makes a visit needless, and the constraint. For a clause of two
   * literals the constraint is negated, and the watch alone says all.
   */
  watches: Int32Array;
  readonly lists: Int32Array;
  #watchesEnd = 0;
  readonly #work: Workspace;

  constructor(variableCount: number, work: Workspace) {
    this.#work = work;
    this.arena = work.ints(16 * variableCount);
    this.watches = work.ints(32 * variableCount);
    this.lists = work.ints(2 * LIST * variableCount);
  }

  add(kind: number, literals: ArrayLike<number>, size: number, glue: number, lastUse: number): number {
    const constraint = this.#arenaEnd + HEADER;
    this.#arenaEnd = constraint + size;
    this.arena = this.#work.widened(this.arena, this.#arenaEnd);
    const { arena } = this;
    arena[constraint + SIZE] = size;
    arena[constraint + KIND] = kind;
    arena[constraint + GLUE] = glue;
    arena[constraint + LAST_USE] = lastUse;
    arena[constraint + SEARCHED] = kind + 1;
    for (let at = 0; at < size; at++) arena[constraint + at] = literals[at];
    this.#attach(constraint);
    return constraint;
  }

  #attach(constraint: number): void {
    const { arena } = this;
    const kind = arena[constraint + KIND];
    const size = arena[constraint + SIZE];
    if (kind === CLAUSE) {
      const mark = size === 2 ? -constraint : constraint;
      this.watch(arena[constraint], arena[constraint + 1], mark);
      this.watch(arena[constraint + 1], arena[constraint], mark);
    } else {
      for (let at = 0; at < (kind > 0 ? kind + 1 : size); at++)
        this.watch(arena[constraint + at], FALSE, constraint);
    }
  }

  /** It may replace `watches` by a longer copy. */
  watch(literal: number, blocker: number, constraint: number): void {
    const { lists } = this;
    const list = LIST * literal;
    if (lists[list + END] === lists[list + LIMIT]) this.#move(list);
    const end = lists[list + END];
    this.watches[end] = blocker;
    this.watches[end + 1] = constraint;
    lists[list + END] = end + 2;
  }

  /** Gives a list twice the room, behind all the others. */
  #move(list: number): void {
    const { lists } = this;
    const length = lists[list + END] - lists[list];
    const start = this.#watchesEnd;
    this.#watchesEnd += Math.max(8, 2 * length);
    this.watches = this.#work.widened(this.watches, this.#watchesEnd);
    this.watches.copyWithin(start, lists[list], lists[list + END]);
    lists[list] = start;
    lists[list + END] = start + length;
    lists[list + LIMIT] = this.#watchesEnd;
  }

  literalsOf(constraint: number): Int32Array {
    return this.arena.subarray(constraint, constraint + this.arena[constraint + SIZE]);
  }

  /** All constraints, oldest first. */
  all(): number[] {
    const constraints: number[] = [];
    for (let at = HEADER; at < this.#arenaEnd; at += this.arena[at + SIZE] + HEADER) constraints.push(at);
    return constraints;
  }

  /** Keeps only these constraints, given oldest first. They move, so none may be in use as a reason. */
  keepOnly(constraints: readonly number[]): void {
    const { arena, lists } = this;
    this.#arenaEnd = this.#watchesEnd = 0;
    for (let list = 0; list < lists.length; list += LIST) {
      const room = lists[list + END] - lists[list];
      lists[list] = lists[list + END] = this.#watchesEnd;
      this.#watchesEnd += room + 4;
      lists[list + LIMIT] = this.#watchesEnd;
    }
    this.watches = this.#work.widened(this.watches, this.#watchesEnd);
    const longer: number[] = [];
    for (const old of constraints) {
      const size = arena[old + SIZE];
      const constraint = this.#arenaEnd + HEADER;
      arena.copyWithin(this.#arenaEnd, old - HEADER, old + size);
      this.#arenaEnd = constraint + size;
      // The cheapest watches come first in each list.
      if (size === 2) this.#attach(constraint);
      else longer.push(constraint);
    }
    for (const constraint of longer) this.#attach(constraint);
  }
}
