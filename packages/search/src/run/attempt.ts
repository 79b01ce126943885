import { hamiltonianFault, InputError, Instance } from '@blue-branch/graph';
import type { Totals } from '../core/kernel.ts';
import { type Memory, MemoryAccount, UNBOUNDED_MEMORY } from '../core/memory.ts';
import {
  type Answer,
  isComplete,
  type Outcome,
  type Phase,
  type Plan,
  refuseFaulty,
  Unanswerable,
} from '../core/plan.ts';
import type { Problem } from '../core/question.ts';
import { withInputConstraints } from '../questions/asking.ts';
import { kindOf } from '../questions/index.ts';

/** A problem's plan, stopped at a phase or at its answer. */
export class Attempt {
  readonly problem: Problem;
  /** The outcomes of the phases so far. With the problem, they are all that another machine needs. */
  readonly history: Outcome[] = [];
  /** What the current phase's kernels hold. Whoever drops an attempt before its answer gives that back. */
  readonly memory: MemoryAccount;
  readonly #plan: Plan<Answer>;
  #step: IteratorResult<Phase, Answer>;
  /** What those phases counted together, if anything. */
  #counted: Totals | undefined;

  /** Throws an InputError if the question cannot be asked of the instance. */
  constructor(problem: Problem, history: readonly Outcome[] = [], memory: Memory = UNBOUNDED_MEMORY) {
    this.problem = withInputConstraints(problem);
    this.memory = new MemoryAccount(memory);
    this.#plan = kindOf(problem.question.task).plan(this.problem, this.memory);
    this.#step = this.#next();
    for (const outcome of history) this.advance(outcome);
  }

  /** Undefined while there are phases to run. */
  get answer(): Answer | undefined {
    return this.#step.done ? this.#step.value : undefined;
  }

  /** A stored task may be of a phase that the plan no longer needs, and is then refused like any that does not fit. */
  get phase(): Phase {
    if (this.#step.done) throw new InputError('the plan has no phase left for the task');
    return this.#step.value;
  }

  /** The cycles that the earlier phases counted. */
  get cyclesBefore(): bigint {
    return this.#counted?.cycles ?? 0n;
  }

  /** The current phase's part of what the whole run has counted. */
  totalsOfPhase(ofRun: Readonly<Totals>): Totals | undefined {
    let own: Totals | undefined;
    for (const name in ofRun) {
      own ??= {};
      own[name] = ofRun[name] - (this.#counted?.[name] ?? 0n);
    }
    return own;
  }

  advance(outcome: Outcome): void {
    if (outcome.kind === 'found') this.verify(outcome.cycle);
    this.memory.giveAll();
    this.history.push(outcome);
    const totals = isComplete(outcome) ? outcome.totals : outcome.partial;
    for (const name in totals) {
      this.#counted ??= {};
      this.#counted[name] = (this.#counted[name] ?? 0n) + totals[name];
    }
    this.#step = this.#next(outcome);
  }

  #next(outcome?: Outcome): IteratorResult<Phase, Answer> {
    try {
      return outcome ? this.#plan.next(outcome) : this.#plan.next();
    } catch (error) {
      if (!(error instanceof Unanswerable)) throw error;
      return { done: true, value: { status: 'failed', fields: { error: error.message } } };
    }
  }

  /** Throws unless this is a Hamiltonian cycle of the phase's graph. */
  verify(cycle: Int32Array): void {
    const { phase } = this;
    const { instance } = this.problem;
    const searched = phase.graph === instance.graph ? instance : new Instance(phase.graph, 0);
    refuseFaulty(hamiltonianFault(searched, cycle));
  }
}
