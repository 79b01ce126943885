/**
 * The learning kernel, for graphs that are too wide for tables and too tightly knit for backtracking, which forgets why
 * it failed. Tables first take the thin parts (`table/parts.ts`). What is left is the `core.ts`. It is written down as a
 * `formula.ts`, and `solver.ts` searches that, learning a clause from each failure.
 */
import { type Graph, InputError, identity, positionsIn, Random } from '@blue-branch/graph';
import type { EdgeDemands, GaveUp, Kernel, Search, Subtask, Tally, Verdict } from '../../core/kernel.ts';
import { type Memory, UNBOUNDED_MEMORY } from '../../core/memory.ts';
import { cycleOfStates } from '../table/circuit.ts';
import { usableEdges } from '../table/edges.ts';
import { allowsC0 } from '../table/find.ts';
import { UNUSED, USED } from '../table/layout.ts';
import { singleEdges, thinParts } from '../table/parts.ts';
import { GiveUp, type Pausable, Workspace } from '../table/workspace.ts';
import { Core } from './core.ts';
import { Formula } from './formula.ts';
import { Paths } from './paths.ts';
import { TUNING, type Tuning } from './policy.ts';
import { type ProofLog, Solver } from './solver.ts';

export type { ProofLog };

export interface LearnOptions extends EdgeDemands {
  /** Any cycle, or a cycle other than 0..n-1, which must be one. */
  readonly goal: 'first' | 'second';
  readonly seed?: number;
  readonly memory?: Memory;
  /**
   * Hears the reasoning, which ends with the empty clause if there is no cycle. Edges are numbered in the order of their
   * ends, and the literals of edge e are 2e for "in" and 2e + 1 for "out". The way through a thin part is a choice and
   * not a consequence, so with a log there are no thin parts.
   */
  readonly log?: ProofLog;
  readonly tuning?: Partial<Tuning>;
}

/** The effort of propagating a literal, and of each constraint that has to be read for it. */
const PROPAGATION_EFFORT = 14;
const VISIT_EFFORT = 4;

export function learnSearch(graph: Graph, options: LearnOptions): Search {
  return {
    start: (tally) => new Learner(graph, options, tally),
    resume(state, tally) {
      if (state.fresh !== true) throw new InputError('the task is not a state of a learning search');
      return new Learner(graph, options, tally);
    },
  };
}

class Learner implements Kernel {
  gaveUp: GaveUp | undefined;
  readonly #tally: Tally;
  readonly #work: Workspace;
  #running: Pausable<Int32Array | undefined> | undefined;
  #verdict: Verdict = 'paused';
  #cycle: Int32Array | undefined;

  constructor(graph: Graph, options: LearnOptions, tally: Tally) {
    this.#tally = tally;
    this.#work = new Workspace(options.memory ?? UNBOUNDED_MEMORY);
    this.#running = this.#answer(graph, options);
  }

  run(budget: number): Verdict {
    const work = this.#work;
    if (!this.#running || budget === 0) return this.#verdict;
    work.limit = work.steps + budget;
    try {
      const { done, value } = this.#running.next();
      this.#cycle = value;
      if (done) this.#verdict = value ? 'found' : 'exhausted';
    } catch (error) {
      if (!(error instanceof GiveUp)) throw error;
      this.gaveUp = { cause: 'memory', message: 'the learner needs more memory' };
      this.#verdict = 'gave-up';
    }
    work.report(this.#tally);
    if (this.#verdict !== 'paused') {
      this.#running = undefined;
      work.close();
    }
    return this.#verdict;
  }

  *#answer(graph: Graph, options: LearnOptions): Pausable<Int32Array | undefined> {
    const cycle = yield* this.#search(graph, options);
    if (!cycle) options.log?.learn([]);
    return cycle;
  }

  *#search(graph: Graph, options: LearnOptions): Pausable<Int32Array | undefined> {
    const work = this.#work;
    const { goal, keep = [], avoid = [], seed = 0, log } = options;
    const tuning = { ...TUNING, ...options.tuning };
    const random = new Random(seed);
    const edges = yield* usableEdges(graph, { keep, avoid }, work);
    if (!edges) return undefined;
    // If the kept and avoided edges rule out C0, any cycle is a second one.
    const followsC0 = goal === 'second' && (yield* allowsC0(edges, work));
    const wanted = { mostStates: tuning.mostStates, start: random.below(graph.n), followsC0 };
    const parts =
      log || wanted.mostStates === 0 ? singleEdges(edges, work) : yield* thinParts(edges, wanted, work);
    if (parts === 'none') return undefined;
    if (parts instanceof Int32Array) return parts;

    const core = new Core(edges, parts, work);
    yield* core.build();
    const formula = new Formula(core, work);
    yield* formula.nameVariables();
    const paths = new Paths(formula, work);
    yield* paths.listLinks();
    const solver = new Solver(formula, paths, { random, tuning, log: log && inEdges(log, formula) }, work);
    yield* formula.write(solver);
    if (followsC0) solver.ruleOut(formula.unlikeC0());
    if (!(yield* this.#solve(solver))) return undefined;

    const states = work.ints(edges.states.length);
    yield* work.sweep(states.length, 10, (from, to) => {
      for (let edge = from; edge < to; edge++)
        states[edge] = formula.hasEdge(edge, solver.values) ? USED : UNUSED;
    });
    return yield* cycleOfStates(edges, states, work);
  }

  /** Tells whether there is a cycle. */
  *#solve(solver: Solver): Pausable<boolean> {
    const work = this.#work;
    for (;;) {
      const { propagations, visits } = solver;
      const verdict = solver.run(propagations + work.limit - work.steps);
      const steps = solver.propagations - propagations;
      this.#tally.propagations += steps;
      this.#tally.effort += PROPAGATION_EFFORT * steps + VISIT_EFFORT * (solver.visits - visits);
      if (verdict !== 'paused') return verdict === 'found';
      yield;
    }
  }

  cycle(): Int32Array {
    return (this.#cycle as Int32Array).slice();
  }

  suspend(): Subtask[] | undefined {
    return this.#work.steps > 0 ? undefined : [{ state: { fresh: true }, share: 1, racer: false }];
  }
}

/** The log as the solver needs it, where each part is one edge, and so the core's vertices are the graph's. */
function inEdges(log: ProofLog, formula: Formula): ProofLog {
  const { ends, states } = formula.core.edges;
  const byEnds = (one: number, other: number): number =>
    ends[2 * one] - ends[2 * other] || ends[2 * one + 1] - ends[2 * other + 1];
  const rankOf = positionsIn(identity(states.length).sort(byEnds));
  const named = (literal: number): number => 2 * rankOf[formula.partOf(literal >> 1)] + (literal & 1);
  return {
    cut: (vertices) => log.cut(vertices),
    learn: (literals) => log.learn(literals.map(named)),
    forget: (literals) => log.forget(literals.map(named)),
  };
}
