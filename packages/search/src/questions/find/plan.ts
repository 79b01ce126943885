import type { Graph } from '@blue-branch/graph';
import type { Memory } from '../../core/memory.ts';
import type { Answer, Phase, Plan } from '../../core/plan.ts';
import type { LabelledEdge, Problem } from '../../core/question.ts';
import type { Method } from '../../core/result.ts';
import { tableSearch } from '../../kernels/table/table.ts';
import { branchingOn } from '../common/branching.ts';
import { firstWalk, knownWalk, noWalkFields } from '../common/derived.ts';
import { firstCyclePhase } from '../common/first-cycle.ts';
import { learnersSearch, type RaceOptions } from '../common/racing.ts';
import { requireVertices, wantedOf } from '../common/requirements.ts';
import { TABLE_REMEDY } from '../common/tables.ts';
import { proofOfNone } from '../proving/plan.ts';

export const FIND_METHODS = ['auto', 'branch', 'table', 'learn'] as const;

export interface FindFields {
  /** The answer speaks only of cycles with these edges. `solve` gives them only if it finds no cycle. */
  keptEdges?: readonly LabelledEdge[];
  /** `find`: the answer speaks only of cycles without these edges. */
  avoidedEdges?: readonly LabelledEdge[];
}

export function* findPlan(problem: Problem, memory: Memory): Plan<Answer<FindFields>> {
  const { instance, question } = problem;
  const { method = 'auto', keepEdge, avoidEdge, seed } = question;
  requireVertices(instance);
  const wanted = wantedOf(problem);
  const proviso = { ...(keepEdge && { keptEdges: keepEdge }), ...(avoidEdge && { avoidedEdges: avoidEdge }) };

  const known = method === 'auto' ? knownWalk(instance, wanted) : undefined;
  const { cycle: walk, finder = method } = known
    ? { cycle: known, finder: 'input' }
    : yield* firstWalk(
        instance,
        wanted,
        (graph, demands) => phaseBy(method, graph, { ...demands, seed, memory }),
        method === 'table' ? TABLE_REMEDY : undefined,
      );
  if (walk) return { status: 'found', walk, fields: { solvedBy: finder, ...proviso } };
  const status = wanted.path ? 'not-traceable' : 'not-hamiltonian';
  const proof = yield* proofOfNone(problem, wanted, memory);
  return { status, fields: { ...noWalkFields(instance, wanted), ...proviso, ...proof } };
}

function phaseBy(method: Method, graph: Graph, options: RaceOptions): Phase {
  const goal = 'first';
  if (method === 'table') return { goal, graph, search: tableSearch(graph, { goal, ...options }) };
  if (method === 'learn') return { goal, graph, search: learnersSearch(graph, goal, options) };
  if (method === 'branch') return { goal, graph, search: branchingOn(graph).search({ goal, ...options }) };
  return firstCyclePhase(graph, options);
}
