/** Any one Hamiltonian cycle. */
import { foundCycleAnswerFault, hamiltonianFault } from '@blue-branch/graph';
import { oneOf } from '../../core/option-values.ts';
import { refuseFaulty } from '../../core/plan.ts';
import type { QuestionKind } from '../../core/question.ts';
import { avoidEdge, echo, keepEdge, maxSteps, seed, sequential } from '../common/options.ts';
import { edgesFault } from '../common/requirements.ts';
import { FIND_METHODS, type FindFields, findPlan } from './plan.ts';

export type { FindFields };

export const find: QuestionKind<object, FindFields> = {
  help: 'find a Hamiltonian cycle in each graph, or prove that there is none',
  examples: ['blue-branch find graph.hcp', 'nauty-geng -c -d3 -D3 10 | blue-branch find --json'],
  options: {
    method: { value: 'name', help: `${FIND_METHODS.join(', ')} (default: auto)`, parse: oneOf(FIND_METHODS) },
    keepEdge,
    avoidEdge,
    seed: { ...seed, help: 'seeds the search (default: 0)' },
    maxSteps,
    sequential,
    echo,
  },
  defaults: { method: 'auto' },
  methods: FIND_METHODS,
  nature: 'seeks',

  plan: findPlan,

  certify(problem, _c0, cycle) {
    refuseFaulty(hamiltonianFault(problem.instance, cycle) ?? edgesFault(problem, cycle));
    return {};
  },

  statedFault: foundCycleAnswerFault,

  headline: ({ solvedBy }) => `Hamiltonian cycle found by ${solvedBy}`,
};
