/** What a hunt can make large, how that is measured quickly, and the way of climbing that suits it. */
import { Instance } from '@blue-branch/graph';
import { emptyTally, stepsOf, type Tally } from '../../core/kernel.ts';
import { UNBOUNDED_MEMORY } from '../../core/memory.ts';
import { outcomeOf } from '../../core/plan.ts';
import type { Question } from '../../core/question.ts';
import type { Method } from '../../core/result.ts';
import { addSteps } from '../../core/steps.ts';
import { lollipopSearch } from '../../kernels/lollipop/lollipop.ts';
import { treeSizer } from '../../kernels/paper/paper.ts';
import { solve } from '../solve/index.ts';
import { type Move, moveVertex, renumber, reverseArc, swapEnds } from './moves.ts';

export const OBJECTIVE_NAMES = ['lollipop', 'tree', 'solve'] as const;
export type ObjectiveName = (typeof OBJECTIVE_NAMES)[number];

/** A measurement cannot pause, so it stops at this many steps. The climb cannot rank instances beyond that. */
export const MOST_STEPS = 2 ** 20;
/** Some steps of `solve` are slow, so its measurement also stops at this effort, about a fifth of a second. */
const MOST_EFFORT = 20_000_000;
const STEPS_BETWEEN_LOOKS = 4096;

/** Measures the chords that its array holds at the time, and adds its work to the climb's tally. */
export type Gauge = () => number;

export interface Objective {
  /** The ordinary question whose steps are wanted. */
  readonly question: Question;
  /**
   * Whether an instance counts for the worst of its starts. Its gauge still tries only vertex 0, which is 2n times as
   * quick, since the climb can itself bring a bad start there.
   */
  readonly takesWorstStart?: boolean;
  gauge(mate: Int32Array, tally: Tally): Gauge;
  readonly largestSize: number;
  readonly annealing: {
    /** Each is as likely as the next, so a move that is listed twice is made twice as often. */
    readonly moves: readonly Move[];
    /** The evaluations of one anneal, and its temperatures on the logarithm of the steps. */
    readonly length: number;
    readonly hot: number;
    readonly cold: number;
    /** The sizes up to m share the part (m/n)^haste of the evaluations. */
    readonly haste: number;
    readonly defaultEvaluations: (n: number) => number;
  };
  readonly strips: { readonly defaultSize: number; readonly defaultEvaluations: number };
}

export function objectiveOf(name: ObjectiveName, method: Method = 'auto'): Objective {
  return name === 'solve' ? stepsOfSolve({ task: 'solve', method }) : { lollipop, tree }[name];
}

const lollipop: Objective = {
  question: { task: 'solve', method: 'lollipop' },
  takesWorstStart: true,
  gauge(mate, tally) {
    const walk = lollipopSearch(mate).start(tally);
    return () => {
      const before = tally.rotations;
      walk.restart?.(0, 'forward');
      walk.run(MOST_STEPS);
      return tally.rotations - before;
    };
  },
  largestSize: 100,
  annealing: {
    moves: [swapEnds, swapEnds, moveVertex, reverseArc, renumber],
    length: 1000,
    hot: 0.05,
    cold: 0.02,
    haste: 3,
    defaultEvaluations: (n) => Math.min(2_000_000, 30 * n ** 3),
  },
  strips: { defaultSize: 44, defaultEvaluations: 40_000 },
};

const tree: Objective = {
  question: { task: 'tree' },
  gauge(mate, tally) {
    const sizeOfTree = treeSizer(mate);
    return () => {
      const nodes = sizeOfTree(MOST_STEPS);
      tally.nodes += nodes;
      return nodes;
    };
  },
  largestSize: 100,
  annealing: {
    moves: [reverseArc],
    length: 8000,
    hot: 0.04,
    cold: 0.01,
    haste: 10,
    defaultEvaluations: (n) => Math.min(250_000, 10 * n ** 3),
  },
  strips: { defaultSize: 48, defaultEvaluations: 20_000 },
};

function stepsOfSolve(question: Question): Objective {
  return {
    question,
    gauge: (mate, tally) => () => {
      const own = emptyTally();
      const isSolved = solvesWithinLimits(mate, question, own);
      addSteps(tally, own);
      return isSolved ? stepsOf(own) : MOST_STEPS;
    },
    largestSize: 2000,
    annealing: {
      moves: [swapEnds, moveVertex, reverseArc, renumber],
      length: 1000,
      hot: 0.1,
      cold: 0.02,
      haste: 3,
      defaultEvaluations: (n) => Math.min(200_000, 10 * n ** 3),
    },
    strips: { defaultSize: question.method === 'auto' ? 240 : 72, defaultEvaluations: 20_000 },
  };
}

/** Runs the plan of `solve` as one thread would. No cycle of it is shown, so none is verified. */
function solvesWithinLimits(mate: Int32Array, question: Question, tally: Tally): boolean {
  // The limit on steps bounds the tables, and a bound that other runs share would make the climb depend on them.
  const plan = solve.plan({ instance: Instance.ofChords(mate), question, index: 0 }, UNBOUNDED_MEMORY);
  for (let step = plan.next(); !step.done; ) {
    const kernel = step.value.search.start(tally);
    let verdict = kernel.run(STEPS_BETWEEN_LOOKS);
    while (verdict === 'paused' && stepsOf(tally) < MOST_STEPS && tally.effort < MOST_EFFORT) {
      verdict = kernel.run(STEPS_BETWEEN_LOOKS);
    }
    if (verdict === 'paused' || verdict === 'gave-up') return false;
    step = plan.next(outcomeOf(kernel, verdict));
  }
  return true;
}
