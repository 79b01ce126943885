import { hamiltonianFault, Instance } from '@blue-branch/graph';
import type { Kernel, Verdict } from '../core/kernel.ts';
import { type Answer, type Outcome, type Phase, plan } from '../core/plan.ts';
import { refuseFaulty } from './conclude.ts';
import type { Problem } from './fingerprint.ts';

/** A problem's plan, stopped at a phase or at its answer. */
export class Attempt {
  readonly problem: Problem;
  /** The outcomes of the phases so far. With the problem, they are all that another machine needs. */
  readonly history: Outcome[] = [];
  readonly #plan: Generator<Phase, Answer, Outcome>;
  #step: IteratorResult<Phase, Answer>;

  /** Throws an InputError if the question cannot be asked of the instance. */
  constructor(problem: Problem, history: readonly Outcome[] = []) {
    this.problem = problem;
    this.#plan = plan(problem.instance, problem.question);
    this.#step = this.#plan.next();
    for (const outcome of history) this.advance(outcome);
  }

  /** Undefined while there are phases to run. */
  get answer(): Answer | undefined {
    return this.#step.done ? this.#step.value : undefined;
  }

  get phase(): Phase {
    if (this.#step.done) throw new Error('the plan has no phase left');
    return this.#step.value;
  }

  advance(outcome: Outcome): void {
    this.verify(outcome);
    this.history.push(outcome);
    this.#step = this.#plan.next(outcome);
  }

  /** Throws unless the outcome's cycle, if it has one, is a Hamiltonian cycle of the phase's graph. */
  verify({ cycle }: Outcome): void {
    const { mate } = this.phase;
    if (cycle) refuseFaulty(hamiltonianFault(mate ? Instance.ofChords(mate) : this.problem.instance, cycle));
  }
}

export function outcomeOf(kernel: Kernel, verdict: Exclude<Verdict, 'paused'>): Outcome {
  if (verdict === 'exhausted') return { extremes: kernel.extremes };
  return { cycle: kernel.cycle(), finder: kernel.finder, extremes: kernel.extremes };
}
