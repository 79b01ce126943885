/** Answering an easy instance without its plan. */
import { ChunkCursor } from '@blue-branch/graph';
import type { Problem, Question, Shortcut } from '../core/question.ts';
import { methodOf } from '../questions/asking.ts';
import { kindOf, type Result } from '../questions/index.ts';
import { bareResult } from './conclude.ts';
import type { Clock } from './timing.ts';

/** A batch asks its few questions in turn, and a program may ask any number. */
const MOST_KEPT = 16;
const kept = new Map<string, Shortcut | undefined>();

/**
 * The question's shortcut, if it has one. A stream gets the same one for all its chunks: to V8 a new one's result
 * has a new shape, for which it would compile the whole loop again.
 */
export function shortcutFor(question: Question, totalsOnly: boolean): Shortcut | undefined {
  const key = JSON.stringify([question, totalsOnly]);
  if (!kept.has(key)) {
    if (kept.size === MOST_KEPT) kept.clear();
    const method = methodOf(question);
    const first = { ...bareResult(question, 0, 0, 'failed'), ...(method && { method }) };
    kept.set(key, kindOf(question.task).shortcut?.(question, first, totalsOnly));
  }
  return kept.get(key);
}

/** The shortcut's result for an instance that lies in no chunk, if it has one. */
export function shortcutResult(
  { instance, question, index }: Problem,
  clock: Clock,
  tasks: number,
): Result | undefined {
  const result = shortcutFor(question, false)?.(ChunkCursor.over(instance));
  return (
    result &&
    Object.assign(structuredClone(result), { index, tasks, ms: Math.round(1000 * clock.elapsed()) / 1000 })
  );
}
