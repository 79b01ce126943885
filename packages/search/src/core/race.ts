/**
 * Several searches for the same cycle, sharing time. The next turn always goes to the one that has had the least, and
 * time is measured in the kernels' `effort` and not by a clock, so the outcome repeats exactly.
 *
 * Every entrant attacks the whole problem. So the first to find a cycle wins, and so does the first to be exhausted,
 * which proves that there is none. One that gives up only leaves the race, unless it is the one that splits.
 *
 * Cut into tasks, a race is the subtrees of the entrant that splits, one task for the racers, and one for the residents.
 * The kernel itself goes on as that last task, so no resident loses its work.
 */
import { InputError } from '@blue-branch/graph';
import {
  cycleOf,
  type EdgeState,
  edgeStateOf,
  type GaveUp,
  type Kernel,
  type KernelState,
  type Search,
  type Subtask,
  stateOf,
  stepsOf,
  subtasksOf,
  type Tally,
  type Verdict,
} from './kernel.ts';
import { storedCount, storedState } from './stored.ts';

export interface Entrant {
  /** Unique in its race, since stored tasks know it by this. */
  readonly name: string;
  /** Reported as `solvedBy` if it wins. The default is its name. */
  readonly method?: string;
  /** Called on its first turn, so that an early win pays for no other entrant. */
  readonly search: () => Search;
  /** The one that `splits` is divided into subtrees. A `racer` can be stored, and a `resident` cannot. */
  readonly role: 'splits' | 'racer' | 'resident';
  /** The steps of its first turn. Later turns are sized by the effort that its steps have taken. */
  readonly firstTurn: number;
  /** The effort that each of the others may spend before it joins. */
  readonly delay?: number;
  /** Late in the race, it gets this many times the time of an entrant without one. */
  readonly lateShare?: number;
  /**
   * For a resident: its further copies, numbered from 1, such as the same search with other seeds. Once the race as a
   * whole has spent the delay, and unless a lane is about to finish, it hands out one for each spare thread as a task.
   */
  readonly copy?: (number: number) => Search;
}

interface Lane {
  readonly entrant: Entrant;
  /** Which of the entrant's copies it runs, if not the entrant's own search. */
  readonly copy?: number;
  /** The copies that have been handed out. */
  copies?: number;
  /** Its effort so far, its delay included. */
  used: number;
  /** The steps of its next turn. */
  turn: number;
  kernel?: Kernel;
  /** Where it resumes. Without one it starts at its root. */
  state?: KernelState;
}

/** How much of the current turn has been spent. */
interface Spent {
  steps: number;
  effort: number;
}

/** A turn aims at this effort, or at a part of the lane's effort so far, since each change of lane cools the caches. */
const SHORTEST_TURN_EFFORT = 10_000;
const TURNS_PER_DOUBLING = 8;
/** A lane that knows that it will finish goes first, if it ends up with at most this many times the others' effort. */
const FAVOUR = 8;

/** It is *late* for a lane once its effort, delay included, has come to `lateFrom`. */
export function raceSearch(entrants: readonly Entrant[], lateFrom = Infinity): Search {
  return {
    start(tally) {
      const lanes = entrants.map((entrant) => ({
        entrant,
        used: entrant.delay ?? 0,
        turn: entrant.firstTurn,
      }));
      return new Race(entrants, lateFrom, lanes, { steps: 0, effort: 0 }, tally);
    },
    resume({ lanes, steps, effort }, tally) {
      if (!Array.isArray(lanes) || lanes.length === 0)
        throw new InputError('the task is not a state of a race');
      const checked = lanes.map((lane: unknown): Lane => {
        const { name, copy, copies = 0, used, turn, state } = storedState(lane);
        const entrant = entrants.find((each) => each.name === name);
        if (!entrant || (copy !== undefined && !entrant.copy))
          throw new InputError('the task names a search that is not in this race');
        return {
          entrant,
          copy: copy === undefined ? undefined : storedCount(copy, 'copy'),
          copies: storedCount(copies, 'number of copies'),
          used: storedCount(used, 'effort'),
          turn: Math.max(1, storedCount(turn, 'turn')),
          state: state === undefined ? undefined : storedState(state),
        };
      });
      const spent = {
        steps: storedCount(steps, 'step count', checked[0].turn),
        effort: storedCount(effort, 'effort'),
      };
      return new Race(entrants, lateFrom, checked, spent, tally);
    },
  };
}

