/** Runs a range of a batch: each run gets one short slice, and a frontier of its own if that is not enough. */
import {
  type Assignment,
  type Commit,
  EXHAUSTED,
  type Handler,
  type NewRun,
  stampedLine,
  startClock,
  type Terms,
  tryInPlace,
} from '@blue-branch/engine';
import { errorResult, type Result } from '@blue-branch/search';
import type { BatchRecord } from '../record.ts';
import { type Run, RunList } from './run-list.ts';
import { cut, rangeTask, readBatchInput, type Stretch } from './stored-batch.ts';

/** A slice ends when its records and promoted runs have this many characters. */
const MOST_OUTPUT = 1 << 20;

/** `version` is the release that each record is to name. */
export function batchHandler(version: string): Handler {
  return (input) => {
    const { batch, done } = readBatchInput(input);
    const list = new RunList(batch);
    const termsOf = termsFor(list, version);

    function attempt(run: Run, terms: Terms, { clock, sliceMs, width }: Assignment): Result | NewRun {
      const { subject } = run;
      const { question } = batch.asked[run.asked];
      try {
        const problem = { instance: subject.instance(), question, index: subject.index };
        const allowance = { clock: startClock(clock.interrupted), ms: sliceMs / 2, maxMs: terms.maxMs };
        const tried = tryInPlace(problem, allowance, { sliceMs, width }, terms);
        return 'run' in tried ? tried.run : tried.result;
      } catch (error) {
        return { ...errorResult(subject.index, subject.n, error, subject.place), method: question.method };
      }
    }

    return (assignment) => {
      const { payload, attachment, clock, sliceMs, pieces } = assignment;
      if (payload === EXHAUSTED)
        return { counters: {}, next: { kind: 'result', status: 'done', result: '' } };
      const stretch: Stretch = JSON.parse(payload);
      const harvest = new Harvest();
      let next = stretch.to;
      const isDone = (number: number): boolean => done.has(number);
      for (const run of list.runs(stretch, () => attachment, isDone)) {
        const terms = termsOf(run);
        harvest.add(attempt(run, terms, assignment), terms);
        if (clock.elapsed() < sliceMs && !clock.interrupted() && harvest.size < MOST_OUTPUT) continue;
        next = run.number + 1;
        break;
      }
      // A piece with less than a slice's work would only load the queue.
      const slicesLeft = Math.ceil((stretch.to - next) / (next - stretch.from));
      const rest = cut({ from: next, to: stretch.to }, Math.min(pieces, slicesLeft));
      const tasks = rest.map((range) => rangeTask({ ...stretch, ...range }, stretch.to - stretch.from));
      return harvest.commit({ kind: 'tasks', tasks });
    };
  };
}

/** Gives what turns a run's result into its record. */
function termsFor({ batch, size, total }: RunList, version: string): (run: Run) => Terms {
  const omit = batch.cycles ? [] : (['cycle', 'firstCycle'] as const);
  const batchShard = batch.shard && { ...batch.shard, input: batch.fingerprint, runs: size, total };
  const described = batch.asked.map(({ question: { task, method, ...options }, timeout }) => ({
    task,
    options: Object.keys(options).length > 0 ? options : undefined,
    timeout,
  }));
  return ({ id, subject, asked }) => {
    const { task, options, timeout } = described[asked];
    const { family, seed, familyOptions, file, cycleFile } = subject.origin;
    const stamp: Omit<BatchRecord, keyof Result> = {
      id,
      task,
      family,
      seed,
      familyOptions,
      file,
      cycleFile,
      options,
      timeout,
      batchShard,
      version,
    };
    return { maxMs: timeout && 1000 * timeout, stamp, omit };
  };
}

/** What one slice has to commit. */
class Harvest {
  /** In characters, roughly. */
  size = 0;
  readonly #records: string[] = [];
  readonly #promoted: NewRun[] = [];
  readonly #statuses = new Map<string, number>();
  /** The finished runs' work, which gives the batch a rate. */
  #nodes = 0;
  #rotations = 0;

  add(outcome: Result | NewRun, terms: Terms): void {
    if ('kind' in outcome) {
      this.#promoted.push(outcome);
      this.size += outcome.tasks.reduce((sum, { payload }) => sum + payload.length, outcome.input.length);
      return;
    }
    const record = stampedLine(outcome, terms);
    this.#records.push(record);
    this.size += record.length;
    this.#statuses.set(outcome.status, (this.#statuses.get(outcome.status) ?? 0) + 1);
    this.#nodes += outcome.nodes ?? 0;
    this.#rotations += outcome.rotations ?? 0;
  }

  commit(next: Commit['next']): Commit {
    const counters: Record<string, string> = { nodes: `${this.#nodes}`, rotations: `${this.#rotations}` };
    for (const [status, runs] of this.#statuses) counters[`status:${status}`] = `${runs}`;
    return { counters, records: this.#records, promoted: this.#promoted, next };
  }
}
