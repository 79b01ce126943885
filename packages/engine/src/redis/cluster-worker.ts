/** A worker process: takes jobs from BullMQ, announces itself, sweeps, and leaves cleanly. */
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { TASK_FORMAT } from '@blue-branch/search';
import type { Job as QueueJob } from 'bullmq';
import type { Logger } from 'pino';
import { stepsCounted } from '../handlers/counters.ts';
import { newId } from '../ids.ts';
import type { Commit, Job } from '../protocol.ts';
import { TaskRunner } from '../task-runner.ts';
import { safeMessage } from './faults.ts';
import { endsWithin, Intake } from './intake.ts';
import { QUEUE_NAME } from './keys.ts';
import { bullmq } from './libraries.ts';
import type { RedisFrontier, WorkerReport } from './redis-frontier.ts';

const HEARTBEAT_MS = 1000;
/** A dead worker's job is delivered again after its lock has run out, at the next check for stalls. */
const LOCK_MS = 8000;
const STALL_CHECK_MS = 2000;
const REFUSAL_PAUSE_MS = 250;
/** How long a leaving worker waits for its slices to commit, and then for Redis to hear that it left. */
const HAND_BACK_MS = 1000;
const FAREWELL_MS = 250;

export interface ClusterWorkerOptions {
  readonly threads: number;
  readonly threadFile: URL;
  readonly memoryBytes: number;
  readonly version: string;
  readonly log: Logger;
  /** Leave after having had nothing to do for this long. */
  readonly idleMs?: number;
}

/** BullMQ asks again at once when Redis refuses it a job, as a full Redis does, and would keep both busy. */
class QueueWorker extends bullmq.Worker<Job> {
  protected override moveToActive(token: string, name?: string): Promise<QueueJob<Job>> {
    return super.moveToActive(token, name).catch(async (error: unknown) => {
      if (!this.closing) await sleep(REFUSAL_PAUSE_MS);
      throw error;
    });
  }
}

export class ClusterWorker {
  /** Settles when the worker has left, for whatever reason. */
  readonly stopped: Promise<void>;
  readonly #id = newId();
  readonly #frontier: RedisFrontier;
  readonly #options: ClusterWorkerOptions;
  readonly #runner: TaskRunner;
  readonly #intake: Intake;
  readonly #queueWorker: QueueWorker;
  readonly #leaving = new AbortController();
  /** While Redis is away a heartbeat waits for it, and no second one is sent. */
  #beating = false;
  /** Why the last heartbeat failed. The same reason is logged once. */
  #beatFault: string | undefined;
  #hasLeft = false;
  #slices = 0;
  #steps = 0;
  /** When it last committed, or was seen with a task that it could commit. */
  #busyAt = performance.now();
  /** The step count at each of the last few heartbeats. */
  readonly #samples = [{ at: performance.now(), steps: 0 }];

