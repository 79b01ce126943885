/**
 * Which methods are worth trying, by the effort that each is expected to need. Width alone cannot tell a fullerene,
 * whose states merge, from a random graph, whose states do not, so a table is told the effort that it must beat.
 * Nothing here reads a clock, so all shards choose alike.
 */
import { degree, type Graph, isCubic } from '@blue-branch/graph';
import { type EdgeDemands, emptyTally } from '../../core/kernel.ts';
import { subsetEffort } from '../../kernels/subsets/subsets.ts';
import type { Branching } from '../common/branching.ts';

export type CountGoal = 'count' | 'per-edge' | 'list';

/** What comes before `branch`, in this order. */
export interface Rivals {
  /** If a table is worth trying: the effort that it must beat, judged more closely if its own is near. */
  readonly rivalEffort?: (own: number) => number;
  /** Whether to count over vertex subsets. */
  readonly bySubsets?: boolean;
}

/** Up to this many vertices of a cubic graph, `branch` takes a few hundredths of a second at most, beside what a listing prints. */
const SMALL = { count: 80, list: 56, 'per-edge': 32 };
/** Up to this many at other degrees, its tree is in proportion to the cycles that the degrees promise, each at this effort. */
const GUESSED_WELL = 56;
const CYCLE_EFFORT = { count: 80, list: 80, 'per-edge': 110 };
/** Up to this many, random probes judge its tree well enough to do without a table. */
const PROBED_WELL = 128;
const PROBING_EFFORT = 30_000;
/** A table that leads the first probes by this factor needs no more of them. */
const CLEAR_LEAD = 100;
/** A search of this effort leaves a table little to gain. */
const QUICK = 10_000_000;
/** On a long thin graph probes miss most of the tree, so a table is always allowed this much, and more for its size. */
const LEAST_ALLOWED = 10_000_000;
const ALLOWED_PER_VERTEX = 5000;
/** A table has one thread, and `branch` has all: at least two, as a rule. */
const THREADS_GAIN = 1.5;
/** A table that is large enough to matter lives outside the caches, and its forecast runs low. Measured on random graphs. */
const TABLE_OVERRUN = 3;
/** The effort in which `branch` may show that it finds cycles readily. */
const TRIAL_EFFORT = 1_000_000;

export function rivalsOf(
  graph: Graph,
  branching: Branching,
  goal: CountGoal,
  demands: EdgeDemands,
  limit: number | undefined,
): Rivals {
  const { n } = graph;
  const cubic = isCubic(graph);
  if (cubic && n <= SMALL[goal]) return {};
  const counts = goal === 'per-edge' ? 1 + graph.neighbours.length / 2 : 1;
  const subsets = goal === 'list' ? Infinity : counts * subsetEffort(n);
  const guess = cubic || n > GUESSED_WELL ? Infinity : CYCLE_EFFORT[goal] * likelyCycles(graph);
  if (guess < Math.min(subsets, QUICK)) return {};

  const options = { goal: goal === 'count' ? 'count' : 'list', ...demands } as const;

  /** Someone who wants only some cycles, or is reading them, is best served by a search that has them at once. */
  function untilServed(): number {
    if (!limit && goal !== 'list') return Infinity;
    const tally = emptyTally();
    const kernel = branching.search({ ...demands, goal: 'list' }).start(tally);
    const found = (): number => Number(tally.totals.cycles ?? 0);
    const trial = Math.min(TRIAL_EFFORT, subsets);
    while (tally.effort < trial && found() !== limit && kernel.run(10) !== 'exhausted');
    return found() === 0 ? Infinity : (tally.effort * (limit ?? 1)) / found();
  }

  if (subsets < Infinity) {
    const branch = Math.min(guess / THREADS_GAIN, untilServed());
    const least = Math.min(subsets, branch);
    return { rivalEffort: least < QUICK ? undefined : () => least, bySubsets: subsets <= branch };
  }
  let rough: number | undefined;
  function roughEffort(): number {
    rough ??= branching.effort(options, PROBING_EFFORT);
    return rough;
  }
  if (n <= PROBED_WELL && roughEffort() < QUICK) return {};
  const served = n <= PROBED_WELL && goal === 'count' ? untilServed() : undefined;
  if (served !== undefined && served < TRIAL_EFFORT) return {};
  let effort: number | undefined;
  return {
    rivalEffort(own) {
      if (!limit && goal !== 'list' && roughEffort() > CLEAR_LEAD * own) return roughEffort();
      effort ??= Math.min(
        branching.effort(options, 20 * PROBING_EFFORT) / THREADS_GAIN / TABLE_OVERRUN,
        served ?? untilServed(),
      );
      return Math.max(effort, LEAST_ALLOWED + ALLOWED_PER_VERTEX * n);
    },
  };
}

/**
 * About the number of Hamiltonian cycles of a random graph with these degrees. A vertex of degree d multiplies it by
 * (d-1)(1-2/d)^(d/2-1). The power is written out because `Math.pow` may round differently on another machine.
 */
function likelyCycles(graph: Graph): number {
  let square = 1;
  for (let vertex = 0; vertex < graph.n; vertex++) {
    const own = degree(graph, vertex);
    square *= (own - 1) * (own - 1);
    for (let power = 2; power < own; power++) square *= 1 - 2 / own;
  }
  return Math.sqrt(square);
}
