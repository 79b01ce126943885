/** What the races for a first and a second cycle share: when the learner joins, and how the time is then divided. */
import { type Graph, scramble } from '@blue-branch/graph';
import type { Search } from '../../core/kernel.ts';
import { type Entrant, raceSearch } from '../../core/race.ts';
import { type LearnOptions, learnSearch } from '../../kernels/learn/learn.ts';

/** The share of the learner's time that each method which learns nothing keeps, once it has had its chance. */
const LATE_SHARE = 1 / 24;
/** With more edges than vertices plus this, as in a cubic graph with 200 vertices, no cluster could walk a whole tree. */
const MOST_SPARE_EDGES = 100;

/** The effort after which a graph counts as hard: 10 ms, and enough for some twenty descents. */
export function hardFrom({ neighbours }: Graph): number {
  return 1_000_000 + 300 * neighbours.length;
}

/** The seed of one of many attempts or copies. */
export function seedOf(seed: number, number: number): number {
  return scramble(scramble(seed ^ scramble(Math.floor(seed / 2 ** 32))) + number) >>> 2;
}

/** The learner in a race. It joins only when the graph has proved hard, so that easy input pays nothing for it. */
export function learnerEntrant(graph: Graph, options: LearnOptions): Entrant {
  const copy = (number: number): Search =>
    learnSearch(graph, { ...options, seed: seedOf(options.seed ?? 0, number) });
  return {
    name: 'learn',
    search: () => copy(0),
    copy,
    role: 'resident',
    firstTurn: graph.n,
    delay: hardFrom(graph),
  };
}

/** Method `learn`: nothing races but the learner's own copies. */
export function learnersSearch(graph: Graph, options: LearnOptions): Search {
  return raceSearch([learnerEntrant(graph, options)]);
}

/**
 * The entrants as they race beside the learner. One that has not won early seldom wins late, so it then gets little time.
 * Only in a small graph may `branch` yet walk its whole tree, and is worth dividing among threads.
 */
export function besideLearner(graph: Graph, entrants: readonly Entrant[]): Entrant[] {
  const isSmall = graph.neighbours.length / 2 - graph.n <= MOST_SPARE_EDGES;
  const late = { from: 2 * hardFrom(graph), share: LATE_SHARE };
  return entrants.map((entrant) => {
    if (entrant.role !== 'splits') return { ...entrant, late };
    return isSmall ? entrant : { ...entrant, role: 'racer', late };
  });
}
