/** How one problem is stored as a run of the frontier. */
import { pack, packInstance, unpackInstance, unpackInts } from '@blue-branch/graph';
import {
  type Attempt,
  makeQuestion,
  methodOf,
  type Outcome,
  type Problem,
  type Result,
  type Subtask,
  TASK_FORMAT,
  type Unfinished,
  type Work,
} from '@blue-branch/search';
import type { NewRun, NewTask, Pace } from '../protocol.ts';
import { countersOf } from './counters.ts';
import { upgradedOutcome, upgradedPhaseData, upgradedStamp } from './upgrades.ts';

export const SEARCH_KIND = 'search';

/** A finished run keeps an input up to this size, so that its answer can be drawn. */
const MOST_KEPT_INPUT = 128 << 10;
/** A listing run waits for its reader when it is this many slices ahead. */
const LISTING_BACKLOG = 32;

/** What a batch asks of a run beyond its problem. */
export interface RecordRules {
  /** The limit on search time, summed over the slices. */
  readonly maxMs?: number;
  /** Fields that no result has, to add to it, and fields to leave out of it. */
  readonly stamp?: Readonly<Record<string, unknown>>;
  readonly omit?: readonly (keyof Result)[];
}

/** Search a subtask, whose ancestors have had `turns` slices. */
export interface SubtaskPayload {
  readonly state: Subtask['state'];
  readonly turns: number;
  readonly racer?: boolean;
  /**
   * It is resident, and begins only on a worker that can hold one more (`shared`), that has a thread without one
   * (`spare`), or that has none at all (`sole`).
   */
  readonly needs?: 'shared' | 'spare' | 'sole';
  /** How often it has been put back. */
  readonly deferrals?: number;
}

/** A task's payload. */
export type Payload =
  | SubtaskPayload
  /** Run the plan on from this phase's root. */
  | { readonly begin: true }
  /** The phase found this: go on with the plan. */
  | { readonly outcome: PackedOutcome }
  /** A limit was reached: write the result. */
  | { readonly halt: 'timeout' | 'stopped' };

/** An outcome as JSON, with its cycle and its totals as text. */
type PackedOutcome = Readonly<Record<string, unknown>>;

/** The run that goes on from a first slice, with its work and what it left. */
export function runOf(
  attempt: Attempt,
  work: Work,
  left: Unfinished,
  { sliceMs, width }: Pace,
  rules: RecordRules = {},
): NewRun {
  const { instance, question, index } = attempt.problem;
  const input = JSON.stringify({ index, question, terms: rules, instance: packInstance(instance) });
  return {
    kind: SEARCH_KIND,
    format: TASK_FORMAT,
    about: {
      index,
      n: instance.n,
      task: question.task,
      method: methodOf(question),
      limit: question.limit,
      ...rules.stamp,
    },
    input,
    phaseData: packHistory(attempt),
    tasks: firstTasksOf(left),
    counters: countersOf(work),
    keep: input.length <= MOST_KEPT_INPUT ? 'input' : 'result',
    backlog: question.list ? LISTING_BACKLOG : undefined,
    sliceMs,
    width,
  };
}

/** Reads a search run's input, checking it as it would a user's file. */
export function readInput(input: string): { problem: Problem; rules: RecordRules } {
  const { index, question, terms: rules, instance } = JSON.parse(input);
  return {
    problem: { index, question: makeQuestion(question.task, question), instance: unpackInstance(instance) },
    rules: { ...rules, stamp: upgradedStamp(rules.stamp) },
  };
}

/** A result as JSON, by these rules. It empties the omitted fields, and joins text: merging objects is far slower. */
export function stampedLine(result: Result, { stamp = {}, omit = [] }: RecordRules): string {
  for (const field of omit) if (field in result) Object.assign(result, { [field]: undefined });
  const [own, added] = [JSON.stringify(result), JSON.stringify(stamp)];
  return added === '{}' ? own : `${own.slice(0, -1)},${added.slice(1)}`;
}

export function taskOf(payload: Payload): NewTask {
  return { payload: JSON.stringify(payload), share: 1 };
}

export function isResult(end: Result | Unfinished): end is Result {
  return end !== 'unopened' && !Array.isArray(end);
}

/** The subtask whose kernel runs on, if there is one. */
export function stayingIn(end: Result | Unfinished): Subtask | undefined {
  return Array.isArray(end) ? end.find(({ stays }) => stays) : undefined;
}

export function firstTasksOf(phase: Unfinished): NewTask[] {
  return phase === 'unopened' ? [taskOf({ begin: true })] : tasksOf(phase, 0);
}

export function tasksOf(subtasks: readonly Subtask[], turns: number): NewTask[] {
  return subtasks.map((subtask) => ({
    ...taskOf(payloadOf(subtask, turns)),
    share: subtask.share,
    racer: subtask.racer,
    held: subtask.stays || undefined,
  }));
}

export function payloadOf({ state, racer, spare }: Subtask, turns: number): SubtaskPayload {
  return { state, turns, racer: racer || undefined, needs: spare ? 'spare' : undefined };
}

export function packOutcome(outcome: Outcome): PackedOutcome {
  return converted(outcome, pack, String);
}

export function unpackOutcome(packed: PackedOutcome): Outcome {
  return converted(upgradedOutcome(packed), unpackInts, BigInt) as unknown as Outcome;
}

/** The same outcome with its cycle and its totals in another form. */
function converted<Cycle, Total>(
  outcome: object,
  cycle: (from: Cycle) => unknown,
  total: (from: Total) => unknown,
): PackedOutcome {
  const totals = (from: Record<string, Total>): object =>
    Object.fromEntries(Object.entries(from).map(([name, value]) => [name, total(value)]));
  return Object.fromEntries(
    Object.entries(outcome).map(([name, value]) => {
      const convert = name === 'cycle' ? cycle : name === 'totals' || name === 'partial' ? totals : undefined;
      return [name, convert && value ? convert(value) : value];
    }),
  );
}

export function packHistory({ history }: Pick<Attempt, 'history'>): string {
  return JSON.stringify({ format: TASK_FORMAT, history: history.map(packOutcome) });
}

export function unpackHistory(phaseData: string): { format: number; history: Outcome[] } {
  const { format, history } = upgradedPhaseData(JSON.parse(phaseData));
  return { format, history: history.map(unpackOutcome) };
}

/** A slice's listed cycles, as one record. */
export function packCycles(cycles: readonly Int32Array[]): string {
  return cycles.map(pack).join(' ');
}

export function unpackCycles(record: string): Int32Array[] {
  return record.split(' ').map(unpackInts);
}
