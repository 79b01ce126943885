/** Runs the tasks of a search run. */
import { Attempt, type Result, Slice, type Subtask } from '@blue-branch/search';
import { type Commit, EXHAUSTED, type Handler } from '../protocol.ts';
import { countersOf, workOf } from './counters.ts';
import {
  packCycles,
  packHistory,
  packOutcome,
  readInput,
  type Step,
  stampedLine,
  taskOf,
  tasksOf,
  unpackHistory,
  unpackOutcome,
} from './search-run.ts';

/** The time to a first answer is heavy-tailed, so tasks that look for one start with short turns, and double them. */
const FIRST_TURN_MS = 2;

export const searchHandler: Handler = (input, phaseData) => {
  const { problem, terms } = readInput(input);
  /** The plan, replayed up to this phase. A task that moves it on uses it up. */
  let replayed: Attempt | undefined;

  return ({ payload, counters, sliceMs, width, pieces, clock }) => {
    const step: Step = payload === EXHAUSTED ? { outcome: {} } : JSON.parse(payload);
    const attempt = replayed ?? new Attempt(problem, unpackHistory(phaseData));
    replayed = 'state' in step ? attempt : undefined;
    const seeking = 'state' in step && ['first', 'second'].includes(attempt.phase.goal);
    const ms = seeking ? Math.min(sliceMs, FIRST_TURN_MS * 2 ** step.turns) : sliceMs;
    const slice = new Slice(attempt, { clock, ms, before: workOf(counters), maxMs: terms.maxMs });
    slice.work.tasks = 1;

    const onward = (end: Result | Subtask[]): Commit['next'] =>
      Array.isArray(end)
        ? { kind: 'phase', data: packHistory(attempt), tasks: tasksOf(end, 0) }
        : { kind: 'result', status: end.status, result: stampedLine(end, terms) };

    function take(): Commit['next'] {
      if ('halt' in step) return onward(slice.halt(step.halt));
      if ('outcome' in step) attempt.advance(unpackOutcome(step.outcome));
      if (!('state' in step)) return onward(slice.proceed(width));
      const end = slice.resume(step.state, pieces);
      if (Array.isArray(end)) return { kind: 'tasks', tasks: tasksOf(end, step.turns + 1) };
      // The result waits for one more task, which sees the counters as they stand once no slice can add to them.
      return {
        kind: 'phase',
        tasks: [taskOf(typeof end === 'string' ? { halt: end } : { outcome: packOutcome(end) })],
      };
    }

    const next = take();
    slice.work.ms = clock.elapsed();
    return {
      counters: countersOf(slice.work),
      records: slice.listed.length > 0 ? [packCycles(slice.listed)] : [],
      next,
    };
  };
};
