/** A filter's searches on a graph of any size, each as a phase. */
import {
  countedPlainly,
  forEachEdge,
  grouped,
  InputError,
  type Instance,
  walkFault,
} from '@blue-branch/graph';
import type { Edge } from '../../core/kernel.ts';
import type { Memory } from '../../core/memory.ts';
import { type Answer, type Plan, refuseFaulty } from '../../core/plan.ts';
import type { Problem } from '../../core/question.ts';
import type { Demand } from '../../kernels/small/demand.ts';
import { firstWalk, noWalkFields } from '../common/derived.ts';
import { firstCyclePhase } from '../common/first-cycle.ts';
import { requireVertices } from '../common/requirements.ts';
import { countingPlan } from '../count/plan.ts';
import { Facts } from '../proving/witnesses.ts';
import { Checklist } from './checklist.ts';
import { conditionsOf, type FilterOptions, pairedProperty } from './conditions.ts';
import { type Failure, type Found, judge, statusFor } from './judge.ts';
import { ANY_CYCLE, ANY_PATH } from './properties.ts';
import type { Subject } from './subject.ts';

/** A plan is replayed from all the cycles that it has found, so together they may have this many vertices. */
const MOST_KEPT_VERTICES = 1 << 22;
/** Nothing can interrupt a walk over all pairs of edges. */
const MOST_PAIRED_EDGES = 10_000;

export function* filterPlan({ instance, question }: Problem<FilterOptions>, memory: Memory): Plan<Answer> {
  const { n, neighbours } = requireVertices(instance);
  const edges = neighbours.length / 2;
  const conditions = conditionsOf(question);
  const paired = pairedProperty(question);
  if (paired && edges > MOST_PAIRED_EDGES)
    throw new InputError(
      `the graph has ${grouped(edges)} edges, and ${paired} takes ${grouped(MOST_PAIRED_EDGES)}`,
    );
  const needed = conditions.properties.reduce((sum, { searches }) => sum + (searches?.(n, edges) ?? 0), 0);

  const facts = question.prove ? new Facts(instance) : undefined;
  const judging = judge(conditions, subjectOf(instance, facts));
  /** The answers to the two demands that several conditions may make. */
  const known = new Map<Demand, Found>();
  let step = judging.next();
  for (let searches = 0, deletions = 0; !step.done; searches++) {
    const demand = step.value;
    // Once one deletion has left a cycle or a path, all the others are likely to be tried.
    const kept = demand.without && ++deletions > 1 ? Math.max(needed, searches) : searches;
    if (kept > 1 && n * kept > MOST_KEPT_VERTICES) {
      const most = grouped(Math.floor(MOST_KEPT_VERTICES / n));
      const what = demand.path ? 'paths' : 'cycles';
      throw new InputError(`the property needs more ${what} of this graph than the ${most} that can be kept`);
    }
    const found = yield* demand.limit > 1
      ? countUpTo(demand, instance, memory)
      : findOne(demand, instance, searches, memory);
    facts?.note(demand, found.cycle);
    if (demand === ANY_CYCLE || demand === ANY_PATH) known.set(demand, found);
    step = judging.next(found);
    while (!step.done && known.has(step.value)) step = judging.next(known.get(step.value) as Found);
  }
  const failure = step.value;
  const proof = facts && (yield* facts.proof(question, failure?.demand, memory));
  return {
    status: statusFor(failure, question),
    fields: { ...(failure && { reason: reasonFor(failure, instance) }), ...proof },
  };
}

function subjectOf(instance: Instance, facts?: Facts): Subject {
  const { graph, n } = instance;
  let list: Checklist | undefined;
  return {
    n,
    graph: () => graph,
    checklist() {
      if (list) return list;
      const fresh = new Checklist(n, graph.neighbours.length / 2);
      forEachEdge(graph, (low, high) => fresh.addEdge(low, high));
      list = fresh;
      return list;
    },
    witness(demand, walk) {
      refuseFaulty(walkFault(instance, demand, walk));
      facts?.note(demand, walk);
    },
  };
}

/** Each search has its own seed, since a cycle unlike the earlier ones accounts for more edges. */
function* findOne(demand: Demand, instance: Instance, seed: number, memory: Memory): Plan<Found> {
  const { cycle } = yield* firstWalk(instance, demand, (graph, demands) => ({
    ...firstCyclePhase(graph, { ...demands, seed, memory }),
    isOneOfMany: seed > 0,
  }));
  return { cycles: cycle ? 1 : 0, cycle };
}

/** `count`'s own plan. The run has no limit, so reaching this one ends only a phase. */
function* countUpTo({ limit, path }: Demand, instance: Instance, memory: Memory): Plan<Found> {
  const question = { task: 'count', limit, path: path !== undefined };
  const { totals } = yield* countingPlan({ instance, question, index: 0 }, memory);
  return { cycles: Math.min(limit, Number(totals?.cycles ?? 0)) };
}

function reasonFor({ demand, cycles }: Failure, instance: Instance): string {
  const { limit, keep, avoid, without, path } = demand;
  const one = `Hamiltonian ${path ? 'path' : 'cycle'}`;
  const labels = (vertices: readonly number[], joint: string): string =>
    vertices.map((vertex) => instance.labelOf(vertex)).join(joint);
  const named = (verb: string, edges: readonly Edge[]): string[] =>
    edges.length > 0 ? [`${verb} ${edges.map((edge) => labels(edge, '–')).join(' and ')}`] : [];
  const wanted = [...named('has', keep), ...named('avoids', avoid)];
  if (wanted.length > 0) return `no ${one} ${wanted.join(' and ')}`;
  if (without)
    return `there is no ${one} without ${without.length > 1 ? 'vertices' : 'vertex'} ${labels(without, ' and ')}`;
  if (path?.from !== undefined && path.to !== undefined)
    return `no ${one} joins ${labels([path.from, path.to], ' and ')}`;
  if (cycles > 0) return `it has ${cycles === limit ? 'at least ' : ''}${countedPlainly(cycles, one)}`;
  const { reason } = noWalkFields(instance, demand);
  return `it has no ${one}${reason ? `, since ${reason}` : ''}`;
}
