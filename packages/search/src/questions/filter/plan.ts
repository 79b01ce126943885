/** A filter's searches on a graph of any size, each as a phase. */
import {
  countedPlainly,
  cycleHasEdge,
  forEachEdge,
  type Graph,
  grouped,
  InputError,
  type Instance,
  withoutVertex,
} from '@blue-branch/graph';
import type { Edge } from '../../core/kernel.ts';
import type { Memory } from '../../core/memory.ts';
import { type Answer, complete, type Plan } from '../../core/plan.ts';
import type { Problem } from '../../core/question.ts';
import type { Demand } from '../../kernels/small/findings.ts';
import { firstCyclePhase, reasonFields } from '../common/first-cycle.ts';
import { requireVertices } from '../common/requirements.ts';
import { countingPlan } from '../count/plan.ts';
import { pairedProperty } from './checklist.ts';
import { conditionsOf, type FilterOptions } from './conditions.ts';
import { type Failure, type Found, judge, statusFor } from './judge.ts';
import { PairChecklist } from './pair-checklist.ts';

/** A plan is replayed from all the cycles that it has found, so together they may have this many vertices. */
const MOST_KEPT_VERTICES = 1 << 22;
/** Nothing can interrupt a walk over all pairs of edges. */
const MOST_PAIRED_EDGES = 10_000;

export function* filterPlan({ instance, question }: Problem<FilterOptions>, memory: Memory): Plan<Answer> {
  const graph = requireVertices(instance);
  const { n } = graph;
  const edges = graph.neighbours.length / 2;
  const conditions = conditionsOf(question);
  const paired = pairedProperty(conditions);
  if (paired && edges > MOST_PAIRED_EDGES)
    throw new InputError(
      `the graph has ${grouped(edges)} edges, and ${paired} takes ${grouped(MOST_PAIRED_EDGES)}`,
    );

  const judging = judge(conditions, n, () => {
    const list = new PairChecklist(n, edges);
    forEachEdge(graph, (low, high) => list.addEdge(low, high));
    return list;
  });
  let step = judging.next();
  for (let searches = 0; !step.done; searches++) {
    const demand = step.value;
    // Once one vertex can be deleted, all the others must be tried.
    if (searches > 1 && n * (demand.without ? n : searches) > MOST_KEPT_VERTICES) {
      const most = grouped(Math.floor(MOST_KEPT_VERTICES / n));
      throw new InputError(`the property needs more cycles of this graph than the ${most} that can be kept`);
    }
    step = judging.next(
      yield* demand.limit > 1
        ? countUpTo(demand.limit, instance, memory)
        : findOne(demand, graph, searches, memory),
    );
  }
  const failure = step.value;
  return {
    status: statusFor(failure, question),
    fields: failure && { reason: reasonFor(failure, instance) },
  };
}

/** Each search has its own seed, since a cycle unlike the earlier ones accounts for more edges. */
function* findOne({ keep, avoid, without }: Demand, whole: Graph, seed: number, memory: Memory): Plan<Found> {
  const graph = without === undefined ? whole : withoutVertex(whole, without);
  if (graph.n < 3) return { cycles: 0 };
  const listed = (edges: readonly Edge[]): readonly Edge[] | undefined =>
    edges.length > 0 ? edges : undefined;
  const { cycle } = complete(
    yield {
      ...firstCyclePhase(graph, { keep: listed(keep), avoid: listed(avoid), seed, memory }),
      isOneOfMany: seed > 0,
      cycleFault(found) {
        const has = (edge: Edge): boolean => cycleHasEdge(found, ...edge);
        return keep.every(has) && !avoid.some(has)
          ? undefined
          : 'it does not have the edges that were asked for';
      },
    },
  );
  return { cycles: cycle ? 1 : 0, cycle };
}

/** `count`'s own plan. The run has no limit, so reaching this one ends only a phase. */
function* countUpTo(limit: number, instance: Instance, memory: Memory): Plan<Found> {
  const { totals } = yield* countingPlan({ instance, question: { task: 'count', limit }, index: 0 }, memory);
  return { cycles: Math.min(limit, Number(totals?.cycles ?? 0)) };
}

function reasonFor({ demand, cycles }: Failure, instance: Instance): string {
  const { limit, keep, avoid, without } = demand;
  const named = (verb: string, edges: readonly Edge[]): string[] =>
    edges.length > 0
      ? [`${verb} ${edges.map((edge) => edge.map((end) => instance.labelOf(end)).join('–')).join(' and ')}`]
      : [];
  const wanted = [...named('has', keep), ...named('avoids', avoid)];
  if (wanted.length > 0) return `no Hamiltonian cycle ${wanted.join(' and ')}`;
  if (without !== undefined)
    return `there is no Hamiltonian cycle without vertex ${instance.labelOf(without)}`;
  if (cycles > 0)
    return `it has ${cycles === limit ? 'at least ' : ''}${countedPlainly(cycles, 'Hamiltonian cycle')}`;
  const { reason } = reasonFields(instance);
  return `it has no Hamiltonian cycle${reason ? `, since ${reason}` : ''}`;
}
