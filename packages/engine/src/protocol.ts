/**
 * The frontier's vocabulary. A run is one question; it passes through phases; a phase is a set of open tasks;
 * a worker runs a task for one slice and commits. What a task means is known only to its run's handler.
 */
import type { Clock, Memory } from '@blue-branch/search';
import type { PreparedPhase } from './handlers/search-handler.ts';

/** Sums over a run's committed slices: whole numbers of any size, in decimal. */
export type Counters = Readonly<Record<string, string>>;

/**
 * A counter with this in its name is one of a family, such as one for each edge, that means something only within its
 * own run. It is not added to a parent's counters.
 */
export const FAMILY_MARK = ':';

export interface NewTask {
  readonly payload: string;
  /** Its part of its parent's weight, or of a new phase's. For display only. */
  readonly share: number;
  /**
   * Its phase is exhausted without waiting for it. It joins the line behind the first task that is no racer:
   * at the back a wide frontier would crowd it out, and at the front it would keep the phase from ever ending.
   */
  readonly racer?: boolean;
  /**
   * It is already running, as a resident, in the worker that commits it. It waits in no line, and its job comes first
   * among those that the commit gives. A commit has at most one.
   */
  readonly held?: boolean;
  /** For a held task of a new run: what runs it on the main thread. Only the frontier in memory takes this. */
  readonly resident?: PreparedPhase;
  /** The name of the run's attachment that it needs. */
  readonly attachment?: string;
  /** Bytes that reach its thread as they are. Only the frontier in memory holds them. */
  readonly binary?: Uint8Array;
}

/** The payload of the one task that the ledger opens when a phase is exhausted. */
export const EXHAUSTED = 'exhausted';

/** How a run's tasks are to be cut. */
export interface Pace {
  /** The length of a slice. */
  readonly sliceMs: number;
  /** The open tasks to aim for. */
  readonly width: number;
}

export const DEFAULT_PACE: Pace = { sliceMs: 200, width: 64 };

export interface NewRun extends Pace {
  /** Names the handler. */
  readonly kind: string;
  /** The version of its tasks. A worker runs every format up to its own. */
  readonly format: number;
  /** A small description, for lists. If a promoted run fails, its record is this with a status and an error. */
  readonly about: Readonly<Record<string, unknown>>;
  /** What every task needs. It never changes. */
  readonly input: string;
  /** What every task of the current phase needs. */
  readonly phaseData: string;
  readonly tasks: readonly NewTask[];
  readonly counters: Counters;
  /** Large inputs that only some tasks need, by name. A promoted run has none. */
  readonly attachments?: Readonly<Record<string, string>>;
  /**
   * What Redis keeps when the run has ended: its result, or that with its input and attachments. With `nothing`,
   * the result waits a day for its reader and then expires.
   */
  readonly keep: 'result' | 'input' | 'nothing';
  /** It stores records. It pauses when Redis has no room for more, or this many (if not 0) have not been discarded. */
  readonly backlog?: number;
  /** A guess at the most that one of its slices will store as records and promoted runs. The ledger learns the rest. */
  readonly sliceBytes?: number;
  /** It times out this long after its submission, even if nobody is waiting for it. */
  readonly timeoutMs?: number;
}

/** What one slice did. It is applied whole or not at all. */
export interface Commit {
  readonly counters: Counters;
  /** Lines to append to the run's records. */
  readonly records?: readonly string[];
  /** Runs of their own. Each one's result becomes a record of this run, whose phase waits for them. */
  readonly promoted?: readonly NewRun[];
  readonly next:
    | { readonly kind: 'tasks'; readonly tasks: readonly NewTask[] }
    /**
     * Adds the counters and nothing else. The task stays open and in its worker's hands as a resident, so a search
     * whose state is too large to store can still report its time between slices.
     */
    | { readonly kind: 'stay' }
    /** Drops every open task. The phase's data and the run's format stay, unless new ones are given. */
    | {
        readonly kind: 'phase';
        readonly data?: string;
        readonly format?: number;
        readonly tasks: readonly NewTask[];
      }
    /** A promoted run adds its counters to its parent's, except families of them, and 1 to `status:<status>`. */
    | {
        readonly kind: 'result';
        readonly result: string;
        readonly status: string;
      };
}

/** What the queue delivers: ids alone. */
export interface Job {
  readonly run: string;
  readonly phase: string;
  readonly task: string;
}

export interface Context {
  readonly kind: string;
  readonly input: string;
  readonly phaseData: string;
}

/** An open task, as a worker reads it. */
export interface Claim extends Pace, Pick<NewRun, 'about' | 'format' | 'timeoutMs'> {
  readonly payload: string;
  readonly attachment?: string;
  readonly binary?: Uint8Array;
  /** Present if it was asked for. */
  readonly context?: Context;
  readonly counters: Counters;
  /** How often workers have begun this task, this time included. */
  readonly deliveries: number;
  /** The run's open tasks, their size in bytes, and its age. */
  readonly open: number;
  readonly bytes: number;
  readonly ageMs: number;
  readonly liveThreads: number;
  /** The bytes that this task may add by splitting, if Redis's memory limits that. */
  readonly spareBytes?: number;
}

/** What a handler is given for one slice. */
export interface Assignment
  extends Pace,
    Pick<Claim, 'payload' | 'attachment' | 'binary' | 'counters' | 'liveThreads'> {
  /** The most tasks that this one may become. */
  readonly pieces: number;
  readonly clock: Clock;
  readonly host: Host;
  /** The last slice on this thread left a resident, and this one goes on with it. */
  readonly carryOn?: boolean;
}

