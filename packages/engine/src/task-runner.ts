/** A worker's side of the protocol, the same in memory and on Redis: claim, run a slice, commit, queue. */
import { messageOf } from '@blue-branch/graph';
import { RESULT_SCHEMA, TASK_FORMAT } from '@blue-branch/search';
import {
  type Claim,
  type Commit,
  type Ending,
  type Frontier,
  JOBS_PER_THREAD,
  type Job,
} from './protocol.ts';
import { SearchThread } from './threads/search-thread.ts';

/** A task fails its run when this many threads in a row have crashed on it. */
const MOST_CRASHES = 3;
/** It does so too when this many workers began it and none committed. Pre-emption alone rarely does that. */
const MOST_DELIVERIES = 10;
/** A run stops splitting when its open tasks are this large. */
const BYTE_BUDGET = 32 << 20;

export interface TaskRunnerEvents {
  committed?(job: Job, commit: Commit): void;
  crashed?(job: Job, reason: string): void;
  refused?(job: Job, format: number): void;
}

export class TaskRunner {
  readonly #frontier: Frontier;
  readonly #threadFile: URL;
  readonly #events: TaskRunnerEvents;
  readonly #idle: SearchThread[] = [];
  readonly #busy = new Map<SearchThread, Job>();
  /** Jobs that it was given and did not commit, because it was leaving. */
  readonly unfinished: Job[] = [];
  /** `leaving` commits what it has and begins nothing. `closed` has no threads left. */
  #state: 'working' | 'leaving' | 'closed' = 'working';

  /** It uses as many threads as `work` has calls under way. */
  constructor(frontier: Frontier, threadFile: URL, events: TaskRunnerEvents = {}) {
    this.#frontier = frontier;
    this.#threadFile = threadFile;
    this.#events = events;
    frontier.listen(({ phase }) => this.interrupt((job) => job.phase === phase));
  }

  /** The jobs in hand. */
  get jobs(): Job[] {
    return [...this.#busy.values()];
  }

  /**
   * Takes one turn for the job's group. A slice that ends early is followed at once by the group's next task:
   * otherwise a small run would wait behind a large run's slices once for each of its tiny tasks.
   */
  async work(first: Job): Promise<void> {
    const thread = this.#takeThread(first);
    const began = performance.now();
    try {
      for (let job: Job | undefined = first; job; ) {
        this.#busy.set(thread, job);
        thread.setInterrupted(false);
        const { due, sliceMs } = await this.#runTask(thread, job);
        const goOn = this.#state === 'working' && performance.now() - began < sliceMs / 2;
        job = goOn ? due.shift() : undefined;
        await this.#frontier.enqueue(due);
      }
    } finally {
      this.#busy.delete(thread);
      this.#idle.push(thread);
    }
  }

  /** Ends the chosen slices early. They commit what they have, if the ledger still wants it. */
  interrupt(chosen: (job: Job) => boolean): void {
    for (const [thread, job] of this.#busy) if (chosen(job)) thread.setInterrupted(true);
  }

  leave(): void {
    this.#state = 'leaving';
    this.interrupt(() => true);
  }

  /** Drops the slices that are still running. Their tasks stay open. */
  async close(): Promise<void> {
    this.#state = 'closed';
    await Promise.all([...this.#idle, ...this.#busy.keys()].map((thread) => thread.terminate()));
  }

  get #isClosed(): boolean {
    return this.#state === 'closed';
  }

  #takeThread({ phase }: Job): SearchThread {
    const prepared = this.#idle.findIndex((thread) => thread.isPreparedFor(phase));
    return this.#idle.splice(prepared, 1)[0] ?? new SearchThread(this.#threadFile);
  }

  async #runTask(thread: SearchThread, job: Job): Promise<{ due: Job[]; sliceMs: number }> {
    for (let crashes = 0; this.#state === 'working'; ) {
      const claim = await this.#frontier.claim(job, TASK_FORMAT, !thread.isPreparedFor(job.phase));
      if (!claim || !(await this.#accept(job, claim)) || this.#isClosed) break;
      const { payload, attachment, counters, sliceMs, width } = claim;
      const assignment = { payload, attachment, counters, sliceMs, width, pieces: piecesFor(claim) };
      const outcome = await thread.run(job.phase, claim.context, assignment).catch(messageOf);
      if (typeof outcome !== 'string') {
        const due = await this.#frontier.commit(job, outcome);
        if (due) this.#events.committed?.(job, outcome);
        return { due: due ?? [], sliceMs };
      }
      if (this.#state !== 'working') break;
      this.#events.crashed?.(job, outcome);
      if (++crashes === MOST_CRASHES)
        await this.#end(job, claim, 'failed', `a task crashed ${crashes} times: ${outcome}`);
    }
    if (this.#state !== 'working') this.unfinished.push(job);
    return { due: [], sliceMs: 0 };
  }

  /** Whether to run the task. One of another format stays open, and the sweep offers it again. */
  async #accept(job: Job, claim: Claim): Promise<boolean> {
    if (claim.format !== TASK_FORMAT) this.#events.refused?.(job, claim.format);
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
export function piecesFor({ width, liveThreads, open, bytes, payload }: Claim): number {
  const wanted = Math.max(width, JOBS_PER_THREAD * liveThreads) - open;
  const affordable = Math.floor((BYTE_BUDGET - bytes) / Math.max(1, payload.length));
  return 1 + Math.max(0, Math.min(wanted, affordable));
}
