/** Whether a graph has so many Hamiltonian cycles, or paths, or has them through and around its edges and vertices. */
import { OptionError, yesOrNo } from '../../core/option-values.ts';
import { asksOnly, type QuestionKind } from '../../core/question.ts';
import { echo, maxSteps, prove, sequential } from '../common/options.ts';
import { countRange, type FilterOptions, properties } from './conditions.ts';
import { filterPlan } from './plan.ts';
import { PROPERTIES } from './properties.ts';
import { filterShortcut } from './shortcut.ts';

export const filter: QuestionKind<FilterOptions> = {
  help: 'write the graphs that have so many Hamiltonian cycles or paths, or a property of them',
  examples: [
    'nauty-geng -c -d3 -D3 16 | blue-branch filter --cycles 0',
    'blue-branch filter snarks.g6 --property hypohamiltonian --timeout 10 --undecided hard.g6',
  ],
  options: {
    cycles: {
      value: 'range',
      help: 'the number of Hamiltonian cycles: 3, 1:, :2 or 3:6',
      parse: countRange,
    },
    paths: { value: 'range', help: 'the number of Hamiltonian paths', parse: countRange },
    property: {
      value: 'name',
      help: `${PROPERTIES.join(', ')} (repeatable)`,
      repeatable: true,
      parse: properties,
    },
    invert: { help: 'pass the graphs that fail a condition', parse: yesOrNo },
    maxSteps,
    sequential,
    echo,
    prove,
  },
  nature: 'seeks',
  selects: true,

  checkOptions({ cycles, paths, property }) {
    if ((cycles ?? paths ?? property) === undefined)
      throw new OptionError('cycles', 'or a property is needed');
  },

  plan: filterPlan,

  shortcut: (question, opening, totalsOnly) =>
    asksOnly(question, 'cycles', 'paths', 'property', 'invert')
      ? filterShortcut(question, opening, totalsOnly)
      : undefined,

  headline: ({ status, reason }) => (reason ? `${status}: ${reason}` : status),
};
