/** A second Hamiltonian cycle. */
import {
  chordsAlong,
  differenceLengths,
  hasOnlyOddDegrees,
  InputError,
  type Instance,
  isCubic,
  knownCycle,
  newInts,
  secondCycleAnswerFault,
  secondCycleFault,
} from '@blue-branch/graph';
import { edges, OptionError, oneOf } from '../../core/option-values.ts';
import { complete, refuseFaulty } from '../../core/plan.ts';
import { asksOnly, type LabelledEdge, type QuestionKind } from '../../core/question.ts';
import { firstCyclePhase, reasonFields } from '../common/first-cycle.ts';
import {
  checkEveryStart,
  direction,
  echo,
  maxSteps,
  prove,
  seed,
  sequential,
  start,
} from '../common/options.ts';
import { placementOn, startVertexOf } from '../common/placement.ts';
import {
  edgeOf,
  edgesFault,
  requireCubic,
  requireOddDegrees,
  requireVertices,
} from '../common/requirements.ts';
import { proofOfNone, proofOfUnique } from '../proving/plan.ts';
import { METHOD_PLANS } from './methods.ts';
import { solveShortcut } from './shortcut.ts';

export interface SolveFields {
  /** `solve`: the numbers of edges in the connected parts of C0 Δ C1. In a cubic graph each is a cycle. */
  difference?: number[];
  /** `solve` with kept edges, if it ends as `unique` or `not-hamiltonian`: that is said only of cycles with these edges. */
  keptEdges?: readonly LabelledEdge[];
}

const methods = ['auto', 'paper', 'branch', 'lollipop', 'table', 'learn'] as const;
const NONE: readonly number[] = [];

export const solve: QuestionKind<object, SolveFields> = {
  help: 'find a second Hamiltonian cycle in each graph, or prove that there is none',
  examples: [
    "blue-branch solve --lcf '[5,-5]^8'",
    'blue-branch solve graph.hcp --cycle graph.tour --method lollipop --json',
  ],
  options: {
    method: { value: 'name', help: `${methods.join(', ')} (default: auto)`, parse: oneOf(methods) },
    start,
    direction,
    keepEdge: {
      value: 'u,v',
      help: 'only a cycle with this edge of C0 (repeatable)',
      repeatable: true,
      parse: edges,
    },
    seed,
    maxSteps,
    sequential,
    echo,
    prove,
  },
  defaults: { method: 'auto' },
  methods,
  nature: 'seeks',
  traces: true,

  checkOptions(question) {
    const { method, keepEdge } = question;
    const placing = question.start !== undefined ? 'start' : question.direction && 'direction';
    const isPlaced = method === 'lollipop' || method === 'paper';
    if (placing && !isPlaced) {
      throw new OptionError(placing, `needs method lollipop or paper, not ${method}`);
    }
    if (placing && keepEdge) {
      throw new OptionError(placing, 'is fixed by the kept edge: give only one of the two');
    }
    checkEveryStart(question);
    if (keepEdge && keepEdge.length > 1 && isPlaced) {
      throw new OptionError('keepEdge', `takes one edge for method ${method}`);
    }
  },

  *plan(problem, memory) {
    const { instance, question } = problem;
    const { method = 'auto', keepEdge } = question;
    const graph = method === 'paper' ? requireCubic(problem, 'method paper') : requireVertices(instance);
    if (method === 'lollipop') requireOddDegrees(instance, 'method lollipop');
    const startVertex = startVertexOf(problem);
    const known = knownCycle(instance);
    const keep = keepEdge?.map((edge) => edgeOf(instance, edge));
    const first = known
      ? undefined
      : complete(yield firstCyclePhase(graph, { seed: question.seed, keep, memory }));
    const c0 = known ?? first?.cycle;
    const proviso = keepEdge && { keptEdges: keepEdge };
    if (!c0) {
      const proof = yield* proofOfNone(problem, { keep }, memory);
      return { status: 'not-hamiltonian', fields: { ...reasonFields(instance), ...proviso, ...proof } };
    }

    const second = yield* METHOD_PLANS[method]({
      graph,
      c0,
      mate: instance.mate ?? (isCubic(graph) ? chordsAlong(graph, c0) : undefined),
      placement: placementOn(c0, startVertex, question.direction),
      kept: keepEdge?.map((edge) => edgeNumberOn(instance, c0, edge)) ?? NONE,
      seed: question.seed,
      firstFinder: first?.finder,
      memory,
    });
    const { cycle, solvedBy, fallback, extremes } = second;
    if (!cycle) {
      if (hasOnlyOddDegrees(graph) && (keepEdge?.length ?? 0) < 2)
        throw new Error("a search found no second cycle, against Thomason's theorem");
      const proof = yield* proofOfUnique(problem, c0, keep ?? [], memory);
      return { status: 'unique', c0, searched: !known, fields: { solvedBy, ...proviso, ...proof } };
    }
    return {
      status: 'found',
      c0,
      searched: !known,
      cycle: instance.mate ? cycle : verticesAt(cycle, c0),
      extremes,
      fields: { solvedBy, fallback: fallback ?? false },
    };
  },

  shortcut: (question, opening) => (asksOnly(question, 'prove') ? solveShortcut(opening) : undefined),

  certify(problem, c0, cycle) {
    refuseFaulty(secondCycleFault(problem.instance, c0, cycle) ?? edgesFault(problem, cycle));
    return { difference: differenceLengths(c0, cycle) };
  },

  statedFault: secondCycleAnswerFault,

  headline({ status, solvedBy, fallback, keptEdges }) {
    if (status === 'unique') {
      return `unique: C0 is the only Hamiltonian cycle${keptEdges ? ' with the kept edges' : ''}`;
    }
    return `second cycle found by ${solvedBy}${fallback ? ', after the published algorithm found none' : ''}`;
  },
};

/** C0 edge i joins positions i and i+1. */
function edgeNumberOn(instance: Instance, c0: Int32Array, edge: LabelledEdge): number {
  const [from, to] = edgeOf(instance, edge).map((vertex) => c0.indexOf(vertex));
  if ((from + 1) % c0.length === to) return from;
  if ((to + 1) % c0.length === from) return to;
  throw new InputError(`${edge.join('–')} is a chord; solve can keep only an edge of C0`);
}

function verticesAt(positions: Int32Array, c0: Int32Array): Int32Array {
  const vertices = newInts(positions.length);
  for (let at = 0; at < positions.length; at++) vertices[at] = c0[positions[at]];
  return vertices;
}
