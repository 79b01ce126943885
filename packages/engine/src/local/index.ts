import type { Job } from '../protocol.ts';
import { TaskRunner } from '../task-runner.ts';
import { MemoryFrontier } from './memory-frontier.ts';

export { MemoryFrontier };

/** The memory frontier with a worker of its own. Threads start as jobs need them. */
export class LocalFrontier extends MemoryFrontier {
  readonly #runner: TaskRunner;
  readonly #queue: Job[] = [];
  #idleThreads: number;

  constructor(threads: number, threadFile: URL) {
    super(threads, (job) => this.#offer(job));
    this.#runner = new TaskRunner(this, threadFile);
    this.#idleThreads = threads;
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
