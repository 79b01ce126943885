import { type Graph, knownCycle } from '@blue-branch/graph';
import type { Memory } from '../../core/memory.ts';
import { type Answer, complete, type Phase, type Plan } from '../../core/plan.ts';
import type { LabelledEdge, Problem } from '../../core/question.ts';
import type { Method } from '../../core/result.ts';
import { tableSearch } from '../../kernels/table/table.ts';
import { branchingOn } from '../common/branching.ts';
import { type FirstCycleOptions, firstCyclePhase, reasonFields } from '../common/first-cycle.ts';
import { demandsOf, edgesFault, requireVertices } from '../common/requirements.ts';
import { TABLE_REMEDY } from '../common/tables.ts';

export const FIND_METHODS = ['auto', 'branch', 'table'] as const;

export interface FindFields {
  /** The answer speaks only of cycles with these edges. `solve` gives them only if it finds no cycle. */
  keptEdges?: readonly LabelledEdge[];
  /** `find`: the answer speaks only of cycles without these edges. */
  avoidedEdges?: readonly LabelledEdge[];
}

export function* findPlan(problem: Problem, memory: Memory): Plan<Answer<FindFields>> {
  const { instance, question } = problem;
  const { method = 'auto', keepEdge, avoidEdge, seed } = question;
  const graph = requireVertices(instance);
  const demands = demandsOf(problem);
  const proviso = { ...(keepEdge && { keptEdges: keepEdge }), ...(avoidEdge && { avoidedEdges: avoidEdge }) };
  const found = (cycle: Int32Array, solvedBy: string): Answer<FindFields> => ({
    status: 'found',
    c0: cycle,
    cycle,
    fields: { solvedBy, ...proviso },
  });

  const known = method === 'auto' ? knownCycle(instance) : undefined;
  if (known && !edgesFault(problem, known)) return found(known, 'input');
  if (graph.n >= 3) {
    const outcome = yield phaseBy(method, graph, { ...demands, seed, memory });
    const { cycle, finder } = complete(outcome, method === 'table' ? TABLE_REMEDY : undefined);
    if (cycle) return found(cycle, finder ?? method);
  }
  return { status: 'not-hamiltonian', fields: { ...reasonFields(instance), ...proviso } };
}

function phaseBy(method: Method, graph: Graph, options: FirstCycleOptions): Phase {
  const goal = 'first';
  if (method === 'table') return { goal, graph, search: tableSearch(graph, { goal, ...options }) };
  if (method === 'branch') return { goal, graph, search: branchingOn(graph).search({ goal, ...options }) };
  return firstCyclePhase(graph, options);
}
