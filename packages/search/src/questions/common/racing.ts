/** What the races for a first and a second cycle share: when the learner joins, and how the time is then divided. */
import { type Graph, scramble } from '@blue-branch/graph';
import type { EdgeDemands, Search } from '../../core/kernel.ts';
import type { Memory } from '../../core/memory.ts';
import { type Entrant, raceSearch } from '../../core/race.ts';
import { type LearnOptions, learnSearch } from '../../kernels/learn/learn.ts';

export interface RaceOptions extends EdgeDemands {
  readonly seed?: number;
  readonly memory?: Memory;
}

/** The `lateShare` of a method that learns nothing. If it has not won early, it seldom wins late. */
export const SMALL_SHARE = 1 / 24;
/** With more edges than vertices plus this, as in a cubic graph with 200 vertices, no cluster could walk a whole tree. */
const MOST_SPARE_EDGES = 100;

/** The effort after which a graph counts as hard: 10 ms, and enough for some twenty descents. */
export function hardFrom({ neighbours }: Graph): number {
  return 1_000_000 + 300 * neighbours.length;
}

export function raceOn(graph: Graph, entrants: readonly Entrant[]): Search {
  return raceSearch(entrants, hardFrom(graph));
}

/** The seed of one of many attempts or copies. */
export function seedOf(given: number | undefined, number: number): number {
  const seed = given ?? 0;
  return scramble(scramble(seed ^ scramble(Math.floor(seed / 2 ** 32))) + number) >>> 2;
}

/** The complete `branch`. Only in a small graph may it yet walk its whole tree, and so is worth dividing among threads. */
export function branchEntrant(graph: Graph, search: () => Search, firstTurn: number): Entrant {
  const isSmall = graph.neighbours.length / 2 - graph.n <= MOST_SPARE_EDGES;
  const role = isSmall ? 'splits' : 'racer';
  return { name: 'branch', search, role, firstTurn, lateShare: isSmall ? 1 : SMALL_SHARE };
}

/**
 * The learner. It joins only when the graph has proved hard, so that easy input pays nothing for it. A spare thread runs
 * it with another seed.
 */
export function learnerEntrant(graph: Graph, goal: LearnOptions['goal'], options: RaceOptions): Entrant {
  const seeded = (number: number): Search =>
    learnSearch(graph, { ...options, goal, seed: seedOf(options.seed, number) });
  return {
    name: 'learn',
    search: () => seeded(0),
    copy: seeded,
    role: 'resident',
    firstTurn: graph.n,
    delay: hardFrom(graph),
  };
}

/** Method `learn`: nothing races but the learner's own copies. */
export function learnersSearch(graph: Graph, goal: LearnOptions['goal'], options: RaceOptions): Search {
  return raceSearch([learnerEntrant(graph, goal, options)]);
}
