/** Several searches for the same cycle, taking turns in a fixed order so that the outcome repeats exactly. */
import { InputError } from '@blue-branch/graph';
import {
  cycleOf,
  type EdgeState,
  edgeStateOf,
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
  readonly search: Search;
  /** Exactly one entrant is not a racer: the complete search, whose exhaustion ends the race. */
  readonly racer: boolean;
  /** Its steps in each turn. */
  readonly turn: number;
}

interface Lane {
  /** The entrant's position in the race. */
  readonly entrant: number;
  /** Made on the lane's first turn, so that an early win pays for no other lane. */
  kernel?: Kernel;
  /** Where it resumes. Without one it starts at its root. */
  readonly state?: KernelState;
}

export function raceSearch(entrants: readonly Entrant[]): Search {
  return {
    start: (tally) =>
      new Race(
        entrants,
        entrants.map((_, entrant) => ({ entrant })),
        0,
        tally,
      ),
    resume({ lanes, spent }, tally) {
      if (!Array.isArray(lanes) || lanes.length === 0)
        throw new InputError('the task is not a state of a race');
      const checked = lanes.map((lane: unknown): Lane => {
        const { entrant, state } = storedState(lane);
        return {
          entrant: storedCount(entrant, 'entrant', entrants.length),
          state: state === undefined ? undefined : storedState(state),
        };
      });
      const { turn } = entrants[checked[0].entrant];
      return new Race(entrants, checked, storedCount(spent, 'step count', turn + 1), tally);
    },
  };
}

class Race implements Kernel {
  readonly #entrants: readonly Entrant[];
  readonly #tally: Tally;
  /** The lanes still running. It is the first one's turn. */
  readonly #lanes: Lane[];
  /** Steps that the first lane has had of its turn. */
  #spent: number;

  constructor(entrants: readonly Entrant[], lanes: Lane[], spent: number, tally: Tally) {
    this.#entrants = entrants;
    this.#lanes = lanes;
    this.#spent = spent;
    this.#tally = tally;
  }

  get finder(): string {
    return this.#kernelOf(this.#lanes[0]).finder ?? this.#entrants[this.#lanes[0].entrant].name;
  }

  run(budget: number): Verdict {
    const end = stepsOf(this.#tally) + budget;
    for (;;) {
      const lane = this.#lanes[0];
      const { turn, racer } = this.#entrants[lane.entrant];
      const before = stepsOf(this.#tally);
      const verdict = this.#kernelOf(lane).run(Math.min(turn - this.#spent, end - before));
      this.#spent += stepsOf(this.#tally) - before;
      if (verdict === 'found') return verdict;
      if (verdict === 'exhausted' && (!racer || this.#lanes.length === 1)) return verdict;
      if (verdict === 'paused' && stepsOf(this.#tally) >= end) return verdict;
      this.#lanes.shift();
      if (verdict === 'paused') this.#lanes.push(lane);
      this.#spent = 0;
    }
  }

  cycle(): Int32Array {
    return cycleOf(this.#kernelOf(this.#lanes[0]));
  }

  edgeState(from: number, to: number): EdgeState {
    return edgeStateOf(this.#kernelOf(this.#lanes[0]), from, to);
  }

  /** Only the complete search splits. The racers stay one task, which the frontier gives a place of its own. */
  suspend(pieces: number): Subtask[] {
    const complete = this.#lanes.find((lane) => !this.#isRacer(lane));
    if (pieces === 1 || !complete) return [this.#bundle(this.#lanes, this.#spent)];
    const racers = this.#lanes.filter((lane) => lane !== complete);
    const bundles =
      racers.length > 0 ? [this.#bundle(racers, complete === this.#lanes[0] ? 0 : this.#spent)] : [];
    const subtrees = subtasksOf(this.#kernelOf(complete), pieces - bundles.length).map(
      ({ state, share }) => ({
        state: { lanes: [{ entrant: complete.entrant, state }], spent: 0 },
        share,
        racer: false,
      }),
    );
    return [...bundles, ...subtrees];
  }

  #bundle(lanes: readonly Lane[], spent: number): Subtask {
    const saved = lanes.map(({ entrant, kernel, state }) => ({
      entrant,
      state: kernel ? stateOf(kernel) : state,
    }));
    const racer = lanes.every((lane) => this.#isRacer(lane));
    return { state: { lanes: saved, spent }, share: racer ? 0 : 1, racer };
  }

  #isRacer({ entrant }: Lane): boolean {
    return this.#entrants[entrant].racer;
  }

  #kernelOf(lane: Lane): Kernel {
    const { search } = this.#entrants[lane.entrant];
    lane.kernel ??= lane.state ? search.resume(lane.state, this.#tally) : search.start(this.#tally);
    return lane.kernel;
  }
}
