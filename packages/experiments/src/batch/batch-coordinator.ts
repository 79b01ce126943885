import {
  Coordinator,
  drain,
  type Measure,
  type Progress,
  type RunView,
  type Setting,
} from '@blue-branch/engine';
import type { ReadModel, RedisFrontier } from '@blue-branch/engine/redis';
import { type BatchCounts, measureOf, progressOf, promotedOf, statusOf } from './status.ts';

export interface BatchProgress extends Progress, BatchCounts {}

export interface BatchSetting extends Omit<Setting, 'onProgress'> {
  readonly onProgress?: (progress: BatchProgress) => void;
}

/** A batch's `closed` takes the place of the measured one, which runs with the limits and serves only the time left. */
interface Latest {
  counts?: BatchCounts & { closed?: number };
}

/** A coordinator whose progress reports carry a batch's counts. */
export class BatchCoordinator extends Coordinator {
  /** Those of the batch being followed. */
  readonly #latest: Latest;

  /** Lends a coordinator to `use`, and closes it afterwards. */
  static async with<Value>(
    setting: BatchSetting,
    use: (own: BatchCoordinator) => Promise<Value>,
  ): Promise<Value> {
    const coordinator = new BatchCoordinator(setting);
    try {
      return await use(coordinator);
    } finally {
      await coordinator.close();
    }
  }

  constructor(setting: BatchSetting) {
    const latest: Latest = {};
    const onProgress = (progress: Progress): void =>
      latest.counts && setting.onProgress?.({ ...progress, ...latest.counts });
    super({ ...setting, onProgress });
    this.#latest = latest;
  }

  /** Only with Redis. */
  async model(): Promise<ReadModel> {
    const { ReadModel } = await import('@blue-branch/engine/redis');
    return new ReadModel((await this.frontier()) as RedisFrontier);
  }

  /**
   * Hands over a batch's records until it ends, some perhaps twice. Redis may free them once `take` has returned. An
   * abort cancels the batch, and may leave some of its records in Redis.
   */
  collect(id: string, take: (records: string[]) => void, counted: () => BatchCounts): Promise<RunView> {
    const measure = (view: RunView): Promise<Measure> => this.#measure(view, counted());
    const afterwards = this.isRemote ? { acknowledge: true } : { discard: true };
    return drain(this.follow(id, { ...afterwards, onRewind: () => {}, measure }), take);
  }

  /** Waits for a batch or a search to end. An abort throws its reason, and leaves the run as it is. */
  watch(id: string): Promise<RunView> {
    const measure = (view: RunView): Promise<Measure> | undefined => {
      const { kind, name, total, done, counts } = statusOf(view);
      this.#latest.counts = { name, total, done, counts };
      return kind === 'batch' ? this.#measure(view, this.#latest.counts) : undefined;
    };
    const onView = (): void => this.setting.signal?.throwIfAborted();
    return drain(this.follow(id, { signal: undefined, withoutRecords: true, onView, measure }));
  }

  async #measure(view: RunView, counts: BatchCounts): Promise<Measure> {
    const status = statusOf(view, undefined, await promotedOf(await this.frontier(), view));
    this.#latest.counts = { ...counts, closed: progressOf(counts, status.running) };
    return measureOf(status, counts);
  }
}
