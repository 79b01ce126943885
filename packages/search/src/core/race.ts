/**
 * Several searches for the same cycle, sharing time. The next turn always goes to the one that has had the least, and
 * time is measured in the kernels' `effort` and not by a clock, so the outcome repeats exactly.
 *
 * Every entrant attacks the whole problem. So the first to find a cycle wins, and so does the first to be exhausted,
 * which proves that there is none. One that gives up only leaves the race.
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
  /** Reported as `solvedBy` if it wins. */
  readonly name: string;
  /** Called on its first turn, so that an early win pays for no other entrant. */
  readonly search: () => Search;
  /**
   * What it becomes when the race is cut into tasks. The one that `splits` never gives up, and is divided. The `racer`s
   * stay together as one task. A `resident` cannot be stored, so it starts again in a task of its own.
   */
  readonly role: 'splits' | 'racer' | 'resident';
  /** The steps of its first turn. Later turns are sized by the effort that its steps have taken. */
  readonly firstTurn: number;
  /** The effort that each of the others may spend before it joins. */
  readonly delay?: number;
}

interface Lane {
  /** The entrant's position in the race. */
  readonly entrant: number;
  /** Its effort so far, its delay included. */
  used: number;
  /** The steps of its next turn. */
  turn: number;
  kernel?: Kernel;
  /** Where it resumes. Without one it starts at its root. */
  readonly state?: KernelState;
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

export function raceSearch(entrants: readonly Entrant[]): Search {
  return {
    start(tally) {
      const lanes = entrants.map(({ delay = 0, firstTurn }, entrant) => ({
        entrant,
        used: delay,
        turn: firstTurn,
      }));
      return new Race(entrants, lanes, { steps: 0, effort: 0 }, tally);
    },
    resume({ lanes, steps, effort }, tally) {
      if (!Array.isArray(lanes) || lanes.length === 0)
        throw new InputError('the task is not a state of a race');
      const checked = lanes.map((lane: unknown): Lane => {
        const { entrant, used, turn, state } = storedState(lane);
        return {
          entrant: storedCount(entrant, 'entrant', entrants.length),
          used: storedCount(used, 'effort'),
          turn: Math.max(1, storedCount(turn, 'turn')),
          state: state === undefined ? undefined : storedState(state),
        };
      });
      const spent = {
        steps: storedCount(steps, 'step count', checked[0].turn),
        effort: storedCount(effort, 'effort'),
      };
      return new Race(entrants, checked, spent, tally);
    },
  };
}

class Race implements Kernel {
  readonly #entrants: readonly Entrant[];
  readonly #tally: Tally;
  /** The lanes still running. It is the first one's turn. */
  readonly #lanes: Lane[];
  #spent: Spent;

  constructor(entrants: readonly Entrant[], lanes: Lane[], spent: Spent, tally: Tally) {
    this.#entrants = entrants;
    this.#lanes = lanes;
    this.#spent = spent;
    this.#tally = tally;
  }

  get finder(): string {
    const lane = this.#lanes[0];
    return lane.kernel?.finder ?? this.#entrants[lane.entrant].name;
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
      if (verdict === 'gave-up' && this.#lanes.length > 1) this.#lanes.shift();
      else if (verdict !== 'paused' || this.#spent.steps < lane.turn) return verdict;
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
    const wanted = Math.max(SHORTEST_TURN_EFFORT, lane.used / TURNS_PER_DOUBLING);
    lane.turn = Math.min(2 * lane.turn, Math.ceil((steps * wanted) / effort));
  }

  #chooseLane(): void {
    const lanes = this.#lanes;
    const next = this.#favourite() ?? lanes.reduce((least, lane) => (lane.used < least.used ? lane : least));
    lanes.unshift(...lanes.splice(lanes.indexOf(next), 1));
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
  suspend(pieces: number): Subtask[] | undefined {
    const [splitting] = this.#lanesOf('splits');
    if (pieces === 1 || !splitting) return this.#whole();
    const apart = [
      this.#lanesOf('racer'),
      ...this.#lanesOf('resident').map((lane) => [{ ...lane, kernel: undefined }]),
    ]
      .filter((lanes) => lanes.length > 0)
      .map((lanes) => this.#bundle(lanes));
    const subtrees = subtasksOf(this.#kernelOf(splitting), Math.max(1, pieces - apart.length)).map(
      ({ state, share }) => ({
        ...this.#bundle([{ ...splitting, kernel: undefined, state }]),
        share,
      }),
    );
    return [...apart, ...subtrees];
  }

  /** The race as one task that goes on exactly as this kernel would, unless a resident is under way. */
  #whole(): Subtask[] | undefined {
    if (this.#lanesOf('resident').some(({ kernel }) => kernel)) return undefined;
    return [this.#bundle(this.#lanes, this.#spent)];
  }

  #bundle(lanes: readonly Lane[], spent: Spent = { steps: 0, effort: 0 }): Subtask {
    const saved = lanes.map(({ kernel, state, ...lane }) => ({
      ...lane,
      state: kernel ? stateOf(kernel) : state,
    }));
    const racer = lanes.every(({ entrant }) => this.#entrants[entrant].role !== 'splits');
    return { state: { lanes: saved, ...spent }, share: racer ? 0 : 1, racer };
  }

  #lanesOf(role: Entrant['role']): Lane[] {
    return this.#lanes.filter(({ entrant }) => this.#entrants[entrant].role === role);
  }

  #kernelOf(lane: Lane): Kernel {
    if (lane.kernel) return lane.kernel;
    const search = this.#entrants[lane.entrant].search();
    lane.kernel = lane.state ? search.resume(lane.state, this.#tally) : search.start(this.#tally);
    return lane.kernel;
  }
}
