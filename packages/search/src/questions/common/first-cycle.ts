/**
 * A Hamiltonian cycle, or the proof that there is none. Several methods race, since each stalls somewhere:
 * backtracking on some symmetric graphs, rotations on those with few cycles, tables on wide ones, and the learner on
 * those that only counting refutes.
 */
import { claimOf, degree, type Graph, type Instance, isCubic, type Label } from '@blue-branch/graph';
import type { Edge, Kernel, Search } from '../../core/kernel.ts';
import type { Memory } from '../../core/memory.ts';
import type { Answer, Phase } from '../../core/plan.ts';
import { type Entrant, raceSearch } from '../../core/race.ts';
import { restartSearch } from '../../core/restarts.ts';
import { type Ending, type Routine, routineSearch } from '../../core/routine.ts';
import { posaSearch } from '../../kernels/posa/posa.ts';
import { subsetEffort, subsetSearch } from '../../kernels/subsets/subsets.ts';
import {
  type Obstacle,
  obstacleIn,
  plainObstacleIn,
  separatorObstacleIn,
} from '../../reductions/obstacles.ts';
import { branchingOn } from './branching.ts';
import {
  branchEntrant,
  hardFrom,
  learnerEntrant,
  type RaceOptions,
  raceOn,
  SMALL_SHARE,
  seedOf,
} from './racing.ts';
import { bySmallCuts } from './sides.ts';
import { tableEntrant } from './tables.ts';

/** Pósa's walk closes a random graph's cycle in a few rotations a vertex. After this many, it is likely trapped. */
const ROTATIONS_PER_VERTEX = 32;
/** When it goes first, it has this many before the others join. */
const FIRST_ROTATIONS_PER_VERTEX = 4;
/** In a smaller graph a path cannot run far past its mistake, so descents by regions would only delay the table. */
const FEWEST_FOR_REGIONS = 200;
/** The learner mostly ends soon after its set-up, cuts or not. So the sides wait until it has had this many `hardFrom`. */
const LEARNERS_HEAD_START = 3;
/** The sides are usually quicker apart. But one may have to be refuted where the whole graph has an easy cycle. */
const SIDES_SHARE = 3;
/** A side of a graph that has proved hard counts as hard this many times sooner. */
const SIDES_HASTE = 8;

/** The phase that finds C0, or proves that there is none. The graph need not be connected. */
export function firstCyclePhase(graph: Graph, options: RaceOptions = {}): Phase {
  const hard = hardFrom(graph);
  const entrants = [
    ...earlyEntrants(graph, options, hard),
    {
      ...sidesEntrant(graph, options),
      delay: (1 + LEARNERS_HEAD_START * SIDES_SHARE) * hard,
      lateShare: SIDES_SHARE,
    },
    { ...learnerEntrant(graph, 'first', options), copy: (number: number) => copyOf(graph, options, number) },
  ];
  const likelySteps = Math.max(graph.n, entrants[0].firstTurn);
  return { goal: 'first', search: raceOn(graph, entrants), graph, likelySteps };
}

/** Those that may end before the graph has proved hard. */
function earlyEntrants(graph: Graph, options: RaceOptions, hard: number): Entrant[] {
  const [first, ...others] = entrantsFor('first', graph, options);
  const usable = (): Graph => claimOf(graph, options.keep, options.avoid).graph;
  return [
    first,
    // It comes after the first turn, which an easy graph does not outlast, and before any rotation at a degree below 2.
    obstacleEntrant('obstacle', () => plainObstacleIn(usable())),
    ...others,
    obstacleEntrant('separator', () => separatorObstacleIn(usable()), Math.ceil(hard / 2)),
  ];
}

/** A race for each side of the graph's small cuts. */
function sidesEntrant(graph: Graph, { seed, keep, avoid, memory }: RaceOptions): Entrant {
  const raceFor = (side: Graph, own: RaceOptions): Search => {
    const hard = Math.ceil(hardFrom(side) / SIDES_HASTE);
    const learner = { ...learnerEntrant(side, 'first', own), delay: hard };
    return raceSearch([...earlyEntrants(side, own, hard), learner], hard);
  };
  const routine = (memory: Memory): Routine<Ending> =>
    bySmallCuts(claimOf(graph, keep, avoid), (side, demands) => raceFor(side, { ...demands, seed, memory }));
  return {
    name: 'cuts',
    search: () => routineSearch(routine, memory),
    role: 'resident',
    firstTurn: graph.neighbours.length + 1,
  };
}

