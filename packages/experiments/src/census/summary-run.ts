/**
 * A summary over a family as one run of the frontier, which needs no command to feed it. Its tasks are ranges of
 * seeds. What they find adds up in the run's counters, from which the last task writes the summary.
 */
import {
  answerSegment,
  type Commit,
  type Counters,
  countersOf,
  EnclosedSearch,
  type EnclosedState,
  EXHAUSTED,
  FAMILY_MARK,
  type Handler,
  type NewRun,
  type NewTask,
  type Pace,
  type Renderer,
  renderResult,
} from '@blue-branch/engine';
import { ChunkCursor, InputError } from '@blue-branch/graph';
import {
  addSteps,
  emptyTally,
  errorResult,
  NO_STEPS,
  noWork,
  type Steps,
  TASK_FORMAT,
  toTotal,
} from '@blue-branch/search';
import { censusStamp, type FamilyOrigin, generatedChunk } from '../batch/censuses.ts';
import type { Asked, CensusRun, Range } from '../batch/run-list.ts';
import { cut } from '../batch/stored-batch.ts';
import { CHECKSUM_MODULUS, type CountFigures, CountTally } from './count-summary.ts';
import { summaryOf, summaryRenderer } from './summarise.ts';

export const SUMMARY_KIND = 'summary';

/** Counters with this prefix are the run's own, and are not added to its batch's. */
const FIGURE = `figure${FAMILY_MARK}`;
const SUMS = ['undecided', 'stopped', 'checksum', 'undecidedChecksum'] as const;
const ENDS = ['least', 'most'] as const;
/** The counters grow with the histogram and the examples. Redis sets no room aside for them, and each slice reads them. */
const MOST_COUNTER_BYTES = 4_000_000;
const TOO_LARGE =
  `a submitted summary may hold ${MOST_COUNTER_BYTES / 1e6} MB of different counts and examples, and this one has more; ` +
  'submit fewer seeds, or use "batch run" with a new folder';

interface SummaryInput {
  readonly size: FamilyOrigin;
  readonly asked: Asked;
  readonly stamp: object;
}

/** A task's payload. With `search`, the graph of its first seed has outlasted a slice. */
interface Seeds extends Range {
  readonly search?: EnclosedState;
}

export function summaryRun(census: CensusRun, version: string, pace: Pace): NewRun {
  const size = census.population.origin as FamilyOrigin;
  const stamp = censusStamp(census, version);
  const graphs = size.seeds.reduce((sum, [first, last]) => sum + last + 1 - first, 0);
  const input: SummaryInput = { size, asked: census.asked, stamp };
  return {
    kind: SUMMARY_KIND,
    format: TASK_FORMAT,
    about: { index: 0, task: 'count', ...stamp },
    input: JSON.stringify(input),
    phaseData: '',
    tasks: size.seeds.map(([from, last]) => seedsTask({ from, to: last + 1 }, graphs)),
    counters: {},
    keep: 'result',
    ...pace,
  };
}

function seedsTask(seeds: Seeds, whole = seeds.to - seeds.from): NewTask {
  return { payload: JSON.stringify(seeds), share: (seeds.to - seeds.from) / whole };
}

