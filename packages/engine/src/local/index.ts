import type { Job } from '../protocol.ts';
import { TaskRunner } from '../task-runner.ts';
import type { ThreadSetting } from '../threads/search-thread.ts';
import { MemoryFrontier } from './memory-frontier.ts';

export { MemoryFrontier };

/** The memory frontier with a worker of its own. Threads start as jobs need them. */
export class LocalFrontier extends MemoryFrontier {
  readonly #runner: TaskRunner;
  readonly #queue: Job[] = [];
  #idleThreads: number;

  constructor(setting: ThreadSetting & { readonly threads: number }) {
    super(setting.threads, (job) => this.#offer(job));
    this.#runner = new TaskRunner(this, setting);
    this.#idleThreads = setting.threads;
  }

  override async close(): Promise<void> {
    await super.close();
    await this.#runner.close();
  }

  #offer(job: Job): void {
    this.#queue.push(job);
    if (this.#idleThreads > 0) void this.#work();
  }

  async #work(): Promise<void> {
    this.#idleThreads--;
    for (let job = this.#queue.shift(); job; job = this.#queue.shift()) await this.#runner.work(job);
    this.#idleThreads++;
  }
}
