/** A search that goes on inside one task of another run, which carries the search's whole ledger in its payload. */
import { type Memory, MemoryAccount } from '@blue-branch/search';
import { type Assignment, type Counters, EXHAUSTED, type Handler, type NewRun } from '../protocol.ts';
import { searchHandler } from './search-handler.ts';

export type EnclosedState = Pick<NewRun, 'input' | 'phaseData' | 'tasks' | 'counters'>;

/** With `stay`, the enclosing task must stay too. */
type EnclosedEnd =
  | { readonly kind: 'stay' }
  | { readonly kind: 'open'; readonly state: EnclosedState; readonly deferred?: boolean }
  | { readonly kind: 'result'; readonly result: string };

export class EnclosedSearch {
  readonly #memory: MemoryAccount;
  /** The last slice's handler and counters, if its kernel is resident. */
  #resident: { runSlice: ReturnType<Handler>; counters: Counters } | undefined;

  static stateOf({ input, phaseData, tasks, counters }: NewRun): EnclosedState {
    return { input, phaseData, tasks, counters };
  }

  constructor(memory: Memory) {
    this.#memory = new MemoryAccount(memory);
  }

  /** Gives the first of the search's tasks a slice, and puts what is left of that task last. */
  run(state: EnclosedState, assignment: Assignment): EnclosedEnd {
    const [{ payload }, ...others] = state.tasks;
    const { runSlice, counters: before } = (assignment.carryOn && this.#resident) || {
      runSlice: searchHandler(state.input, state.phaseData, this.#memory),
      counters: state.counters,
    };
    const {
      next,
      deferred,
      counters: added,
    } = runSlice({ ...assignment, payload, counters: before, pieces: 1, width: 1, liveThreads: 1 });
    const counters = { ...before };
    for (const [name, amount] of Object.entries(added))
      counters[name] = String(BigInt(counters[name] ?? 0) + BigInt(amount));
    this.#resident = next.kind === 'stay' ? { runSlice, counters } : undefined;
    if (next.kind === 'stay') return next;
    this.#memory.giveAll();
    if (next.kind === 'result') return next;
    const open = next.kind === 'phase' ? next.tasks : [...others, ...next.tasks];
    const tasks = open.some(({ racer }) => !racer) ? open : [{ payload: EXHAUSTED, share: 1 }];
    const phaseData = (next.kind === 'phase' && next.data) || state.phaseData;
    return { kind: 'open', state: { input: state.input, phaseData, tasks, counters }, deferred };
  }
}
