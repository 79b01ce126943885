/** Results that come from outside, as a file or as an argument. */
import { type Instance, noCycleAnswerFault, uniqueCycleAnswerFault } from '@blue-branch/graph';
import type { Method } from '../core/result.ts';
import { kindOf, type QuestionName, type Result } from './index.ts';

/**
 * The question that a result answers. Release 1.0.0 wrote no `task`. It had four questions, which their fields tell
 * apart unless the run ended before any search. That list is closed: a new question adds nothing here.
 */
export function questionOf(result: Partial<Result>): QuestionName | undefined {
  if (result.task) return result.task;
  const totals = result.partial ?? result;
  if (totals.leaves !== undefined) return 'tree';
  if (totals.cycles !== undefined) return 'count';
  if (result.bound !== undefined || result.length !== undefined) return 'long-cycle';
  return result.method || result.cycle ? 'solve' : undefined;
}

/** What contradicts a result that says that there is no cycle or path, or no second cycle. It does no search. */
export function statusFault(instance: Instance, result: Partial<Result>): string | undefined {
  const { status } = result;
  if (status !== 'unique' && status !== 'not-hamiltonian' && status !== 'not-traceable') return undefined;
  const fault = (status === 'unique' ? uniqueCycleAnswerFault : noCycleAnswerFault)(instance, result);
  return fault && `the result is "${status}", but ${fault}`;
}

/** Why a result's cycle is not what the result says of this instance. It does no search. */
export function resultFault(instance: Instance, result: Partial<Result>): string | undefined {
  const contradiction = statusFault(instance, result);
  if (contradiction) return contradiction;
  const task = questionOf(result);
  const kind = task && kindOf(task);
  return kind?.statedFault ? kind.statedFault(instance, result) : 'cycle: it is not a list of labels';
}

/** The method that a result's command must name. Undefined where the question has none, or leaves it unsaid. */
export function namedMethodOf(result: Partial<Result>): Method | undefined {
  const task = questionOf(result);
  if (!task) return undefined;
  const { methods = [], defaults } = kindOf(task);
  return result.method === methods[0] ? defaults?.method : result.method;
}
