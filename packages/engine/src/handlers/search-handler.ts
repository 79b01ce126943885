/** Runs the tasks of a search run. */
import {
  Attempt,
  type Memory,
  type Outcome,
  type Problem,
  Slice,
  type SubtaskEnd,
  seeksOneCycle,
  TASK_FORMAT,
} from '@blue-branch/search';
import { cpuMicrosSince, threadCpuMs } from '../cpu-time.ts';
import { type Assignment, type Commit, EXHAUSTED, type Handler, type SliceEnd } from '../protocol.ts';
import { countersOf, workOf } from './counters.ts';
import {
  firstTasksOf,
  isResult,
  type Payload,
  packCycles,
  packHistory,
  packOutcome,
  type RecordRules,
  readInput,
  type SubtaskPayload,
  stampedLine,
  taskOf,
  tasksOf,
  unpackHistory,
  unpackOutcome,
} from './search-run.ts';
import { restartPoint, upgradedQuestion } from './upgrades.ts';

/** The time to a first answer is heavy-tailed, so tasks that look for one start with short turns, and double them. */
const FIRST_TURN_MS = 2;

export const searchHandler: Handler = (input, phaseData, memory) => {
  const phase = new PreparedPhase(input, phaseData, memory);
  return (assignment) => withCpuTime(assignment, () => phase.run(assignment));
};

/** If the run was begun with the counter `cpuMicros`, each slice adds to it, and the result gets the sum as `cpuMs`. */
function withCpuTime({ counters, clock }: Assignment, runSlice: () => SliceEnd): SliceEnd {
  if (counters.cpuMicros === undefined) return runSlice();
  const start = threadCpuMs();
  const end = runSlice();
  if (end.deferred) return end;
  // In a cluster of mixed platforms, a worker that cannot tell its CPU time adds its clock's time.
  const micros = start === undefined ? Math.round(1000 * clock.elapsed()) : cpuMicrosSince(start);
  const cpuMs = (Number(counters.cpuMicros) + micros) / 1000;
  const { next } = end;
  return {
    ...end,
    counters: { ...end.counters, cpuMicros: String(micros) },
    next:
      next.kind === 'result' ? { ...next, result: `${next.result.slice(0, -1)},"cpuMs":${cpuMs}}` } : next,
  };
}

/** What a thread keeps of one phase from each task to the next. */
class PreparedPhase {
  readonly #problem: Problem;
  readonly #rules: RecordRules;
  readonly #history: readonly Outcome[];
  readonly #format: number;
  readonly #memory: Memory;
  /** The plan, replayed up to this phase, with what its kernels have cached. A task that ends the phase uses it up. */
  #replayed: Attempt | undefined;
  /** The last slice, if its kernel is resident. */
  #resident: Slice | undefined;

  constructor(input: string, phaseData: string, memory: Memory) {
    const { problem, rules } = readInput(input);
    const { format, history } = unpackHistory(phaseData);
    this.#problem = { ...problem, question: upgradedQuestion(problem.question, format) };
    this.#rules = rules;
    this.#history = history;
    this.#format = format;
    this.#memory = memory;
  }

