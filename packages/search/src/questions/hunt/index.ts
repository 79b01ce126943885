/** A search for hard instances. One seed is one climb, over the chord arrays of a size or over strips' words. */
import { countedPlainly, formatStrip, InputError, lcfOfChords, stripChords } from '@blue-branch/graph';
import type { Memory } from '../../core/memory.ts';
import { OptionError, oneOf, wholeNumber } from '../../core/option-values.ts';
import { complete, type Plan } from '../../core/plan.ts';
import type { Question, QuestionKind } from '../../core/question.ts';
import { solve } from '../solve/index.ts';
import { ChordClimber, type Measured, storedMeasured } from './chord-climber.ts';
import { climbSearch } from './climb.ts';
import {
  MOST_STEPS,
  OBJECTIVE_NAMES,
  type Objective,
  type ObjectiveName,
  objectiveOf,
} from './objectives.ts';
import { rerun } from './rerun.ts';
import { lengthsOf, StripClimber, storedScored } from './strip-climber.ts';

interface HuntQuestion {
  readonly objective?: ObjectiveName;
  readonly n?: number;
  readonly strands?: number;
  readonly size?: number;
  readonly evaluations?: number;
}

export interface HuntFields {
  /** `hunt`: what was made large, the seed of the climb, and its budget. */
  objective?: ObjectiveName;
  seed?: number;
  evaluations?: number;
  /** `hunt`: the steps that `command` takes on the winner, which is `graph`. */
  steps?: number;
  command?: string;
  /** `hunt` over strips: the winner's word. */
  strip?: string;
  /** `hunt` over strips: the factor by which the steps grew with each vertex, over `measured`. It is not proved. */
  rate?: number;
  measured?: [n: number, steps: number][];
}

/** Below this size, no word has three lengths. */
const SMALLEST_STRIP_SIZE = 24;
/**
 * A word's steps may grow fast over the three lengths that the climb saw, and then level off. So the winner is measured
 * at two more, and its rate is taken over the last three. A length that takes very many steps is the last.
 */
const CONFIRMED_LENGTHS = 5;
const VERY_MANY_STEPS = 3_000_000;

