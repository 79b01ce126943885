/** The search on a piece that has no small cut: lollipop walks, `branch` and a table race. */
import { type CubicGraph, cycleHasEdge } from '@blue-branch/graph';
import type { Edge, Search } from '../../core/kernel.ts';
import type { Memory } from '../../core/memory.ts';
import { raceSearch } from '../../core/race.ts';
import { restartSearch } from '../../core/restarts.ts';
import { branchSearch } from '../../kernels/branch/branch.ts';
import { lollipopSearch } from '../../kernels/lollipop/lollipop.ts';
import { APPEND_EFFORT } from '../../kernels/reversible-path/index.ts';
import { tableSearch } from '../../kernels/table/table.ts';
import { tableDelay } from '../common/tables.ts';

/** A turn on a small piece is this long, so that the first walk nearly always ends it. */
const SHORTEST_TURN = 256;
/** A prime, so that starts this far apart spread over C0 and meet every phase of a periodic instance. */
const START_STRIDE = 7919;

export interface PieceProblem {
  readonly mate: Int32Array;
  /** The graph of those chords. */
  readonly graph: CubicGraph;
  /** A C0 edge, and whether the answer must have it. */
  readonly keep: number;
  readonly mustKeep: boolean;
  readonly memory?: Memory;
}

/**
 * Finds a second cycle. The walk that keeps the edge is sure to end,
 * but a walk's length depends strongly on its start, so other starts are tried too, on growing allowances.
 */
export function pieceSearch({ mate, graph, keep, mustKeep, memory }: PieceProblem): Search {
  const n = mate.length;
  const turn = Math.max(n, SHORTEST_TURN);
  const kept: Edge = [keep, (keep + 1) % n];
  const otherStarts = restartSearch({
    search(attempt) {
      const start = (keep + 1 + Math.floor(attempt / 2) * START_STRIDE) % n;
      return lollipopSearch(mate, start, attempt % 2 === 0 ? 'backward' : 'forward');
    },
    allowance: 2 * turn,
    setUpEffort: APPEND_EFFORT * n,
    accepts: (cycle) => !mustKeep || cycleHasEdge(cycle, ...kept),
  });
  const asked = { goal: 'second', keep: mustKeep ? [kept] : [], memory } as const;
  return raceSearch([
    { name: 'lollipop', search: () => lollipopSearch(mate, keep), role: 'racer', firstTurn: 2 * turn },
    {
      name: 'lollipop',
      search: () => otherStarts,
      role: 'racer',
      firstTurn: 2 * turn,
    },
    // On a piece that stalls it, one branching can force O(n) edges. So its first turn is short.
    {
      name: 'branch',
      search: () => branchSearch(graph.neighbours, asked),
      role: 'splits',
      firstTurn: SHORTEST_TURN,
    },
    {
      name: 'table',
      search: () => tableSearch(graph, asked),
      role: 'resident',
      firstTurn: n,
      delay: tableDelay(n),
    },
  ]);
}
