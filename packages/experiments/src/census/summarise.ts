/** A census of counts: chunks go out to the threads or the workers, and a summary of each comes back. */
import {
  type Coordinator,
  type Renderer,
  type Segment,
  Stream,
  setAside,
  type Undecided,
} from '@blue-branch/engine';
import { type Chunk, type ChunkCursor, counted, Instance, type Label } from '@blue-branch/graph';
import { echoOf, type Question, RESULT_SCHEMA } from '@blue-branch/search';
import { type CountSummary, CountTally, countIn, withKnownExtremes } from './count-summary.ts';

export const SUMMARY_STYLE = 'summary';

/** The time between two reports of how far a census has come. */
const REPORT_MS = 30_000;
/** These say how graphs are counted and not which cycles count, so summaries that differ in them may be added. */
const INCIDENTAL_OPTIONS = ['task', 'method', 'maxSteps', 'sequential'];

/** Its text is the figures of all its results, as JSON. */
export function summaryRenderer(): Renderer {
  let tally = new CountTally();
  return {
    totalsOnly: true,
    result(rendered, result, cursor) {
      const hash = cursor?.hash() ?? 0;
      tally.addHashes(hash, 0);
      if (result.status === 'counted') tally.addGraph(countIn(result), cursor, exampleAt);
      else if (result.status === 'stopped') tally.stopped++;
      else {
        tally.undecided++;
        tally.addHashes(0, hash);
        setAside(rendered, result, cursor);
      }
    },
    close(rendered) {
      rendered.text = JSON.stringify(tally.figures());
      tally = new CountTally();
    },
  };
}

function exampleAt(cursor: ChunkCursor | undefined): string | undefined {
  if (!cursor) return undefined;
  const { format } = cursor.chunk;
  if (format === 'graph6' || format === 'sparse6') return cursor.copy().trimEnd();
  const { instance } = cursor.entry();
  return instance instanceof Instance ? echoOf(instance) : undefined;
}

export interface CensusInput {
  readonly segments: AsyncIterable<Segment>;
  readonly cycle?: readonly Label[];
  /** For a shard: a hash of the input, which is asked for once that has been read. */
  digest?(): string;
}

/** Counts the cycles of every graph of the input, or with `shard` of every n-th, in constant memory. */
export async function summarise(
  coordinator: Coordinator,
  { summary: _, shard, ...question }: Question,
  input: CensusInput,
  onUndecided: (undecided: readonly Undecided[], chunk: Chunk) => void | Promise<void>,
  timeoutMs = coordinator.setting.timeoutMs,
): Promise<CountSummary> {
  const { pace, signal, onNotice } = coordinator.setting;
  const request = { question, cycle: input.cycle, share: shard, style: SUMMARY_STYLE, pace, timeoutMs };
  const tally = new CountTally();
  let hasNoticed = false;
  let reportedAt = performance.now();
  const stream = new Stream(
    coordinator,
    request,
    summaryRenderer(),
    async ({ text, undecided, notice }, chunk) => {
      if (notice && !hasNoticed) onNotice?.(notice);
      hasNoticed ||= notice !== undefined;
      if (text) tally.addFigures(JSON.parse(text));
      if (undecided) await onUndecided(undecided, chunk);
      if (performance.now() - reportedAt < REPORT_MS) return;
      reportedAt = performance.now();
      onNotice?.(`${counted(tally.figures().graphs, 'graph')} so far`);
    },
  );
  await stream.answer(input.segments);
  const summary = summaryOf(question, tally, shard && { ...shard, input: input.digest?.() ?? '' });
  return signal?.aborted ? withKnownExtremes<CountSummary>({ ...summary, status: 'cancelled' }) : summary;
}

export function summaryOf(
  question: Question,
  tally: CountTally,
  shard?: CountSummary['shard'],
): CountSummary {
  const options = Object.entries(question).filter(([name]) => !INCIDENTAL_OPTIONS.includes(name));
  return {
    schema: RESULT_SCHEMA,
    index: 0,
    status: tally.undecided > 0 ? 'incomplete' : 'counted',
    task: 'count',
    ...(options.length > 0 && { options: Object.fromEntries(options) }),
    ...(shard && { shard }),
    ...tally.figures(question),
  };
}
