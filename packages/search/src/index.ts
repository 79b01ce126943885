export { type Direction, emptyTally, type Subtask, type Totals } from './core/kernel.ts';
export { type Memory, MemoryAccount, UNBOUNDED_MEMORY } from './core/memory.ts';
export * from './core/option-values.ts';
export { type Outcome, seeksOneCycle } from './core/plan.ts';
export * from './core/question.ts';
export * from './core/result.ts';
export * from './core/steps.ts';
export { spareAddresses } from './kernels/small/assembled.ts';
export * from './questions/asking.ts';
export { headlineOf } from './questions/headline.ts';
export { type KnownFamily, knownFamilies } from './questions/hunt/known-families.ts';
export * from './questions/index.ts';
export * from './questions/stored-results.ts';
export { Attempt } from './run/attempt.ts';
export { bareResult, echoOf, errorResult, unansweredResult } from './run/conclude.ts';
export { fingerprintOf, TASK_FORMAT } from './run/fingerprint.ts';
export { shortcutFor, shortcutResult } from './run/shortcut.ts';
export {
  type Allowance,
  type Halt,
  Slice,
  type SubtaskEnd,
  type Unfinished,
} from './run/slice.ts';
export type { Clock } from './run/timing.ts';
export { trace } from './run/trace.ts';
export { noWork, stepsIn, type Work } from './run/work.ts';