class Race implements Kernel {
  readonly #entrants: readonly Entrant[];
  readonly #lateFrom: number;
  readonly #tally: Tally;
  /** The lanes still running. It is the first one's turn. */
  #lanes: Lane[];
  #spent: Spent;
  /** A resident has begun here. Even if that one has given up, the next is best begun where the code is compiled. */
  #hasSettled = false;

  constructor(entrants: readonly Entrant[], lateFrom: number, lanes: Lane[], spent: Spent, tally: Tally) {
    this.#entrants = entrants;
    this.#lateFrom = lateFrom;
    this.#lanes = lanes;
    this.#spent = spent;
    this.#tally = tally;
  }

  get finder(): string {
    const lane = this.#lanes[0];
    return lane.kernel?.finder ?? lane.entrant.method ?? lane.entrant.name;
  }

  get isConclusive(): boolean {
    return this.#lanes[0].entrant.role !== 'splits';
  }

  get gaveUp(): GaveUp | undefined {
    return this.#lanes[0].kernel?.gaveUp;
  }

  get remainingEffort(): number | undefined {
    return this.#favourite()?.kernel?.remainingEffort;
  }

  /** An instance may have thousands of tiny races, so this takes no array apart: V8 does that by an iterator. */
  run(budget: number): Verdict {
    const tally = this.#tally;
    const end = stepsOf(tally) + budget;
    for (;;) {
      const lane = this.#lanes[0];
      const kernel = this.#kernelOf(lane);
      const steps = stepsOf(tally);
      const { effort } = tally;
      const verdict = kernel.run(Math.max(0, Math.min(lane.turn - this.#spent.steps, end - steps)));
      this.#spent.steps += stepsOf(tally) - steps;
      this.#spent.effort += tally.effort - effort;
      if (verdict === 'gave-up' && this.#lanes.length > 1 && lane.entrant.role !== 'splits') {
        if (kernel.gaveUp?.cause === 'memory') tally.dropped++;
        this.#lanes.shift();
      } else if (verdict !== 'paused' || this.#spent.steps < lane.turn) return verdict;
      else this.#endTurn(lane);
      this.#spent = { steps: 0, effort: 0 };
      this.#chooseLane();
      if (stepsOf(tally) >= end) return 'paused';
    }
  }

  #endTurn(lane: Lane): void {
    const { steps } = this.#spent;
    const effort = Math.max(steps, Math.ceil(this.#spent.effort));
    lane.used += effort;
    const wanted = Math.max(SHORTEST_TURN_EFFORT, Math.min(lane.used, this.#lateFrom) / TURNS_PER_DOUBLING);
    lane.turn = Math.min(2 * lane.turn, Math.ceil((steps * wanted) / effort));
  }

  #chooseLane(): void {
    const lanes = this.#lanes;
    const next =
      this.#favourite() ??
      lanes.reduce((least, lane) => (this.#charged(lane) < this.#charged(least) ? lane : least));
    lanes.unshift(...lanes.splice(lanes.indexOf(next), 1));
  }

  /** The effort that a lane counts as having had. */
  #charged({ used, entrant: { lateShare = 1 } }: Lane): number {
    return used > this.#lateFrom ? this.#lateFrom + (used - this.#lateFrom) / lateShare : used;
  }

  #favourite(): Lane | undefined {
    const total = this.#lanes.reduce((sum, { used }) => sum + used, 0);
    return this.#lanes.find(
      ({ kernel, used }) => used + (kernel?.remainingEffort ?? Infinity) <= FAVOUR * (total - used),
    );
  }

  cycle(): Int32Array {
    return cycleOf(this.#kernelOf(this.#lanes[0]));
  }

  edgeState(from: number, to: number): EdgeState {
    return edgeStateOf(this.#kernelOf(this.#lanes[0]), from, to);
  }

  /** To split at all it needs a task for each role, so it may give more than `pieces`. */
  suspend(pieces: number, spareThreads = 0): Subtask[] | undefined {
    const [splitting] = this.#lanesOf('splits');
    const residents = this.#lanesOf('resident');
    const copies = this.#hasSettled && !this.#favourite() ? this.#newCopies(spareThreads) : [];
    const stays = this.#hasSettled && residents.length > 0;
    if (pieces === 1 || !splitting) {
      if (!stays) return [this.#bundle(this.#lanes, this.#spent)];
      return copies.length > 0 ? [{ ...this.#bundle(this.#lanes), stays }, ...copies] : undefined;
    }
    const racers = this.#lanesOf('racer');
    const apart = [
      ...(racers.length > 0 ? [this.#bundle(racers)] : []),
      ...(residents.length > 0 ? [{ ...this.#bundle(residents), stays }] : []),
    ];
    const subtrees = subtasksOf(this.#kernelOf(splitting), Math.max(1, pieces - apart.length)).map(
      ({ state, share }) => ({ ...this.#bundle([{ ...splitting, kernel: undefined, state }]), share }),
    );
    this.#lanes = residents;
    this.#spent = { steps: 0, effort: 0 };
    return [...apart, ...copies, ...subtrees];
  }

  #newCopies(spareThreads: number): Subtask[] {
    const subtasks: Subtask[] = [];
    const spent = this.#lanes.reduce((sum, { entrant, used }) => sum + used - (entrant.delay ?? 0), 0);
    for (const lane of this.#lanesOf('resident')) {
      const { entrant, copies = 0 } = lane;
      if (!entrant.copy || lane.copy !== undefined || spent < (entrant.delay ?? 0)) continue;
      for (let copy = copies + 1; copy <= spareThreads; copy++) {
        subtasks.push({
          ...this.#bundle([{ entrant, copy, used: 0, turn: entrant.firstTurn }]),
          spare: true,
        });
        lane.copies = copy;
      }
    }
    return subtasks;
  }

  /** These lanes as one task, in which a resident starts from its root. It is a racer if another task has the subtrees. */
  #bundle(lanes: readonly Lane[], spent: Spent = { steps: 0, effort: 0 }): Subtask {
    if (new Set(this.#entrants.map(({ name }) => name)).size < this.#entrants.length)
      throw new Error('two entrants of a race have one name');
    for (const lane of lanes) {
      if (!lane.kernel || lane.entrant.role === 'resident') continue;
      // Storing a kernel spends it. If this race goes on, so must the lane, from what was stored.
      lane.state = stateOf(lane.kernel);
      lane.kernel = undefined;
    }
    const saved = lanes.map(({ entrant, kernel, ...lane }) => ({ name: entrant.name, ...lane }));
    const splits = ({ role }: Entrant): boolean => role === 'splits';
    const racer = lanes.every(
      ({ entrant, copy }) => copy !== undefined || (this.#entrants.some(splits) && !splits(entrant)),
    );
    return { state: { lanes: saved, ...spent }, share: racer ? 0 : 1, racer };
  }

  #lanesOf(role: Entrant['role']): Lane[] {
    return this.#lanes.filter(({ entrant }) => entrant.role === role);
  }

  #kernelOf(lane: Lane): Kernel {
    if (lane.kernel) return lane.kernel;
    const { entrant, copy, state } = lane;
    this.#hasSettled ||= entrant.role === 'resident';
    const search = copy !== undefined && entrant.copy ? entrant.copy(copy) : entrant.search();
    lane.kernel = state ? search.resume(state, this.#tally) : search.start(this.#tally);
    return lane.kernel;
  }
}