  /** Takes over the frontier, and closes it when it leaves. */
  constructor(frontier: RedisFrontier, options: ClusterWorkerOptions) {
    const { threads, log } = options;
    this.#frontier = frontier;
    this.#options = options;
    this.#runner = new TaskRunner(frontier, options, {
      committed: (job, commit) => this.#count(job, commit),
      crashed: (job, reason) => log.error({ ...job, reason }, 'a search thread crashed and is replaced'),
    });
    const leftOpen = (job: Job | undefined, error: unknown): void => {
      // Closing the connection fails whatever still waits for Redis, and that is no news.
      if (!this.#hasLeft) log.warn({ ...job, reason: safeMessage(error) }, 'a task stays open');
    };
    this.#intake = new Intake(this.#runner, frontier, threads, leftOpen);
    this.#queueWorker = new QueueWorker(QUEUE_NAME, ({ data }) => this.#intake.take(data), {
      connection: frontier.connection.another(),
      prefix: frontier.prefix,
      concurrency: threads,
      lockDuration: LOCK_MS,
      stalledInterval: STALL_CHECK_MS,
      // The ledger counts deliveries, and it alone gives up on a task.
      maxStalledCount: Number.MAX_SAFE_INTEGER,
      runRetryDelay: HEARTBEAT_MS,
      skipVersionCheck: true,
    });
    this.#queueWorker.on('lockRenewalFailed', (tasks) => this.#interrupt(tasks));
    this.#queueWorker.on('failed', (job, error) => leftOpen(job?.data, error));
    this.#queueWorker.on('error', (error) =>
      log.debug({ reason: safeMessage(error) }, 'the queue had an error'),
    );
    log.info({ redis: frontier.connection.address, prefix: frontier.prefix, threads }, 'worker started');
    this.stopped = this.#live();
  }

  /** Hands back what it holds, and resolves within two seconds even if Redis is down. */
  stop(): Promise<void> {
    this.#leaving.abort();
    return this.stopped;
  }

  async #live(): Promise<void> {
    const { signal } = this.#leaving;
    const { idleMs = Infinity, log } = this.#options;
    for (let first = true; !signal.aborted; first = false) {
      if (!this.#beating) void this.#beat(first);
      await sleep(Math.min(HEARTBEAT_MS, idleMs), undefined, { signal }).catch(() => {});
      if (this.#frontier.connection.isUp && this.#runner.jobs.length > 0) this.#busyAt = performance.now();
      else if (performance.now() - this.#busyAt >= idleMs) {
        log.info('leaving, since there has been nothing to do');
        break;
      }
    }
    await this.#leave();
    log.info({ slices: this.#slices, steps: this.#steps }, 'worker stopped');
  }

  async #beat(joining: boolean): Promise<void> {
    this.#beating = true;
    try {
      // A cancel that was lost during a reconnect shows here, as a task that is no longer open.
      this.#interrupt(await this.#frontier.heartbeat(this.#id, this.#report(), this.#runner.jobs));
      await this.#frontier.sweep(joining);
      this.#beatFault = undefined;
    } catch (error) {
      const reason = safeMessage(error);
      if (reason !== this.#beatFault && !this.#leaving.signal.aborted)
        this.#options.log.warn({ reason }, 'a heartbeat failed');
      this.#beatFault = reason;
    }
    this.#beating = false;
  }

  async #leave(): Promise<void> {
    this.#leaving.abort();
    const closed = Promise.all([
      this.#runner.leave(),
      this.#queueWorker.close().then(() => this.#intake.settled()),
    ]);
    if (this.#frontier.connection.isUp) await endsWithin(HAND_BACK_MS, closed);
    const farewell = this.#frontier.heartbeat(this.#id, undefined, []).then(() => this.#frontier.sweep(true));
    // A job's id is free for queueing again only when BullMQ has completed the job.
    const handedBack = closed.then(() => this.#frontier.enqueue(this.#runner.unfinished));
    await endsWithin(FAREWELL_MS, Promise.allSettled([this.#runner.close(), farewell, handedBack]));
    this.#hasLeft = true;
    await this.#frontier.close();
  }

  #report(): WorkerReport {
    const now = { at: performance.now(), steps: this.#steps };
    const [then] = this.#samples;
    if (this.#samples.push(now) > 3) this.#samples.shift();
    return {
      host: hostname(),
      pid: process.pid,
      threads: this.#options.threads,
      version: this.#options.version,
      format: TASK_FORMAT,
      stepsPerSecond: Math.round((1000 * (now.steps - then.steps)) / Math.max(1, now.at - then.at)),
      slices: this.#slices,
      steps: this.#steps,
    };
  }

  #interrupt(tasks: readonly string[]): void {
    this.#runner.interrupt(({ task }) => tasks.includes(task));
  }

  #count(job: Job, { counters, next }: Commit): void {
    const steps = stepsCounted(counters);
    this.#slices++;
    this.#steps += steps;
    this.#busyAt = performance.now();
    this.#options.log.debug({ ...job, steps, next: next.kind }, 'slice committed');
  }
}
