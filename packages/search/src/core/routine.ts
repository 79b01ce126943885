/**
 * A *routine* is a coroutine that does some work of its own and runs other searches, all as one resident kernel. Unlike
 * a plan it can enter a race, and thousands of small searches leave no history to be stored and replayed.
 */
import {
  cycleOf,
  type GaveUp,
  type Kernel,
  type KernelState,
  type Search,
  type Subtask,
  stepsOf,
  type Tally,
  type Verdict,
} from './kernel.ts';
import { type Memory, MemoryAccount, UNBOUNDED_MEMORY } from './memory.ts';

/** It yields the effort of work that it has done, or a search, and is then sent how that ended. */
export type Routine<Value> = Generator<number | Search, Value, Ending>;

export type Ending =
  | { readonly verdict: 'found'; readonly cycle: Int32Array; readonly finder?: string }
  | { readonly verdict: 'exhausted'; readonly data?: KernelState; readonly finder?: string }
  | { readonly verdict: 'gave-up'; readonly gaveUp?: GaveUp };

export function givingUp(message: string): Ending {
  return { verdict: 'gave-up', gaveUp: { cause: 'cost', message } };
}

/** The searches of the routine take their memory from the bound that it is given, and all of it goes back as each ends. */
export function routineSearch(
  routine: (memory: Memory) => Routine<Ending>,
  memory = UNBOUNDED_MEMORY,
): Search {
  const start = (tally: Tally): Kernel => new RoutineKernel(routine, memory, tally);
  return { start, resume: (_state, tally) => start(tally) };
}

class RoutineKernel implements Kernel {
  finder: string | undefined;
  data: KernelState | undefined;
  gaveUp: GaveUp | undefined;
  readonly #routine: Routine<Ending>;
  readonly #memory: MemoryAccount;
  readonly #tally: Tally;
  #isFresh = true;
  #inner: Kernel | undefined;
  #cycle: Int32Array | undefined;

  constructor(routine: (memory: Memory) => Routine<Ending>, memory: Memory, tally: Tally) {
    this.#memory = new MemoryAccount(memory);
    this.#routine = routine(this.#memory);
    this.#tally = tally;
  }

  run(budget: number): Verdict {
    const tally = this.#tally;
    for (const end = stepsOf(tally) + budget; stepsOf(tally) < end; ) {
      this.#isFresh = false;
      const step = this.#advance(end - stepsOf(tally));
      if (!step) break;
      const { done, value } = step;
      if (done) return this.#finish(value);
      if (typeof value === 'number') {
        tally.states += Math.ceil(value);
        tally.effort += Math.ceil(value);
      } else this.#inner = value.start(tally);
    }
    return 'paused';
  }

  /** Undefined if its search pauses. What that search throws is thrown inside the routine. */
  #advance(budget: number): IteratorResult<number | Search, Ending> | undefined {
    if (!this.#inner) return this.#routine.next();
    let verdict: Verdict;
    try {
      verdict = this.#inner.run(budget);
    } catch (error) {
      this.#endInner('gave-up');
      return this.#routine.throw(error);
    }
    return verdict === 'paused' ? undefined : this.#routine.next(this.#endInner(verdict));
  }

  #endInner(verdict: Ending['verdict']): Ending {
    const kernel = this.#inner as Kernel;
    const { finder, data, gaveUp } = kernel;
    const ending =
      verdict === 'found' ? { verdict, cycle: cycleOf(kernel), finder } : { verdict, data, finder, gaveUp };
    this.#inner = undefined;
    this.#memory.giveAll();
    return ending;
  }

  #finish(ending: Ending): Verdict {
    if (ending.verdict === 'gave-up') this.gaveUp = ending.gaveUp;
    else this.finder = ending.finder;
    if (ending.verdict === 'found') this.#cycle = ending.cycle;
    if (ending.verdict === 'exhausted') this.data = ending.data;
    this.#memory.giveAll();
    return ending.verdict;
  }

  cycle(): Int32Array {
    return (this.#cycle as Int32Array).slice();
  }

  suspend(): Subtask[] | undefined {
    return this.#isFresh ? [{ state: {}, share: 1, racer: false }] : undefined;
  }
}
