/**
 * The table kernel: dynamic programming over a tree of parts, for any simple graph. Its time is linear in the size of
 * the graph, and exponential only in the width of the boundaries. `plan.ts` chooses an order of the vertices,
 * `scheduler.ts` makes a tree of joins from it, `join.ts` works them out, and each goal reads its answer off their links.
 */
import { type Graph, InputError } from '@blue-branch/graph';
import {
  addTotal,
  type GaveUp,
  type Kernel,
  type Search,
  type Subtask,
  type Tally,
  type Verdict,
} from '../../core/kernel.ts';
import { UNBOUNDED_MEMORY } from '../../core/memory.ts';
import { storedCount } from '../../core/stored.ts';
import { MAX_WIDTH } from './bits.ts';
import type { Constraints } from './edges.ts';
import type { Listing } from './listing.ts';
import { Stages, type TableOptions } from './stages.ts';
import { LIMB } from './ways.ts';
import { GiveUp, type Pausable, Workspace } from './workspace.ts';

export type { TableOptions };

export interface TableKernel extends Kernel {
  /**
   * The edges that the shard keeps and avoids, beside those of the options. A kernel that gives up without it does so
   * in every shard alike.
   */
  readonly division: Constraints | undefined;
}

export interface TableSearch extends Search {
  start(tally: Tally): TableKernel;
}

/** What the kernels of one search share. */
interface Shared {
  readonly graph: Graph;
  readonly options: TableOptions;
  /** The tables of a listing, once they are built. Their memory stays taken for as long as the search lives. */
  listing?: Listing;
}

/** The cycles of a listing with ranks from `from` to `to` - 1. */
interface Ranks {
  from: number;
  readonly to: number;
}

export function tableSearch(graph: Graph, options: TableOptions): TableSearch {
  const shared: Shared = { graph, options };
  return {
    start: (tally) => new Tables(shared, tally),
    resume(state, tally) {
      if (state.fresh === true) return new Tables(shared, tally);
      if (options.goal !== 'list') throw new InputError('the task is not a state of a table search');
      const to = storedCount(state.to, 'last rank', LIMB + 1);
      return new Tables(shared, tally, { from: storedCount(state.from, 'first rank', to + 1), to });
    },
  };
}

/** The rival is looked at after every so many steps, so that the budgets have no say in when the kernel gives up. */
const RIVAL_INTERVAL = 1 << 16;
/** A table with less effort than this before it is not worth the time of judging its rival. */
const NEGLIGIBLE_EFFORT = 1 << 18;

class Tables implements TableKernel {
  gaveUp: GaveUp | undefined;
  readonly #shared: Shared;
  readonly #tally: Tally;
  readonly #work: Workspace;
  readonly #stages: Stages;
  /** The work up to the next verdict. */
  #running: Pausable<Int32Array | undefined> | undefined;
  #verdict: Verdict = 'paused';
  #cycle: Int32Array | undefined;
  #nextLook = RIVAL_INTERVAL;
  /** For a listing: the ranks that are left, the one that it began at, and its reader once the tables are built. */
  #ranks: Ranks | undefined;
  readonly #firstRank: number;
  #read: ((rank: number) => Pausable<Int32Array>) | undefined;

  constructor(shared: Shared, tally: Tally, ranks?: Ranks) {
    this.#shared = shared;
    this.#tally = tally;
    this.#ranks = ranks;
    this.#firstRank = ranks?.from ?? 0;
    this.#work = new Workspace(shared.options.memory ?? UNBOUNDED_MEMORY);
    this.#stages = new Stages(shared.graph, shared.options, this.#work);
  }

  get division(): Constraints | undefined {
    return this.#stages.division;
  }

  /** The stages that come before a forecast take linear time, and count as nothing. */
  get remainingEffort(): number {
    return this.#stages.forecast?.() ?? 0;
  }

