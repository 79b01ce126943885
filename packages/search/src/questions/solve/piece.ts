/** The race for a second cycle: in a cubic piece that has no small cut, or in a whole graph. */
import { cycleHasEdge, type Graph, hasOnlyOddDegrees } from '@blue-branch/graph';
import type { Direction, Edge, Search } from '../../core/kernel.ts';
import type { Memory } from '../../core/memory.ts';
import type { Entrant } from '../../core/race.ts';
import { restartSearch } from '../../core/restarts.ts';
import { lollipopSearch } from '../../kernels/lollipop/lollipop.ts';
import { oddLollipopSearch } from '../../kernels/lollipop/odd-lollipop.ts';
import { APPEND_EFFORT } from '../../kernels/reversible-path/index.ts';
import { branchingOn } from '../common/branching.ts';
import { entrantsFor } from '../common/first-cycle.ts';
import { branchEntrant, learnerEntrant, type RaceOptions, raceOn, SMALL_SHARE } from '../common/racing.ts';
import { tableEntrant } from '../common/tables.ts';

/** A turn on a small piece is this long, so that the first walk nearly always ends it. */
const SHORTEST_TURN = 256;
/** The first starts go on for about as long as a table takes to compile, but make at most this many attempts. */
const HEAD_START = 1 << 18;
const FIRST_ATTEMPTS = 16;
/** A prime, so that starts this far apart spread over C0 and meet every phase of a periodic instance. */
const START_STRIDE = 7919;

export interface PieceProblem {
  /** C0 is 0, 1, …, n-1. */
  readonly graph: Graph;
  /** Its chords, if it is cubic. */
  readonly mate?: Int32Array;
  /** A C0 edge, and whether the answer must have it. */
  readonly keep: number;
  readonly mustKeep: boolean;
  readonly memory?: Memory;
}

/** For a cubic piece. */
export function pieceSearch(piece: PieceProblem): Search {
  const { graph, mustKeep, memory } = piece;
  const keep = keptEdges(graph, mustKeep ? [piece.keep] : []);
  const asked = { goal: 'second', keep, memory } as const;
  return raceOn(graph, [
    ...lollipops(piece),
    // On a piece that stalls it, one branching can force O(n) edges. So its first turn is short.
    branchEntrant(graph, () => branchingOn(graph).search(asked), SHORTEST_TURN),
    tableEntrant(graph, asked),
    learnerEntrant(graph, 'second', asked),
  ]);
}

/** For any graph, with any kept edges of C0. There may be no second cycle, unless the lollipop can take part. */
export function wholeGraphSearch(
  graph: Graph,
  kept: readonly number[],
  { seed, memory }: RaceOptions,
): Search {
  const asked = { seed, memory, keep: keptEdges(graph, kept) };
  const canWalk = kept.length < 2 && hasOnlyOddDegrees(graph);
  const walks = canWalk ? lollipops({ graph, keep: kept.at(0) ?? 0, mustKeep: kept.length > 0 }) : [];
  return raceOn(
    graph,
    walks.concat(entrantsFor('second', graph, asked), learnerEntrant(graph, 'second', asked)),
  );
}

/**
 * The walk that keeps the edge is sure to end, but a walk's length depends strongly on its start. So other starts are
 * tried too, on growing allowances.
 */
function lollipops({ graph, mate, keep, mustKeep }: PieceProblem): Entrant[] {
  const { n } = graph;
  const firstTurn = 2 * Math.max(n, SHORTEST_TURN);
  const headStart = Math.max(firstTurn, Math.min(FIRST_ATTEMPTS * firstTurn, HEAD_START));
  const otherStarts = (): Search =>
    restartSearch({
      search(attempt) {
        const start = (keep + 1 + Math.floor(attempt / 2) * START_STRIDE) % n;
        return lollipopOn(graph, mate, start, attempt % 2 === 0 ? 'backward' : 'forward');
      },
      allowance: firstTurn,
      setUpEffort: APPEND_EFFORT * n,
      accepts: (cycle) => !mustKeep || cycleHasEdge(cycle, keep, (keep + 1) % n),
    });
  return [
    {
      name: 'lollipop',
      search: () => lollipopOn(graph, mate, keep),
      role: 'racer',
      firstTurn,
      lateShare: SMALL_SHARE,
    },
    {
      name: 'other starts',
      method: 'lollipop',
      search: otherStarts,
      role: 'racer',
      firstTurn: headStart,
      lateShare: SMALL_SHARE,
    },
  ];
}

/** The lollipop walk in a graph whose degrees are all odd. */
export function lollipopOn(graph: Graph, mate?: Int32Array, start?: number, direction?: Direction): Search {
  return mate ? lollipopSearch(mate, start, direction) : oddLollipopSearch(graph, start, direction);
}

/** Edges of C0, by their numbers, as a search takes them. */
export function keptEdges({ n }: Graph, kept: readonly number[]): Edge[] | undefined {
  return kept.length === 0 ? undefined : kept.map((edge) => [edge, (edge + 1) % n]);
}
