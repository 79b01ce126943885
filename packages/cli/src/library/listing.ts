/** Handing a listing's cycles to a program, which may take them more slowly than the search finds them. */
import { answer, type Coordinator } from '@blue-branch/engine';
import type { Label } from '@blue-branch/graph';
import type { Problem, Result } from '@blue-branch/search';

/** A longer delay overflows Node's timers, which then fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/**
 * The search runs ahead of a slow `onCycle`, and neither an abort nor the timeout waits for it to catch up, or even
 * to return. The result then counts the cycles that it was given.
 */
export async function answerListing(
  coordinator: Coordinator,
  problem: Problem,
  onCycle: (cycle: Label[]) => unknown,
): Promise<Result> {
  const { signal, timeoutMs = Infinity } = coordinator.setting;
  const deadline = performance.now() + timeoutMs;
  let delivered = 0;
  let ending: 'cancelled' | 'timeout' | undefined;
  let withheld = false;
  let stopWaiting: (() => void) | undefined;
  const end = (reason: typeof ending): void => {
    ending ??= reason;
    stopWaiting?.();
  };
  const cancel = (): void => end('cancelled');
  const timer = timeoutMs <= LONGEST_TIMER_MS ? setTimeout(end, timeoutMs, 'timeout') : undefined;
  signal?.addEventListener('abort', cancel);

  async function deliver(cycles: readonly Int32Array[]): Promise<void> {
    for (const cycle of cycles) {
      // An `onCycle` that computes keeps the timer from firing.
      if (performance.now() >= deadline) end('timeout');
      withheld ||= ending !== undefined;
      if (withheld) return;
      delivered++;
      await new Promise<unknown>((resolve, reject) => {
        stopWaiting = () => resolve(undefined);
        Promise.resolve(onCycle(problem.instance.labelsOf(cycle))).then(resolve, reject);
      });
    }
  }

  try {
    const result = await answer(coordinator, problem, deliver);
    if (!withheld || !ending) return result;
    const { cycles: _, paths: __, ...rest } = result;
    return { ...rest, status: ending, partial: { [problem.question.path ? 'paths' : 'cycles']: delivered } };
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', cancel);
  }
}
