/** What signals need in order to act at all. */
import { constants } from 'node:os';
import { setImmediate } from 'node:timers/promises';

/** The longest that a loop of output keeps the event loop from turning. */
const TURN_MS = 50;

/**
 * Linux spares process 1, which is a container's command, every signal that it has no handler for. This ends it on
 * the signals that would end any other process, unless the command is catching them.
 */
export function obeySignalsAsInit(): void {
  if (process.pid !== 1) return;
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(name, () => {
      if (process.listenerCount(name) === 1) endBy(name);
    });
  }
}

/**
 * Dies of a signal that was caught, so that a shell stops its script too. Process 1 cannot, and Windows has no such
 * death, so there it exits with the status that a shell would report.
 */
export function endBy(signal: NodeJS.Signals): never {
  process.removeAllListeners(signal);
  if (process.pid !== 1 && process.platform !== 'win32') process.kill(process.pid, signal);
  process.exit(128 + constants.signals[signal]);
}

let lastTurn = 0;

/** A handler runs only when the event loop turns, and a write that succeeds at once does not turn it. */
export async function heedSignals(): Promise<void> {
  if (performance.now() - lastTurn < TURN_MS) return;
  await setImmediate();
  lastTurn = performance.now();
}
