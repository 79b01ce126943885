/** Seeing one problem through: a first slice in place, then the frontier. */
import { BlueBranchError, messageOf } from '@blue-branch/graph';
import {
  bareResult,
  noWork,
  type Problem,
  type Question,
  type Result,
  unansweredResult,
} from '@blue-branch/search';
import { startClock } from '../clock.ts';
import { workOf } from '../handlers/counters.ts';
import { type FirstSlice, firstSlice, onMainThread } from '../handlers/first-slice.ts';
import { unpackCycles } from '../handlers/search-run.ts';
import type { Ending, Frontier, NewRun, RunView } from '../protocol.ts';
import { boundedMemory } from '../table-memory.ts';
import type { Checkpoint } from './checkpoint.ts';
import type { Coordinator } from './coordinator.ts';
import { drain, type FollowOptions } from './follow.ts';

/** The first slice of a problem that this coordinator begins itself. */
export function ownFirstSlice({ setting, isRemote }: Coordinator, question: Question): FirstSlice {
  const { pace, timeoutMs, memoryBytes, lendsThread, checkpoint } = setting;
  return {
    ...onMainThread(question, pace),
    maxMs: timeoutMs,
    memory: boundedMemory(memoryBytes),
    opensOnly: isRemote,
    // A checkpoint may take the run's place, and a listing's tables are needed by its later tasks.
    mayStay: lendsThread && !isRemote && !checkpoint && !question.list,
  };
}

/** Gets listed cycles as they come. The run waits for the promise, if there is one. */
export type CycleSink = (cycles: readonly Int32Array[]) => void | Promise<void>;

/** Throws an InputError if the question cannot be asked of the instance. */
export async function answer(coordinator: Coordinator, problem: Problem, sink?: CycleSink): Promise<Result> {
  if (coordinator.setting.signal?.aborted) return unansweredResult(problem, 'cancelled', noWork());
  const clock = startClock();
  const begun = firstSlice(problem, ownFirstSlice(coordinator, problem.question), clock);
  if (begun.listed.length > 0) await sink?.(begun.listed);
  return 'result' in begun ? begun.result : finishRun(coordinator, problem, begun.run, sink, clock.elapsed());
}

/** For one of several long problems, which would only wait for each other's first slices. */
export async function answerOnThreads(coordinator: Coordinator, problem: Problem): Promise<Result> {
  if (coordinator.setting.signal?.aborted) return unansweredResult(problem, 'cancelled', noWork());
  const begun = firstSlice(problem, { ...ownFirstSlice(coordinator, problem.question), opensOnly: true });
  return 'result' in begun ? begun.result : finishRun(coordinator, problem, begun.run);
}

/** Submits a problem's run and waits for its result. The time spent on it so far counts towards the timeout. */
export async function finishRun(
  coordinator: Coordinator,
  problem: Problem,
  begun: NewRun,
  sink?: CycleSink,
  spentMs = workOf(begun.counters).ms,
): Promise<Result> {
  const { timeoutMs, checkpoint: saving, onNotice } = coordinator.setting;
  const checkpoint = saving && new (await import('./checkpoint.ts')).Checkpoint(saving.folder, problem);
  const saved = checkpoint?.load();
  if (saved && 'result' in saved) {
    const { n, status } = saved.result;
    return { ...saved.result, ...bareResult(problem.question, problem.index, n, status) };
  }
  if (saved) onNotice?.(`instance ${problem.index} goes on from its checkpoint`);

  const frontier = await coordinator.frontier();
  const leftMs = timeoutMs === undefined ? undefined : timeoutMs - spentMs;
  // The workers enforce the timeout too, in case this process dies. Here, a checkpoint must be saved first.
  const run = { ...begun, ...saved, timeoutMs: coordinator.isRemote ? leftMs : undefined };
  const submitted = await coordinator.submitInTurn(run, leftMs);
  if (typeof submitted === 'string') return unansweredResult(problem, submitted, workOf(run.counters));
  const { id, deadline } = submitted;
  const saver = checkpoint && saverOf(checkpoint, () => frontier.snapshot?.(id), saving.everyMs);
  const following = coordinator.follow(id, {
    deadline,
    discard: true,
    measure: () => undefined,
    ...saver,
  });

  // Slices that run side by side may together list more cycles than the limit leaves room for.
  let room = (problem.question.limit ?? Infinity) - Number(workOf(begun.counters).main.totals.cycles ?? 0);
  const deliver = async (records: string[]): Promise<void> => {
    const cycles = records.flatMap(unpackCycles).slice(0, room);
    room -= cycles.length;
    await sink?.(cycles);
  };

  let view: RunView;
  try {
    view = await drain(following, deliver);
  } catch (error) {
    // A listing has no use without its reader. Any other run is left for `batch wait`.
    if (problem.question.list) await frontier.remove(id).catch(() => {});
    throw error;
  }
  const stored = view.status === 'done' ? await storedResult(frontier, id) : undefined;
  if (problem.question.list || begun.keep === 'nothing' || !coordinator.isRemote) await frontier.remove(id);
  else await frontier.acknowledge?.(id, 0);
  if (stored !== undefined) {
    const result: Result = JSON.parse(stored);
    try {
      checkpoint?.save({ result });
    } catch (error) {
      // The answer is worth more than its copy in the checkpoint.
      onNotice?.(messageOf(error));
    }
    return result;
  }
  if (view.status === 'cancelled' && coordinator.isRemote) onNotice?.(`run ${id} was cancelled`);
  return unansweredResult(problem, view.status as Ending, workOf(view.counters), { error: view.error });
}

/** The result of a run that was seen to be done. */
export async function storedResult(frontier: Frontier, id: string): Promise<string> {
  const result = await frontier.result(id);
  if (result === undefined) throw new BlueBranchError(`Redis no longer has the result of run ${id}`);
  return result;
}

/** Saves a run at once, then every so often, and last before it is cancelled or times out. */
function saverOf(checkpoint: Checkpoint, snapshot: () => NewRun | undefined, everyMs: number): FollowOptions {
  let savedAt = -Infinity;
  const save = (): void => {
    const run = snapshot();
    if (run) checkpoint.save({ phaseData: run.phaseData, tasks: run.tasks, counters: run.counters });
    savedAt = performance.now();
  };
  return {
    pollMs: everyMs,
    onEnding: save,
    onView: () => (performance.now() - savedAt >= everyMs ? save() : undefined),
  };
}
