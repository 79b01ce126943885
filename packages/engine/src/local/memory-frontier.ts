/** The frontier in one process's memory. It follows the Redis scripts step for step, and one suite tests both. */
import { sumOfCounters } from '../handlers/counters.ts';
import { newId } from '../ids.ts';
import {
  type Claim,
  type Commit,
  type Counters,
  CUT_SHORT,
  type Ending,
  EXHAUSTED,
  FAMILY_MARK,
  type Frontier,
  JOBS_PER_THREAD,
  type Job,
  LEAST_PROMOTED_LIMIT,
  MOST_VIEWED_PROMOTED,
  type NewRun,
  type NewTask,
  type Notice,
  READ_BYTES,
  type RunView,
  type StoredRecord,
  type Workforce,
} from '../protocol.ts';

interface Group {
  readonly id: string;
  /** Runs with waiting tasks, in the order of their turns. */
  readonly turns: Set<Run>;
  /** Open tasks that have been given to the queue, and are not residents. */
  readonly queued: Set<string>;
}

interface Run {
  readonly id: string;
  given: NewRun;
  readonly group: Group;
  readonly parent?: Run;
  readonly createdAt: number;
  phase: string;
  phaseData: string;
  /** Open tasks by id. Their `share` is of the whole phase. */
  readonly tasks: Map<string, NewTask & { deliveries: number }>;
  /** Open tasks that have not been given to the queue, in the order of their turns. */
  waiting: string[];
  readonly promoted: Set<Run>;
  counters: Counters;
  /** The records from position `discarded` on. */
  readonly records: string[];
  discarded: number;
  /** The weight that was open when its last phase was ended, or when it was ended from outside. */
  weightLeft?: number;
  ending?: Pick<RunView, 'status' | 'outcome' | 'error' | 'endedAt'> & { result?: string };
}

type Deliver = (job: Job, resident?: NewTask['resident']) => void;

export class MemoryFrontier implements Frontier {
  readonly #threads: number;
  readonly #deliver: Deliver;
  readonly #runs = new Map<string, Run>();
  readonly #groups = new Map<string, Group>();
  readonly #listeners = new Set<(notice: Notice) => void>();
  #isClosed = false;

  constructor(threads: number, deliver: Deliver) {
    this.#threads = threads;
    this.#deliver = deliver;
  }

