/** A long cycle other than C0, in linear time. */
import { guaranteeOf, knownCycle, longCycleAnswerFault, otherCycleFault } from '@blue-branch/graph';
import { complete, refuseFaulty } from '../../core/plan.ts';
import type { QuestionKind } from '../../core/question.ts';
import { firstCyclePhase, notHamiltonian } from '../common/first-cycle.ts';
import { echo, maxSteps, seed } from '../common/options.ts';
import { requireMinimumDegree } from '../common/requirements.ts';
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
  options: { seed, maxSteps, echo },
  nature: 'linear',

  *plan(problem, memory) {
    const { instance, question } = problem;
    const { graph } = instance;
    requireMinimumDegree(problem, 3);
    const known = knownCycle(instance);
    const c0 = known ?? complete(yield firstCyclePhase(graph, { seed: question.seed, memory })).cycle;
    if (!c0) return notHamiltonian(instance);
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
