/** Which method counts. `auto` tries a table, which gives up as soon as it expects to be slower than `branch`. */
import { isCubic, knownCycle } from '@blue-branch/graph';
import type { EdgeDemands, Totals } from '../../core/kernel.ts';
import type { Memory } from '../../core/memory.ts';
import type { Answer, Phase, Plan } from '../../core/plan.ts';
import type { Problem } from '../../core/question.ts';
import { branchSearch } from '../../kernels/branch/branch.ts';
import { tableSearch } from '../../kernels/table/table.ts';
import { shardSearch } from '../../run/shard.ts';
import { firstCyclePhase } from '../common/first-cycle.ts';
import { edgeOf, edgesFault, requireCubic } from '../common/requirements.ts';
import { tableFailure } from '../common/tables.ts';
import { type EdgeCount, edgeCounts, perEdgeSearch } from './per-edge.ts';
import { rivalOf } from './rival.ts';

export interface CountOptions {
  readonly perEdge?: boolean;
}

export interface CountFields {
  /** `count` with `perEdge`: the two ends of each edge, and the cycles through it. */
  edges?: EdgeCount[];
}

export function* countingPlan(problem: Problem<CountOptions>, memory: Memory): Plan<Answer<CountFields>> {
  const { instance, question } = problem;
  const { method = 'auto', list, limit, shard, perEdge } = question;
  const graph = method === 'table' ? instance.graph : requireCubic(problem, ', unless the method is table');
  const demands: EdgeDemands = {
    keep: question.keepEdge?.map((edge) => edgeOf(instance, edge)),
    avoid: question.avoidEdge?.map((edge) => edgeOf(instance, edge)),
  };
  const cycleFault = (cycle: Int32Array): string | undefined => edgesFault(problem, cycle);
  const phaseOf = (search: Phase['search']): Phase => ({
    goal: list ? 'list' : 'total',
    search,
    graph,
    cycleFault,
  });
  const counted = (totals: Totals | undefined, solvedBy: string, division?: string): Answer<CountFields> => ({
    status: 'counted',
    totals,
    division,
    fields: perEdge ? { solvedBy, edges: edgeCounts(instance, totals) } : { solvedBy },
  });

  if (method === 'auto' && limit === 1 && isCubic(graph)) {
    const known = knownCycle(instance);
    const { cycle, finder = 'branch' } =
      known && !cycleFault(known)
        ? { cycle: known, finder: 'C0' }
        : yield { ...firstCyclePhase(graph, { ...demands, memory }), cycleFault };
    return { ...counted({ cycles: cycle ? 1n : 0n }, finder), listed: list && cycle ? [cycle] : undefined };
  }

  const goal = list ? 'list' : perEdge ? 'per-edge' : 'count';
  const rivalEffort = method === 'auto' && isCubic(graph) ? rivalOf(graph, goal, demands, limit) : undefined;
  let share: EdgeDemands | undefined;
  if (method === 'table' || rivalEffort) {
    const search = tableSearch(graph, { goal, ...demands, shard, memory, rivalEffort });
    const { totals, gaveUp, division } = yield phaseOf(search);
    if (!gaveUp) return counted(totals, 'table', 'edges');
    if (method === 'table') return tableFailure(gaveUp);
    // A listing whose tables cannot be built again, on a worker with less memory, would repeat its cycles.
    if (totals?.cycles) return tableFailure(gaveUp);
    // Other shards may have had the memory, so this one keeps to the share that its table was given.
    if (shard && gaveUp.cause === 'memory') share = division;
  }

  const whole = branchSearch(requireCubic(problem).neighbours, {
    goal: goal === 'count' ? 'count' : 'list',
    keep: share ? [...(demands.keep ?? []), ...(share.keep ?? [])] : demands.keep,
    avoid: share ? [...(demands.avoid ?? []), ...(share.avoid ?? [])] : demands.avoid,
    memory,
  });
  const search = shard && !share ? shardSearch(whole, graph.n, shard) : whole;
  const { totals } = yield phaseOf(perEdge ? perEdgeSearch(search, graph) : search);
  return counted(totals, 'branch', share && 'edges');
}
