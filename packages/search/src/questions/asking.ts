/** From a question's name and unchecked options to a question. */
import { InputError, Instance } from '@blue-branch/graph';
import { OptionError, parseOption, wholeNumber } from '../core/option-values.ts';
import type { Problem, Question } from '../core/question.ts';
import type { Method } from '../core/result.ts';
import { kindOf, QUESTION_NAMES } from './index.ts';

const MOST_SEEDS = 100_000;

/** The options of all questions together, in the order of the help. */
export const OPTION_NAMES = [...new Set(QUESTION_NAMES.flatMap((name) => Object.keys(kindOf(name).options)))];

/** Checks the given options against the kind and each other. Keys that are no question's options are not read. */
export function makeQuestion(task: string, given: object): Question {
  const kind = kindOf(task);
  const values: Readonly<Record<string, unknown>> = { ...given };
  const foreign = OPTION_NAMES.find((name) => values[name] !== undefined && !(name in kind.options));
  if (foreign) throw new OptionError(foreign, `does not apply to ${task}`);

  const question: Question = { task, ...kind.defaults };
  for (const [name, { parse }] of Object.entries(kind.options)) {
    const value = values[name] === undefined ? undefined : parseOption(name, values[name], parse);
    const isOff = value === undefined || value === false || (Array.isArray(value) && value.length === 0);
    if (!isOff) Object.assign(question, { [name]: value });
  }
  kind.checkOptions?.(question);
  return question;
}

/**
 * The problem with the edges that its input keeps or avoids among the question's options. Doing this twice
 * changes nothing. A question that cannot honour them is refused.
 */
export function withInputConstraints(problem: Problem): Problem {
  const { instance, question } = problem;
  if (!instance.constraints) return problem;
  const options: Record<string, unknown> = { ...question };
  for (const name of ['keepEdge', 'avoidEdge'] as const) {
    const edges = [...(question[name] ?? []), ...(instance.constraints[name] ?? [])];
    const byEnds = new Map(edges.map((edge) => [JSON.stringify(edge.map(String).sort()), edge]));
    if (edges.length > 0) options[name] = [...byEnds.values()];
  }
  try {
    return { ...problem, question: makeQuestion(question.task, options) };
  } catch (error) {
    if (!(error instanceof OptionError)) throw error;
    const remedy = 'to ask without them, convert it with --format dimacs';
    throw new InputError(`the input fixes or forbids edges, and ${error.message}; ${remedy}`);
  }
}

/** The method that was asked for, or the default. A kind of question may have none. */
export function methodOf({ task, method }: Question): Method | undefined {
  return method ?? kindOf(task).methods?.[0];
}

/** Whether its search is mostly walks, which more threads do little to speed up. */
export function isHardToShare(question: Question): boolean {
  const method = methodOf(question);
  return method === 'lollipop' || (method === 'auto' && kindOf(question.task).nature === 'seeks');
}

/**
 * For a kind that invents its instances: one problem for each seed, whose instance gives only the size. Throws an
 * InputError if the size or the number of seeds will not do.
 */
export function inventedProblems(question: Question, seeds: unknown): Problem[] {
  const { invents } = kindOf(question.task);
  if (!invents) throw new Error(`${question.task} reads its instances`);
  const n = invents.sizeOf(question, Reflect.get(question, invents.sizeOption(question)));
  const count = parseOption('seeds', seeds ?? invents.defaultSeeds, wholeNumber(1, MOST_SEEDS));
  const instance = Instance.ofChords(Int32Array.from({ length: n }, (_, vertex) => (vertex + n / 2) % n));
  return Array.from({ length: count }, (_, index) => ({ instance, question, index }));
}
