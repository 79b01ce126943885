/**
 * How tables lie in memory.
 *
 * A part is a set of edges, and its boundary is the vertices that have edges outside it too. A Hamiltonian cycle meets
 * a part in disjoint paths. From outside only their state matters: the pattern, which says whether each boundary vertex
 * has 0, 1 or 2 edges so far, and the pairing of the ends. A table lists the states that can occur.
 */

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

/** The state of an edge's table in which the cycle has the edge, and the one in which it has not. */
export const USED = 0;
export const UNUSED = 1;

/** A match is a group of a join's large table and one of its small table whose patterns fit. It has so many numbers. */
export const MATCH = 5;
/** The large group's first state, the one after its last, and the mask of its ends in the frame. */
export const FROM = 0;
export const TO = 1;
export const LARGE_ONES = 2;
/** Where the small group is in its table's `groups`. */
export const SMALL_GROUP = 3;
/** The next match that makes the same pattern, or NO_MATCH. */
export const NEXT_MATCH = 4;
export const NO_MATCH = -1;