  run(assignment: Assignment): SliceEnd {
    const task: Payload =
      assignment.payload === EXHAUSTED ? { outcome: { kind: 'exhausted' } } : JSON.parse(assignment.payload);
    try {
      return 'state' in task ? this.#search(task, assignment) : this.#moveOn(task, assignment);
    } catch (error) {
      const { totals } = workOf(assignment.counters).main;
      const history = restartPoint(error, this.#format, totals, () => this.#attempt());
      if (!history) throw error;
      const data = packHistory({ history });
      return {
        counters: {},
        next: { kind: 'phase', data, format: TASK_FORMAT, tasks: [taskOf({ begin: true })] },
      };
    }
  }

  /** Runs the plan on from the end or the beginning of this phase, or writes the result of a run that was halted. */
  #moveOn(task: Exclude<Payload, SubtaskPayload>, assignment: Assignment): Commit {
    const attempt = this.#attempt();
    const slice = this.#newSlice(assignment, assignment.sliceMs);
    if ('outcome' in task) slice.endPhase(unpackOutcome(task.outcome));
    // A count that has been handed from one method to the next is a long one, and is shared out at once.
    const isLong =
      'outcome' in task &&
      attempt.history.at(-1)?.kind === 'gave-up' &&
      !attempt.answer &&
      !seeksOneCycle(attempt.phase);
    const { width } = assignment;
    const end = 'halt' in task ? slice.halt(task.halt) : isLong ? slice.open(width) : slice.proceed(width);
    this.#dropAttempt();
    if (isResult(end)) {
      return commitOf(slice, assignment, {
        kind: 'result',
        status: end.status,
        result: stampedLine(end, this.#rules),
      });
    }
    const data = packHistory(attempt);
    return commitOf(slice, assignment, {
      kind: 'phase',
      data,
      format: TASK_FORMAT,
      tasks: firstTasksOf(end),
    });
  }

  #search(task: SubtaskPayload, assignment: Assignment): SliceEnd {
    const { clock, sliceMs, pieces, room } = assignment;
    if (task.needs && !assignment.carryOn && room !== 'sole' && room !== task.needs) return deferral(task);

    let slice = assignment.carryOn ? this.#resident : undefined;
    let end: SubtaskEnd;
    if (slice) end = slice.carryOn(clock, sliceMs, pieces);
    else {
      const turnMs = seeksOneCycle(this.#attempt().phase) ? FIRST_TURN_MS * 2 ** task.turns : Infinity;
      slice = this.#newSlice(assignment, Math.min(sliceMs, turnMs));
      end = slice.resume({ state: task.state, racer: task.racer ?? false }, pieces);
    }
    this.#resident = end === 'resident' && room !== 'none' ? slice : undefined;
    if (this.#resident) return { counters: countersOf(slice.takeSpent()), next: { kind: 'stay' } };
    if (Array.isArray(end))
      return commitOf(slice, assignment, { kind: 'tasks', tasks: tasksOf(end, task.turns + 1) });

    this.#dropAttempt();
    if (end === 'resident') return deferral({ ...task, needs: 'shared' });
    if (typeof end !== 'string' && end.kind === 'gave-up') {
      const hadItsChance = task.needs === 'sole' && room === 'sole';
      if (slice.wasCrowdedOut(end) && !hadItsChance) return deferral({ ...task, needs: 'sole' });
      if (task.racer) return commitOf(slice, assignment, { kind: 'tasks', tasks: [] });
    }
    // The result waits for one more task, which sees the counters as they stand once no slice can add to them.
    const last = taskOf(typeof end === 'string' ? { halt: end } : { outcome: packOutcome(end) });
    return commitOf(slice, assignment, { kind: 'phase', tasks: [last] });
  }

  #attempt(): Attempt {
    this.#replayed ??= new Attempt(this.#problem, this.#history, this.#memory);
    return this.#replayed;
  }

  #dropAttempt(): void {
    this.#replayed?.memory.giveAll();
    this.#replayed = undefined;
  }

  #newSlice({ clock, counters }: Assignment, ms: number): Slice {
    const slice = new Slice(this.#attempt(), {
      clock,
      ms,
      before: workOf(counters),
      maxMs: this.#rules.maxMs,
    });
    slice.work.tasks = 1;
    return slice;
  }
}

function commitOf({ work, listed }: Slice, { clock }: Assignment, next: Commit['next']): Commit {
  const records = listed.length > 0 ? [packCycles(listed)] : [];
  return { counters: countersOf({ ...work, ms: clock.elapsed() }), records, next };
}

/** Puts a task back as it was. What its last slice did is lost, and is not counted. */
function deferral(task: SubtaskPayload): SliceEnd {
  return {
    counters: {},
    next: { kind: 'tasks', tasks: [{ ...taskOf(task), racer: task.racer }] },
    deferred: true,
  };
}
