/** The submitting side of the frontier, for one command or library call. It loads threads or Redis only when needed. */
import { OptionError, type Question } from '@blue-branch/search';
import { RedisError } from '../errors.ts';
import type { Frontier, NewRun, Pace, RunView, Waiting, Workforce } from '../protocol.ts';
import { type FollowOptions, follow } from './follow.ts';
import { type Measure, type Progress, ProgressMeter } from './progress.ts';

/** How long a waiting command rides out an outage. Its runs go on without it. */
const PATIENCE_MS = 30_000;
const WORKFORCE_MS = 1000;
const PROGRESS_MS = 250;
/** In a small Redis work often waits a moment for room. That is said only when it has lasted this long. */
const PAUSE_MS = 1000;
/** A timer cannot be set for longer. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

const NO_ROOM = 'Redis is near its memory limit; waiting for room';

/** Where and how the work is done. None of it changes a total. */
export interface Setting {
  /** Local threads. With Redis, the workers bring their own. */
  readonly threads: number;
  /** The module that a search thread runs. */
  readonly threadFile: URL;
  /** Whether a search may go on in this thread after its first slice. A program that calls the library wants it back. */
  readonly lendsThread?: boolean;
  /** The bound on the tables of this process. With Redis, the workers have their own. */
  readonly memoryBytes: number;
  readonly redis?: string;
  readonly prefix?: string;
  readonly pace: Pace;
  /** The limit on elapsed time, for each instance. */
  readonly timeoutMs?: number;
  readonly checkpoint?: { readonly folder: string; readonly everyMs: number };
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Gets one line for each thing that a waiting user should know. */
  readonly onNotice?: (message: string) => void;
}

