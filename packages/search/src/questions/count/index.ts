/** The number of Hamiltonian cycles or paths, or a list of them. */
import { countedPlainly } from '@blue-branch/graph';
import { OptionError, oneOf, wholeNumber, yesOrNo } from '../../core/option-values.ts';
import { asksOnly, type QuestionKind } from '../../core/question.ts';
import {
  avoidEdge,
  checkEnds,
  echo,
  keepEdge,
  maxSteps,
  pathOptions,
  sequential,
  shard,
} from '../common/options.ts';
import { PATH_OPTIONS } from '../common/small-demand.ts';
import { type CountFields, type CountOptions, type CountTotals, countingPlan } from './plan.ts';
import { countShortcut } from './shortcut.ts';

export type { CountFields, CountTotals };

const methods = ['auto', 'branch', 'table'] as const;

export const count: QuestionKind<CountOptions, CountTotals & CountFields> = {
  help: 'count or list the Hamiltonian cycles or paths of each graph',
  examples: [
    "blue-branch count --lcf '[5,-5]^7'",
    'nauty-geng -c -d3 -D3 12 | blue-branch count --list --format lcf',
    'nauty-geng -c -d3 -D3 16 | blue-branch count --summary',
  ],
  options: {
    method: {
      value: 'name',
      help: `${methods.join(', ')} (default: auto)`,
      // `auto` is left unsaid, as it was before there were methods, so that the ids of records stay the same.
      parse: (value) => (value === 'auto' ? undefined : oneOf(methods)(value)),
    },
    ...pathOptions,
    keepEdge,
    avoidEdge,
    maxSteps,
    limit: { value: 'count', help: 'stop at this many', parse: wholeNumber(1) },
    sequential,
    shard,
    list: { help: 'print every Hamiltonian cycle or path', notInSpec: true, parse: yesOrNo },
    echo,
    perEdge: { help: 'count those through each edge too', parse: yesOrNo },
    summary: {
      help: 'one table for all the graphs: the histogram of their counts, and the extremes',
      parse: yesOrNo,
    },
  },
  methods,
  columns: ['edges'],
  nature: 'exhausts',
  totals: { cycles: 'cycles', paths: 'paths' },

  checkOptions(question) {
    checkEnds(question);
    const perGraph = ['list', 'echo', 'perEdge'].find((name) => name in question);
    if (question.summary && perGraph) throw new OptionError(perGraph, 'has no place in a summary');
    if (question.limit && question.shard && !question.summary)
      throw new OptionError('limit', 'cannot be shared between shards');
    if (question.perEdge && (question.list || question.limit)) {
      throw new OptionError('perEdge', 'needs a whole count, with no list and no limit');
    }
  },

  plan: countingPlan,

  shortcut: (question, opening, totalsOnly) =>
    asksOnly(question, 'limit', ...PATH_OPTIONS) ? countShortcut(question, opening, totalsOnly) : undefined,

  headline: ({ cycles = 0, paths }) =>
    countedPlainly(paths ?? cycles, `Hamiltonian ${paths === undefined ? 'cycle' : 'path'}`),
  details: ({ edges }) => edges,
};
