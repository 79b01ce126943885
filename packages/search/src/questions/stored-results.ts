/** Results that come from outside, as a file or as an argument. */
import {
  type Instance,
  isPlainlyRefuted,
  noCycleAnswerFault,
  obstacleFault,
  proofFault,
  uniqueCycleAnswerFault,
} from '@blue-branch/graph';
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

/** What can be said of a result without a search. It is `unchecked` if it has no evidence, as a count has none. */
export type Check =
  | { readonly status: 'verified'; readonly error?: undefined }
  | { readonly status: 'unchecked' | 'refused'; readonly error: string };

const NEGATIVE: readonly unknown[] = ['unique', 'not-hamiltonian', 'not-traceable'];

/** What contradicts a result that says that there is no cycle or path, or no second cycle. */
export function statusFault(instance: Instance, result: Partial<Result>): string | undefined {
  const { status } = result;
  if (!NEGATIVE.includes(status)) return undefined;
  const fault = (status === 'unique' ? uniqueCycleAnswerFault : noCycleAnswerFault)(instance, result);
  return fault && `the result is "${status}", but ${fault}`;
}

/** Why a result is not verified. */
export function resultFault(instance: Instance, result: Partial<Result>): string | undefined {
  return checkResult(instance, result).error;
}

/** Checks all the evidence that a result has: its cycle or path, its obstacle and its proof. */
export function checkResult(instance: Instance, result: Partial<Result>): Check {
  const { status, cycle = result.path, proof, obstacle, reason, unproved } = result;
  const verdictOn = (fault: string | undefined): Check =>
    fault ? { status: 'refused', error: fault } : { status: 'verified' };
  const contradiction = statusFault(instance, result);
  if (contradiction) return verdictOn(contradiction);

  const saysNone = noneSaidBy(result);
  if (saysNone && obstacle !== undefined) {
    const fault = obstacleFault(instance, { ...result, status: saysNone });
    if (fault || proof === undefined) return verdictOn(fault);
  }
  if (proof !== undefined) return verdictOn(proofFault(instance, result));
  if (saysNone && reason && isPlainlyRefuted(instance, { ...result, status: saysNone }))
    return verdictOn(undefined);
  const task = questionOf(result);
  const statedFault = task && kindOf(task).statedFault;
  if (cycle !== undefined || status === 'found' || status === undefined)
    return verdictOn(statedFault ? statedFault(instance, result) : 'cycle: it is not a list of labels');
  const canProve = NEGATIVE.includes(status) || status === 'passed' || status === 'rejected';
  const lack = canProve ? `no proof${unproved ? `: ${unproved}` : '; ask for one with --prove'}` : 'no cycle';
  return { status: 'unchecked', error: `the result is "${status}", and has ${lack}` };
}

/** A count of 0 says as much as these. */
function noneSaidBy({
  status,
  cycles,
  paths,
}: Partial<Result>): 'not-hamiltonian' | 'not-traceable' | undefined {
  if (status === 'not-hamiltonian' || status === 'not-traceable') return status;
  if (status !== 'counted' || (paths ?? cycles) !== 0) return undefined;
  return paths === 0 ? 'not-traceable' : 'not-hamiltonian';
}

/** The method that a result's command must name. Undefined where the question has none, or leaves it unsaid. */
export function namedMethodOf(result: Partial<Result>): Method | undefined {
  const task = questionOf(result);
  if (!task) return undefined;
  const { methods = [], defaults } = kindOf(task);
  return result.method === methods[0] ? defaults?.method : result.method;
}