/** The worker that runs a slice. A task whose kernel is too large to store stays there between slices, as a *resident*. */
export interface Host {
  readonly threads: number;
  /** The residents that it holds, other than this task. */
  readonly residents: number;
}

/** `deferred` means that the task cannot be a resident here, and is put back for another worker or a later time. */
export type SliceEnd = Commit & { readonly deferred?: boolean };

/** Prepares for a phase, once per thread, and returns what runs its slices. Both are synchronous. */
export type Handler = (
  input: string,
  phaseData: string,
  memory: Memory,
) => (assignment: Assignment) => SliceEnd;

export type Ending = 'cancelled' | 'timeout' | 'failed';

/** A run as readers see it. */
export interface RunView extends Pick<NewRun, 'kind' | 'format' | 'about' | 'counters'> {
  readonly id: string;
  /** `done` means that the handler gave a result, whatever that says. */
  readonly status: 'running' | 'done' | Ending;
  /** The status in its result, or else its ending. A run that release 1.0.0 ended has none. */
  readonly outcome?: string;
  readonly error?: string;
  /** Why a running run is given no work at present. */
  readonly paused?: string;
  readonly phase: string;
  /** The part of the phase's weight that is closed, from 0 to 1. A run that was cut short keeps its last figure. */
  readonly closed: number;
  readonly openTasks: number;
  /** Promoted runs that are still running. */
  readonly promoted: number;
  /** Records so far, discarded ones included. */
  readonly records: number;
  /** The first so many of them are gone: their reader discarded them, or acknowledged them and Redis needed room. */
  readonly discarded: number;
  /** All of it was acknowledged, and Redis needed room. Its result, records and input are gone. */
  readonly freed?: boolean;
  /** Milliseconds since 1970. */
  readonly createdAt: number;
  readonly endedAt?: number;
}

/** Something happened to a run. With `phase`, that phase is over and its slices may stop. */
export interface Notice {
  readonly run: string;
  readonly phase?: string;
}

/** The live workers. */
export interface Workforce {
  readonly workers: number;
  readonly threads: number;
  /** Whether all are of an earlier release. They then leave this one's tasks alone, and say nothing to its commands. */
  readonly areOutdated?: boolean;
}

export interface StoredRecord {
  readonly text: string;
  /** While the same mark stands at this position, so does every record up to it, whatever Redis has lost. */
  readonly mark: string;
}

/** How a submission waits for room in Redis. */
export interface Waiting {
  /** Gives the submission up. It then rejects with the signal's reason, and leaves no run behind. */
  readonly signal: AbortSignal;
  /** Called several times a second while there is no room. `isOwn` means that work of the same group holds some. */
  onFull(isOwn: boolean): void;
}

/** The ledger of runs, and the queue that delivers their tasks. Every operation may safely be repeated. */
export interface Frontier {
  /**
   * Stores a run and queues its first tasks. The runs of one group share one place in the line. A run for which
   * Redis has no room is refused, unless it is `waiting`.
   */
  submit(run: NewRun, group?: string, waiting?: Waiting): Promise<string>;
  /** Undefined if the task is no longer open. */
  claim(job: Job, withContext: boolean): Promise<Claim | undefined>;
  /** The first commit that closes an open task wins, and gives the jobs now due. Any later one gives undefined. */
  commit(job: Job, commit: Commit): Promise<Job[] | undefined>;
  enqueue(jobs: readonly Job[]): Promise<void>;
  /** Ends a run from outside. The first final status stands. `record` goes to a promoted run's parent. */
  end(run: string, status: Ending, error?: string, record?: string): Promise<void>;
  /** Cancels a run and deletes all of it. */
  remove(run: string): Promise<void>;
  view(run: string): Promise<RunView | undefined>;
  /** The promoted runs that a run is waiting for, oldest first, and at most `MOST_VIEWED_PROMOTED` of them. */
  promotedViews(run: string): Promise<RunView[]>;
  result(run: string): Promise<string | undefined>;
  /**
   * Up to `count` records from position `from`, ending with the one that makes them `READ_BYTES` in all. Gives none if
   * the first has been discarded.
   */
  records(run: string, from: number, count: number): Promise<StoredRecord[]>;
  /** The mark of the record before a position. It is known even for the last record that was discarded. */
  markBefore(run: string, position: number): Promise<string | undefined>;
  /** Frees the records before position `before`. */
  discard(run: string, before: number): Promise<void>;
  /** Says that the user has the records before position `before`, and the result if there is one. Redis may free them. */
  acknowledge?(run: string, before: number): Promise<void>;
  workforce(): Promise<Workforce>;
  /** A run that would go on from where this running one is. Redis needs none: it is its own checkpoint. */
  snapshot?(run: string): NewRun | undefined;
  /** Notices can be lost, so they only hurry things up. Returns the way to stop listening. */
  listen(listener: (notice: Notice) => void): () => void;
  /** From now on, calls fail within seconds if Redis does not answer. It is for a command that was interrupted. */
  hurry?(): void;
  close(): Promise<void>;
}

/** One read of records ends at this size. */
export const READ_BYTES = 1 << 20;

/** A slice that stores records ends when they have about this size. */
export const SLICE_OUTPUT_BYTES = 1 << 20;

/** A group keeps this many jobs per live thread in the queue. Its other tasks wait in the ledger, or are residents. */
export const JOBS_PER_THREAD = 2;

/** A run waits while it has this many promoted runs, or as many as its group may have jobs. */
export const LEAST_PROMOTED_LIMIT = 8;

export const MOST_VIEWED_PROMOTED = 100;

/** The outcomes of a run that ended with work still open. */
export const CUT_SHORT: readonly unknown[] = ['cancelled', 'timeout', 'failed'] satisfies Ending[];
