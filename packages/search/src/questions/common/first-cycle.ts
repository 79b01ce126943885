/**
 * A first Hamiltonian cycle in a bare cubic graph. One complete search can prove that there is none. Restarts of
 * it and Pósa's walk race it, because backtracking alone stalls on some graphs and rotations alone on others.
 */

import { type CubicGraph, type CubicRows, scramble } from '@blue-branch/graph';
import {
  cycleOf,
  type EdgeState,
  edgeStateOf,
  type Kernel,
  type Search,
  type Subtask,
  stateOf,
  stepsOf,
  subtasksOf,
  type Tally,
  type Verdict,
} from '../../core/kernel.ts';
import type { Phase } from '../../core/plan.ts';
import { type Entrant, raceSearch } from '../../core/race.ts';
import { restartSearch } from '../../core/restarts.ts';
import { storedCount, storedState } from '../../core/stored.ts';
import { branchSearch } from '../../kernels/branch/branch.ts';
import { sweptSearch } from '../../kernels/branch/swept.ts';
import { posaSearch } from '../../kernels/posa/posa.ts';
import { isTwoEdgeConnected } from '../../reductions/bridges.ts';

/** Pósa's walk closes a random graph's cycle in a few rotations a vertex. After this many, it is likely trapped. */
const ROTATIONS_PER_VERTEX = 32;

/** The phase that finds C0, or proves that there is none. */
export function firstCyclePhase(graph: CubicGraph, seed = 0): Phase {
  return { goal: 'first', search: firstCycleSearch(graph.neighbours, seed), graph };
}

/** The graph need not be connected. */
export function firstCycleSearch(neighbours: CubicRows, seed: number): Search {
  const n = neighbours.length / 3;
  const salt = scramble(seed ^ scramble(Math.floor(seed / 2 ** 32)));
  const seedOf = (attempt: number): number => scramble(salt + attempt) >>> 2;
  const branch = (attempt: number): Search =>
    branchSearch(neighbours, { goal: 'first', seed: seedOf(attempt) });
  const posa = (attempt: number): Search => posaSearch(neighbours, seedOf(attempt));
  const swept = (attempt: number): Search => sweptSearch(neighbours, seedOf(attempt));
  // On a random graph a descent takes just under 0.19n branchings, and one that takes many more seldom recovers.
  const descent = 16 + Math.ceil(0.19 * n + 2 * Math.sqrt(n));
  const racer = (name: string, search: (attempt: number) => Search, allowance: number): Entrant => ({
    name,
    search: () => restartSearch({ search, allowance, setUpEffort: 200 + 2 * n }),
    role: 'racer',
    firstTurn: descent,
  });
  const race = raceSearch([
    { name: 'branch', search: () => branch(-1), role: 'splits', firstTurn: descent },
    racer('branch', branch, descent),
    racer('posa', posa, ROTATIONS_PER_VERTEX * n),
    racer('branch', swept, descent),
  ]);
  return {
    start: (tally) => new BridgeCheck(neighbours, race.start(tally), descent, tally),
    resume(state, tally) {
      if (state.grace === undefined) return race.resume(state, tally);
      const grace = storedCount(state.grace, 'steps before the bridge check', descent + 1);
      return new BridgeCheck(neighbours, race.resume(storedState(state.search), tally), grace, tally);
    },
  };
}

/** Ends a search at once if the graph is disconnected or has a bridge. A quick search never pays for the check. */
class BridgeCheck implements Kernel {
  readonly #neighbours: CubicRows;
  readonly #kernel: Kernel;
  readonly #tally: Tally;
  /** The steps left before the check. */
  #grace: number;
  #hasPassed = false;

  constructor(neighbours: CubicRows, kernel: Kernel, grace: number, tally: Tally) {
    this.#neighbours = neighbours;
    this.#kernel = kernel;
    this.#grace = grace;
    this.#tally = tally;
  }

  get finder(): string | undefined {
    return this.#kernel.finder;
  }

  run(budget: number): Verdict {
    if (this.#hasPassed) return this.#kernel.run(budget);
    const before = stepsOf(this.#tally);
    const verdict = this.#kernel.run(Math.min(budget, this.#grace));
    const spent = stepsOf(this.#tally) - before;
    this.#grace -= spent;
    if (verdict !== 'paused' || this.#grace > 0) return verdict;
    return this.#passes() ? this.#kernel.run(budget - spent) : 'exhausted';
  }

  /** A graph that fails the check is not split: its one task ends when it is resumed. */
  suspend(pieces: number): Subtask[] {
    if (this.#hasPassed || (pieces > 1 && this.#passes())) return subtasksOf(this.#kernel, pieces);
    const state = { grace: pieces > 1 ? 0 : this.#grace, search: stateOf(this.#kernel) };
    return [{ state, share: 1, racer: false }];
  }

  cycle(): Int32Array {
    return cycleOf(this.#kernel);
  }

  edgeState(from: number, to: number): EdgeState {
    return edgeStateOf(this.#kernel, from, to);
  }

  #passes(): boolean {
    this.#hasPassed = isTwoEdgeConnected(this.#neighbours);
    return this.#hasPassed;
  }
}