  async submit(given: NewRun, groupId = newId()): Promise<string> {
    if (this.#isClosed) throw new Error('the frontier is closed');
    const group = this.#groups.get(groupId) ?? { id: groupId, turns: new Set(), queued: new Set() };
    this.#groups.set(groupId, group);
    const { id, phase, tasks } = this.#create(given, group);
    for (const [task, { resident }] of tasks) if (resident) this.#deliver({ run: id, phase, task }, resident);
    await this.enqueue(this.#release(group));
    return id;
  }

  async claim(job: Job, withContext: boolean): Promise<Claim | undefined> {
    const run = this.#runs.get(job.run);
    const task = run?.tasks.get(job.task);
    if (!task || run?.phase !== job.phase) return undefined;
    const { kind, input, about, sliceMs, width, timeoutMs, attachments } = run.given;
    task.deliveries++;
    return {
      about,
      format: run.given.format,
      sliceMs,
      width,
      timeoutMs,
      payload: task.payload,
      attachment: task.attachment && attachments?.[task.attachment],
      binary: task.binary,
      context: withContext ? { kind, input, phaseData: run.phaseData } : undefined,
      counters: run.counters,
      deliveries: task.deliveries,
      open: run.tasks.size,
      bytes: sumOver(run, ({ payload }) => payload.length),
      ageMs: Date.now() - run.createdAt,
      liveThreads: this.#threads,
    };
  }

  async commit(
    job: Job,
    { counters, records = [], promoted = [], next }: Commit,
  ): Promise<Job[] | undefined> {
    const run = this.#runs.get(job.run);
    const task = run?.tasks.get(job.task);
    if (!task || run?.phase !== job.phase) return undefined;
    if (next.kind === 'stay') {
      this.#account(run, counters, []);
      return run.group.queued.delete(job.task) ? this.#release(run.group) : [];
    }
    let held: Job[] = [];
    if (next.kind === 'phase') run.weightLeft = openWeight(run);
    run.tasks.delete(job.task);
    run.group.queued.delete(job.task);
    this.#account(run, counters, records);
    for (const child of promoted) run.promoted.add(this.#create(child, run.group, run));
    if (next.kind === 'result')
      this.#finish(run, { status: 'done', result: next.result }, next.status, next.result);
    else {
      if (next.kind === 'phase') {
        this.#beginPhase(run, next.data);
        run.given = { ...run.given, format: next.format ?? run.given.format };
      }
      held = this.#open(run, next.tasks, next.kind === 'phase' ? 1 : task.share);
    }
    return [...held, ...this.#release(run.group)];
  }

  async enqueue(jobs: readonly Job[]): Promise<void> {
    for (const job of jobs) this.#deliver(job);
  }

  async end(id: string, status: Ending, error?: string, record?: string): Promise<void> {
    const run = this.#runs.get(id);
    if (!run || run.ending) return;
    run.weightLeft = openWeight(run);
    this.#finish(run, { status, error }, status, record);
    await this.enqueue(this.#release(run.group));
  }

  async remove(id: string): Promise<void> {
    const ended = this.end(id, 'cancelled');
    this.#runs.delete(id);
    await ended;
  }

  async view(id: string): Promise<RunView | undefined> {
    const run = this.#runs.get(id);
    if (!run) return undefined;
    const { kind, format, about } = run.given;
    return {
      id,
      kind,
      format,
      about,
      status: run.ending?.status ?? 'running',
      outcome: run.ending?.outcome,
      error: run.ending?.error,
      phase: run.phase,
      closed: 1 - (CUT_SHORT.includes(run.ending?.outcome) ? (run.weightLeft ?? 1) : openWeight(run)),
      counters: run.counters,
      openTasks: run.tasks.size,
      promoted: run.promoted.size,
      records: run.discarded + run.records.length,
      discarded: run.discarded,
      createdAt: run.createdAt,
      endedAt: run.ending?.endedAt,
    };
  }

  async promotedViews(id: string): Promise<RunView[]> {
    const promoted = [...(this.#runs.get(id)?.promoted ?? [])].slice(0, MOST_VIEWED_PROMOTED);
    const views = await Promise.all(promoted.map((run) => this.view(run.id)));
    return views.filter((view) => view !== undefined);
  }

  async result(id: string): Promise<string | undefined> {
    return this.#runs.get(id)?.ending?.result;
  }

  async records(id: string, from: number, count: number): Promise<StoredRecord[]> {
    const run = this.#runs.get(id);
    if (!run || from < run.discarded) return [];
    const first = from - run.discarded;
    const records: StoredRecord[] = [];
    let bytes = 0;
    for (const text of run.records.slice(first, first + count)) {
      records.push({ text, mark: id });
      bytes += text.length;
      if (bytes >= READ_BYTES) break;
    }
    return records;
  }

  /** Memory loses nothing, so one mark does for all of a run's records. */
  async markBefore(id: string): Promise<string> {
    return id;
  }

  async discard(id: string, before: number): Promise<void> {
    const run = this.#runs.get(id);
    if (!run) return;
    run.discarded += run.records.splice(0, before - run.discarded).length;
    await this.enqueue(this.#release(run.group));
  }

  async workforce(): Promise<Workforce> {
    return { workers: 1, threads: this.#threads };
  }

  listen(listener: (notice: Notice) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Whoever still follows a run, or submits one, learns that it is gone. */
  async close(): Promise<void> {
    this.#isClosed = true;
    for (const run of this.#runs.keys()) this.#notify({ run });
    this.#runs.clear();
  }

  snapshot(id: string): NewRun | undefined {
    const run = this.#runs.get(id);
    if (!run || run.ending) return undefined;
    const tasks = [...run.tasks.values()].map(({ deliveries, held, ...task }) => task);
    return { ...run.given, phaseData: run.phaseData, tasks, counters: run.counters };
  }

  #create(given: NewRun, group: Group, parent?: Run): Run {
    const run: Run = {
      id: newId(),
      given,
      group,
      parent,
      createdAt: Date.now(),
      phase: newId(),
      phaseData: given.phaseData,
      tasks: new Map(),
      waiting: [],
      promoted: new Set(),
      counters: given.counters,
      records: [],
      discarded: 0,
    };
    this.#runs.set(run.id, run);
    this.#open(run, given.tasks, 1);
    return run;
  }

  /** Opens tasks, and alone decides that a phase is exhausted: when only racers are left. Gives the held jobs. */
  #open(run: Run, tasks: readonly NewTask[], weight: number): Job[] {
    const held: Job[] = [];
    for (const task of tasks) {
      const id = newId();
      run.tasks.set(id, { ...task, share: task.share * weight, deliveries: 0 });
      if (task.held) {
        held.push({ run: run.id, phase: run.phase, task: id });
        continue;
      }
      const leader = task.racer ? run.waiting.findIndex((other) => !run.tasks.get(other)?.racer) : -1;
      run.waiting.splice(leader < 0 ? run.waiting.length : leader + 1, 0, id);
      run.group.turns.add(run);
    }
    if (run.promoted.size > 0) return held;
    for (const { racer } of run.tasks.values()) if (!racer) return held;
    this.#beginPhase(run);
    this.#open(run, [{ payload: EXHAUSTED, share: 0 }], 1);
    return held;
  }

  /** Drops all open work, and tells those who are running it. */
  #beginPhase(run: Run, data = run.phaseData): void {
    for (const id of run.tasks.keys()) run.group.queued.delete(id);
    run.tasks.clear();
    run.waiting = [];
    run.group.turns.delete(run);
    for (const child of run.promoted) {
      this.#beginPhase(child);
      this.#runs.delete(child.id);
    }
    run.promoted.clear();
    this.#notify({ run: run.id, phase: run.phase });
    run.phase = newId();
    run.phaseData = data;
  }

  #finish(run: Run, ending: NonNullable<Run['ending']>, status: string, record?: string): void {
    run.ending = { ...ending, outcome: status, endedAt: Date.now() };
    this.#beginPhase(run, '');
    const { parent } = run;
    if (!parent) return;
    this.#runs.delete(run.id);
    parent.promoted.delete(run);
    const sums = Object.entries(run.counters).filter(([name]) => !name.includes(FAMILY_MARK));
    this.#account(
      parent,
      { ...Object.fromEntries(sums), [`status:${status}`]: '1' },
      record === undefined ? [] : [record],
    );
    this.#open(parent, [], 1);
  }

  #account(run: Run, counters: Counters, records: readonly string[]): void {
    run.counters = sumOfCounters(run.counters, counters);
    for (const record of records) run.records.push(record);
    if (records.length > 0) this.#notify({ run: run.id });
  }

  /** Fills the group's place in the queue, its runs taking turns. */
  #release(group: Group): Job[] {
    const jobs: Job[] = [];
    const places = JOBS_PER_THREAD * this.#threads;
    // A run that is added again during the walk is met again.
    for (const run of group.turns) {
      if (group.queued.size >= places) break;
      if (run.promoted.size >= Math.max(LEAST_PROMOTED_LIMIT, places)) continue;
      if (run.records.length >= (run.given.backlog || Infinity)) continue;
      const [task] = run.waiting.splice(0, 1);
      group.queued.add(task);
      jobs.push({ run: run.id, phase: run.phase, task });
      group.turns.delete(run);
      if (run.waiting.length > 0) group.turns.add(run);
    }
    return jobs;
  }

  #notify(notice: Notice): void {
    for (const listener of this.#listeners) listener(notice);
  }
}

function openWeight(run: Run): number {
  return sumOver(run, ({ share }) => share);
}

function sumOver(run: Run, measure: (task: NewTask) => number): number {
  let sum = 0;
  for (const task of run.tasks.values()) sum += measure(task);
  return sum;
}
