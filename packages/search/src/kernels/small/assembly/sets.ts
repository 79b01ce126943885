/** A set of vertices is one 64-bit word, in which bit v stands for vertex v. */

export const MOST_VERTICES = 64;

/** The set of one vertex. */
export function only(vertex: i32): u64 {
  return u64(1) << vertex;
}

/** The set must not be empty. */
export function lowestOf(set: u64): i32 {
  return i32(ctz(set));
}

export function sizeOf(set: u64): i32 {
  return i32(popcnt(set));
}

export function hasSeveral(set: u64): bool {
  return (set & (set - 1)) !== 0;
}

/** Those of the set that are preferred, or all of it if none is. */
export function preferring(set: u64, preferred: u64): u64 {
  return select<u64>(set & preferred, set, (set & preferred) !== 0);
}

/** The set if the condition holds, or else the empty one. It takes no branch, which the processor might mispredict. */
export function when(condition: bool, set: u64): u64 {
  return set & -u64(condition);
}

export function addEdge(rows: StaticArray<u64>, from: i32, to: i32): void {
  rows[from] |= only(to);
  rows[to] |= only(from);
}

export function removeEdge(rows: StaticArray<u64>, from: i32, to: i32): void {
  rows[from] &= ~only(to);
  rows[to] &= ~only(from);
}
