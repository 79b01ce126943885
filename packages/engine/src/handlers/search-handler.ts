/** Runs the tasks of a search run. */
import { InputError } from '@blue-branch/graph';
import {
  Attempt,
  errorResult,
  type Memory,
  type Outcome,
  type Problem,
  type Result,
  Slice,
  type Subtask,
  type SubtaskEnd,
  seeksOneCycle,
  shortcutResult,
  TASK_FORMAT,
} from '@blue-branch/search';
import { cpuMicrosSince, threadCpuMs } from '../cpu-time.ts';
import {
  type Assignment,
  type Commit,
  EXHAUSTED,
  type Handler,
  type Host,
  type SliceEnd,
} from '../protocol.ts';
import { countersOf, workOf } from './counters.ts';
import {
  firstTasksOf,
  isResult,
  type Payload,
  packCycles,
  packHistory,
  packOutcome,
  payloadOf,
  type RecordRules,
  readInput,
  type SubtaskPayload,
  stampedLine,
  stayingIn,
  taskOf,
  tasksOf,
  unpackHistory,
  unpackOutcome,
} from './search-run.ts';
import { restartPoint, upgradedQuestion } from './upgrades.ts';

/** The time to a first answer is heavy-tailed, so tasks that look for one start with short turns, and double them. */
const FIRST_TURN_MS = 2;
/** A spare task is dropped when it has been put back this often: no thread is spare. */
const MOST_SPARE_DEFERRALS = 8;

