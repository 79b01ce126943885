/**
 * Makes the proof of a claim that a search has already shown to be true. An obstacle is the best. Without one the other
 * kinds race.
 */
import { type Claim, endsOf, insist, Refusal, type Refutation } from '@blue-branch/graph';
import type { Memory } from '../../core/memory.ts';
import { type Entrant, raceSearch } from '../../core/race.ts';
import type { Method } from '../../core/result.ts';
import { givingUp, type Routine, routineSearch } from '../../core/routine.ts';
import { obstacleIn } from '../../reductions/obstacles.ts';
import { smallCuts } from '../../reductions/small-cuts.ts';
import { firstCyclePhase } from '../common/first-cycle.ts';
import { throughSides } from '../common/sides.ts';
import { byClauses } from './by-clauses.ts';
import { byJoins } from './by-joins.ts';

/** The effort that the kinds which go first may spend before the others join. */
const HEAD_START = 30_000_000;
/** Up to this size clauses go first, because a SAT solver can confirm them. Above it the others do: they soon end or give up. */
const SMALL = 200;
/** Joins that last have a narrow order of the whole graph. They then get this many times the share of another kind. */
const JOINS_SHARE = 4;

/** Methods `learn` and `table` each allow only their own kind. Throws a Refusal if there is no proof within the limits. */
export function* refute(claim: Claim, memory: Memory, method?: Method): Routine<Refutation> {
  if (claim.graph.n < 3) return { kind: 'obstacle', vertices: [] };
  const obstacle = claim.exceptsC0 ? undefined : obstacleIn(claim.graph);
  if (obstacle?.vertices) return { kind: 'obstacle', vertices: obstacle.vertices };
  // Every other reason follows from the degree rule alone.
  if (obstacle) return { kind: 'clauses', steps: '' };

  const makers: Record<string, (own: Memory) => Routine<Refutation>> = {
    learn: (own) => byClauses(claim, own),
    table: (own) => byJoins(claim, own),
    ...(!claim.exceptsC0 && { cuts: (own) => byCuts(claim, own) }),
  };
  const names = method && method in makers ? [method] : Object.keys(makers);
  const excuses: string[] = [];
  let proof: Refutation | undefined;
  const entrantOf = (name: string): Entrant => ({
    name,
    role: 'resident',
    firstTurn: 100,
    delay: (name === 'learn') === claim.graph.n <= SMALL ? 0 : HEAD_START,
    lateShare: name === 'table' ? JOINS_SHARE : 1,
    search: () =>
      routineSearch(function* (own) {
        try {
          proof = yield* makers[name](own);
          return { verdict: 'exhausted' };
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          excuses.push(`by ${name}, ${error.message}`);
          return givingUp(error.message);
        }
      }, memory),
  });
  yield raceSearch(names.map(entrantOf), HEAD_START);
  insist(proof, excuses.sort().join('; '));
  return proof;
}

/** Goes through the sides again, and proves each "none" that it meets on the way. */
function* byCuts(claim: Claim, memory: Memory): Routine<Refutation> {
  const cuts = yield* smallCuts(claim.graph.n, endsOf(claim.graph));
  insist(cuts.length > 0, 'the graph has no small cut');
  const ending = yield* throughSides(
    claim,
    cuts,
    (graph, demands) => firstCyclePhase(graph, { ...demands, memory }).search,
  );
  if (ending.verdict === 'found') throw new Error('the search for a proof found a cycle');
  insist(ending.verdict === 'exhausted', 'a side needs more memory');
  const shrunk = [];
  for (const { side, needs } of ending.shrunk) {
    const proved = [];
    for (const need of needs) proved.push({ edge: need.edge + 1, proof: yield* refute(need.piece, memory) });
    shrunk.push({ side, needs: proved });
  }
  return { kind: 'cuts', shrunk, side: ending.side, proof: yield* refute(ending.piece, memory) };
}
