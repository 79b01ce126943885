/** A solve, one step at a time. Each step costs O(n), since it compares the colours of all edges. */
import { forEachEdge, type Graph, knownCycle, type Label, positionsIn } from '@blue-branch/graph';
import { cycleOf, edgeStateOf, IN, type Kernel, OUT, stepsOf, UNDECIDED } from '../core/kernel.ts';
import type { Memory } from '../core/memory.ts';
import { outcomeOf } from '../core/plan.ts';
import type { Problem } from '../core/question.ts';
import { RESULT_SCHEMA } from '../core/result.ts';
import type { Result } from '../questions/index.ts';
import { Attempt } from './attempt.ts';
import { answeredResult, unansweredResult } from './conclude.ts';
import type { Clock } from './timing.ts';
import { noWork, stepsIn } from './work.ts';

type Colour = 'none' | 'black' | 'red' | 'blue' | 'yellow';

export interface TraceStep {
  schema: typeof RESULT_SCHEMA;
  index: number;
  trace: 'rotation' | 'branching';
  /** Counted from 1 over the whole run. */
  step: number;
  /** Counted from 0. Each phase starts with fresh colours. */
  phase: number;
  changes: { edge: [Label, Label]; from: Colour; to: Colour }[];
}

/** Yields each step, or undefined at each of the search for C0, which has no colours. Returns the result. */
export function* trace(
  problem: Problem,
  clock: Clock,
  maxMs = Infinity,
  memory?: Memory,
): Generator<TraceStep | undefined, Result> {
  const { instance, question, index } = problem;
  const attempt = new Attempt(problem, [], memory);
  const work = noWork();
  for (;;) {
    work.ms = clock.elapsed();
    if (attempt.answer) return answeredResult(attempt.problem, attempt.answer, work);
    const { goal, search, graph, positions } = attempt.phase;
    const [first] = attempt.history;
    const c0 = knownCycle(instance) ?? (first?.kind === 'found' ? first.cycle : undefined);
    const tally = goal === 'first' ? work.first : work.main;
    const kernel = search.start(tally);
    const palette = c0 && new Palette(graph, (vertex) => instance.labelOf(c0[positions?.[vertex] ?? vertex]));

    for (;;) {
      const { nodes, rotations } = tally;
      const budget = stepsIn(work) < (question.maxSteps ?? Infinity) ? 1 : 0;
      const verdict = kernel.run(budget);
      if (stepsOf(tally) > nodes + rotations) {
        const kind = tally.rotations > rotations ? 'rotation' : 'branching';
        const phase = attempt.history.length;
        yield palette && {
          schema: RESULT_SCHEMA,
          index,
          trace: kind,
          step: stepsOf(tally),
          phase,
          changes: palette.changes(verdict === 'found' ? statesOn(cycleOf(kernel)) : kernel, kind),
        };
      }
      if (verdict !== 'paused') {
        attempt.advance(outcomeOf(kernel, verdict));
        break;
      }
      work.ms = clock.elapsed();
      if (clock.interrupted()) return unansweredResult(problem, 'cancelled', work);
      if (budget === 0 || work.ms >= maxMs) return unansweredResult(problem, 'timeout', work);
    }
  }
}

type EdgeStates = Pick<Kernel, 'edgeState'>;

/** The step that finds a cycle settles every edge, closing edge and flipped quadruples included. */
function statesOn(cycle: Int32Array): EdgeStates {
  const position = positionsIn(cycle);
  const neighbouring = [1, cycle.length - 1];
  return {
    edgeState: (from, to) => (neighbouring.includes(Math.abs(position[from] - position[to])) ? IN : OUT),
  };
}

/** The colours last reported for a phase's edges. */
class Palette {
  readonly #edges: { low: number; high: number; chord: boolean; colour?: Colour }[] = [];
  readonly #labelOf: (vertex: number) => Label;

  constructor(graph: Graph, labelOf: (vertex: number) => Label) {
    forEachEdge(graph, (low, high) =>
      this.#edges.push({ low, high, chord: high - low !== 1 && high - low !== graph.n - 1 }),
    );
    this.#labelOf = labelOf;
  }

  changes(states: EdgeStates, kind: TraceStep['trace']): TraceStep['changes'] {
    return this.#edges.flatMap((edge) => {
      const [inside, outside]: Colour[] = edge.chord ? ['blue', 'yellow'] : ['black', 'red'];
      // A walk starts from C0, and a tree search from no colours at all.
      const from = edge.colour ?? (kind === 'branching' ? 'none' : edge.chord ? outside : inside);
      const state = edgeStateOf(states, edge.low, edge.high);
      const to = state === UNDECIDED ? 'none' : state === IN ? inside : outside;
      edge.colour = to;
      return from === to ? [] : [{ edge: [this.#labelOf(edge.low), this.#labelOf(edge.high)], from, to }];
    });
  }
}