export class Coordinator {
  readonly setting: Setting;
  #frontier: Promise<Frontier> | undefined;
  /** Everything that this coordinator submits shares one place in the line. */
  #group: Promise<string> | undefined;
  #workforce: { readonly at: number; readonly counted: Promise<Workforce> } | undefined;
  #lastNotice: string | undefined;
  #hasToldOfMemory = false;
  readonly #hurry = (): void =>
    void this.#frontier?.then(
      (frontier) => frontier.hurry?.(),
      () => {},
    );

  /** A coordinator that has checked its Redis or its checkpoint folder, so that a fault shows before any work. */
  static async for(question: Question, setting: Setting): Promise<Coordinator> {
    const coordinator = new Coordinator(setting);
    if (setting.checkpoint) {
      if (question.list)
        throw new OptionError('checkpoint', 'cannot resume a listing, whose cycles would come twice');
      (await import('./checkpoint.ts')).Checkpoint.prepare(setting.checkpoint.folder);
    }
    if (coordinator.isRemote) await coordinator.frontier();
    return coordinator;
  }

  constructor(setting: Setting) {
    this.setting = setting;
  }

  get isRemote(): boolean {
    return this.setting.redis !== undefined;
  }

  frontier(): Promise<Frontier> {
    this.#frontier ??= this.#open();
    return this.#frontier;
  }

  /** Rejects if Redis has no room for the run. */
  async submit(run: NewRun, waiting?: Waiting): Promise<string> {
    this.#group ??= import('../ids.ts').then(({ newId }) => newId());
    return (await this.frontier()).submit(run, await this.#group, waiting);
  }

  /**
   * Submits a run as soon as Redis has room, and gives its id and the `performance.now()` at which it times out. If
   * the signal or the timeout comes first, it gives that ending. Time spent behind this coordinator's own runs does
   * not count, or the instances of a stream would time out without having been searched.
   */
  async submitInTurn(
    run: NewRun,
    timeoutMs = Infinity,
  ): Promise<{ id: string; deadline: number } | 'cancelled' | 'timeout'> {
    const { signal } = this.setting;
    let began = performance.now();
    const givenUp = new AbortController();
    const giveUp = (): void => givenUp.abort();
    const timer = setTimeout(giveUp, Math.min(timeoutMs, LONGEST_TIMER_MS));
    const onFull = (isOwn: boolean): void => {
      if (isOwn) {
        began = performance.now();
        timer.refresh();
      } else if (performance.now() - began > PAUSE_MS) this.#say(NO_ROOM);
    };
    signal?.addEventListener('abort', giveUp);
    if (signal?.aborted) giveUp();
    try {
      return { id: await this.submit(run, { signal: givenUp.signal, onFull }), deadline: began + timeoutMs };
    } catch (error) {
      if (!givenUp.signal.aborted) throw error;
      return signal?.aborted ? 'cancelled' : 'timeout';
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', giveUp);
    }
  }

  /** The live workers and threads, as of the last second. */
  workforce(): Promise<Workforce> {
    if (!this.isRemote) return Promise.resolve({ workers: 1, threads: this.setting.threads });
    if (!this.#workforce || performance.now() - this.#workforce.at > WORKFORCE_MS) {
      this.#workforce = {
        at: performance.now(),
        counted: this.frontier().then((frontier) => frontier.workforce()),
      };
    }
    return this.#workforce.counted;
  }

  /**
   * Follows a run under this coordinator's signal, and says when it is held up. With `measure` it reports
   * progress too: by what that gives, or else by the view.
   */
  async *follow(
    id: string,
    options: FollowOptions & { readonly measure?: (view: RunView) => Promise<Measure> | undefined } = {},
  ): AsyncGenerator<string[], RunView> {
    const { signal, onProgress } = this.setting;
    const meter = new ProgressMeter();
    let reportedAt = performance.now();
    let unpausedAt = reportedAt;
    const onView = async (view: RunView): Promise<void> => {
      await options.onView?.(view);
      this.#tellOfMemory([view]);
      if (!view.paused) unpausedAt = performance.now();
      if (performance.now() - reportedAt < PROGRESS_MS) return;
      reportedAt = performance.now();
      if (view.promoted > 0) this.#tellOfMemory(await (await this.frontier()).promotedViews(id));
      const workforce = await this.workforce();
      if (!view.paused || reportedAt - unpausedAt > PAUSE_MS) this.#say(holdUp(view, workforce));
      if (options.measure) onProgress?.(meter.read(view, workforce, await options.measure(view)));
    };
    try {
      return yield* follow(await this.frontier(), id, { signal, ...options, onView });
    } catch (error) {
      // Runs that are measured are those that a user waits for, and not the chunks of a stream.
      if (error instanceof RedisError && options.measure)
        this.#say(`run ${id} may go on without this command; see "blue-branch batch status ${id}"`);
      throw error;
    }
  }

  async close(): Promise<void> {
    this.setting.signal?.removeEventListener('abort', this.#hurry);
    await this.#frontier?.then(
      (frontier) => frontier.close(),
      () => {},
    );
  }

  /** Says once that a search has fallen back on a slower method, which may never end. */
  #tellOfMemory(views: readonly RunView[]): void {
    if (this.#hasToldOfMemory || !views.some(({ counters }) => counters.dropped)) return;
    this.#hasToldOfMemory = true;
    const { onNotice, checkpoint } = this.setting;
    const remedy = `raise ${this.isRemote ? "the workers' " : ''}--memory${checkpoint ? ', with a fresh checkpoint' : ''}`;
    onNotice?.(
      `memory ran out for a table or the learner, and the search without it may take far longer; ${remedy}`,
    );
  }

  /** Gives a notice, unless it is the same as the last. */
  #say(notice: string | undefined): void {
    if (notice && notice !== this.#lastNotice) this.setting.onNotice?.(notice);
    this.#lastNotice = notice;
  }

  async #open(): Promise<Frontier> {
    const { redis, prefix, onNotice } = this.setting;
    if (redis === undefined) return new (await import('../local/index.ts')).LocalFrontier(this.setting);
    this.setting.signal?.addEventListener('abort', this.#hurry);
    const { RedisFrontier } = await import('../redis/index.ts');
    return RedisFrontier.open({
      url: redis,
      prefix,
      patienceMs: PATIENCE_MS,
      warn: (text) => onNotice?.(text),
    });
  }
}

/** Why a run is getting nowhere, if it is. */
function holdUp({ paused, kind }: RunView, { workers, areOutdated }: Workforce): string | undefined {
  if (paused) return `the ${kind} is paused: ${paused}`;
  if (workers === 0)
    return 'no worker is connected; waiting for one (start it with "blue-branch worker --redis URL")';
  if (areOutdated) return 'the workers are of an earlier release and cannot take this run; upgrade them';
  return undefined;
}
