/** A winner is measured again by the plan of the ordinary question, so that no reported figure rests on a gauge. */
import { chordsFrom, Instance } from '@blue-branch/graph';
import {
  cycleOf,
  type Kernel,
  type KernelState,
  type Search,
  stepsOf,
  type Tally,
} from '../../core/kernel.ts';
import type { Memory } from '../../core/memory.ts';
import { type Answer, isComplete, type Plan } from '../../core/plan.ts';
import type { Question } from '../../core/question.ts';
import { storedCount, storedState } from '../../core/stored.ts';
import { solve } from '../solve/index.ts';
import { tree } from '../tree/index.ts';
import type { Measured } from './chord-climber.ts';
import type { Objective } from './objectives.ts';

/** The instance's steps. If the objective takes the worst start, the instance comes back numbered from there. */
export function* rerun(chords: Int32Array, objective: Objective, memory: Memory): Plan<Measured> {
  const { question, takesWorstStart } = objective;
  const worst = takesWorstStart && (yield* ask(chords, { ...question, start: 'all' }, memory)).extremes?.most;
  const mate = worst ? chordsFrom(chords, worst.vertex, worst.direction === 'forward' ? 1 : -1) : chords;
  return { mate, steps: (yield* ask(mate, question, memory)).steps };
}

function* ask(mate: Int32Array, question: Question, memory: Memory): Plan<Answer & { steps: number }> {
  const kind = question.task === 'tree' ? tree : solve;
  const problem = { instance: Instance.ofChords(mate), question, index: 0 };
  const plan = kind.plan(problem, memory);
  let steps = 0;
  let step = plan.next();
  while (!step.done) {
    const outcome = yield { ...step.value, search: metered(step.value.search), whole: true };
    if (isComplete(outcome)) steps += storedCount(outcome.data?.steps ?? 0, 'step count');
    step = plan.next(outcome);
  }
  const { c0, cycle } = step.value;
  if (c0 && cycle) kind.certify?.(problem, c0, cycle);
  return { ...step.value, steps };
}

/**
 * The same search in one piece, with its steps as its data. They are stored with its position, so work that is done
 * twice, after a worker has died, is counted once.
 */
function metered(search: Search): Search {
  function meter(kernel: Kernel, tally: Tally, stepsBefore: number): Kernel {
    let steps = stepsBefore;
    return {
      run(budget) {
        const before = stepsOf(tally);
        const verdict = kernel.run(budget);
        steps += stepsOf(tally) - before;
        return verdict;
      },
      cycle: () => cycleOf(kernel),
      suspend: () => kernel.suspend(1)?.map((task) => ({ ...task, state: { steps, search: task.state } })),
      get extremes() {
        return kernel.extremes;
      },
      get gaveUp() {
        return kernel.gaveUp;
      },
      get data(): KernelState {
        return { steps };
      },
    };
  }
  return {
    start: (tally) => meter(search.start(tally), tally, 0),
    resume: (state, tally) =>
      meter(search.resume(storedState(state.search), tally), tally, storedCount(state.steps, 'step count')),
  };
}
