/** The submitting side of the frontier, for one command or library call. It loads threads or Redis only when needed. */
import { OptionError, type Question } from '@blue-branch/search';
import type { Census, Frontier, NewRun, Pace, RunView } from '../protocol.ts';
import { type FollowOptions, follow } from './follow.ts';
import { type Progress, ProgressMeter } from './progress.ts';

/** How long a waiting command rides out an outage. Its runs go on without it. */
const PATIENCE_MS = 30_000;
const CENSUS_MS = 1000;
const PROGRESS_MS = 250;

/** Where and how the work is done. None of it changes a total. */
export interface Setting {
  /** Local threads. With Redis, the workers bring their own. */
  readonly threads: number;
  /** The module that a search thread runs. */
  readonly threadFile: URL;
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
  #census: { readonly at: number; readonly counted: Promise<Census> } | undefined;
  #lastNotice: string | undefined;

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

  async submit(run: NewRun): Promise<string> {
    this.#group ??= import('../ids.ts').then(({ newId }) => newId());
    return (await this.frontier()).submit(run, await this.#group);
  }

  /** The live workers and threads, as of the last second. */
  census(): Promise<Census> {
    if (!this.isRemote) return Promise.resolve({ workers: 1, threads: this.setting.threads });
    if (!this.#census || performance.now() - this.#census.at > CENSUS_MS) {
      this.#census = {
        at: performance.now(),
        counted: this.frontier().then((frontier) => frontier.census()),
      };
    }
    return this.#census.counted;
  }

  /**
   * Follows a run under this coordinator's signal, and says when it is held up. With `closedOf` it reports
   * progress too, by that measure.
   */
  async *follow(
    id: string,
    options: FollowOptions & { readonly closedOf?: (view: RunView) => number } = {},
  ): AsyncGenerator<string[], RunView> {
    const { signal, onProgress } = this.setting;
    const meter = new ProgressMeter();
    let reportedAt = performance.now();
    const onView = async (view: RunView): Promise<void> => {
      await options.onView?.(view);
      if (performance.now() - reportedAt < PROGRESS_MS) return;
      reportedAt = performance.now();
      const census = await this.census();
      this.#sayWhatHolds(view, census);
      if (options.closedOf) onProgress?.(meter.read(view, census, options.closedOf(view)));
    };
    return yield* follow(await this.frontier(), id, { signal, ...options, onView });
  }

  async close(): Promise<void> {
    await this.#frontier?.then(
      (frontier) => frontier.close(),
      () => {},
    );
  }

  #sayWhatHolds(view: RunView, census: Census): void {
    const notice = holdUp(view, census);
    if (notice && notice !== this.#lastNotice) this.setting.onNotice?.(notice);
    this.#lastNotice = notice;
  }

  async #open(): Promise<Frontier> {
    const { redis, prefix, onNotice } = this.setting;
    if (redis === undefined) return new (await import('../local/index.ts')).LocalFrontier(this.setting);
    const { RedisFrontier } = await import('../redis/index.ts');
    return RedisFrontier.open({
      url: redis,
      prefix,
      patienceMs: PATIENCE_MS,
      warn: (text) => onNotice?.(text),
    });
  }
}

/** Why a run is getting nowhere, if it is. A full Redis comes first, since it silences the workers too. */
function holdUp({ paused, kind, format }: RunView, { workers, formats }: Census): string | undefined {
  if (paused) return `the ${kind} is paused: ${paused}`;
  if (workers === 0)
    return 'no worker is connected; waiting for one (start it with "blue-branch worker --redis URL")';
  if (formats?.every((known) => known < format))
    return `no connected worker knows task format ${format}; waiting for one of the submitter's release`;
  return undefined;
}
