/**
 * A fixed share of an exhaustive search. Every shard expands the same top levels into the same parts, and
 * takes every n-th. Neighbouring parts are of like size, and each shard gets many, so the shares are even.
 */
import { type Graph, InputError } from '@blue-branch/graph';
import { bulkOf, expand, scaled } from './expand.ts';
import {
  addTally,
  cycleOf,
  type EdgeState,
  edgeStateOf,
  emptyTally,
  type GaveUp,
  type Kernel,
  type Search,
  type Subtask,
  stepsOf,
  subtasksOf,
  type Tally,
  type Verdict,
} from './kernel.ts';
import type { Shard } from './question.ts';

const PARTS_PER_SHARD = 64;
/** Every shard pays for the whole expansion, so thousands of shards get fewer parts each. */
const FEWEST_PARTS_PER_SHARD = 8;
const AFFORDABLE_PARTS = 32_768;
/** A part costs O(m) to make, and nothing interrupts the expansion, so a large graph gets fewer too. */
const AFFORDABLE_VERTICES = 1 << 24;

export function shardSearch(search: Search, graph: Graph, { index, of }: Shard): Search {
  return {
    start(tally) {
      const width = Math.min(
        PARTS_PER_SHARD * of,
        Math.max(AFFORDABLE_PARTS, FEWEST_PARTS_PER_SHARD * of),
        Math.ceil(AFFORDABLE_VERTICES / bulkOf(graph)),
      );
      let steps = 0;
      const account = (step: Tally): void => {
        if (steps++ % of === index) addTally(tally, step);
      };
      const root = subtasksOf(search.start(index === 0 ? tally : emptyTally()), 1);
      const parts = expand(search, root, width, account).filter((_, at) => at % of === index);
      return new Sequence(search, parts, tally);
    },
    resume({ parts }, tally) {
      const isPart = (part: Subtask | null): boolean => typeof part?.share === 'number' && !!part.state;
      if (!Array.isArray(parts) || !parts.every(isPart))
        throw new InputError('the task is not part of a shard');
      return new Sequence(search, parts, tally);
    },
  };
}

/** Runs subtasks one after another. */
class Sequence implements Kernel {
  readonly #search: Search;
  readonly #tally: Tally;
  /** The parts still to do. `#current`, once made, is the kernel of the first. */
  readonly #parts: Subtask[];
  #current: Kernel | undefined;

  constructor(search: Search, parts: readonly Subtask[], tally: Tally) {
    this.#search = search;
    this.#parts = scaled(parts, 1 / (shareOf(parts) || 1));
    this.#tally = tally;
  }

  get gaveUp(): GaveUp | undefined {
    return this.#current?.gaveUp;
  }

  run(budget: number): Verdict {
    const end = stepsOf(this.#tally) + budget;
    while (this.#parts.length > 0) {
      this.#current ??= this.#search.resume(this.#parts[0].state, this.#tally);
      const verdict = this.#current.run(end - stepsOf(this.#tally));
      if (verdict !== 'exhausted') return verdict;
      this.#parts.shift();
      this.#current = undefined;
    }
    return 'exhausted';
  }

  cycle(): Int32Array {
    if (!this.#current) throw new Error('no cycle has been found');
    return cycleOf(this.#current);
  }

  edgeState(from: number, to: number): EdgeState {
    return edgeStateOf(this.#current, from, to);
  }

  suspend(pieces: number): Subtask[] {
    const parts = this.#parts;
    if (this.#current) {
      const spare = Math.max(1, pieces - parts.length + 1);
      parts.splice(0, 1, ...scaled(subtasksOf(this.#current, spare), parts[0].share));
    }
    const hands = Math.max(1, Math.min(pieces, parts.length));
    return Array.from({ length: hands }, (_, hand) => {
      const dealt = parts.filter((_, at) => at % hands === hand);
      return { state: { parts: dealt }, share: shareOf(dealt), racer: false };
    });
  }
}

function shareOf(parts: readonly Subtask[]): number {
  return parts.reduce((sum, { share }) => sum + share, 0);
}
