/**
 * Part of an input stream as one task: a thread parses, answers and prints many instances at a time, and hands
 * back those that need a frontier of their own.
 */
import {
  type Chunk,
  type Entry,
  InputError,
  type Label,
  pack,
  parseChunk,
  unpackBytes,
  withCycle,
  withScratchArrays,
} from '@blue-branch/graph';
import {
  type Clock,
  errorResult,
  noWork,
  type Problem,
  type Question,
  type Result,
  TASK_FORMAT,
} from '@blue-branch/search';
import { startClock } from '../clock.ts';
import type { Handler, NewRun, Pace } from '../protocol.ts';
import { openRun, tryInPlace } from './search-run.ts';

export const CHUNK_KIND = 'chunk';

/** What an instance gets of a thread that has others to see to. */
const SHARED_SLICE_MS = 25;
/** A slice ends when it has printed this many characters. */
const MOST_PRINTED = 4 << 20;

/** Text for standard output and standard error, and the exit status that it calls for. */
export interface Printed {
  out: string;
  err: string;
  exit: number;
  /** The stream was aborted here, and nothing is printed after this. */
  last?: boolean;
}

export interface Printer {
  /** Appends to `printed`. */
  result(printed: Printed, result: Result): void;
  cycles(printed: Printed, problem: Problem, cycles: readonly Int32Array[]): void;
}

/** What is asked of every instance of a stream. */
export interface Order {
  readonly question: Question;
  /** C0, from a file of its own. */
  readonly cycle?: readonly Label[];
  /** Names a printer. */
  readonly style: string;
  readonly pace: Pace;
  readonly timeoutMs?: number;
}

/** The instances `from` to `to` - 1 of a chunk, whose first has position `index` in the whole input. */
export interface Stretch {
  readonly chunk: Chunk;
  readonly index: number;
  readonly from: number;
  readonly to: number;
}

/** A stretch's output in order, with a run in the place of each unfinished instance. It stopped before `next`. */
export interface Answered {
  readonly parts: (Printed | NewRun)[];
  readonly next: number;
}

/** How each instance is begun: searched for so many milliseconds, or only opened for the workers. */
export type Effort = { readonly ms: number; readonly tasks: number } | 'open';

export function nothingPrinted(): Printed {
  return { out: '', err: '', exit: 0 };
}

/** Answers at least one instance, and more until the slice is over. */
export function answerStretch(
  { chunk, index, from, to }: Stretch,
  order: Order,
  printer: Printer,
  effort: Effort,
  slice: { readonly clock: Clock; readonly ms: number },
): Answered {
  const { pace, timeoutMs } = order;
  let printed = nothingPrinted();
  const parts: Answered['parts'] = [printed];
  const before = effort === 'open' || effort.tasks === 0 ? undefined : { ...noWork(), tasks: effort.tasks };
  const entries = parseChunk(chunk);
  let next = 0;

  function answerNext(): void {
    const entry: Entry = entries.next().value;
    const own = index + next;
    if (next++ < from) return;
    try {
      const problem = problemOf(entry, own, order);
      const tried =
        effort === 'open'
          ? { listed: [], run: openRun(problem, pace) }
          : tryInPlace(problem, { clock: startClock(), ms: effort.ms, maxMs: timeoutMs, before }, pace);
      if (tried.listed.length > 0) printer.cycles(printed, problem, tried.listed);
      if ('result' in tried) printer.result(printed, tried.result);
      else {
        printed = nothingPrinted();
        parts.push(tried.run, printed);
      }
    } catch (error) {
      printer.result(printed, entryError(chunk, entry, own, error));
    }
  }

  const isOver = (): boolean =>
    slice.clock.elapsed() >= slice.ms || slice.clock.interrupted() || printed.out.length >= MOST_PRINTED;
  // All that outlives an instance is text.
  do withScratchArrays(answerNext);
  while (next <= from || (next < to && !isOver()));
  return { parts, next };
}

export function problemOf(
  { instance }: Entry,
  index: number,
  { question, cycle }: Pick<Order, 'question' | 'cycle'>,
): Problem {
  if (instance instanceof InputError) throw instance;
  return { instance: cycle ? withCycle(instance, cycle) : instance, question, index };
}

/** The result for an error about an entry. It names the file and the line. */
export function entryError(
  { file }: Chunk,
  { instance, line }: Entry,
  index: number,
  error: unknown,
): Result {
  if (instance instanceof InputError) return errorResult(index, undefined, error);
  return errorResult(index, instance.n, error, `${file}:${line}: `);
}

/** A run of one task. `tasks` is what its results report as their frontier tasks. */
export function chunkRun(stretch: Stretch, order: Order, tasks: number): NewRun {
  const { bytes, ...chunk } = stretch.chunk;
  return {
    kind: CHUNK_KIND,
    format: TASK_FORMAT,
    about: {},
    input: JSON.stringify({ stretch: { ...stretch, chunk }, order, tasks }),
    phaseData: '',
    tasks: [{ payload: pack(bytes), share: 1 }],
    counters: {},
    keep: 'nothing',
    ...order.pace,
  };
}

export function chunkHandler(printerFor: (style: string) => Printer): Handler {
  return (input) =>
    ({ payload, clock, sliceMs }) => {
      const { stretch, order, tasks }: { stretch: Stretch; order: Order; tasks: number } = JSON.parse(input);
      const chunk = { ...stretch.chunk, bytes: unpackBytes(payload) };
      const effort = { ms: Math.min(SHARED_SLICE_MS, sliceMs), tasks };
      const answered = answerStretch({ ...stretch, chunk }, order, printerFor(order.style), effort, {
        clock,
        ms: sliceMs,
      });
      return { counters: {}, next: { kind: 'result', status: 'done', result: packAnswered(answered) } };
    };
}

/** One line of JSON, then the printed text as it is, since escaping it would cost as much as solving. */
function packAnswered({ parts, next }: Answered): string {
  const outline = parts.map((part) => ('out' in part ? { ...part, out: part.out.length } : part));
  return `${JSON.stringify({ outline, next })}\n${parts.map((part) => ('out' in part ? part.out : '')).join('')}`;
}

export function unpackAnswered(text: string): Answered {
  let at = text.indexOf('\n') + 1;
  const { outline, next }: { outline: (NewRun | (Omit<Printed, 'out'> & { out: number }))[]; next: number } =
    JSON.parse(text.slice(0, at));
  const parts = outline.map((part) => {
    if (!('out' in part)) return part;
    at += part.out;
    return { ...part, out: text.slice(at - part.out, at) };
  });
  return { parts, next };
}
