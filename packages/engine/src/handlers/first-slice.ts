/**
 * How every problem begins, whether a command, the library or a batch asks it: by its question's shortcut, or else by
 * one slice of its plan. What that does not finish becomes a run of the frontier.
 */
import {
  type Allowance,
  Attempt,
  type Clock,
  isHardToShare,
  type Memory,
  methodOf,
  type Problem,
  type Question,
  type Result,
  Slice,
  seeksOneCycle,
  shortcutResult,
  UNBOUNDED_MEMORY,
  type Unfinished,
} from '@blue-branch/search';
import { startClock } from '../clock.ts';
import { DEFAULT_PACE, type NewRun, type Pace } from '../protocol.ts';
import { PreparedPhase } from './search-handler.ts';
import { isResult, type RecordRules, runOf, stayingIn } from './search-run.ts';

/** The main thread must stay free for signals and for other calls, so it starts no kernel on a larger graph. */
const MAIN_THREAD_VERTICES = 200_000;
/** A first set-up may be mostly compiling, or a wait for a busy core. It stretches the slice by this many of the run's at most. */
const MOST_STRETCH_SLICES = 2.5;

export interface FirstSlice extends Omit<Allowance, 'clock' | 'mostStretchMs'> {
  /** For the run, if there is to be one. */
  readonly pace: Pace;
  readonly rules?: RecordRules;
  readonly memory?: Memory;
  /** Nothing is answered here: the problem is only opened for the workers. */
  readonly opensOnly?: boolean;
  /** The caller has offered the instance to the shortcut where it lay in its chunk. */
  readonly skipsShortcut?: boolean;
}

/** The cycles that the slice listed, and the result or else the run that will give it. */
export type Begun = { readonly listed: Int32Array[] } & ({ result: Result } | { run: NewRun });

/**
 * A first slice that is taken before any thread is started. Starting them costs about half a usual slice, and pays
 * later for a search that they cannot share.
 */
export function onMainThread(question: Question, pace: Pace): FirstSlice {
  const ms = (isHardToShare(question) ? 2 : 0.5) * Math.min(pace.sliceMs, DEFAULT_PACE.sliceMs);
  return { pace, ms, mostVertices: MAIN_THREAD_VERTICES };
}

/** Throws an InputError if the question cannot be asked of the instance. */
export function firstSlice(problem: Problem, first: FirstSlice, clock: Clock = startClock()): Begun {
  const { pace, ms, mostVertices, before, maxMs, opensOnly, rules = {}, memory = UNBOUNDED_MEMORY } = first;
  const quick = first.skipsShortcut ? undefined : shortcutResult(problem, clock, before?.tasks ?? 0);
  if (quick && !opensOnly) return { listed: [], result: quick };

  const attempt = new Attempt(problem, [], memory);
  const mayStay = first.mayStay && problem.instance.n <= MAIN_THREAD_VERTICES;
  const mostStretchMs = MOST_STRETCH_SLICES * pace.sliceMs;
  const slice = new Slice(attempt, { clock, ms, mostStretchMs, mostVertices, before, maxMs, mayStay });
  let end: Result | Unfinished = 'unopened';
  try {
    if (!opensOnly) end = slice.proceed(pace.width);
    else if (!quick && isWorthExpanding(attempt)) end = slice.open(pace.width);
  } finally {
    if (!stayingIn(end)) attempt.memory.giveAll();
  }
  const { listed } = slice;
  if (isResult(end)) return { listed, result: end };
  if (!opensOnly) slice.work.ms = clock.elapsed();
  const staying = stayingIn(end);
  const run = runOf(attempt, staying ? slice.takeSpent() : slice.work, end, pace, rules);
  if (!staying) return { listed, run };
  const resident = new PreparedPhase(problem, rules, run.phaseData, memory).holding(attempt, slice, staying);
  return {
    listed,
    run: { ...run, tasks: run.tasks.map((task) => (task.held ? { ...task, resident } : task)) },
  };
}

/** `auto` may look for a cycle in thousands of easy phases, which one worker runs through in a single slice. */
function isWorthExpanding(attempt: Attempt): boolean {
  return !attempt.answer && !(seeksOneCycle(attempt.phase) && methodOf(attempt.problem.question) === 'auto');
}