export const summaryHandler: Handler = (input, _, memory) => {
  const { size, asked, stamp }: SummaryInput = JSON.parse(input);
  const { summary: _summary, ...question } = asked.question;
  const timeoutMs = asked.timeout && 1000 * asked.timeout;
  const enclosed = new EnclosedSearch(memory);
  const ending = (result: { status: string }): Commit => ({
    counters: {},
    next: { kind: 'result', status: result.status, result: JSON.stringify({ ...result, ...stamp }) },
  });

  return (assignment) => {
    const { payload, counters, clock, sliceMs, pieces } = assignment;
    if (payload === EXHAUSTED) return ending(summaryOf(question, tallyOf(counters)));
    const seeds: Seeds = JSON.parse(payload);
    const tally = new CountTally();
    const steps = { ...NO_STEPS };
    const renderer = counting(summaryRenderer(), steps);
    const spent = (): Counters =>
      countersOf({ ...noWork(), main: { ...emptyTally(), ...steps }, ms: clock.elapsed() });
    let { from, search } = seeds;
    if (search) {
      const end = enclosed.run(search, assignment);
      if (end.kind === 'stay') return { counters: spent(), next: end };
      if (end.kind === 'open' && end.deferred)
        return {
          counters: {},
          next: { kind: 'tasks', tasks: [seedsTask({ ...seeds, search: end.state })] },
          deferred: true,
        };
      search = end.kind === 'open' ? end.state : undefined;
      if (end.kind === 'result') {
        const cursor = new ChunkCursor(generatedChunk(size, { from, to: from + 1 })).moveTo(0);
        from++;
        tally.addFigures(JSON.parse(renderResult(renderer, JSON.parse(end.result), cursor).text));
      }
    }
    while (
      !search &&
      from < seeds.to &&
      (from === seeds.from || (clock.elapsed() < sliceMs && !clock.interrupted()))
    ) {
      const chunk = generatedChunk(size, { from, to: seeds.to });
      const { parts, next } = answerSegment(
        { chunk, index: 0, from: 0, to: chunk.count },
        { question },
        renderer,
        { ms: sliceMs / 2, pace: { sliceMs, width: 1 }, maxMs: timeoutMs, memory },
        { clock, ms: sliceMs, endsAtRun: true },
      );
      for (const part of parts) {
        if ('text' in part) tally.addFigures(JSON.parse(part.text));
        else search = EnclosedSearch.stateOf(part);
      }
      from += search ? next - 1 : next;
    }
    const figures = countersFor(tally.figures(), counters);
    if (JSON.stringify({ ...figures, ...counters }).length > MOST_COUNTER_BYTES)
      return ending(errorResult(question, { index: 0, n: size.n }, new InputError(TOO_LARGE)));
    const rest: Seeds[] = cut({ from, to: seeds.to }, pieces).map((range, at) =>
      at === 0 ? { ...range, search } : range,
    );
    const tasks = rest.map((range) => seedsTask(range, seeds.to - seeds.from));
    return { counters: { ...spent(), ...figures }, next: { kind: 'tasks', tasks } };
  };
};

/** The same renderer, which also adds up the steps of its results. */
function counting(renderer: Renderer, steps: Steps): Renderer {
  return {
    ...renderer,
    result(rendered, result, cursor) {
      addSteps(steps, result);
      renderer.result(rendered, result, cursor);
    },
  };
}

/** What a slice adds to the counters. An example is a counter's name, and is stored only if it is among the best so far. */
function countersFor(figures: CountFigures, before: Counters): Counters {
  const sum = tallyOf(before);
  sum.addFigures(figures);
  const all = sum.figures();
  const ends = all.decided ?? all;
  const added = [
    ...figures.histogram.map(([cycles, graphs]) => [`graphs ${cycles}`, graphs]),
    ...SUMS.map((name) => [name, figures[name] ?? 0]),
    ...ENDS.flatMap(
      (end) => ends[end]?.examples.map((graph) => [`${end} ${ends[end]?.cycles} ${graph}`, 1]) ?? [],
    ),
  ];
  return Object.fromEntries(added.map(([name, amount]) => [`${FIGURE}${name}`, String(amount)]));
}

function tallyOf(counters: Counters): CountTally {
  const tally = new CountTally();
  const nothing = tally.figures();
  for (const [name, amount] of Object.entries(counters)) {
    if (!name.startsWith(FIGURE)) continue;
    const [what, count = 0, ...graph] = name.slice(FIGURE.length).split(' ');
    const cycles = toTotal(BigInt(count));
    if (what === 'graphs') tally.addFigures({ ...nothing, histogram: [[cycles, Number(amount)]] });
    else if (graph.length > 0)
      tally.addFigures({ ...nothing, [what]: { cycles, examples: [graph.join(' ')] } });
    // Of the sums, only a checksum ever passes the modulus.
    else tally.addFigures({ ...nothing, [what]: Number(BigInt(amount) % BigInt(CHECKSUM_MODULUS)) });
  }
  return tally;
}
