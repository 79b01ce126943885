/**
 * Runs that earlier releases stored, in Redis or in a checkpoint, as today's code reads them. Nothing else knows an
 * earlier task format. Release 1.0.0 wrote format 1, and release 1.1.0 format 2.
 *
 * A kernel's state is not upgraded. It goes on if the kernel still accepts it, as those of counts, trees and walks do.
 */
import { InputError } from '@blue-branch/graph';
import {
  type Attempt,
  type Outcome,
  type Question,
  seeksOneCycle,
  TASK_FORMAT,
  type Totals,
} from '@blue-branch/search';

type Stored = Readonly<Record<string, unknown>>;

/** Format 1 stored the bare list of outcomes. */
export function upgradedPhaseData(stored: Stored[] | { format: number; history: Stored[] }): {
  format: number;
  history: Stored[];
} {
  return Array.isArray(stored) ? { format: 1, history: stored } : stored;
}

/** Up to format 2 an outcome had no `kind`: it was exhausted unless a field said otherwise. */
export function upgradedOutcome(stored: Stored): Stored {
  if (stored.kind) return stored;
  const { cycle, gaveUp, hadEnough, totals, division } = stored;
  if (gaveUp) return { kind: 'gave-up', ...gaveUp, partial: totals, division };
  if (hadEnough) return { kind: 'had-enough', partial: totals };
  return { kind: cycle ? 'found' : 'exhausted', ...stored };
}

/** In format 1, `branch` was the only way to count. */
export function upgradedQuestion(question: Question, format: number): Question {
  return format === 1 && question.task === 'count' ? { method: 'branch', ...question } : question;
}

/** Format 1 put `task` in a batch record's stamp, and today's result has its own. */
export function upgradedStamp({ task, ...stamp }: Stored = {}): Stored {
  return stamp;
}

/**
 * When an earlier format's task is refused with this error: the outcomes after which its run starts again. That is
 * from the input, unless the run has counted something, which must not count twice. Then only a search for one cycle can be
 * repeated. Undefined if the error stands.
 */
export function restartPoint(
  error: unknown,
  format: number,
  totals: Totals,
  attempt: () => Attempt,
): Outcome[] | undefined {
  if (format === TASK_FORMAT || !(error instanceof InputError)) return undefined;
  if (Object.values(totals).every((total) => total === 0n)) return [];
  const { phase, history } = attempt();
  return seeksOneCycle(phase) ? history : undefined;
}
