/** The entrants of a race for a first cycle that go by the graph's structure: its obstacles and its small cuts. */
import { type Claim, claimOf, endsOf, type Graph } from '@blue-branch/graph';
import type { EdgeDemands, Search } from '../../core/kernel.ts';
import type { Memory } from '../../core/memory.ts';
import type { Entrant } from '../../core/race.ts';
import { type Ending, givingUp, type Routine, routineSearch } from '../../core/routine.ts';
import { obstacleIn } from '../../reductions/obstacles.ts';
import { smallCuts } from '../../reductions/small-cuts.ts';
import { throughSides } from './sides.ts';

/** The effort of looking for an obstacle, for each edge. */
const OBSTACLE_EFFORT = 100;
/** The other entrants cope with lighter sides. Shrinking only those would just run their race a second time. */
const HEAVY_SIDE = 24;
/** The sides are usually quicker apart. But one may have to be refuted where the whole graph has an easy cycle. */
const SIDES_SHARE = 3;

/** The race for a first cycle of a piece. */
export type PieceSearch = (graph: Graph, options: EdgeDemands & { readonly memory: Memory }) => Search;

/** It joins so late that its own set-up is a small part of what the others have spent by then. */
export function structureEntrant(
  graph: Graph,
  { keep, avoid, memory }: EdgeDemands & { readonly memory?: Memory },
  searchOf: PieceSearch,
): Entrant {
  return {
    name: 'cuts',
    search: () => routineSearch((own) => byStructure(claimOf(graph, keep, avoid), own, searchOf), memory),
    role: 'resident',
    firstTurn: graph.neighbours.length + 1,
    delay: 500_000 + 100 * graph.neighbours.length,
    lateShare: SIDES_SHARE,
  };
}

function* byStructure(claim: Claim, memory: Memory, searchOf: PieceSearch): Routine<Ending> {
  const { graph } = claim;
  if (obstacleIn(graph)) return { verdict: 'exhausted', finder: 'obstacle' };
  yield (OBSTACLE_EFFORT * graph.neighbours.length) / 2;
  const cuts = yield* smallCuts(graph.n, endsOf(graph));
  if (!cuts.some(({ weight }) => weight >= HEAVY_SIDE)) return givingUp('no small cut has two heavy sides');
  const ending = yield* throughSides(claim, cuts, (piece, demands) =>
    searchOf(piece, { ...demands, memory }),
  );
  return ending.verdict === 'exhausted' ? { verdict: 'exhausted' } : ending;
}
