/** The search on a piece that has no small cut: lollipop walks and `branch` take turns. */
import { cycleHasEdge, graphOfChords } from '@blue-branch/graph';
import type { Edge, Search } from '../../core/kernel.ts';
import { raceSearch } from '../../core/race.ts';
import { restartSearch } from '../../core/restarts.ts';
import { branchSearch } from '../../kernels/branch/branch.ts';
import { lollipopSearch } from '../../kernels/lollipop/lollipop.ts';
import { APPEND_EFFORT } from '../../kernels/reversible-path/index.ts';

/** A turn on a small piece is this long, so that the first walk nearly always ends it. */
const SHORTEST_TURN = 256;
/** A prime, so that starts this far apart spread over C0 and meet every phase of a periodic instance. */
const START_STRIDE = 7919;

/**
 * Finds a second cycle, which has C0 edge `keep` if `mustKeep`. The walk that keeps that edge is sure to end,
 * but a walk's length depends strongly on its start, so other starts are tried too, on growing allowances.
 */
export function pieceSearch(mate: Int32Array, keep: number, mustKeep: boolean): Search {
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
  const branch = (): Search =>
    branchSearch(graphOfChords(mate).neighbours, { goal: 'second', keep: mustKeep ? [kept] : [] });
  return raceSearch([
    { name: 'lollipop', search: () => lollipopSearch(mate, keep), role: 'racer', firstTurn: 2 * turn },
    { name: 'lollipop', search: () => otherStarts, role: 'racer', firstTurn: 2 * turn },
    // On a piece that stalls it, one branching can force O(n) edges. So its first turn is short.
    { name: 'branch', search: branch, role: 'splits', firstTurn: SHORTEST_TURN },
  ]);
}
