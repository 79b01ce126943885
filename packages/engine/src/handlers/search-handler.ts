/** Runs the tasks of a search run. */
import { Attempt, type Result, Slice, type Subtask } from '@blue-branch/search';
import { type Commit, EXHAUSTED, type Handler } from '../protocol.ts';
import { countersOf, workOf } from './counters.ts';
import {
  type Payload,
  packCycles,
  packHistory,
  packOutcome,
  readInput,
  stampedLine,
  taskOf,
  tasksOf,
  unpackHistory,
  unpackOutcome,
} from './search-run.ts';

/** The time to a first answer is heavy-tailed, so tasks that look for one start with short turns, and double them. */
const FIRST_TURN_MS = 2;

export const searchHandler: Handler = (input, phaseData) => {
  const { problem, rules } = readInput(input);
  /** The plan, replayed up to this phase. A task that moves it on uses it up. */
  let replayed: Attempt | undefined;

  return ({ payload, counters, sliceMs, width, pieces, clock }) => {
    const task: Payload = payload === EXHAUSTED ? { outcome: {} } : JSON.parse(payload);
    const attempt = replayed ?? new Attempt(problem, unpackHistory(phaseData));
    replayed = 'state' in task ? attempt : undefined;
    const seeking = 'state' in task && ['first', 'second'].includes(attempt.phase.goal);
    const ms = seeking ? Math.min(sliceMs, FIRST_TURN_MS * 2 ** task.turns) : sliceMs;
    const slice = new Slice(attempt, { clock, ms, before: workOf(counters), maxMs: rules.maxMs });
    slice.work.tasks = 1;

    const onward = (end: Result | Subtask[]): Commit['next'] =>
      Array.isArray(end)
        ? { kind: 'phase', data: packHistory(attempt), tasks: tasksOf(end, 0) }
        : { kind: 'result', status: end.status, result: stampedLine(end, rules) };

    function take(): Commit['next'] {
      if ('halt' in task) return onward(slice.halt(task.halt));
      if ('outcome' in task) slice.endPhase(unpackOutcome(task.outcome));
      if (!('state' in task)) return onward(slice.proceed(width));
      const end = slice.resume(task.state, pieces);
      if (Array.isArray(end)) return { kind: 'tasks', tasks: tasksOf(end, task.turns + 1) };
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
