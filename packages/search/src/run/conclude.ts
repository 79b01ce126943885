/** From a plan's answer to a result. Every cycle that a user sees is verified here. */
import {
  cycleHasEdge,
  differenceLengths,
  formatInstance,
  hamiltonianFault,
  InputError,
  type Instance,
  isCubic,
  messageOf,
  otherCycleFault,
  secondCycleFault,
} from '@blue-branch/graph';
import { type StartCost, stepsOf, type Tally } from '../core/kernel.ts';
import type { Question } from '../core/option-values.ts';
import type { Answer } from '../core/plan.ts';
import { RESULT_SCHEMA, type Result, type Start, type Status, type Totals, toTotal } from '../core/result.ts';
import { edgeOf } from '../questions/common/requirements.ts';
import { fingerprintOf, type Problem } from './fingerprint.ts';
import type { Work } from './work.ts';

/** Why `cycle` does not answer the question, given a verified C0. */
function answerFault(
  instance: Instance,
  { task, keepEdge = [] }: Question,
  c0: Int32Array,
  cycle: Int32Array,
): string | undefined {
  const fault = (task === 'long-cycle' ? otherCycleFault : secondCycleFault)(instance, c0, cycle);
  if (fault) return fault;
  const lost = keepEdge.find((edge) => !cycleHasEdge(cycle, ...edgeOf(instance, edge)));
  return lost && `it lacks the kept edge ${lost.join('–')}`;
}

export function refuseFaulty(fault: string | undefined): void {
  if (fault) throw new Error(`the verifier refused a cycle that the search found: ${fault}`);
}

export function answeredResult(problem: Problem, answer: Answer, work: Work): Result {
  const { instance, question } = problem;
  const { c0, cycle, extremes, bound } = answer;
  if (reachedLimit(question, work.main.cycles)) return unansweredResult(problem, 'stopped', work);
  if (answer.status === 'not-hamiltonian') return unansweredResult(problem, answer.status, work);

  const result = opening(problem, question.shard ? 'shard' : answer.status);
  if (answer.solvedBy) result.solvedBy = answer.solvedBy;
  if (question.task === 'solve') result.fallback = answer.fallback ?? false;
  if (question.shard) result.partial = totalsOf(question, work.main);
  else if (answer.status === 'counted') Object.assign(result, totalsOf(question, work.main));
  addWork(result, work.main.nodes, work.main.rotations, work);
  if (c0 && extremes) {
    const startOf = ({ vertex, direction }: StartCost): Start => ({
      vertex: instance.labelOf(c0[vertex]),
      direction,
    });
    const { least, most } = extremes;
    result.starts = {
      least: least.steps,
      leastStart: startOf(least),
      most: most.steps,
      mostStart: startOf(most),
    };
  }
  if (c0 && answer.searched) {
    refuseFaulty(hamiltonianFault(instance, c0));
    result.firstCycleSteps = stepsOf(work.first);
    result.firstCycle = instance.labelsOf(c0);
  }
  if (c0 && cycle) {
    refuseFaulty(answerFault(instance, question, c0, cycle));
    if (bound === undefined) result.difference = differenceLengths(c0, cycle);
    else {
      if (cycle.length < bound) refuseFaulty(`it is shorter than the bound of ${bound}`);
      result.length = cycle.length;
      result.bound = bound;
    }
    result.cycle = instance.labelsOf(cycle);
  }
  return result;
}

/** The result of a run that has no cycle and no total to show: only the work that it did. */
export function unansweredResult(problem: Problem, status: Status, work: Work, error?: string): Result {
  const { question } = problem;
  const result = opening(problem, status);
  if (error !== undefined) result.error = error;
  addWork(result, work.first.nodes + work.main.nodes, work.first.rotations + work.main.rotations, work);
  if (status !== 'not-hamiltonian' && (question.task === 'count' || question.task === 'tree')) {
    result.partial = totalsOf(question, work.main);
  }
  return result;
}

/** The result for something thrown: `invalid` if the input is to blame, and `failed` if not. */
export function errorResult(index: number, n: number | undefined, error: unknown, place = ''): Result {
  const status = error instanceof InputError ? 'invalid' : 'failed';
  return { schema: RESULT_SCHEMA, index, n, status, error: place + messageOf(error) };
}

export function reachedLimit({ limit }: Question, cycles: bigint): boolean {
  return limit !== undefined && cycles >= limit;
}

function opening(problem: Problem, status: Status): Result {
  const { instance, question, index } = problem;
  const result: Result = { schema: RESULT_SCHEMA, index, n: instance.n, status };
  if (question.method) result.method = question.method;
  if (question.shard) result.shard = { ...question.shard, input: fingerprintOf(problem) };
  if (question.echo) result.graph = echoOf(instance);
  return result;
}

function addWork(result: Result, nodes: number, rotations: number, { tasks, ms }: Work): void {
  result.nodes = nodes;
  result.rotations = rotations;
  result.tasks = tasks;
  result.ms = Math.round(ms * 1000) / 1000;
}

function totalsOf(question: Question, tally: Tally): Totals {
  if (question.task === 'count') {
    return { cycles: reachedLimit(question, tally.cycles) ? question.limit : toTotal(tally.cycles) };
  }
  const { leaves, hamiltonianLeaves, alternatingCycles } = tally;
  return { leaves, hamiltonianLeaves, alternatingCycles: toTotal(alternatingCycles) };
}

/** The shortest usual line that loses neither labels nor C0. nauty's tools read the bare ones. */
function echoOf(instance: Instance): string {
  const { graph, c0, labels, n } = instance;
  const inOrder = c0?.every((vertex, at) => vertex === at);
  if (labels === 0 && !c0) return formatInstance(instance, n <= 62 ? 'graph6' : 'sparse6').trimEnd();
  return formatInstance(instance, labels === 0 && inOrder && isCubic(graph) ? 'lcf' : 'json').trimEnd();
}
