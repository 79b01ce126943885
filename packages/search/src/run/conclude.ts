/** From a plan's answer to a result. Every cycle that a user sees is verified here. */
import {
  formatInstance,
  hamiltonianFault,
  InputError,
  type Instance,
  isCubic,
  messageOf,
  walkFault,
} from '@blue-branch/graph';
import { type Extremes, type StartCost, stepsOf, type Totals } from '../core/kernel.ts';
import { type Answer, refuseFaulty } from '../core/plan.ts';
import type { Problem, Question } from '../core/question.ts';
import { RESULT_SCHEMA, type Start, type Starts, type Status, type Total, toTotal } from '../core/result.ts';
import { STEP_FIELDS, STEP_KINDS, type Steps, stepsBy } from '../core/steps.ts';
import { methodOf } from '../questions/asking.ts';
import { wantedOf } from '../questions/common/requirements.ts';
import { kindOf, type QuestionName, type Result } from '../questions/index.ts';
import { fingerprintOf } from './fingerprint.ts';
import type { Work } from './work.ts';

export function answeredResult(problem: Problem, answer: Answer, work: Work): Result {
  const { instance, question } = problem;
  const { c0, cycle, walk, extremes, totals = {} } = answer;
  if (reachedLimit(question, totals.cycles)) return unansweredResult(problem, 'stopped', work, { totals });
  if (answer.status === 'not-hamiltonian' || answer.status === 'failed')
    return Object.assign(unansweredResult(problem, answer.status, work), answer.fields);

  const result = Object.assign(opening(problem, question.shard ? 'shard' : answer.status), answer.fields);
  if (result.shard && answer.division) result.shard.division = answer.division;
  if (question.shard) result.partial = totalFields(question, totals);
  else if (answer.status === 'counted') Object.assign(result, totalFields(question, totals));
  addWork(result, c0 ? work.main : allSteps(work), work);
  if (c0 && extremes) result.starts = startsOf(instance, c0, extremes);
  if (c0 && (answer.searched || answer.status === 'unique')) {
    refuseFaulty(hamiltonianFault(instance, c0));
    if (answer.searched) result.firstCycleSteps = stepsOf(work.first);
    result.firstCycle = instance.labelsOf(c0);
  }
  if (cycle) {
    const kind = kindOf(question.task);
    if (!c0 || !kind.certify) throw new Error(`${question.task} has no way to verify its cycle`);
    Object.assign(result, kind.certify(problem, c0, cycle));
    result.cycle = instance.labelsOf(cycle);
  }
  if (walk) {
    refuseFaulty(walkFault(instance, wantedOf(problem), walk));
    result[question.path ? 'path' : 'cycle'] = instance.labelsOf(walk);
  }
  return result;
}

/** The result of a run that has no cycle and no total to show: only the work that it did. */
export function unansweredResult(
  problem: Problem,
  status: Status,
  work: Work,
  { error, totals = work.main.totals }: { error?: string; totals?: Totals } = {},
): Result {
  const { question } = problem;
  const result = opening(problem, status);
  if (error !== undefined) result.error = error;
  addWork(result, allSteps(work), work);
  if (status !== 'not-hamiltonian' && kindOf(question.task).totals)
    result.partial = totalFields(question, totals);
  return result;
}

/** The result for something thrown: `invalid` if the input is to blame, and `failed` if not. */
export function errorResult(
  question: Question,
  { index, n }: Pick<Result, 'index' | 'n'>,
  error: unknown,
  place = '',
): Result {
  const status = error instanceof InputError ? 'invalid' : 'failed';
  return { ...bareResult(question, index, n, status), error: place + messageOf(error) };
}

/** The fields with which every result begins. */
export function bareResult({ task }: Question, index: number, n: number | undefined, status: Status): Result {
  return { schema: RESULT_SCHEMA, index, n, status, task: task as QuestionName };
}

export function reachedLimit({ limit }: Question, cycles = 0n): boolean {
  return limit !== undefined && cycles >= limit;
}

function opening(problem: Problem, status: Status): Result {
  const { instance, question, index } = problem;
  const result = bareResult(question, index, instance.n, status);
  const method = methodOf(question);
  if (method) result.method = method;
  if (question.shard)
    result.shard = {
      ...question.shard,
      input: fingerprintOf({ ...problem, question: { ...question, method: undefined } }),
    };
  for (const end of ['from', 'to'] as const) {
    const vertex = question[end] === undefined ? -1 : instance.vertexOf(question[end]);
    if (vertex >= 0) result[end] = instance.labelOf(vertex);
  }
  if (instance.notice) result.notice = instance.notice;
  if (question.echo) result.graph = echoOf(instance);
  return result;
}

function allSteps({ first, main }: Work): Steps {
  return stepsBy((field) => first[field] + main[field]);
}

function addWork(result: Result, steps: Steps, { tasks, ms }: Work): void {
  for (const field of STEP_FIELDS)
    if (STEP_KINDS[field].always || steps[field] > 0) result[field] = steps[field];
  result.tasks = tasks;
  result.ms = Math.round(ms * 1000) / 1000;
}

function totalFields(question: Question, totals: Totals): Record<string, Total> {
  const fields: Record<string, Total> = {};
  for (const name in kindOf(question.task).totals) fields[name] = toTotal(totals[name] ?? 0n);
  // Slices that run side by side, and tables, count past a limit.
  if (question.limit && reachedLimit(question, totals.cycles)) fields.cycles = question.limit;
  // Kernels count only cycles. In a question about paths, each stands for one.
  if (question.path) return { paths: fields.cycles };
  delete fields.paths;
  return fields;
}

function startsOf(instance: Instance, c0: Int32Array, { least, most }: Extremes): Starts {
  const startOf = ({ vertex, direction }: StartCost): Start => ({
    vertex: instance.labelOf(c0[vertex]),
    direction,
  });
  return { least: least.steps, leastStart: startOf(least), most: most.steps, mostStart: startOf(most) };
}

/** The shortest usual line that loses neither labels nor C0. nauty's tools read the bare ones. */
export function echoOf(instance: Instance): string {
  const { graph, c0, labels, n } = instance;
  if (instance.constraints) return formatInstance(instance, 'json').trimEnd();
  const inOrder = c0?.every((vertex, at) => vertex === at);
  if (labels === 0 && !c0) return formatInstance(instance, n <= 62 ? 'graph6' : 'sparse6').trimEnd();
  return formatInstance(instance, labels === 0 && inOrder && isCubic(graph) ? 'lcf' : 'json').trimEnd();
}
