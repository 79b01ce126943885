/** The size of the published algorithm's whole search tree. */
import { chordsAlong, countedPlainly, graphOfChords, knownCycle } from '@blue-branch/graph';
import { complete } from '../../core/plan.ts';
import type { QuestionKind } from '../../core/question.ts';
import type { Total } from '../../core/result.ts';
import { shardSearch } from '../../core/shard.ts';
import { paperSearch } from '../../kernels/paper/paper.ts';
import { firstCyclePhase, notHamiltonian } from '../common/first-cycle.ts';
import {
  checkEveryStart,
  direction,
  echo,
  maxSteps,
  seed,
  sequential,
  shard,
  start,
} from '../common/options.ts';
import { placed, placementOn, startVertexOf } from '../common/placement.ts';
import { requireCubic } from '../common/requirements.ts';

export interface TreeTotals {
  /** `tree`: closed leaves. */
  leaves?: Total;
  /** `tree`: closed leaves that give a Hamiltonian cycle. */
  hamiltonianLeaves?: Total;
  /** `tree`: the sum of 2^(quadruples) over the closed leaves. */
  alternatingCycles?: Total;
}

export const tree: QuestionKind<object, TreeTotals> = {
  help: "measure the published algorithm's whole search tree, in each cubic graph",
  examples: ['blue-branch generate random --n 80 | blue-branch tree'],
  options: { start, direction, seed, maxSteps, sequential, shard, echo },
  checkOptions: checkEveryStart,
  nature: 'exhausts',
  totals: {
    leaves: 'leaves',
    hamiltonianLeaves: 'Hamiltonian leaves',
    alternatingCycles: 'alternating cycles',
  },

  *plan(problem, memory) {
    const { instance, question } = problem;
    const graph = requireCubic(problem);
    const startVertex = startVertexOf(problem);
    const known = knownCycle(instance);
    // The totals depend on C0, so C0 may not depend on who wins a race between workers.
    const c0 =
      known ??
      complete(yield { ...firstCyclePhase(graph, { seed: question.seed, memory }), whole: true }).cycle;
    if (!c0) return notHamiltonian(instance);

    const mate = instance.mate ?? chordsAlong(graph, c0);
    const search = placed(graph.n, placementOn(c0, startVertex, question.direction), (anchor, direction) =>
      paperSearch(mate, { goal: 'tree', anchor, direction }),
    );
    const { totals, extremes } = complete(
      yield {
        goal: 'total',
        search: question.shard ? shardSearch(search, graph, question.shard) : search,
        graph: instance.mate ? graph : graphOfChords(mate),
        whole: startVertex === 'all',
      },
    );
    return { status: 'counted', c0, searched: !known, totals, extremes };
  },

  headline: ({ leaves = 0, hamiltonianLeaves, alternatingCycles = 0 }) =>
    [
      countedPlainly(leaves, 'leaf', 'leaves'),
      `${hamiltonianLeaves} Hamiltonian`,
      countedPlainly(alternatingCycles, 'alternating cycle'),
    ].join(', '),
};
