/**
 * Part of an input stream as one task: a thread parses, answers and renders many instances at a time, and hands
 * back those that need a frontier of their own.
 */
import { ChunkCursor, type Label } from '@blue-branch/graph';
import {
  type Clock,
  type Copier,
  noWork,
  type Question,
  type Result,
  type Shard,
  shortcutFor,
  TASK_FORMAT,
} from '@blue-branch/search';
import { startClock } from '../clock.ts';
import type { Handler, NewRun, Pace } from '../protocol.ts';
import { type FirstSlice, firstSlice } from './first-slice.ts';
import { addResult, nothingRendered, type Rendered, type Renderer, sizeOf } from './rendering.ts';
import { itemAt, type Segment } from './segment.ts';

export const CHUNK_KIND = 'chunk';

/** The first slice of an instance, on a thread that has other instances to see to. */
const SHARED_SLICE_MS = 25;
/** A slice ends when it has rendered this many characters. */
const MOST_RENDERED = 4 << 20;
/** A look at the clock costs a tenth of a small graph, so it is taken this seldom where no result shows a time. */
const UNCLOCKED_SHORTCUTS = 15;

/** What is asked of every instance of a stream. */
export interface StreamRequest {
  readonly question: Question;
  /** C0, from a file of its own. */
  readonly cycle?: readonly Label[];
  /** Only the instances whose position is congruent to its index are answered. */
  readonly share?: Shard;
  /** Names a renderer. */
  readonly style: string;
  readonly pace: Pace;
  readonly timeoutMs?: number;
}

/** A segment's output in order, with a run in the place of each unfinished instance. It stopped before `next`. */
export interface Answered {
  readonly parts: (Rendered | NewRun)[];
  readonly next: number;
}

interface SegmentSlice {
  readonly clock: Clock;
  readonly ms: number;
  /** Whether it is over as soon as an instance is left unfinished. */
  readonly endsAtRun?: boolean;
}

/** Passes at least one instance, and more until the slice is over. Each gets the same first slice. */
export function answerSegment(
  segment: Segment,
  { question, cycle, share }: Pick<StreamRequest, 'question' | 'cycle' | 'share'>,
  renderer: Renderer,
  first: FirstSlice,
  { clock, ms, endsAtRun }: SegmentSlice,
): Answered {
  let rendered = nothingRendered();
  const parts: Answered['parts'] = [rendered];
  const tasks = first.before?.tasks ?? 0;
  const totalsOnly = renderer.totalsOnly === true;
  const shortcut = cycle || first.opensOnly ? undefined : shortcutFor(question, totalsOnly);
  const afterShortcut = { ...first, skipsShortcut: !cycle && !first.opensOnly };
  const cursor = new ChunkCursor(segment.chunk);
  let next = segment.from;
  let now = clock.elapsed();
  /** How many more instances may take the shortcut before the next look at the clock. */
  let unclocked = 0;

  const copier: Copier | undefined =
    renderer.isCopier && !share
      ? {
          last: segment.to - 1,
          write(copies) {
            rendered.text += copies;
          },
        }
      : undefined;

  function answerByPlan(): void {
    const problem = {
      instance: itemAt(segment, cursor, cycle).instance(),
      question,
      index: segment.index + next,
    };
    const tried = firstSlice(problem, afterShortcut, startClock(clock.interrupted));
    if (tried.listed.length > 0) renderer.cycles?.(rendered, problem, tried.listed);
    if ('result' in tried) addResult(renderer, rendered, tried.result, cursor);
    else {
      renderer.close?.(rendered);
      rendered = nothingRendered();
      parts.push(tried.run, rendered);
    }
  }

  function answerNext(): void {
    try {
      const result: Result | undefined = shortcut?.(cursor, copier);
      next = cursor.at;
      if (!result) {
        unclocked = 0;
        answerByPlan();
        return;
      }
      result.index = segment.index + next;
      result.tasks = tasks;
      if (!totalsOnly) result.ms = Math.round(1000 * (clock.elapsed() - now)) / 1000;
      addResult(renderer, rendered, result, cursor);
    } catch (error) {
      next = cursor.at;
      addResult(renderer, rendered, itemAt(segment, cursor).errorResult(question, error), cursor);
    }
  }

  while (next < segment.to) {
    if (!share || (segment.index + next) % share.of === share.index) {
      cursor.moveTo(next);
      answerNext();
    }
    next++;
    if (unclocked-- > 0) continue;
    unclocked = totalsOnly ? UNCLOCKED_SHORTCUTS : 0;
    now = clock.elapsed();
    if (now >= ms || clock.interrupted() || sizeOf(rendered) >= MOST_RENDERED) break;
    if (endsAtRun && parts.length > 1) break;
  }
  renderer.close?.(rendered);
  return { parts, next };
}

/** A chunk run's input. `tasks` is what its results report as their frontier tasks. */
interface ChunkInput {
  readonly segment: Omit<Segment, 'chunk'> & { readonly chunk: Omit<Segment['chunk'], 'bytes'> };
  readonly request: StreamRequest;
  readonly tasks: number;
}

/** A run of one task, which holds the chunk's bytes: for Redis as text. */
export function chunkRun(segment: Segment, request: StreamRequest, isRemote: boolean): NewRun {
  const { bytes, ...chunk } = segment.chunk;
  const input: ChunkInput = { segment: { ...segment, chunk }, request, tasks: isRemote ? 1 : 0 };
  const contents = isRemote
    ? { payload: Buffer.from(bytes).toString('base64') }
    : { payload: '', binary: bytes };
  return {
    kind: CHUNK_KIND,
    format: TASK_FORMAT,
    about: {},
    input: JSON.stringify(input),
    phaseData: '',
    tasks: [{ ...contents, share: 1 }],
    counters: {},
    keep: 'nothing',
    ...request.pace,
  };
}

export function chunkHandler(rendererFor: (style: string) => Renderer): Handler {
  return (input, _, memory) =>
    ({ payload, binary, clock, sliceMs }) => {
      const { segment, request, tasks }: ChunkInput = JSON.parse(input);
      // A spread would give each chunk a new shape, for which V8 compiles the loop again.
      const chunk = Object.assign(segment.chunk, { bytes: binary ?? Buffer.from(payload, 'base64') });
      const whole = Object.assign(segment, { chunk });
      const first = {
        ms: Math.min(SHARED_SLICE_MS, sliceMs),
        pace: request.pace,
        maxMs: request.timeoutMs,
        before: tasks === 0 ? undefined : { ...noWork(), tasks },
        memory,
      };
      const answered = answerSegment(whole, request, rendererFor(request.style), first, {
        clock,
        ms: sliceMs,
      });
      return { counters: {}, next: { kind: 'result', status: 'done', result: packAnswered(answered) } };
    };
}

/** One line of JSON, then the rendered text as it is, since escaping it would cost as much as solving. */
function packAnswered({ parts, next }: Answered): string {
  const texts = parts.map((part) => ('text' in part ? part.text : ''));
  const outline = parts.map((part, at) => ('text' in part ? { ...part, text: texts[at].length } : part));
  return `${JSON.stringify({ outline, next })}\n${texts.join('')}`;
}

export function unpackAnswered(packed: string): Answered {
  let at = packed.indexOf('\n') + 1;
  const {
    outline,
    next,
  }: { outline: (NewRun | (Omit<Rendered, 'text'> & { text: number }))[]; next: number } = JSON.parse(
    packed.slice(0, at),
  );
  const parts = outline.map((part) => {
    if (!('text' in part)) return part;
    at += part.text;
    return { ...part, text: packed.slice(at - part.text, at) };
  });
  return { parts, next };
}
