/** Runs a range of a batch: each run gets one short slice, and a frontier of its own if that is not enough. */
import {
  type Assignment,
  type Commit,
  cpuMicrosSince,
  EXHAUSTED,
  firstSlice,
  type Handler,
  type NewRun,
  type RecordRules,
  stampedLine,
  startClock,
  threadCpuMs,
} from '@blue-branch/engine';
import {
  addSteps,
  errorResult,
  kindOf,
  methodOf,
  NO_STEPS,
  type Question,
  type Result,
  STEP_FIELDS,
} from '@blue-branch/search';
import type { AnyRecord, BatchRecord } from '../record.ts';
import { type Run, RunList, type Subject } from './run-list.ts';
import { cut, rangeTask, readBatchInput, type TaskRange } from './stored-batch.ts';

/** A slice ends when its records and promoted runs have this many characters. */
const MOST_OUTPUT = 1 << 20;

/** `version` is the release that each record is to name. */
export function batchHandler(version: string): Handler {
  return (input, _, memory) => {
    const { batch, done } = readBatchInput(input);
    const list = new RunList(batch);
    const rulesOf = rulesFor(list, version);

    function attempt(run: Run, rules: RecordRules, { clock, sliceMs, width }: Assignment): Result | NewRun {
      const { question } = batch.asked[run.asked];
      const subject = subjectFor(run, question);
      try {
        const problem = { instance: subject.instance(), question, index: subject.index };
        const first = { ms: sliceMs / 2, maxMs: rules.maxMs, pace: { sliceMs, width }, rules, memory };
        const cpuStart = threadCpuMs();
        const tried = firstSlice(problem, first, startClock(clock.interrupted));
        const outcome = 'run' in tried ? tried.run : tried.result;
        return cpuStart === undefined ? outcome : withCpuTime(outcome, cpuMicrosSince(cpuStart));
      } catch (error) {
        return { ...errorResult(question, subject, error, subject.place), method: methodOf(question) };
      }
    }

    return (assignment) => {
      const { payload, attachment, clock, sliceMs, pieces } = assignment;
      if (payload === EXHAUSTED)
        return { counters: {}, next: { kind: 'result', status: 'done', result: '' } };
      const assigned: TaskRange = JSON.parse(payload);
      const output = new SliceOutput();
      let next = assigned.to;
      const isDone = (number: number): boolean => done.has(number);
      for (const run of list.runs(assigned, () => attachment, isDone)) {
        const rules = rulesOf(run);
        output.add(attempt(run, rules, assignment), rules);
        if (clock.elapsed() < sliceMs && !clock.interrupted() && output.size < MOST_OUTPUT) continue;
        next = run.number + 1;
        break;
      }
      // A piece with less than a slice's work would only load the queue.
      const slicesLeft = Math.ceil((assigned.to - next) / (next - assigned.from));
      const rest = cut({ from: next, to: assigned.to }, Math.min(pieces, slicesLeft));
      const tasks = rest.map((range) => rangeTask({ ...assigned, ...range }, assigned.to - assigned.from));
      return output.commit({ kind: 'tasks', tasks });
    };
  };
}

/** A run that goes on gets a counter, to which its later slices add. It starts above 0, so that it is stored. */
function withCpuTime(outcome: Result | NewRun, micros: number): Result | NewRun {
  if (!('kind' in outcome)) return Object.assign(outcome, { cpuMs: micros / 1000 });
  return { ...outcome, counters: { ...outcome.counters, cpuMicros: String(Math.max(1, micros)) } };
}

/** A question that invents its instance takes the seed as its index, and its record names no origin but its own. */
function subjectFor({ subject }: Run, { task }: Question): Subject {
  if (!kindOf(task).invents) return subject;
  return { ...subject, index: subject.origin.seed ?? subject.index, origin: {} };
}

/** Gives what turns a run's result into its record. */
function rulesFor({ batch, batchShard }: RunList, version: string): (run: Run) => RecordRules {
  const omit = batch.cycles ? [] : (['cycle', 'path', 'firstCycle'] as const);
  const described = batch.asked.map(({ question: { task, method, ...options }, timeout }) => ({
    options: Object.keys(options).length > 0 ? options : undefined,
    timeout,
  }));
  return (run) => {
    const { id, asked } = run;
    const { options, timeout } = described[asked];
    const { family, seed, familyOptions, file, cycleFile, inputFormat, undirected } = subjectFor(
      run,
      batch.asked[asked].question,
    ).origin;
    const stamp: Omit<BatchRecord, Exclude<keyof Result, 'seed'>> = {
      id,
      family,
      seed,
      familyOptions,
      file,
      cycleFile,
      inputFormat,
      undirected,
      options,
      timeout,
      batchShard,
      version,
    };
    return { maxMs: timeout && 1000 * timeout, stamp, omit };
  };
}

/** What one slice has to commit. */
class SliceOutput {
  /** In characters, roughly. */
  size = 0;
  readonly #records: string[] = [];
  readonly #promoted: NewRun[] = [];
  readonly #statuses = new Map<string, number>();
  /** The finished runs' work, which gives the batch a rate. */
  readonly #steps = { ...NO_STEPS };
  #cpuMs = 0;

  add(outcome: AnyRecord | NewRun, rules: RecordRules): void {
    if ('kind' in outcome) {
      this.#promoted.push(outcome);
      this.size += outcome.tasks.reduce((sum, { payload }) => sum + payload.length, outcome.input.length);
      return;
    }
    const record = stampedLine(outcome, rules);
    this.#records.push(record);
    this.size += record.length;
    this.#statuses.set(outcome.status, (this.#statuses.get(outcome.status) ?? 0) + 1);
    addSteps(this.#steps, outcome);
    this.#cpuMs += outcome.cpuMs ?? outcome.ms ?? 0;
  }

  commit(next: Commit['next']): Commit {
    const counters: Record<string, string> = { cpuMicros: `${Math.round(1000 * this.#cpuMs)}` };
    for (const field of STEP_FIELDS) counters[field] = `${this.#steps[field]}`;
    for (const [status, runs] of this.#statuses) counters[`status:${status}`] = `${runs}`;
    return { counters, records: this.#records, promoted: this.#promoted, next };
  }
}
