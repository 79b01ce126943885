/**
 * A worker's side of the protocol, the same in memory and on Redis: claim, run a slice, commit, queue.
 *
 * A task whose kernel is too large to store becomes a *resident*. It keeps a thread of its own, and its claim, which
 * the worker's heartbeats renew. Its job ends, so that other jobs come in. The worker's residents and its jobs, one for
 * each core, then take turns of a slice each, so no number of waiting tasks can starve a resident.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '@blue-branch/graph';
import { RESULT_SCHEMA, TASK_FORMAT } from '@blue-branch/search';
import PQueue from 'p-queue';
import { CHUNK_KIND } from './handlers/chunk.ts';
import type { OwnThread } from './local/own-thread.ts';
import {
  type Claim,
  type Commit,
  type Ending,
  type Frontier,
  JOBS_PER_THREAD,
  type Job,
  type SliceEnd,
} from './protocol.ts';
import { SearchThread, type Thread, type ThreadSetting } from './threads/search-thread.ts';

/** A task fails its run when this many threads in a row have crashed on it. */
const MOST_CRASHES = 3;
/** It does so too when this many workers began it and none committed. Pre-emption alone rarely does that. */
const MOST_DELIVERIES = 10;
/** A run stops splitting when its open tasks are this large. */
const BYTE_BUDGET = 32 << 20;
/** A deferred task is kept this long before it is put back, or it would circle without a pause. */
const DEFERRAL_MS = 100;
/** A worker whose threads all hold residents lets the others have this much start on the jobs that it queues. */
const YIELDING_MS = 20;
/** A resident is told this often how many threads its cluster has. */
const RECOUNT_MS = 2000;
/** Only the end of a thread frees its memory at once. One whose resident held less is worth keeping for its compiled code. */
const MOST_LEFT_BYTES = 32 << 20;

const OTHER_RELEASE =
  'a worker is of another release than this run; use one release for commands and workers';

export interface TaskRunnerEvents {
  committed?(job: Job, commit: Commit): void;
  crashed?(job: Job, reason: string): void;
}

/** What a commit leads to: the jobs that are now due, and the job as which the thread's kernel stays, if it does. */
interface Committed {
  readonly due: Job[];
  readonly staying?: Job;
}

export class TaskRunner {
  readonly #frontier: Frontier;
  readonly #setting: ThreadSetting & { readonly threads: number };
  readonly #events: TaskRunnerEvents;
  /** It lets no more turns run at once than the worker has threads, however many residents there are. */
  readonly #cores: PQueue;
  /** The most practised comes last. It is the first to be given work, and the last to be ended. */
  readonly #idle: SearchThread[] = [];
  #own: OwnThread | undefined;
  readonly #busy = new Map<Thread, Job>();
  readonly #waiting = new Set<Job>();
  /** The threads that hold residents, each with the promise of its end. */
  readonly #residents = new Map<Thread, Promise<void>>();
  /** Jobs that it was given and did not commit, because it was leaving. */
  readonly unfinished: Job[] = [];
  #lastTurnMs = 0;
  /** `leaving` commits what it has and begins nothing. `closed` has no threads left. */
  #state: 'working' | 'leaving' | 'closed' = 'working';

