/** A long cycle other than C0, in linear time. */
import { guaranteeOf, isCubic, knownCycle, longCycleAnswerFault, otherCycleFault } from '@blue-branch/graph';
import { refuseFaulty } from '../../core/plan.ts';
import type { QuestionKind } from '../../core/question.ts';
import { firstCyclePhase } from '../common/first-cycle.ts';
import { echo } from '../common/options.ts';
import { missingCycle, requireMinimumDegree } from '../common/requirements.ts';
import { longCycle as longestDetour } from './detours.ts';

export interface LongCycleFields {
  /** `long-cycle`: the edges in `cycle`. */
  length?: number;
  /** `long-cycle`: the length that the theorem guarantees. */
  bound?: number;
}

export const longCycle: QuestionKind<object, LongCycleFields> = {
  help: 'find a long cycle other than C0 in each graph of minimum degree 3, in linear time',
  examples: ['blue-branch generate regular --n 1000 --degree 5 | blue-branch long-cycle'],
  options: { echo },
  nature: 'linear',

  *plan(problem, memory) {
    const { graph } = problem.instance;
    requireMinimumDegree(problem, 3);
    const known = knownCycle(problem.instance);
    let c0 = known;
    if (!c0) {
      if (!isCubic(graph)) throw missingCycle('long-cycle needs C0 in a graph that is not cubic');
      c0 = (yield firstCyclePhase(graph, { memory })).cycle;
    }
    if (!c0) return { status: 'not-hamiltonian' };
    const { cycle, shape } = longestDetour(graph, c0);
    return { status: 'found', c0, searched: !known, cycle, fields: { solvedBy: shape } };
  },

  certify({ instance }, c0, cycle) {
    const { bound } = guaranteeOf(instance.graph);
    refuseFaulty(otherCycleFault(instance, c0, cycle));
    if (cycle.length < bound) refuseFaulty(`it is shorter than the bound of ${bound}`);
    return { length: cycle.length, bound };
  },

  statedFault: longCycleAnswerFault,

  headline: ({ length, bound }) => `cycle of length ${length}, where the theorem promises ${bound}`,
};