/** What a spare thread runs: the learner at once, with a seed of its own, and after its head start mostly the sides. */
function copyOf(graph: Graph, given: RaceOptions, number: number): Search {
  const options = { ...given, seed: seedOf(given.seed, number) };
  const headStart = LEARNERS_HEAD_START * hardFrom(graph);
  const learner = { ...learnerEntrant(graph, 'first', options), delay: 0, lateShare: SMALL_SHARE };
  return raceSearch([learner, { ...sidesEntrant(graph, options), delay: headStart }], headStart);
}

/** The answer when that phase is exhausted. */
export function notHamiltonian(instance: Instance): Answer {
  return { status: 'not-hamiltonian', fields: reasonFields(instance) };
}

/** For a result with no cycle: its `reason` and its `obstacle`, if they are known. */
export function reasonFields(
  instance: Instance,
  avoid: readonly Edge[] = [],
  find = obstacleIn,
): { reason?: string; obstacle?: Label[] } {
  const labelOf = (vertex: number): Label => instance.labelOf(vertex);
  const found = find(instance.graph, labelOf);
  if (found?.vertices) return { reason: found.reason, obstacle: found.vertices.map(labelOf) };
  if (found || avoid.length === 0) return found ?? {};
  // An `obstacle` is checked and drawn in the whole graph, so this one is only named.
  const inRest = find(claimOf(instance.graph, [], avoid).graph, labelOf);
  return inRest ? { reason: `without the avoided edges, ${inRest.reason}` } : {};
}

/** The methods but the learner that seek any cycle, or for `second` any but 0, 1, …, n-1. */
export function entrantsFor(goal: 'first' | 'second', graph: Graph, options: RaceOptions): Entrant[] {
  const { n, neighbours } = graph;
  const { seed, keep, avoid, memory } = options;
  const { search, descent } = branchingOn(graph);
  const branch = (attempt: number, byRegions = false): Search =>
    search({ goal, seed: seedOf(seed, attempt), keep, avoid, byRegions });
  const restarting = (
    name: string,
    method: string,
    attempt: (attempt: number) => Search,
    allowance: number,
    firstTurn = descent,
  ): Entrant => ({
    name,
    method,
    search: () => restartSearch({ search: attempt, allowance, setUpEffort: 200 + 2 * n }),
    role: 'racer',
    firstTurn,
    lateShare: SMALL_SHARE,
  });

  const entrants: Entrant[] = [
    branchEntrant(graph, () => branch(-1), descent),
    restarting('restarts', 'branch', branch, descent),
    tableEntrant(graph, { goal, keep, avoid, memory }),
  ];
  // These have a lane of their own, since one stalled descent along a path costs as much as dozens of them.
  if (goal === 'first' && n >= FEWEST_FOR_REGIONS && isCubic(graph))
    entrants.push(restarting('regions', 'branch', (attempt) => branch(attempt, true), descent));
  // Rotations cannot keep or avoid an edge.
  if (!keep && !avoid) {
    const posa = (attempt: number): Search => posaSearch(graph, seedOf(seed, attempt), goal);
    const walks = (firstTurn: number): Entrant =>
      restarting('posa', 'posa', posa, ROTATIONS_PER_VERTEX * n, firstTurn);
    if (suitsRotations(graph)) entrants.unshift(walks(FIRST_ROTATIONS_PER_VERTEX * n));
    else entrants.push(walks(descent));
  }
  // In a small dense graph with no answer, nothing else may ever end.
  if (neighbours.length > 4 * n && subsetEffort(n) < Infinity) {
    entrants.push({
      name: 'subsets',
      search: () => subsetSearch(graph, { keep, avoid, atMost: goal === 'first' ? 0n : 1n }, memory),
      role: 'resident',
      firstTurn: n,
      delay: Math.ceil(subsetEffort(n) / 16),
    });
  }
  return entrants;
}

/**
 * Above degree 3, rotations are quicker than a descent, and unlike it they do not fail more often as the graph grows.
 * But vertices of degree 2 trap them, and are just what a descent gains from.
 */
function suitsRotations(graph: Graph): boolean {
  if (isCubic(graph)) return false;
  let traps = 0;
  for (let vertex = 0; vertex < graph.n; vertex++) {
    if (degree(graph, vertex) < 2) return false;
    if (degree(graph, vertex) === 2) traps++;
  }
  return 100 * traps < graph.n;
}

/** A quick test as an entrant: it proves that there is no cycle, or else leaves the race. */
function obstacleEntrant(name: string, find: () => Obstacle | undefined, delay = 0): Entrant {
  const kernel: Kernel = {
    run: () => (find() ? 'exhausted' : 'gave-up'),
    gaveUp: { cause: 'cost', message: 'the test settles nothing' },
    suspend: () => [{ state: {}, share: 0, racer: true }],
  };
  const search = (): Search => ({ start: () => kernel, resume: () => kernel });
  return { name, method: 'obstacle', search, role: 'racer', firstTurn: 1, delay };
}
