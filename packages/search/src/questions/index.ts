/** The list of questions. Commands, specs, CSV columns, reports and the dashboard all follow from it. */
import { InputError } from '@blue-branch/graph';
import type { QuestionKind } from '../core/question.ts';
import type { CommonResult } from '../core/result.ts';
import { type CountFields, type CountTotals, count } from './count/index.ts';
import { filter } from './filter/index.ts';
import { type FindFields, find } from './find/index.ts';
import { type HuntFields, hunt } from './hunt/index.ts';
import { type LongCycleFields, longCycle } from './long-cycle/index.ts';
import { type SolveFields, solve } from './solve/index.ts';
import { type TreeTotals, tree } from './tree/index.ts';

export type { Property } from './filter/properties.ts';

export type QuestionName = 'solve' | 'find' | 'count' | 'filter' | 'tree' | 'long-cycle' | 'hunt';

const KINDS: Readonly<Record<QuestionName, QuestionKind>> = {
  solve,
  find,
  count,
  filter,
  tree,
  'long-cycle': longCycle,
  hunt,
};

export interface ResultTotals extends CountTotals, TreeTotals {}

export interface Result
  extends CommonResult,
    ResultTotals,
    SolveFields,
    FindFields,
    CountFields,
    LongCycleFields,
    HuntFields {
  /** The question that it answers. Only a result stored by release 1.0.0 lacks it. */
  task?: QuestionName;
  /** What a run that is not `counted` had counted. Each figure is a lower bound. */
  partial?: ResultTotals;
}

export const QUESTION_NAMES = Object.keys(KINDS) as QuestionName[];

/** Every question's totals, with their headings. */
export const TOTAL_HEADINGS: Readonly<Record<keyof ResultTotals, string>> = Object.assign(
  {},
  ...Object.values(KINDS).map(({ totals }) => totals),
);
export const TOTAL_FIELDS = Object.keys(TOTAL_HEADINGS) as (keyof ResultTotals)[];

export function kindOf(name: string): QuestionKind {
  if (Object.hasOwn(KINDS, name)) return KINDS[name as QuestionName];
  throw new InputError(`${JSON.stringify(name)} is not a question that this release knows`);
}
