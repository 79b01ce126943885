/** The frontier in Redis: a ledger kept by Lua scripts, and a BullMQ queue that only delivers. */
import { setTimeout as sleep } from 'node:timers/promises';
import { TASK_FORMAT } from '@blue-branch/search';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { newId } from '../ids.ts';
import {
  type Claim,
  type Commit,
  type Counters,
  CUT_SHORT,
  type Ending,
  type Frontier,
  type Job,
  MOST_VIEWED_PROMOTED,
  type NewRun,
  type NewTask,
  type Notice,
  type RunView,
  type StoredRecord,
  type Waiting,
  type Workforce,
} from '../protocol.ts';
import { Connection, type ConnectionOptions } from './connection.ts';
import { IS_FULL, REMEDY_FOR_MEMORY } from './faults.ts';
import { growthOf, sizeOf } from './footprint.ts';
import { DEFAULT_PREFIX, keySpace, QUEUE_NAME } from './keys.ts';
import { MARK_LENGTH } from './ledger-lua.ts';
import { bullmq } from './libraries.ts';
import { SCRIPTS, type ScriptName, WORKER_SILENCE_MS } from './scripts.ts';

/** Attachments whose submitter died before it stored their run go after this long. */
const UPLOAD_SECONDS = 3600;

/** A run that finds no room asks again this often. Unless it is to wait, it is refused after so many tries. */
const ADMISSION_MS = 100;
const ADMISSION_TRIES = 20;
/** How long a submission that was given up waits for its removal to be confirmed. */
const UNDO_MS = 1000;
/** A read takes at most this many records, however small they are. */
const MOST_READ_RECORDS = 10_000;

const NEARLY_FULL = `Redis is near its memory limit; ${REMEDY_FOR_MEMORY}`;

export interface RedisFrontierOptions extends ConnectionOptions {
  readonly url: string;
  readonly prefix?: string;
}

/** What a worker says about itself at each heartbeat. */
export interface WorkerReport {
  readonly host: string;
  readonly pid: number;
  readonly threads: number;
  readonly version: string;
  readonly format: number;
  readonly stepsPerSecond: number;
  /** Since it started. */
  readonly slices: number;
  readonly steps: number;
}

export interface WorkerView extends WorkerReport {
  readonly id: string;
  /** The time since its last heartbeat. */
  readonly silentMs: number;
}

type Nullable = string | null;
type Verdict = 'admitted' | 'own work' | 'other work' | 'full' | 'never';
type Script = (space: string, request: string) => Promise<unknown>;

export class RedisFrontier implements Frontier {
  readonly connection: Connection;
  readonly prefix: string;
  /** What every ledger key starts with. */
  readonly space: string;
  readonly queue: Queue<Job>;
  readonly #listeners = new Set<(notice: Notice) => void>();

