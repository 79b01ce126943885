/**
 * Which method counts. `auto` tries a table, which gives up as soon as it expects to be slower than what comes after:
 * counting over vertex subsets if the graph is small and dense, and otherwise `branch`.
 */
import { claimOf, forEachEdge, type Graph, isCubic } from '@blue-branch/graph';
import type { EdgeDemands, Totals } from '../../core/kernel.ts';
import type { Memory } from '../../core/memory.ts';
import { type Answer, complete, type Outcome, type Phase, type Plan } from '../../core/plan.ts';
import type { Problem } from '../../core/question.ts';
import type { Total } from '../../core/result.ts';
import { shardSearch } from '../../core/shard.ts';
import { type SubsetOptions, subsetSearch } from '../../kernels/subsets/subsets.ts';
import { tableSearch } from '../../kernels/table/table.ts';
import { obstacleIn } from '../../reductions/obstacles.ts';
import { branchingOn } from '../common/branching.ts';
import { derivedQuestion, firstWalk, knownWalk, noWalkFields } from '../common/derived.ts';
import { firstCyclePhase } from '../common/first-cycle.ts';
import { requireVertices, wantedOf } from '../common/requirements.ts';
import { TABLE_REMEDY } from '../common/tables.ts';
import { type EdgeCount, edgeCounts, perEdgeSearch } from './per-edge.ts';
import { rivalsOf } from './rival.ts';

/** A cubic graph with at most this many vertices is counted so quickly that looking for an obstacle first would not pay. */
const TINY = 32;

export interface CountOptions {
  readonly perEdge?: boolean;
}

export interface CountTotals {
  /** `count`: Hamiltonian cycles, C0 included. */
  cycles?: Total;
  /** `count` with `path`: Hamiltonian paths. A path and its reverse are one. */
  paths?: Total;
}

export interface CountFields {
  /** `count` with `perEdge`: the two ends of each edge, and the cycles through it. */
  edges?: EdgeCount[];
}

export function* countingPlan(problem: Problem<CountOptions>, memory: Memory): Plan<Answer<CountFields>> {
  const { instance, question } = problem;
  const { method = 'auto', list, limit, shard, perEdge } = question;
  requireVertices(instance);
  const wanted = wantedOf(problem);
  const { graph, demands, lift } = derivedQuestion(instance, wanted);
  const phaseOf = (search: Phase['search']): Phase => ({
    goal: list ? 'list' : 'total',
    search,
    graph,
    lift,
    enough: limit,
  });
  const counted = (totals: Totals | undefined, solvedBy: string, division?: string): Answer<CountFields> => ({
    status: 'counted',
    totals,
    division,
    fields: {
      solvedBy,
      ...(totals?.cycles ? undefined : noWalkFields(instance, wanted)),
      ...(perEdge && { edges: edgeCounts(instance, graph, totals) }),
    },
  });
  const ended = (outcome: Outcome, solvedBy: string, division?: string): Answer<CountFields> =>
    outcome.kind === 'had-enough'
      ? { status: 'stopped', totals: outcome.partial }
      : counted(
          complete(outcome, solvedBy === 'table' ? TABLE_REMEDY : undefined).totals,
          solvedBy,
          division,
        );

  if (method === 'auto' && limit === 1) {
    const known = knownWalk(instance, wanted);
    const { cycle, finder = 'branch' } = known
      ? { cycle: known, finder: 'C0' }
      : yield* firstWalk(instance, wanted, () => firstCyclePhase(graph, { ...demands, memory }));
    return { ...counted({ cycles: cycle ? 1n : 0n }, finder), listed: list && cycle ? [cycle] : undefined };
  }

  if (
    method === 'auto' &&
    (graph.n > TINY || !isCubic(graph)) &&
    obstacleIn(claimOf(graph, demands.keep, demands.avoid).graph)
  )
    return counted({}, 'obstacle');

  const goal = list ? 'list' : perEdge ? 'per-edge' : 'count';
  const branching = branchingOn(graph);
  const { rivalEffort, bySubsets } =
    method === 'auto' ? rivalsOf(graph, branching, goal, demands, limit) : {};
  let share: EdgeDemands | undefined;
  if (method === 'table' || rivalEffort) {
    const search = tableSearch(graph, { goal, ...demands, shard, memory, rivalEffort });
    // Each thread that took a part of a listing would build the tables again.
    const outcome = yield { ...phaseOf(search), whole: true };
    // Nothing takes over a listing that has begun, as on a worker with less memory: it would repeat the cycles.
    if (outcome.kind !== 'gave-up' || method === 'table' || outcome.partial?.cycles)
      return ended(outcome, 'table', 'edges');
    // Other shards may have finished their tables, so this one keeps to the share that its table was given.
    share = outcome.division;
  }

  const keep = share ? [...(demands.keep ?? []), ...(share.keep ?? [])] : demands.keep;
  const avoid = share ? [...(demands.avoid ?? []), ...(share.avoid ?? [])] : demands.avoid;
  // A count over subsets cannot be divided, and takes seconds at most. So the first shard has all of it.
  const division = share ? 'edges' : bySubsets ? 'first-shard' : undefined;
  if (division === 'first-shard' && shard?.index) return counted({}, 'subsets', division);
  const overSubsets = bySubsets && (yield* subsetTotals(graph, { keep, avoid }, perEdge, memory));
  if (overSubsets) return counted(overSubsets, 'subsets', division);

  const whole = branching.search({ goal: goal === 'count' ? 'count' : 'list', keep, avoid, memory });
  const search = shard && !division ? shardSearch(whole, graph, shard) : whole;
  return ended(yield phaseOf(perEdge ? perEdgeSearch(search, graph) : search), 'branch', division);
}

/** One count, and with `perEdge` one more for each edge, which keeps that edge. Undefined if memory runs short. */
function* subsetTotals(
  graph: Graph,
  demands: EdgeDemands,
  perEdge: boolean | undefined,
  memory: Memory,
): Plan<Totals | undefined> {
  const counts: SubsetOptions[] = [];
  if (perEdge) {
    forEachEdge(graph, (low, high) =>
      counts.push({
        ...demands,
        keep: [...(demands.keep ?? []), [low, high]],
        total: `edge:${counts.length}`,
      }),
    );
  }
  // `cycles` comes last, since a run that is stopped shows it, and it must not be counted twice if `branch` takes over.
  counts.push(demands);
  const all: Totals = {};
  for (const options of counts) {
    const outcome = yield { goal: 'total', search: subsetSearch(graph, options, memory), graph };
    if (outcome.kind === 'gave-up') return undefined;
    const { total = 'cycles' } = options;
    all[total] = complete(outcome).totals?.[total] ?? 0n;
  }
  return all;
}
