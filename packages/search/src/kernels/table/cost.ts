/** Estimates of what joins will take, made before any table exists. The constants are fitted to measured runs. */
import { MAX_WIDTH } from './bits.ts';

const ROUGH_COSTS = Float64Array.from({ length: MAX_WIDTH + 1 }, (_, width) => 2.4 ** width);

/** A rough cost of a join on so many vertices. It serves to rank orders of one kind while they are being made. */
export function roughCost(width: number): number {
  return width > MAX_WIDTH ? Infinity : ROUGH_COSTS[width];
}

/**
 * The factor by which a boundary vertex multiplies the size of a table, by how many more degrees than one it can have
 * there. The factors are above 1, 2 and 3 because more ends have more pairings.
 */
export const GROWTH = [1.2, 2.3, 3.1];

/** The share of pairs of states that fit at a vertex of both parts, if it leaves the boundary and if it stays. */
export const FIT_LEAVING = 0.45;
export const FIT_STAYING = 0.75;

/** The effort of a join, from the sizes of its two tables and of the result, and the share of pairs that fit. */
export function joinCost(left: number, right: number, result: number, fit: number): number {
  // A large table on both sides brings so many moves that few of their entries are used twice.
  return 6 + Math.max(result, fit * left * right) * (Math.min(left, right) < 50 ? 1 : 4);
}

/** The same in a bundled line. A bundle shares too many vertices for `fit` to tell, but it is known to branch little. */
export function bundleCost(left: number, right: number, result: number): number {
  return 6 + 3 * Math.max(left, right, result);
}
