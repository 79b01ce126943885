/** Watches the whole cluster: one reading serves every visitor, and successive readings give rates and history. */
import {
  type Measure,
  type Progress,
  ProgressMeter,
  type RunView,
  type Workforce,
} from '@blue-branch/engine';
import type { QueueDepth, WorkerView } from '@blue-branch/engine/redis';
import { BATCH_KIND, type BatchStatus, measureOf, promotedOf, statusOf } from '@blue-branch/experiments';
import { TASK_FORMAT } from '@blue-branch/search';
import type { Cluster } from './cluster.ts';

/** The history has a point this often, and reaches this far back. */
const SAMPLE_MS = 2000;
const HISTORY_MS = 600_000;
/** A reading younger than this is served again. */
const FRESH_MS = 200;
const RUNS_PER_READ = 200;

export interface WatchedRun {
  readonly view: RunView;
  /** Its `error` may be that of a single run's result, and its `paused` may blame the workers. */
  readonly status: BatchStatus;
  /** Only while it runs. A batch's open tasks include those of `status.running`. */
  readonly progress?: Progress;
  /** The progress of each of `status.running`, in the same order. */
  readonly paces?: readonly Progress[];
}

export interface Sample {
  /** Milliseconds on this process's steady clock. */
  readonly at: number;
  readonly threads: number;
  readonly openTasks: number;
  readonly stepsPerSecond: number;
  readonly resultsPerSecond: number;
}

export interface Reading extends Sample {
  readonly workers: readonly WorkerView[];
  readonly depth: QueueDepth;
  /** Every batch and single run, newest first. */
  readonly runs: readonly WatchedRun[];
  /** The finished results of all of them. */
  readonly results: number;
}

export class Monitor {
  /** Oldest first, with gaps where Redis was away. */
  readonly history: Sample[] = [];
  readonly #cluster: Cluster;
  readonly #timer: NodeJS.Timeout;
  /** Runs that have ended. They no longer change, so each is read once. */
  readonly #ended = new Map<string, WatchedRun>();
  /** For each running run: the meters, by id, of the run itself and of its runs in progress. */
  readonly #meters = new Map<string, Map<string, ProgressMeter>>();
  /** The reading that is under way or just made, and until when it is served. */
  #shared: { readonly reading: Promise<Reading>; until: number } | undefined;
  /** The reading behind the last point of the history, unless Redis has been away since. */
  #sampled: Reading | undefined;

  constructor(cluster: Cluster) {
    this.#cluster = cluster;
    this.#timer = setInterval(() => void this.#sample(), SAMPLE_MS);
    cluster.onReconnect(() => {
      this.#ended.clear();
      this.#meters.clear();
      this.#sampled = undefined;
    });
    void this.#sample();
  }

  read(): Promise<Reading> {
    if (this.#shared && performance.now() < this.#shared.until) return this.#shared.reading;
    const shared = { reading: this.#readAfresh(), until: Infinity };
    const expire = (): void => {
      shared.until = performance.now() + FRESH_MS;
    };
    shared.reading.then(expire, expire);
    this.#shared = shared;
    return shared.reading;
  }

  /** Makes the next reading a new one, so that whoever has changed something sees it. */
  noteChange(): void {
    this.#shared = undefined;
  }

  /** One run as it is now. Throws an InputError if there is no such run. */
  async find(id: string): Promise<WatchedRun> {
    const [view, workforce] = await this.#cluster.ask((model, frontier) =>
      Promise.all([model.find(id), frontier.workforce()]),
    );
    // All that can happen to a run after its end is that Redis frees it.
    const ended = this.#ended.get(id);
    return ended && ended.status.freed === statusOf(view).freed ? ended : this.#watch(view, workforce);
  }

  stop(): void {
    clearInterval(this.#timer);
  }

  async #sample(): Promise<void> {
    // Each visitor is told of an outage by a reading of their own.
    const reading = await this.read().catch(() => undefined);
    if (!reading || reading === this.#sampled) return;
    const { at, threads, openTasks, stepsPerSecond } = reading;
    const since = this.#sampled;
    const resultsPerSecond = since
      ? Math.max(0, (1000 * (reading.results - since.results)) / (at - since.at))
      : 0;
    this.history.push({ at, threads, openTasks, stepsPerSecond, resultsPerSecond });
    while (at - this.history[0].at > HISTORY_MS) this.history.shift();
    this.#sampled = reading;
  }

  async #readAfresh(): Promise<Reading> {
    const [ids, workers, workforce, depth] = await this.#cluster.ask((model, frontier) =>
      Promise.all([model.runIds(), frontier.workers(), frontier.workforce(), model.depth()]),
    );
    const runs = await this.#runs(ids, workforce);
    return {
      at: performance.now(),
      workers: workers.sort((one, other) => one.host.localeCompare(other.host) || one.pid - other.pid),
      threads: workforce.threads,
      depth,
      openTasks: depth.openTasks,
      stepsPerSecond: workers.reduce((sum, { stepsPerSecond }) => sum + stepsPerSecond, 0),
      resultsPerSecond: this.history.at(-1)?.resultsPerSecond ?? 0,
      runs,
      results: runs.reduce((sum, { status }) => sum + status.done, 0),
    };
  }