  run(budget: number): Verdict {
    const work = this.#work;
    const end = work.steps + budget;
    if (this.#verdict === 'found' && this.#read) this.#verdict = 'paused';
    try {
      while (this.#verdict === 'paused' && work.steps < end) this.#advance(end);
    } catch (error) {
      if (!(error instanceof GiveUp)) throw error;
      this.gaveUp = { cause: error.cause, message: excuse(error.cause, this.#stages.width) };
      this.#verdict = 'gave-up';
    }
    work.report(this.#tally);
    const goesOn = this.#verdict === 'paused' || (this.#verdict === 'found' && this.#read);
    if (!goesOn) this.#close();
    return this.#verdict;
  }

  #advance(end: number): void {
    const work = this.#work;
    const { rivalEffort } = this.#shared.options;
    work.limit = Math.min(end, this.#nextLook);
    this.#running ??= this.#search();
    const { done, value } = this.#running.next();
    if (done) {
      this.#running = undefined;
      this.#cycle = value;
      this.#verdict = value ? 'found' : 'exhausted';
    } else if (work.steps >= this.#nextLook) {
      this.#nextLook = work.steps + RIVAL_INTERVAL;
      // No other method can take over a listing that has begun.
      if (!rivalEffort || this.#ranks) return;
      const effort = this.remainingEffort;
      if (effort > NEGLIGIBLE_EFFORT && effort > rivalEffort(effort)) throw new GiveUp('cost');
    }
  }

  *#search(): Pausable<Int32Array | undefined> {
    const { goal } = this.#shared.options;
    if (goal === 'list') return yield* this.#nextCycle();
    if (goal === 'first' || goal === 'second') return yield* this.#stages.cycle();
    const totals = yield* this.#stages.totals();
    addTotal(this.#tally, 'cycles', 0n);
    for (const name in totals) addTotal(this.#tally, name, totals[name]);
    return undefined;
  }

  *#nextCycle(): Pausable<Int32Array | undefined> {
    const listing = this.#shared.listing ?? (yield* this.#buildListing());
    const total = listing?.total ?? 0;
    this.#ranks ??= { from: 0, to: total };
    if (this.#ranks.to > total) throw new InputError("the task's ranks go beyond the last cycle");
    if (!listing || this.#ranks.from === this.#ranks.to) return undefined;
    this.#read ??= listing.reader(this.#work);
    const cycle = yield* this.#read(this.#ranks.from);
    this.#ranks.from++;
    addTotal(this.#tally, 'cycles', 1n);
    return cycle;
  }

  *#buildListing(): Pausable<Listing | undefined> {
    const listing = yield* this.#stages.listing();
    this.#stages.forecast = undefined;
    // If another kernel of this search has built the same tables meanwhile, these go when this kernel ends.
    if (listing && !this.#shared.listing) {
      this.#shared.listing = listing;
      this.#work.bequeath();
    }
    return listing;
  }

  cycle(): Int32Array {
    return (this.#cycle as Int32Array).slice();
  }

  suspend(pieces: number): Subtask[] | undefined {
    if (this.#work.steps > 0 && !this.#read) return undefined;
    this.#close();
    if (!this.#ranks) return [{ state: { fresh: true }, share: 1, racer: false }];
    const { from, to } = this.#ranks;
    const count = Math.max(1, Math.min(pieces, to - from));
    const cut = (piece: number) => to - Math.floor((to - from) / count) * (count - piece);
    return Array.from({ length: count }, (_, piece) => {
      const state = { from: piece === 0 ? from : cut(piece), to: cut(piece + 1) };
      return { state, share: (state.to - state.from) / (to - this.#firstRank || 1), racer: false };
    });
  }

  #close(): void {
    this.#running = this.#stages.forecast = this.#read = undefined;
    this.#work.close();
  }
}

function excuse(cause: GaveUp['cause'], width: number | undefined): string {
  if (width !== undefined)
    return `tables of width ${width} ${cause === 'memory' ? 'need more memory' : 'would take too long'}`;
  if (cause === 'memory') return 'the memory ran out before the width of the tables was known';
  return `the graph is too wide for tables, which go up to width ${MAX_WIDTH - 1}`;
}
