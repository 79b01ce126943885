/** A second Hamiltonian cycle. */
import {
  chordsAlong,
  differenceLengths,
  InputError,
  type Instance,
  knownCycle,
  newInts,
  secondCycleAnswerFault,
  secondCycleFault,
} from '@blue-branch/graph';
import { edges, OptionError, oneOf } from '../../core/option-values.ts';
import { refuseFaulty } from '../../core/plan.ts';
import { asksOnly, type LabelledEdge, type QuestionKind } from '../../core/question.ts';
import { firstCyclePhase } from '../common/first-cycle.ts';
import { checkEveryStart, direction, echo, maxSteps, seed, sequential, start } from '../common/options.ts';
import { placementOn, startVertexOf } from '../common/placement.ts';
import { edgeOf, edgesFault, missingCycle, requireCubic } from '../common/requirements.ts';
import { tableFailure } from '../common/tables.ts';
import { METHOD_PLANS } from './methods.ts';
import { solveShortcut } from './shortcut.ts';

export interface SolveFields {
  /** `solve`: the lengths of the cycles that make up C0 Δ C1. */
  difference?: number[];
}

const methods = ['auto', 'paper', 'branch', 'lollipop', 'table'] as const;

export const solve: QuestionKind<object, SolveFields> = {
  help: 'find a second Hamiltonian cycle in each cubic graph',
  examples: [
    "blue-branch solve --lcf '[5,-5]^8'",
    'blue-branch solve graph.hcp --cycle graph.tour --method lollipop --json',
  ],
  options: {
    method: { value: 'name', help: `${methods.join(', ')} (default: auto)`, parse: oneOf(methods) },
    start,
    direction,
    keepEdge: { value: 'u,v', help: 'only a cycle with this edge of C0', repeatable: true, parse: edges },
    seed,
    maxSteps,
    sequential,
    echo,
  },
  defaults: { method: 'auto' },
  methods,
  nature: 'seeks',
  traces: true,

  checkOptions(question) {
    const { method, keepEdge } = question;
    const placing = question.start !== undefined ? 'start' : question.direction && 'direction';
    if (placing && method !== 'lollipop' && method !== 'paper') {
      throw new OptionError(placing, `needs method lollipop or paper, not ${method}`);
    }
    if (placing && keepEdge) {
      throw new OptionError(placing, 'is fixed by the kept edge: give only one of the two');
    }
    checkEveryStart(question);
    if (keepEdge && keepEdge.length > 1) {
      throw new OptionError('keepEdge', 'takes one edge for solve: with two there may be no second cycle');
    }
  },

  *plan(problem, memory) {
    const { instance, question } = problem;
    const graph = requireCubic(problem, ' (long-cycle takes any graph of minimum degree 3)');
    const startVertex = startVertexOf(problem);
    const known = knownCycle(instance);
    if (!known && question.keepEdge) throw missingCycle('a kept edge is an edge of C0');
    const c0 = known ?? (yield firstCyclePhase(graph, { seed: question.seed, memory })).cycle;
    if (!c0) return { status: 'not-hamiltonian' };

    const second = yield* METHOD_PLANS[question.method ?? 'auto']({
      mate: instance.mate ?? chordsAlong(graph, c0),
      placement: placementOn(c0, startVertex, question.direction),
      keep: question.keepEdge && edgeNumberOn(instance, c0, question.keepEdge[0]),
      memory,
    });
    if ('cause' in second) return tableFailure(second);
    const { cycle, solvedBy, fallback, extremes } = second;
    return {
      status: 'found',
      c0,
      searched: !known,
      cycle: instance.mate ? cycle : verticesAt(cycle, c0),
      extremes,
      fields: { solvedBy, fallback: fallback ?? false },
    };
  },

  shortcut: (question, opening) => (asksOnly(question) ? solveShortcut(opening) : undefined),

  certify(problem, c0, cycle) {
    refuseFaulty(secondCycleFault(problem.instance, c0, cycle) ?? edgesFault(problem, cycle));
    return { difference: differenceLengths(c0, cycle) };
  },

  statedFault: secondCycleAnswerFault,

  headline: ({ solvedBy, fallback }) =>
    `second cycle found by ${solvedBy}${fallback ? ', after the published algorithm found none' : ''}`,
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
