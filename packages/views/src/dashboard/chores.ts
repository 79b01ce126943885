import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { CODE_RANGE_MB } from '@blue-branch/engine';
import { BlueBranchError, InputError } from '@blue-branch/graph';
import type { Chores, Reply } from './chore-thread.ts';

/** It is by the clock, and must do for an upload on a machine whose cores the workers keep busy. */
const LIMIT_SECONDS = 15;
const MOST_AT_ONCE = 4;
const MOST_HEAP_MB = 192;

/** A chore was refused or cut off. Unlike an InputError, this may pass when the machine is less busy. */
export class OverloadError extends BlueBranchError {}

let underWay = 0;

/** Runs a chore in a thread of its own, with bounded time and memory. */
export async function runChore<Name extends keyof Chores>(
  chore: Name,
  given: Parameters<Chores[Name]>[0],
): Promise<Awaited<ReturnType<Chores[Name]>>> {
  const { THREAD_FILE } = await import('./chore-thread.ts');
  if (underWay >= MOST_AT_ONCE) throw new OverloadError('the dashboard is busy');
  const resourceLimits = { maxOldGenerationSizeMb: MOST_HEAP_MB, codeRangeSizeMb: CODE_RANGE_MB };
  const thread = new Worker(THREAD_FILE, { workerData: { chore, given }, resourceLimits });
  underWay++;
  try {
    const signal = AbortSignal.timeout(1000 * LIMIT_SECONDS);
    const [reply]: Reply<Awaited<ReturnType<Chores[Name]>>>[] = await once(thread, 'message', { signal });
    if ('refusal' in reply) throw new InputError(reply.refusal);
    return reply.value;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ABORT_ERR') throw new OverloadError(`it takes more than ${LIMIT_SECONDS} s`);
    if (code === 'ERR_WORKER_OUT_OF_MEMORY') throw new OverloadError(`it takes more than ${MOST_HEAP_MB} MB`);
    throw error;
  } finally {
    // An error that comes after the deadline has no other listener.
    await thread.on('error', () => {}).terminate();
    underWay--;
  }
}
