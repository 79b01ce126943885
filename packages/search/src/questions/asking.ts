/** From a question's name and unchecked options to a question. */
import { OptionError, parseOption } from '../core/option-values.ts';
import type { Question } from '../core/question.ts';
import type { Method } from '../core/result.ts';
import { kindOf, QUESTION_NAMES } from './index.ts';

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

/** The method that was asked for, or the default. A kind of question may have none. */
export function methodOf({ task, method }: Question): Method | undefined {
  return method ?? kindOf(task).methods?.[0];
}
