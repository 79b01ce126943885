/** The time that this thread has spent on a CPU. Unlike a clock's time, it does not grow with the machine's load. */
import { openSync, readSync } from 'node:fs';

/**
 * Asking the system takes about as long as an easy run. So for this long after a reading, the thread is taken to have
 * kept its core, which is also the most by which the result can be wrong.
 */
const TRUSTED_MS = 0.25;

/** Null if the platform cannot tell. */
let read: (() => number) | null | undefined;
let lastReading = 0;
let readAt = -Infinity;

/** Milliseconds since some moment in this thread's past. Undefined if the platform cannot tell. */
export function threadCpuMs(): number | undefined {
  if (read === undefined) read = findReader();
  if (!read) return undefined;
  const since = performance.now() - readAt;
  if (since < TRUSTED_MS) return lastReading + since;
  lastReading = read();
  readAt = performance.now();
  return lastReading;
}

/** The whole microseconds since `threadCpuMs` gave `start`. */
export function cpuMicrosSince(start: number): number {
  return Math.max(0, Math.round(1000 * ((threadCpuMs() ?? start) - start)));
}

function findReader(): (() => number) | null {
  // Node has this from 22.19. Before that, only Linux tells.
  const { threadCpuUsage } = process as { threadCpuUsage?: () => NodeJS.CpuUsage };
  let readMs: () => number;
  try {
    if (threadCpuUsage) {
      readMs = () => {
        const { user, system } = threadCpuUsage();
        return (user + system) / 1000;
      };
    } else {
      const [file, bytes] = [openSync('/proc/thread-self/schedstat', 'r'), Buffer.alloc(24)];
      readMs = () => Number.parseFloat(bytes.toString('latin1', 0, readSync(file, bytes, 0, 24, 0))) / 1e6;
    }
    const fresh = (): number => {
      // Linux adds up a thread's time only every few milliseconds, or when it is asked for that of the process.
      process.cpuUsage();
      return readMs();
    };
    return fresh() > 0 ? fresh : null;
  } catch {
    return null;
  }
}
