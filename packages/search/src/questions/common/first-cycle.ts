/**
 * A first Hamiltonian cycle, or the proof that there is none. Four methods race, since each stalls somewhere:
 * backtracking on some symmetric graphs, rotations on those with few cycles, and tables on wide ones.
 */
import { type CubicGraph, scramble } from '@blue-branch/graph';
import type { EdgeDemands, Kernel, Search } from '../../core/kernel.ts';
import type { Memory } from '../../core/memory.ts';
import type { Phase } from '../../core/plan.ts';
import { type Entrant, raceSearch } from '../../core/race.ts';
import { restartSearch } from '../../core/restarts.ts';
import { branchSearch } from '../../kernels/branch/branch.ts';
import { posaSearch } from '../../kernels/posa/posa.ts';
import { tableSearch } from '../../kernels/table/table.ts';
import { isTwoEdgeConnected } from '../../reductions/bridges.ts';
import { tableDelay } from './tables.ts';

/** Pósa's walk closes a random graph's cycle in a few rotations a vertex. After this many, it is likely trapped. */
const ROTATIONS_PER_VERTEX = 32;

export interface FirstCycleOptions extends EdgeDemands {
  readonly seed?: number;
  readonly memory?: Memory;
}

/** The phase that finds C0, or proves that there is none. The graph need not be connected. */
export function firstCyclePhase(graph: CubicGraph, options: FirstCycleOptions = {}): Phase {
  const { n, neighbours } = graph;
  const { seed = 0, keep, avoid, memory } = options;
  const salt = scramble(seed ^ scramble(Math.floor(seed / 2 ** 32)));
  const seedOf = (attempt: number): number => scramble(salt + attempt) >>> 2;
  const branch = (attempt: number): Search =>
    branchSearch(neighbours, { goal: 'first', seed: seedOf(attempt), keep, avoid });
  // On a random graph a descent takes just under 0.19n branchings, and one that takes many more seldom recovers.
  const descent = 16 + Math.ceil(0.19 * n + 2 * Math.sqrt(n));
  const restarting = (name: string, search: (attempt: number) => Search, allowance: number): Entrant => ({
    name,
    search: () => restartSearch({ search, allowance, setUpEffort: 200 + 2 * n }),
    role: 'racer',
    firstTurn: descent,
  });

  const entrants: Entrant[] = [
    { name: 'branch', search: () => branch(-1), role: 'splits', firstTurn: descent },
    {
      name: 'bridge',
      search: () => refutation(() => !isTwoEdgeConnected(neighbours)),
      role: 'racer',
      firstTurn: 1,
    },
    restarting('branch', branch, descent),
    {
      name: 'table',
      search: () => tableSearch(graph, { goal: 'first', keep, avoid, memory }),
      role: 'resident',
      firstTurn: n,
      delay: tableDelay(n),
    },
  ];
  // Rotations cannot keep or avoid an edge.
  if (!keep && !avoid) {
    entrants.push(
      restarting('posa', (attempt) => posaSearch(neighbours, seedOf(attempt)), ROTATIONS_PER_VERTEX * n),
    );
  }
  return { goal: 'first', search: raceSearch(entrants), graph };
}

/** A quick test as an entrant: it proves that there is no cycle, or else leaves the race. */
function refutation(refutes: () => boolean): Search {
  const kernel: Kernel = {
    run: () => (refutes() ? 'exhausted' : 'gave-up'),
    gaveUp: { cause: 'cost', message: 'the test settles nothing' },
    suspend: () => [{ state: {}, share: 0, racer: true }],
  };
  return { start: () => kernel, resume: () => kernel };
}
