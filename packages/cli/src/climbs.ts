/** The runs of a question that invents its instances, one for each seed. The command and the library share them. */
import { answerOnThreads, Coordinator, type Setting } from '@blue-branch/engine';
import { inventedProblems, type Question, type Result } from '@blue-branch/search';
import PQueue from 'p-queue';

/** Gives the results in the order of the seeds. As many run at once as there are threads. */
export async function* climbs(question: Question, seeds: unknown, setting: Setting): AsyncGenerator<Result> {
  const problems = inventedProblems(question, seeds);
  const coordinator = await Coordinator.for(question, setting);
  const queue = new PQueue({ concurrency: 1 });
  const results = problems.map((problem) =>
    queue.add(async () => {
      queue.concurrency = Math.max(1, (await coordinator.workforce()).threads);
      return answerOnThreads(coordinator, problem);
    }),
  );
  // A failure is met in its turn.
  void Promise.allSettled(results);
  try {
    for (const result of results) yield await result;
  } finally {
    queue.clear();
    // Runs that an abort has reached must have saved their checkpoints and told Redis.
    if (setting.signal?.aborted) await queue.onIdle();
    await coordinator.close();
  }
}
