/**
 * The effort that `branch` is expected to need, which a table must beat. Width alone cannot tell a fullerene, whose
 * states merge, from a random graph, whose states do not. Nothing here reads a clock, so all shards choose alike.
 */
import type { CubicGraph } from '@blue-branch/graph';
import { type EdgeDemands, emptyTally } from '../../core/kernel.ts';
import { branchEffort, branchSearch } from '../../kernels/branch/branch.ts';

/** Up to this many vertices, `branch` takes a few hundredths of a second at most, beside what a listing prints. */
const SMALL = { count: 80, list: 56, 'per-edge': 32 };
/** Up to this many, random probes judge its tree well enough to do without a table. */
const PROBED_WELL = 128;
const PROBING_EFFORT = 30_000;
/** A search of this effort leaves a table little to gain. */
const QUICK = 10_000_000;
/** On a long thin graph probes miss most of the tree, so a table is always allowed this much, and more for its size. */
const LEAST_ALLOWED = 10_000_000;
const ALLOWED_PER_VERTEX = 5000;
/** A table has one thread, and `branch` has all: at least two, as a rule. */
const THREADS_GAIN = 1.5;
/** The effort in which `branch` may show that it finds cycles readily. */
const TRIAL_EFFORT = 1_000_000;

/** Undefined if a table is not worth trying. The function does its work on the first call. */
export function rivalOf(
  { n, neighbours }: CubicGraph,
  goal: 'count' | 'per-edge' | 'list',
  demands: EdgeDemands,
  limit: number | undefined,
): (() => number) | undefined {
  if (n <= SMALL[goal]) return undefined;
  const options = { goal: goal === 'count' ? 'count' : 'list', ...demands } as const;
  const wholeTree = (probing: number): number => branchEffort(neighbours, options, probing);
  if (n <= PROBED_WELL && wholeTree(PROBING_EFFORT) < QUICK) return undefined;

  /** Someone who wants only some cycles, or is reading them, is best served by a search that has them at once. */
  function untilServed(): number {
    const tally = emptyTally();
    const kernel = branchSearch(neighbours, { ...demands, goal: 'list' }).start(tally);
    while (tally.effort < TRIAL_EFFORT && kernel.run(10) !== 'exhausted');
    const found = Number(tally.totals.cycles ?? 0);
    return found === 0 ? Infinity : (tally.effort * (limit ?? 1)) / found;
  }

  let effort: number | undefined;
  return () => {
    effort ??= Math.min(
      wholeTree(20 * PROBING_EFFORT) / THREADS_GAIN,
      limit || goal === 'list' ? untilServed() : Infinity,
    );
    return Math.max(effort, LEAST_ALLOWED + ALLOWED_PER_VERTEX * n);
  };
}
