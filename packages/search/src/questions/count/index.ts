/** The number of Hamiltonian cycles, or the cycles themselves. */
import { countedPlainly } from '@blue-branch/graph';
import { edges, OptionError, wholeNumber, yesOrNo } from '../../core/option-values.ts';
import type { QuestionKind } from '../../core/question.ts';
import type { Total } from '../../core/result.ts';
import { branchSearch } from '../../kernels/branch/branch.ts';
import { shardSearch } from '../../run/shard.ts';
import { echo, maxSteps, sequential, shard } from '../common/options.ts';
import { edgeOf, edgesFault, requireCubic } from '../common/requirements.ts';

export interface CountTotals {
  /** `count`: Hamiltonian cycles, C0 included. */
  cycles?: Total;
}

export const count: QuestionKind<object, CountTotals> = {
  help: 'count or list the Hamiltonian cycles of each cubic graph',
  examples: [
    "blue-branch count --lcf '[5,-5]^7'",
    'nauty-geng -c -d3 -D3 12 | blue-branch count --list --format lcf',
  ],
  options: {
    keepEdge: {
      value: 'u,v',
      help: 'only cycles with this edge (repeatable)',
      repeatable: true,
      parse: edges,
    },
    avoidEdge: {
      value: 'u,v',
      help: 'only cycles without this edge (repeatable)',
      repeatable: true,
      parse: edges,
    },
    maxSteps,
    limit: { value: 'cycles', help: 'stop at this many cycles', parse: wholeNumber(1) },
    sequential,
    shard,
    list: { help: 'print every Hamiltonian cycle', notInSpec: true, parse: yesOrNo },
    echo,
  },
  nature: 'exhausts',
  totals: { cycles: 'cycles' },

  checkOptions(question) {
    if (question.limit && question.shard) throw new OptionError('limit', 'cannot be shared between shards');
  },

  *plan(problem) {
    const { instance, question } = problem;
    const graph = requireCubic(problem);
    const search = branchSearch(graph.neighbours, {
      goal: question.list ? 'list' : 'count',
      keep: question.keepEdge?.map((edge) => edgeOf(instance, edge)),
      avoid: question.avoidEdge?.map((edge) => edgeOf(instance, edge)),
    });
    const { totals } = yield {
      goal: question.list ? 'list' : 'total',
      search: question.shard ? shardSearch(search, graph.n, question.shard) : search,
      graph,
      cycleFault: (cycle) => edgesFault(problem, cycle),
    };
    return { status: 'counted', totals };
  },

  headline: ({ cycles = 0 }) => countedPlainly(cycles, 'Hamiltonian cycle'),
};
