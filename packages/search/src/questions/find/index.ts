/** Any one Hamiltonian cycle or path. */
import { foundAnswerFault } from '@blue-branch/graph';
import { oneOf } from '../../core/option-values.ts';
import { asksOnly, type QuestionKind } from '../../core/question.ts';
import {
  avoidEdge,
  checkEnds,
  echo,
  keepEdge,
  maxSteps,
  pathOptions,
  prove,
  seed,
  sequential,
} from '../common/options.ts';
import { PATH_OPTIONS } from '../common/small-demand.ts';
import { FIND_METHODS, type FindFields, findPlan } from './plan.ts';
import { findShortcut } from './shortcut.ts';

export type { FindFields };

export const find: QuestionKind<object, FindFields> = {
  help: 'find a Hamiltonian cycle or path in each graph, or prove that there is none',
  examples: ['blue-branch find graph.hcp', 'nauty-geng -c 5 | blue-branch find --path --from 0 --json'],
  options: {
    method: { value: 'name', help: `${FIND_METHODS.join(', ')} (default: auto)`, parse: oneOf(FIND_METHODS) },
    ...pathOptions,
    keepEdge,
    avoidEdge,
    seed: { ...seed, help: 'seeds the search (default: 0)' },
    maxSteps,
    sequential,
    echo,
    prove,
  },
  defaults: { method: 'auto' },
  methods: FIND_METHODS,
  nature: 'seeks',

  checkOptions: checkEnds,
  plan: findPlan,

  shortcut: (question, opening) =>
    asksOnly(question, ...PATH_OPTIONS) ? findShortcut(question, opening) : undefined,

  statedFault: foundAnswerFault,

  headline: ({ solvedBy, path }) => `Hamiltonian ${path ? 'path' : 'cycle'} found by ${solvedBy}`,
};
