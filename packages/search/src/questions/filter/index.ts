/** Whether a graph has so many Hamiltonian cycles, or has them through and around its edges and vertices. */
import { OptionError, yesOrNo } from '../../core/option-values.ts';
import { asksOnly, type QuestionKind } from '../../core/question.ts';
import { echo, maxSteps, sequential } from '../common/options.ts';
import { cyclesRange, type FilterOptions, PROPERTIES, properties } from './conditions.ts';
import { filterPlan } from './plan.ts';
import { filterShortcut } from './shortcut.ts';

export const filter: QuestionKind<FilterOptions> = {
  help: 'write the graphs that have so many Hamiltonian cycles, or a property of them',
  examples: [
    'nauty-geng -c -d3 -D3 16 | blue-branch filter --cycles 0',
    'blue-branch filter snarks.g6 --property hypohamiltonian --timeout 10 --undecided hard.g6',
  ],
  options: {
    cycles: {
      value: 'range',
      help: 'the number of Hamiltonian cycles: 3, 1:, :2 or 3:6',
      parse: cyclesRange,
    },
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
  },
  nature: 'seeks',
  selects: true,

  checkOptions({ cycles, property }) {
    if (cycles === undefined && !property) throw new OptionError('cycles', 'or a property is needed');
  },

  plan: filterPlan,

  shortcut: (question, opening, isBrief) =>
    asksOnly(question, 'cycles', 'property', 'invert')
      ? filterShortcut(question, opening, isBrief)
      : undefined,

  headline: ({ status, reason }) => (reason ? `${status}: ${reason}` : status),
};