  constructor(
    frontier: Frontier,
    setting: ThreadSetting & { readonly threads: number },
    events: TaskRunnerEvents = {},
  ) {
    this.#frontier = frontier;
    this.#setting = setting;
    this.#events = events;
    this.#cores = new PQueue({ concurrency: setting.threads });
    frontier.listen(({ phase }) => {
      if (phase === undefined) return;
      this.interrupt((job) => job.phase === phase);
      for (const thread of this.#idle) thread.forget(phase);
    });
  }

  /** The jobs in hand. */
  get jobs(): Job[] {
    return [...this.#busy.values(), ...this.#waiting];
  }

  /**
   * Takes one turn, of about a slice, for the job's group. A task that ends early is followed at once by the group's
   * next: otherwise a small run would wait behind a large run's slice once for each of its tiny tasks. If the last
   * turn overran, this one may be longer in proportion. A job that runs `beside` does not wait for a core.
   */
  async work(first: Job, where: 'on a core' | 'beside' = 'on a core'): Promise<void> {
    // After a late heartbeat, the sweep offers a resident's job again.
    if (this.jobs.some(({ task }) => task === first.task)) return;
    this.#waiting.add(first);
    const due = await (where === 'beside'
      ? this.#takeTurn(first)
      : this.#cores.add(() => this.#takeTurn(first)));
    // The thread is free first, so that the task's successor finds it, and need not be prepared on another.
    await this.#frontier.enqueue(due);
    if (due.length > 0 && this.#residents.size >= this.#setting.threads) await sleep(YIELDING_MS);
  }

  /** Takes on a resident that is already running, on this process's main thread. */
  async adopt(job: Job, thread: OwnThread): Promise<void> {
    const claim = await this.#frontier.claim(job, false);
    if (!claim) return thread.terminate();
    this.#own = thread;
    this.#busy.set(thread, job);
    this.#residents.set(thread, this.#host(thread, job, claim));
  }

  /** Gives the jobs that are due and not yet queued. */
  async #takeTurn(first: Job): Promise<Job[]> {
    this.#waiting.delete(first);
    const thread = this.#takeThread(first);
    const began = performance.now();
    let due: Job[] = [];
    try {
      for (let job: Job | undefined = first; job; ) {
        this.#busy.set(thread, job);
        thread.setInterrupted(false);
        const taken = performance.now();
        const turn = await this.#runTask(thread, job);
        if (!turn) break;
        if (turn.staying) {
          this.#residents.set(thread, this.#host(thread, turn.staying, turn.claim));
          return turn.due;
        }
        const { sliceMs } = turn.claim;
        const now = performance.now();
        const goOn =
          !turn.deferred &&
          thread !== this.#own &&
          now - taken < sliceMs / 2 &&
          now - began < Math.max(sliceMs, this.#lastTurnMs) / 2;
        job = goOn && this.#isWorking ? turn.due.shift() : undefined;
        if (job) await this.#frontier.enqueue(turn.due);
        else due = turn.due;
      }
    } finally {
      this.#lastTurnMs = performance.now() - began;
      if (!this.#residents.has(thread)) this.#release(thread);
    }
    return due;
  }

  /** Ends the chosen slices early. They commit what they have, if the ledger still wants it. */
  interrupt(chosen: (job: Job) => boolean): void {
    for (const [thread, job] of this.#busy) if (chosen(job)) thread.setInterrupted(true);
  }

  /** Resolves when the residents have been given up. */
  async leave(): Promise<void> {
    this.#state = 'leaving';
    this.interrupt(() => true);
    await Promise.all(this.#residents.values());
  }

  /** Drops the slices that are still running. Their tasks stay open. */
  async close(): Promise<void> {
    this.#state = 'closed';
    await Promise.all([...this.#idle, ...this.#busy.keys()].map((thread) => thread.terminate()));
  }

  get #isWorking(): boolean {
    return this.#state === 'working';
  }

  #takeThread(job: Job): Thread {
    if (this.#own?.takes(job) && !this.#busy.has(this.#own)) return this.#own;
    const prepared = this.#idle.findIndex((thread) => thread.isPreparedFor(job.phase));
    return this.#idle.splice(prepared, 1)[0] ?? new SearchThread(this.#setting);
  }

  #release(thread: Thread): void {
    const job = this.#busy.get(thread);
    // The notice that ended the phase came while the thread was busy.
    if (job && thread.isInterrupted) thread.forget(job.phase);
    this.#busy.delete(thread);
    if (thread instanceof SearchThread) this.#idle.push(thread);
    this.#idle.sort((one, other) => one.slices - other.slices);
  }

  async #runTask(
    thread: Thread,
    job: Job,
  ): Promise<(Committed & { claim: Claim; deferred?: boolean }) | undefined> {
    for (let crashes = 0; this.#isWorking; ) {
      const claim = await this.#frontier.claim(job, !thread.isPreparedFor(job.phase));
      if (!claim || !(await this.#accept(job, claim)) || this.#state === 'closed') break;
      const end = await this.#runSlice(thread, job, claim).catch(messageOf);
      if (typeof end !== 'string') {
        if (end.deferred) await sleep(DEFERRAL_MS);
        return { due: [], ...(await this.#commit(thread, job, end)), claim, deferred: end.deferred };
      }
      if (!this.#isWorking) break;
      this.#events.crashed?.(job, end);
      if (++crashes === MOST_CRASHES)
        await this.#end(job, claim, 'failed', `a task crashed ${crashes} times: ${end}`);
    }
    if (!this.#isWorking) this.unfinished.push(job);
    return undefined;
  }

  /** Runs a resident to its end. If that fails, its task stays open and starts again. */
  async #host(thread: Thread, first: Job, claim: Claim): Promise<void> {
    const deadline = performance.now() + (claim.timeoutMs ?? Infinity) - claim.ageMs;
    let job: Job | undefined = first;
    let due: Job[] = [];
    let { liveThreads } = claim;
    let countedAt = performance.now();
    let mostBytes = 0;
    let hasSuccessor = false;
    try {
      while (job && this.#isWorking) {
        const current: Job = job;
        mostBytes = Math.max(mostBytes, thread.heldBytes);
        // An interruption that did not close the task, such as a lost lock, must not cut every later slice short.
        thread.setInterrupted(false);
        await this.#frontier.enqueue(due.splice(0));
        if (performance.now() >= deadline) await this.#end(current, claim, 'timeout');
        if (performance.now() - countedAt > RECOUNT_MS) {
          liveThreads = (await this.#frontier.workforce()).threads;
          countedAt = performance.now();
        }
        const end = await this.#cores.add(() =>
          this.#runSlice(thread, current, { ...claim, liveThreads }, true),
        );
        const committed = await this.#commit(thread, current, end);
        // A listing, once its tables are built, goes on as a stored task that needs them.
        hasSuccessor = !!committed && end.next.kind === 'tasks' && end.next.tasks.length > 0 && !end.deferred;
        due = committed?.due ?? [];
        job = committed?.staying;
      }
    } catch (error) {
      if (job && this.#isWorking) this.#events.crashed?.(job, messageOf(error));
    }
    if (job) (this.#isWorking ? due : this.unfinished).push(job);
    if (job || !hasSuccessor) {
      thread.forget(first.phase);
      if (mostBytes > MOST_LEFT_BYTES || !this.#isWorking) await thread.terminate();
    }
    this.#residents.delete(thread);
    this.#release(thread);
    await Promise.all(
      this.#idle.splice(0, this.#idle.length - this.#setting.threads).map((spare) => spare.terminate()),
    );
    await this.#frontier.enqueue(due).catch(() => {});
  }

  async #runSlice(thread: Thread, job: Job, claim: Claim, carryOn = false): Promise<SliceEnd> {
    if (this.#state === 'closed') throw new Error('the worker has closed');
    const { payload, attachment, binary, counters, sliceMs, width, liveThreads } = claim;
    const assignment = { payload, attachment, binary, counters, sliceMs, width, liveThreads, carryOn };
    const residents = this.#residents.size - Number(this.#residents.has(thread));
    return thread.run(job.phase, carryOn ? undefined : claim.context, {
      ...assignment,
      pieces: piecesFor(claim),
      host: { threads: this.#setting.threads, residents },
    });
  }

  /** Undefined if the task was no longer open. */
  async #commit(thread: Thread, job: Job, { deferred, ...commit }: SliceEnd): Promise<Committed | undefined> {
    const { next } = commit;
    const holds = 'tasks' in next && next.tasks.some(({ held }) => held);
    const due = await this.#frontier.commit(job, commit);
    if (due) this.#events.committed?.(job, commit);
    // Instead of opening the held task, the ledger may have ended the run, as it does with one that has outgrown Redis.
    const held = holds && due?.[0]?.run === job.run ? due.shift() : undefined;
    const staying = next.kind === 'stay' && due ? job : held;
    if (staying) {
      thread.rename(job.phase, staying.phase);
      this.#busy.set(thread, staying);
    } else if (holds || next.kind === 'stay') thread.forget(job.phase);
    return due && { due, staying };
  }

  /** Whether to run the task. If not, its run is ended. */
  async #accept(job: Job, claim: Claim): Promise<boolean> {
    // A chunk's answer goes back to its command, which can read only its own release's.
    const isKnown =
      claim.context?.kind === CHUNK_KIND ? claim.format === TASK_FORMAT : claim.format <= TASK_FORMAT;
    if (!isKnown) await this.#end(job, claim, 'failed', OTHER_RELEASE);
    else if (claim.ageMs >= (claim.timeoutMs ?? Infinity)) await this.#end(job, claim, 'timeout');
    else if (claim.deliveries > MOST_DELIVERIES) {
      const error = `${MOST_DELIVERIES} workers began a task and died; it may need more memory`;
      await this.#end(job, claim, 'failed', error);
    } else return true;
    return false;
  }

  #end({ run }: Job, { about }: Claim, status: Ending, error?: string): Promise<void> {
    const record = JSON.stringify({ schema: RESULT_SCHEMA, ...about, status, error });
    return this.#frontier.end(run, status, error, record);
  }
}

/** A task splits while its run has too few tasks to keep every thread busy, and room for more. */
export function piecesFor({
  width,
  liveThreads,
  open,
  bytes,
  spareBytes = Infinity,
  payload,
}: Claim): number {
  const wanted = Math.max(width, JOBS_PER_THREAD * liveThreads) - open;
  const affordable = Math.floor(Math.min(BYTE_BUDGET - bytes, spareBytes) / Math.max(1, payload.length));
  return 1 + Math.max(0, Math.min(wanted, affordable));
}
