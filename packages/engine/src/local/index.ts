import PQueue from 'p-queue';
import type { Job, NewTask } from '../protocol.ts';
import { TaskRunner } from '../task-runner.ts';
import type { ThreadSetting } from '../threads/search-thread.ts';
import { MemoryFrontier } from './memory-frontier.ts';
import { OwnThread } from './own-thread.ts';

export { MemoryFrontier };

/** The memory frontier with a worker of its own. Threads start as jobs need them. */
export class LocalFrontier extends MemoryFrontier {
  readonly #runner: TaskRunner;
  /** As on a cluster's worker, one job for each thread is in hand, and takes its turn with the residents. */
  readonly #queue: PQueue;

  constructor(setting: ThreadSetting & { readonly threads: number }) {
    super(setting.threads, (job, resident) => this.#offer(job, resident));
    this.#runner = new TaskRunner(this, setting);
    this.#queue = new PQueue({ concurrency: setting.threads });
  }

  override async close(): Promise<void> {
    await super.close();
    await this.#runner.close();
  }

  #offer(job: Job, resident: NewTask['resident']): void {
    if (resident) void this.#runner.adopt(job, new OwnThread(job, resident));
    else void this.#queue.add(() => this.#runner.work(job));
  }
}