  async #runs(ids: readonly string[], workforce: Workforce): Promise<WatchedRun[]> {
    const listed = new Set(ids);
    for (const memory of [this.#ended, this.#meters]) {
      for (const id of memory.keys()) if (!listed.has(id)) memory.delete(id);
    }
    const unknown = ids.filter((id) => !this.#ended.has(id));
    const read = new Map<string, WatchedRun>();
    const readOne = async (id: string): Promise<void> => {
      const view = await this.#cluster.ask((_model, frontier) => frontier.view(id));
      if (view) read.set(id, await this.#watch(view, workforce));
    };
    for (let from = 0; from < unknown.length; from += RUNS_PER_READ) {
      await Promise.all(unknown.slice(from, from + RUNS_PER_READ).map(readOne));
    }
    return ids.flatMap((id) => read.get(id) ?? this.#ended.get(id) ?? []);
  }

  async #watch(view: RunView, workforce: Workforce): Promise<WatchedRun> {
    if (view.status === 'running') {
      const promoted = await this.#cluster.ask((_model, frontier) => promotedOf(frontier, view));
      const status = statusOf(view, undefined, promoted);
      status.paused ??= workerFault(view, workforce);
      const [known, meters] = [this.#meters.get(view.id), new Map<string, ProgressMeter>()];
      const read = (run: RunView, measure?: Measure): Progress => {
        const meter = known?.get(run.id) ?? new ProgressMeter();
        meters.set(run.id, meter);
        return meter.read(run, workforce, measure);
      };
      // Time spent waiting says nothing about the pace, so the estimate starts anew afterwards.
      if (status.paused) this.#meters.delete(view.id);
      else this.#meters.set(view.id, meters);
      const progress = read(view, status.kind === 'batch' ? measureOf(status) : undefined);
      progress.openTasks = promoted.reduce((sum, run) => sum + run.openTasks, view.openTasks);
      return { view, status, progress, paces: promoted.map((run) => read(run)) };
    }
    // A result may take megabytes, so it is read only for its error, or for a status that the view lacks.
    const isTold =
      view.kind === BATCH_KIND ||
      view.status !== 'done' ||
      !['failed', 'invalid', undefined].includes(view.outcome);
    const result = isTold ? undefined : await this.#cluster.result(view);
    const run = { view, status: { ...statusOf(view, result?.status), error: view.error ?? result?.error } };
    this.#meters.delete(view.id);
    this.#ended.set(view.id, run);
    return run;
  }
}

/** A worker runs every task format up to its own. */
function workerFault({ format }: RunView, { workers, areOutdated }: Workforce): string | undefined {
  if (workers === 0) return 'no worker is connected; start one with blue-branch worker';
  return areOutdated && format >= TASK_FORMAT
    ? 'the workers are of an earlier release; upgrade them'
    : undefined;
}