export const hunt: QuestionKind<HuntQuestion, HuntFields & { n?: number; graph?: string }> = {
  help: 'search for the instances on which a method takes the most steps',
  examples: ['blue-branch hunt lollipop --n 24', 'blue-branch hunt solve --method branch --strands 4 --json'],
  options: {
    objective: {
      isArgument: true,
      help: "lollipop (its longest walk), tree (the paper's tree) or solve (the steps of --method)",
      parse: oneOf(OBJECTIVE_NAMES),
    },
    n: { value: 'vertices', help: 'hunt instances of this size', notInSpec: true, parse: wholeNumber(4) },
    strands: {
      value: '3|4',
      help: 'hunt strips of so many strands, for a growth rate',
      parse: wholeNumber(3, 4),
    },
    size: {
      value: 'vertices',
      help: 'with --strands: the size up to which words are compared (default: by the objective)',
      notInSpec: true,
      parse: wholeNumber(SMALLEST_STRIP_SIZE),
    },
    method: { ...solve.options.method, help: `for solve: ${solve.options.method.help}` },
    evaluations: {
      value: 'number',
      help: 'the candidates that each seed tries (default: by the objective and the size)',
      parse: wholeNumber(1),
    },
    seed: {
      value: 'number',
      help: 'the first seed (default: 0)',
      parse: wholeNumber(0, 2 ** 52),
    },
  },
  nature: 'seeks',
  columns: ['objective', 'steps', 'strip', 'rate', 'command'],

  checkOptions({ objective, method, n, strands, size }) {
    if (!objective) throw new OptionError('objective', `must be one of ${OBJECTIVE_NAMES.join(', ')}`);
    if (method && objective !== 'solve')
      throw new OptionError('method', `is for hunt solve, not ${objective}`);
    if (n && strands) throw new OptionError('n', 'cannot go with strands: a strip has every size');
    if (size && !strands) throw new OptionError('size', 'needs strands');
  },

  invents: {
    defaultSeeds: 8,
    sizeOption: ({ strands }) => (strands ? 'size' : 'n'),
    sizeOf(question, given) {
      const { largestSize, strips } = objectiveIn(question);
      if (given === undefined) {
        if (question.strands) return strips.defaultSize;
        throw new InputError('hunt needs --n for instances of one size, or --strands for strips');
      }
      const least = question.strands ? SMALLEST_STRIP_SIZE : 4;
      if (given % 2 === 0 && given >= least && given <= largestSize) return given;
      const sizes = `an even size from ${least} to ${largestSize}`;
      throw new InputError(`hunt ${question.objective} needs ${sizes}, not ${given}`);
    },
  },

  *plan({ instance: { n, graph }, question, index }, memory) {
    const { strands } = question;
    const objective = objectiveIn(question);
    const seed = (question.seed ?? 0) + index;
    const evaluations =
      question.evaluations ??
      (strands ? objective.strips.defaultEvaluations : objective.annealing.defaultEvaluations(n));
    const search = climbSearch(seed, evaluations, (random, tally) =>
      strands
        ? new StripClimber(objective, strands, n, random, tally)
        : new ChordClimber(objective, n, evaluations, random, tally),
    );
    const { data } = complete(yield { goal: 'total', search, graph, whole: true });
    const { mate, ...found } = yield* (strands ? confirmStrip : confirmChords)(data, n, objective, memory);
    const lcf = lcfOfChords(mate);
    const command = commandFor(objective.question, lcf);
    return {
      status: 'found',
      fields: {
        objective: question.objective,
        seed,
        evaluations,
        n: mate.length,
        ...found,
        graph: lcf,
        command,
      },
    };
  },

  headline({ seed, steps = 0, rate, measured = [] }) {
    const found = `seed ${seed} found ${countedPlainly(steps, 'step')}`;
    const sizes = measured.map(([n]) => n).join(', ');
    return rate === undefined ? found : `${found}, and a growth of ${rate}^n, measured at n = ${sizes}`;
  },

  remarks: ({ strip, command }) => ({ strip, command }),
};

function objectiveIn({ objective = 'solve', method }: Question & HuntQuestion): Objective {
  return objectiveOf(objective, method);
}

type Confirmed = Measured & Pick<HuntFields, 'strip' | 'rate' | 'measured'>;

function* confirmChords(winner: unknown, n: number, objective: Objective, memory: Memory): Plan<Confirmed> {
  const { mate, steps } = storedMeasured(winner, n);
  const confirmed = yield* rerun(mate, objective, memory);
  if (steps < MOST_STEPS && confirmed.steps < steps) {
    throw new Error(
      `the climb saw ${steps} steps on ${lcfOfChords(mate)}, but a rerun took ${confirmed.steps}`,
    );
  }
  return confirmed;
}

function* confirmStrip(winner: unknown, size: number, objective: Objective, memory: Memory): Plan<Confirmed> {
  const { strip } = storedScored(winner);
  const lengths = lengthsOf(strip, size);
  if (!lengths) throw new InputError("the task's word is not valid");
  const runs: Measured[] = [];
  for (let at = 0; at < 3 || (at < CONFIRMED_LENGTHS && runs[at - 1].steps < VERY_MANY_STEPS); at++) {
    const mate = stripChords(strip, lengths.first + at * lengths.stride);
    if (!mate) break;
    runs.push(yield* rerun(mate, objective, memory));
  }
  const [first, middle, last] = runs.slice(-3);
  const growth = Math.max(1, last.steps) / Math.max(1, first.steps);
  return {
    ...last,
    strip: formatStrip(strip),
    rate: Number((growth ** (1 / (last.mate.length - first.mate.length))).toFixed(4)),
    measured: [first, middle, last].map(({ mate, steps }) => [mate.length, steps]),
  };
}

/** A search for one cycle repeats its steps exactly only if it is not split, and a walk never is. */
function commandFor({ task, method }: Question, lcf: string): string {
  const flags = [method && `--method ${method}`, method && method !== 'lollipop' && '--sequential'];
  return [`npx blue-branch ${task} --lcf '${lcf}'`, ...flags.filter(Boolean)].join(' ');
}
