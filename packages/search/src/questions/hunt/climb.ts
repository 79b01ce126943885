/** A climb as a kernel. It pauses between evaluations, and its whole position is small enough to store. */
import { InputError, pack, Random, unpackInts } from '@blue-branch/graph';
import { type Kernel, type KernelState, type Search, stepsOf, type Tally } from '../../core/kernel.ts';
import { storedCount, storedState } from '../../core/stored.ts';

/** A way of climbing. All its chance comes from the stream that it was made with. */
export interface Climber {
  /** Tries a candidate, given how many have been tried, and returns how many have been tried then. */
  evaluate(done: number): number;
  save(): KernelState;
  /** Throws an InputError if the state is malformed. */
  load(state: KernelState): void;
  /** The best that it has found. */
  winner(): KernelState;
}

/** Besides its steps, an evaluation takes about the time of this many. */
const STEPS_TO_SET_UP = 64;

/**
 * Makes so many evaluations and ends `exhausted`, with the winner as its data. It may pass a budget by the steps of
 * one evaluation, but where it pauses changes nothing.
 */
export function climbSearch(
  seed: number,
  evaluations: number,
  newClimber: (random: Random, tally: Tally) => Climber,
): Search {
  function kernelAt(tally: Tally, state?: KernelState): Kernel {
    const random = new Random(seed);
    const climber = newClimber(random, tally);
    const doneBefore = state ? storedCount(state.done, 'number of evaluations', evaluations) : 0;
    if (state) {
      const position = unpackInts(state.random);
      if (position.length !== random.position.length)
        throw new InputError('the task lacks its random stream');
      random.position = position;
      climber.load(storedState(state.climber));
    }
    let done = doneBefore;
    return {
      run(budget) {
        for (let left = budget; done < evaluations; ) {
          if (left <= 0) return 'paused';
          const before = stepsOf(tally);
          done = climber.evaluate(done);
          // A slice does not end until it has taken a step, and an easy candidate may need none.
          if (stepsOf(tally) === before) tally.nodes++;
          left -= STEPS_TO_SET_UP + stepsOf(tally) - before;
        }
        return 'exhausted';
      },
      suspend: () => [
        {
          state: { done, random: pack(random.position), climber: climber.save() },
          share: (evaluations - done) / (evaluations - doneBefore),
          racer: false,
        },
      ],
      get data() {
        return climber.winner();
      },
    };
  }
  return { start: (tally) => kernelAt(tally), resume: (state, tally) => kernelAt(tally, state) };
}

/** By how much a candidate may score less than the present one and still replace it: Metropolis's rule. */
export function tolerance(hot: number, cold: number, progress: number, random: Random): number {
  const temperature = hot * Math.exp(progress * Math.log(cold / hot));
  return -temperature * Math.log(((random.bits() >>> 0) + 1) / 2 ** 32);
}
