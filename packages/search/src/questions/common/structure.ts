/** The entrant of a race for a first cycle that goes by the graph's small cuts. */
import { type Claim, claimOf, endsOf, type Graph } from '@blue-branch/graph';
import type { EdgeDemands, Search } from '../../core/kernel.ts';
import type { Memory } from '../../core/memory.ts';
import type { Entrant } from '../../core/race.ts';
import { type Ending, givingUp, type Routine, routineSearch } from '../../core/routine.ts';
import { smallCuts } from '../../reductions/small-cuts.ts';
import { throughSides } from './sides.ts';

/** The other entrants cope with lighter sides. Shrinking only those would just run their race a second time. */
const HEAVY_SIDE = 24;

/** The race for a first cycle of a piece. */
export type PieceSearch = (graph: Graph, options: EdgeDemands & { readonly memory: Memory }) => Search;

export function cutsEntrant(
  graph: Graph,
  { keep, avoid, memory }: EdgeDemands & { readonly memory?: Memory },
  searchOf: PieceSearch,
): Entrant {
  return {
    name: 'cuts',
    search: () => routineSearch((own) => byStructure(claimOf(graph, keep, avoid), own, searchOf), memory),
    role: 'resident',
    firstTurn: graph.neighbours.length + 1,
  };
}

function* byStructure(claim: Claim, memory: Memory, searchOf: PieceSearch): Routine<Ending> {
  const { graph } = claim;
  const cuts = yield* smallCuts(graph.n, endsOf(graph));
  if (!cuts.some(({ weight }) => weight >= HEAVY_SIDE)) return givingUp('no small cut has two heavy sides');
  const ending = yield* throughSides(claim, cuts, (piece, demands) =>
    searchOf(piece, { ...demands, memory }),
  );
  return ending.verdict === 'exhausted' ? { verdict: 'exhausted' } : ending;
}
