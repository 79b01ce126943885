import type { Assignment, Context, SliceEnd } from '../protocol.ts';
import type { Gauge } from '../table-memory.ts';

/** Asks a search thread for one slice. */
export interface SliceRequest {
  readonly phase: string;
  /** Sent unless the thread has prepared for this phase. */
  readonly context?: Context;
  readonly assignment: Omit<Assignment, 'clock'>;
}

/** A thread may also be told to drop what it prepared for a phase, or that this now serves another. Neither gets a reply. */
export type Request =
  SliceRequest | { readonly forget: string } | { readonly rename: string; readonly to: string };

export type Reply = { readonly end: SliceEnd } | { readonly error: string };

/** A thread's start-up data. */
export interface Setup {
  /** While it is not 0, the slice is wanted back. */
  readonly interruptFlag: Int32Array;
  /** The bound on the tables of the process, what they all hold, and what this thread's hold. */
  readonly memory: { readonly limitBytes: number; readonly all: Gauge; readonly own: Gauge };
}