export const searchHandler: Handler = (input, phaseData, memory) => {
  const { problem, rules } = readInput(input);
  const phase = new PreparedPhase(problem, rules, phaseData, memory);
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
export class PreparedPhase {
  readonly #problem: Problem;
  readonly #rules: RecordRules;
  #history: readonly Outcome[];
  #format: number;
  readonly #memory: Memory;
  /** The plan, replayed up to this phase, with what its kernels have cached. A task that ends the phase uses it up. */
  #replayed: Attempt | undefined;
  /** The last slice, if its kernel is resident, and the task as which that kernel runs. */
  #resident: { readonly slice: Slice; readonly task: SubtaskPayload } | undefined;

  constructor(problem: Problem, rules: RecordRules, phaseData: string, memory: Memory) {
    const { format, history } = unpackHistory(phaseData);
    this.#problem = { ...problem, question: upgradedQuestion(problem.question, format) };
    this.#rules = rules;
    this.#history = history;
    this.#format = format;
    this.#memory = memory;
  }

  /** Goes on with a kernel that began in a first slice. */
  holding(attempt: Attempt, slice: Slice, staying: Subtask): this {
    this.#replayed = attempt;
    this.#resident = { slice, task: payloadOf(staying, 0) };
    return this;
  }

  /** A later phase of the same run, in place of this one. */
  after(phaseData: string): PreparedPhase {
    this.drop();
    return new PreparedPhase(this.#problem, this.#rules, phaseData, this.#memory);
  }

  run(assignment: Assignment): SliceEnd {
    try {
      return this.#runTask(assignment);
    } catch (error) {
      // The plan may have moved on, so a second try must not find it here.
      this.drop();
      // A stated limit is met again at every try, so it is the run's result and no crash.
      if (!(error instanceof InputError)) throw error;
      const { question, index, instance } = this.#problem;
      const result = errorResult(question, { index, n: instance.n }, error, `instance ${index}: `);
      return {
        counters: {},
        next: { kind: 'result', status: result.status, result: stampedLine(result, this.#rules) },
      };
    }
  }

  #runTask(assignment: Assignment): SliceEnd {
    const resident = assignment.carryOn ? this.#resident : undefined;
    this.#resident = undefined;
    if (resident) {
      const { slice, task } = resident;
      return this.#settle(slice, task, slice.carryOn(assignment), assignment);
    }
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
    const isNew = 'begin' in task && this.#history.length === 0;
    const quick = isNew && shortcutResult(this.#problem, assignment.clock, 1);
    if (quick) return { counters: { tasks: '1' }, next: this.#ending(quick) };
    const attempt = this.#attempt();
    const slice = this.#newSlice(assignment, assignment.sliceMs);
    if ('outcome' in task) slice.endPhase(unpackOutcome(task.outcome));
    // A count that has been handed from one method to the next is a long one, and is shared out at once.
    const isLong =
      'outcome' in task &&
      attempt.history.at(-1)?.kind === 'gave-up' &&
      !attempt.answer &&
      !seeksOneCycle(attempt.phase);
    const { width, liveThreads } = assignment;
    const end =
      'halt' in task ? slice.halt(task.halt) : isLong ? slice.open(width) : slice.proceed(width, liveThreads);
    const staying = stayingIn(end);
    if (!staying) this.drop();
    if (isResult(end)) return commitOf(slice, assignment, this.#ending(end));
    if (staying) {
      this.#history = [...attempt.history];
      this.#format = TASK_FORMAT;
    }
    const next = {
      kind: 'phase',
      data: packHistory(attempt),
      format: TASK_FORMAT,
      tasks: firstTasksOf(end),
    } as const;
    return staying ? this.#keep(slice, payloadOf(staying, 0), next) : commitOf(slice, assignment, next);
  }

  #ending(result: Result): Commit['next'] {
    return { kind: 'result', status: result.status, result: stampedLine(result, this.#rules) };
  }

  #search(task: SubtaskPayload, assignment: Assignment): SliceEnd {
    if (task.needs && !canHold(assignment.host, task.needs)) return deferral(task);
    const turnMs = seeksOneCycle(this.#attempt().phase) ? FIRST_TURN_MS * 2 ** task.turns : Infinity;
    const slice = this.#newSlice(assignment, Math.min(assignment.sliceMs, turnMs));
    return this.#settle(slice, task, slice.resume(task.state, task.racer ?? false, assignment), assignment);
  }

  /** What to commit for a slice of a subtask. */
  #settle(slice: Slice, task: SubtaskPayload, end: SubtaskEnd, assignment: Assignment): SliceEnd {
    // A spare task that runs out of memory is only a copy, whose loss is not worth a warning.
    const isSpare = task.needs === 'spare';
    if (isSpare) slice.work.first.dropped = slice.work.main.dropped = 0;
    if (end === 'resident' && slice.mayStay) return this.#keep(slice, task, { kind: 'stay' });
    if (Array.isArray(end)) {
      const next = { kind: 'tasks', tasks: tasksOf(end, task.turns + 1) } as const;
      const staying = stayingIn(end);
      return staying
        ? this.#keep(slice, payloadOf(staying, task.turns + 1), next)
        : commitOf(slice, assignment, next);
    }

    this.drop();
    if (end === 'resident') return deferral({ ...task, needs: 'shared' });
    if (typeof end !== 'string' && end.kind === 'gave-up') {
      const hadItsChance = isSpare || (task.needs === 'sole' && canHold(assignment.host, 'sole'));
      if (slice.wasCrowdedOut(end) && !hadItsChance) return deferral({ ...task, needs: 'sole' });
      if (task.racer) {
        if (end.cause === 'memory' && !isSpare) slice.work.main.dropped++;
        return commitOf(slice, assignment, { kind: 'tasks', tasks: [] });
      }
    }
    // The result waits for one more task, which sees the counters as they stand once no slice can add to them.
    const last = taskOf(typeof end === 'string' ? { halt: end } : { outcome: packOutcome(end) });
    return commitOf(slice, assignment, { kind: 'phase', format: TASK_FORMAT, tasks: [last] });
  }

  /** Keeps the slice's kernel for the next slice, and commits what it has spent. */
  #keep(slice: Slice, task: SubtaskPayload, next: Commit['next']): Commit {
    this.#resident = { slice, task };
    return { counters: countersOf(slice.takeSpent()), next };
  }

  #attempt(): Attempt {
    this.#replayed ??= new Attempt(this.#problem, this.#history, this.#memory);
    return this.#replayed;
  }

  /** Lets go of the kernels and their memory. */
  drop(): void {
    this.#replayed?.memory.giveAll();
    this.#replayed = this.#resident = undefined;
  }

  #newSlice({ clock, counters, host }: Assignment, ms: number): Slice {
    const slice = new Slice(this.#attempt(), {
      clock,
      ms,
      before: workOf(counters),
      maxMs: this.#rules.maxMs,
      mayStay: canHold(host, 'shared'),
    });
    slice.work.tasks = 1;
    return slice;
  }
}

function commitOf({ work, listed }: Slice, { clock }: Assignment, next: Commit['next']): Commit {
  const records = listed.length > 0 ? [packCycles(listed)] : [];
  return { counters: countersOf({ ...work, ms: clock.elapsed() }), records, next };
}

/** Each resident has a thread of its own, whose memory is the reason for a bound. */
function canHold({ threads, residents }: Host, needs: NonNullable<SubtaskPayload['needs']>): boolean {
  return residents < { sole: 1, spare: threads, shared: 2 * threads + 2 }[needs];
}

/** Puts a task back as it was. What its last slice did is lost, and is not counted. */
function deferral(task: SubtaskPayload): SliceEnd {
  const deferrals = (task.deferrals ?? 0) + 1;
  const isDropped = task.needs === 'spare' && deferrals > MOST_SPARE_DEFERRALS;
  const tasks = isDropped ? [] : [{ ...taskOf({ ...task, deferrals }), racer: task.racer }];
  return { counters: {}, next: { kind: 'tasks', tasks }, deferred: true };
}
