import type { Assignment, Commit, Context } from '../protocol.ts';

/** Asks a search thread for one slice. */
export interface Request {
  readonly phase: string;
  /** Sent unless the thread has prepared for this phase. */
  readonly context?: Context;
  /** Phases whose preparations it may drop. */
  readonly forget: readonly string[];
  readonly assignment: Omit<Assignment, 'clock'>;
}

export type Reply = { readonly commit: Commit } | { readonly error: string };

/** A thread's start-up data. While the flag is not 0, the slice is wanted back. */
export interface Setup {
  readonly interruptFlag: Int32Array;
}