  static async open({
    url,
    prefix = DEFAULT_PREFIX,
    ...options
  }: RedisFrontierOptions): Promise<RedisFrontier> {
    const space = keySpace(prefix);
    const frontier = new RedisFrontier(await Connection.open(url, options), prefix, space);
    await frontier.connection.subscribe(`${space}notices`, (message) => {
      const [run, phase] = message.split(' ');
      for (const listener of frontier.#listeners) listener({ run, phase });
    });
    return frontier;
  }

  private constructor(connection: Connection, prefix: string, space: string) {
    this.connection = connection;
    this.prefix = prefix;
    this.space = space;
    for (const { name, lua } of SCRIPTS)
      connection.client.defineCommand(`ledger:${name}`, { lua, numberOfKeys: 0 });
    this.queue = new bullmq.Queue<Job>(QUEUE_NAME, {
      connection: connection.client,
      prefix,
      skipVersionCheck: true,
      streams: { events: { maxLen: 100 } },
      // A job that stayed would block its id, and the sweep could not queue its task again.
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    });
    this.queue.on('error', () => {}); // The connection reports outages.
  }

  async submit(given: NewRun, group?: string, waiting?: Waiting): Promise<string> {
    const run = newId();
    const stored = this.#store(run, group ?? run, given, waiting);
    const jobs = await (waiting ? unlessAborted(stored, waiting.signal) : stored).catch(async (error) => {
      // The removal travels behind whatever was sent, so it undoes even an upload that arrives after this call.
      await Promise.race([this.remove(run).catch(() => {}), sleep(UNDO_MS, undefined, { ref: false })]);
      throw error;
    });
    // The run now stands in the ledger, and only a cancel that Redis confirms may end it.
    await this.#offer(jobs);
    return run;
  }

  async claim(job: Job, withContext: boolean): Promise<Claim | undefined> {
    type Reply = [string[], number[], string[], string, Nullable, string[] | null] | null;
    const reply = await this.#run<Reply>('claim', { job, withContext });
    if (!reply) return undefined;
    const [
      [about, runFormat, sliceMs, width, timeoutMs, bytes],
      sizes,
      counters,
      payload,
      attachment,
      context,
    ] = reply;
    const [deliveries, open, ageMs, liveThreads, spareBytes] = sizes;
    return {
      about: JSON.parse(about),
      format: Number(runFormat),
      sliceMs: Number(sliceMs),
      width: Number(width),
      timeoutMs: timeoutMs ? Number(timeoutMs) : undefined,
      payload,
      attachment: attachment ?? undefined,
      context: context ? { kind: context[0], input: context[1], phaseData: context[2] } : undefined,
      counters: countersIn(counters),
      deliveries,
      open,
      bytes: Number(bytes),
      ageMs,
      liveThreads,
      spareBytes: spareBytes ?? undefined,
    };
  }

  async commit(
    job: Job,
    { counters, records = [], promoted = [], next }: Commit,
  ): Promise<Job[] | undefined> {
    if ('tasks' in next) checkShares(next.tasks);
    const request = { job, counters, records, promoted: promoted.map(storable), next };
    const jobs = await this.#run<string[] | null>('commit', request);
    return jobs ? jobsOf(jobs) : undefined;
  }

  async enqueue(jobs: readonly Job[]): Promise<void> {
    if (jobs.length === 0) return;
    await this.ask(() =>
      this.queue.addBulk(jobs.map((data) => ({ name: 'task', data, opts: { jobId: data.task } }))),
    );
  }

  end(run: string, status: Ending, error?: string, record?: string): Promise<void> {
    return this.#end({ run, status, error: error && JSON.stringify(error), record });
  }

  remove(run: string): Promise<void> {
    return this.#end({ run, status: 'cancelled', delete: true });
  }

  async view(id: string): Promise<RunView | undefined> {
    const reply = await this.#run<[string[], number[], string[], 1 | null] | null>('view', { run: id });
    if (!reply) return undefined;
    const [fields, [openTasks, promoted, discarded, kept], counters, paused] = reply;
    const [kind, format, about, status, error, phase, weight, createdAt, endedAt, outcome, freed, left] =
      fields;
    const openWeight = CUT_SHORT.includes(outcome ?? status) ? (left ?? 1) : weight;
    return {
      id,
      kind,
      format: Number(format),
      about: JSON.parse(about),
      status: status as RunView['status'],
      outcome: outcome ?? undefined,
      error: error ? JSON.parse(error) : undefined,
      paused: paused ? NEARLY_FULL : undefined,
      phase,
      closed: Math.min(1, Math.max(0, 1 - Number(openWeight))),
      counters: countersIn(counters),
      openTasks,
      promoted,
      records: discarded + kept,
      discarded,
      freed: Boolean(freed),
      createdAt: Number(createdAt),
      endedAt: endedAt ? Number(endedAt) : undefined,
    };
  }

  async promotedViews(run: string): Promise<RunView[]> {
    const ids = await this.ask((redis) => redis.smembers(this.key(run, 'promoted')));
    const chosen = ids.sort().slice(0, MOST_VIEWED_PROMOTED);
    const views = await Promise.all(chosen.map((id) => this.view(id)));
    return views.filter((view) => view !== undefined).sort((one, other) => one.createdAt - other.createdAt);
  }

  async result(run: string): Promise<string | undefined> {
    return (await this.ask((redis) => redis.hget(this.key(run), 'result'))) ?? undefined;
  }

  async records(run: string, from: number, count: number): Promise<StoredRecord[]> {
    const entries = await this.#run('records', { run, from, count: Math.min(count, MOST_READ_RECORDS) });
    return entries.map((entry) => ({ mark: entry.slice(0, MARK_LENGTH), text: entry.slice(MARK_LENGTH) }));
  }

  async markBefore(run: string, position: number): Promise<string | undefined> {
    return (await this.#run<Nullable>('mark', { run, position })) ?? undefined;
  }

  async acknowledge(run: string, before: number): Promise<void> {
    await this.#offer(await this.#run('acknowledge', { run, before }));
  }

  async discard(run: string, before: number): Promise<void> {
    await this.#offer(await this.#run('discard', { run, before }));
  }

  async workforce(): Promise<Workforce> {
    const workers = await this.workers();
    return {
      workers: workers.length,
      threads: workers.reduce((sum, { threads }) => sum + threads, 0),
      areOutdated: workers.every(({ format }) => format < TASK_FORMAT),
    };
  }

  /** The live workers. */
  async workers(): Promise<WorkerView[]> {
    const [reports, [seconds, micros]] = await this.ask((redis) =>
      Promise.all([redis.hgetall(`${this.space}workers`), redis.time()]),
    );
    const now = Number(seconds) * 1000 + Math.floor(Number(micros) / 1000);
    return Object.entries(reports)
      .map(([id, text]): WorkerView => {
        const { seenAt, ...report } = JSON.parse(text);
        return { id, ...report, silentMs: now - seenAt };
      })
      .filter(({ silentMs }) => silentMs <= WORKER_SILENCE_MS);
  }

  /** Announces a worker, or without a report takes it off the list. Gives those of its tasks that are closed. */
  heartbeat(worker: string, report: WorkerReport | undefined, jobs: readonly Job[]): Promise<string[]> {
    return this.#run('heartbeat', { worker, report, jobs });
  }

  /** Queues open tasks that may have lost their job, unless another worker just did. Queueing twice is harmless. */
  async sweep(force = false): Promise<void> {
    await this.enqueue(jobsOf(await this.#run('sweep', { force })));
  }

  async groupOf(run: string): Promise<string | undefined> {
    return (await this.ask((redis) => redis.hget(this.key(run), 'group'))) ?? undefined;
  }

  listen(listener: (notice: Notice) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  hurry(): void {
    this.connection.hurry();
  }

  async close(): Promise<void> {
    this.connection.close();
  }

  key(run: string, part?: string): string {
    return `${this.space}run:${run}${part ? `:${part}` : ''}`;
  }

  /** `bytes` is the size of what the call sends, if that may be large. */
  ask<Value>(call: (redis: Redis) => Promise<Value>, bytes = 0): Promise<Value> {
    return this.connection.guard(() => call(this.connection.client), bytes);
  }

  /** Gives the jobs that are due. */
  async #store(run: string, group: string, given: NewRun, waiting?: Waiting): Promise<string[]> {
    await this.#admit(run, group, given, waiting);
    const attachments = this.key(run, 'attachments');
    const contents = given.attachments ?? {};
    // One at a time, since each may be made as it is read.
    for (const name in contents) {
      const content = contents[name];
      waiting?.signal.throwIfAborted();
      const sent = (redis: Redis): Promise<unknown> =>
        Promise.all([redis.hset(attachments, name, content), redis.expire(attachments, UPLOAD_SECONDS)]);
      await this.ask(sent, content.length);
    }
    waiting?.signal.throwIfAborted();
    return this.#run('submit', { run, group, given: storable(given) });
  }

  /** Resolves when Redis has set room aside for the run. Nothing large is sent before, since that alone could fill it. */
  async #admit(run: string, group: string, given: NewRun, waiting?: Waiting): Promise<void> {
    const size = sizeOf(given);
    const request = { run, group, size, need: size + growthOf(given) };
    const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;
    for (let refusals = 0; ; await sleep(ADMISSION_MS, undefined, { signal: waiting?.signal })) {
      const [verdict, limit] = await this.#run<[Verdict, number]>('admit', request);
      if (verdict === 'admitted') return;
      if (verdict === 'never') {
        throw this.connection.errorThat(
          `has a maxmemory of ${megabytes(limit)}, too little for a ${given.kind} of ${megabytes(size)}; raise it`,
        );
      }
      if (waiting && verdict !== 'full') {
        refusals = 0;
        waiting.onFull(verdict === 'own work');
      } else if (++refusals === ADMISSION_TRIES) throw this.connection.errorThat(IS_FULL);
    }
  }

  async #end(request: object): Promise<void> {
    const [jobs, dropped] = await this.#run<[string[], string[]]>('end', request);
    // A job that stays is harmless, since its task is closed.
    await this.ask(() => Promise.allSettled(dropped.map((task) => this.queue.remove(task))));
    await this.#offer(jobs);
  }

  /** Queues jobs for a change that the ledger has made. The change stands if this fails, and the sweep makes up for it. */
  async #offer(names: readonly string[]): Promise<void> {
    await this.enqueue(jobsOf(names)).catch(() => {});
  }

  async #run<Reply = string[]>(name: ScriptName, request: object): Promise<Reply> {
    const memory = this.connection.hasInfoInScripts
      ? undefined
      : await this.ask((redis) => redis.info('memory'));
    const text = JSON.stringify({ ...request, memory, seed: newId() });
    return this.ask((redis) => {
      const script: Script = Reflect.get(redis, `ledger:${name}`);
      return script.call(redis, this.space, text) as Promise<Reply>;
    }, text.length);
  }
}

/** A run as the scripts take it: the fields of its hash, its counters, its tasks and its growth. */
function storable(run: NewRun): object {
  const { counters, tasks, about, attachments, timeoutMs, ...fields } = run;
  checkShares(tasks);
  const limit = Number.isFinite(timeoutMs) ? { timeoutMs } : {};
  return {
    fields: { ...fields, ...limit, about: JSON.stringify(about) },
    counters,
    tasks,
    growth: growthOf(run),
  };
}

/** Settles as the work does, or rejects as soon as the signal aborts. */
function unlessAborted<Value>(work: Promise<Value>, signal: AbortSignal): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/** JSON would turn such a share into null, and stop a script halfway. */
function checkShares(tasks: readonly NewTask[]): void {
  if (!tasks.every(({ share }) => Number.isFinite(share))) throw new Error('a task has no finite share');
}

function jobsOf(names: readonly string[]): Job[] {
  return names.map((name) => {
    const [run, phase, task] = name.split(' ');
    return { run, phase, task };
  });
}

function countersIn(pairs: readonly string[]): Counters {
  return Object.fromEntries(pairs.flatMap((name, at) => (at % 2 === 0 ? [[name, pairs[at + 1]]] : [])));
}
