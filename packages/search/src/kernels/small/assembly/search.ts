/**
 * Divides a demand by its first edge, and gives each part to a kernel. To a kernel a path is a cycle: once its first
 * vertex has its edge, that vertex stands in for an apex, which is joined to every vertex at which the path may end.
 */

import { allow, isOverBudget, MOST_NODES } from './budget';
import { firsts, found, isFaulty, isPath, keepers, kept, lasts, usable, vertices } from './demand';
import { covered, n } from './graph';
import { extendOnePath } from './one-path';
import { joinPieces } from './pieces';
import { hasSeveral, lowestOf, MOST_VERTICES, only, preferring, sizeOf } from './sets';

/** The other side knows these codes too. */
const GAVE_UP = -1;
const FAULTY = -2;

/** On more vertices than this, it pays to look for forced edges everywhere. */
const MOST_FOR_ONE_PATH = 20;

/**
 * A search that finds nothing for about as long as a plan takes to start has mostly met an obstacle, such as unequal
 * sides, which the plan sees at once. Only where no degree exceeds 3 is the whole tree small enough to go on.
 */
const PATIENCE_OF_PIECES = 1500;
const PATIENCE_OF_ONE_PATH = 10_000;

let isByPieces = false;

/** Counts what was asked for, up to its limit, or gives one of the codes above. */
export function search(): i32 {
  /** The vertices with at most one edge. No cycle has one, and a path only as an end. */
  let leaves: u64 = 0;
  let mostDegree = 0;
  for (let rest = vertices; rest !== 0; rest &= rest - 1) {
    const degree = sizeOf(usable[lowestOf(rest)]);
    leaves |= u64(degree < 2) << lowestOf(rest);
    mostDegree = max(mostDegree, degree);
  }
  isByPieces = n > MOST_FOR_ONE_PATH || keepers !== 0;
  allow(mostDegree <= 3 ? MOST_NODES : select(PATIENCE_OF_PIECES, PATIENCE_OF_ONE_PATH, isByPieces));
  if (isPath) searchPaths(leaves);
  else if (leaves === 0) searchCycles();
  if (isFaulty) return FAULTY;
  return isOverBudget() ? GAVE_UP : found;
}

function searchCycles(): void {
  const start = leastJoined(preferring(vertices, keepers));
  // Once the cycles through an edge at the start are done the edge is dropped, so no cycle comes again in reverse.
  for (let around = usable[start]; hasSeveral(around); ) {
    const second = lowestOf(preferring(preferring(around, kept[start]), ~covered[start]));
    around ^= only(second);
    if (searchFrom(start, second, around) || keepers !== 0) return;
  }
}

function searchPaths(leaves: u64): void {
  // Likewise, once the paths from a vertex are done it is no end any more.
  for (let starts = firsts, ends = lasts; starts !== 0 && sizeOf(leaves) <= 2; ) {
    const start = leastJoined(starts);
    starts ^= only(start);
    ends &= ~only(start);
    if ((leaves & ~ends & ~only(start)) !== 0) return;
    for (let around = usable[start]; around !== 0; around &= around - 1) {
      const second = lowestOf(around);
      if (searchFrom(start, second, preferring(ends, leaves & ~only(start)) & ~only(second))) return;
    }
  }
}

function searchFrom(start: i32, second: i32, ends: u64): bool {
  if (ends === 0) return false;
  return isByPieces ? joinPieces(start, second, ends) : extendOnePath(start, second, ends);
}

/** The one of these vertices that has the fewest edges. */
function leastJoined(among: u64): i32 {
  let best = 0;
  for (let rest = among, fewest = MOST_VERTICES; rest !== 0; rest &= rest - 1) {
    const degree = sizeOf(usable[lowestOf(rest)]);
    best = select(lowestOf(rest), best, degree < fewest);
    fewest = min(fewest, degree);
  }
  return best;
}
