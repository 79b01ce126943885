/** How much of Redis a run takes, in bytes. */
import type { NewRun } from '../protocol.ts';

/** What is stored when the run is submitted. */
export function sizeOf({ input, phaseData, tasks, attachments = {} }: NewRun): number {
  let size = input.length + phaseData.length;
  for (const { payload } of tasks) size += payload.length;
  for (const name in attachments) size += attachments[name].length;
  return size;
}

/**
 * A guess at what the run will add before it ends. A search comes to hold a state and a cycle, or a result with two
 * cycles, each about as large as its input. A batch adds nothing by itself, since each of its slices is admitted apart.
 */
export function growthOf({ input, tasks, sliceBytes }: NewRun): number {
  if (sliceBytes !== undefined) return 0;
  return 2 * tasks.reduce((most, { payload }) => Math.max(most, payload.length), input.length);
}
