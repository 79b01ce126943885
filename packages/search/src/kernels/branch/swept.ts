/**
 * The complete search in the order that counting uses, which finishes one region of the graph before the next.
 * On a long thin graph such as GP(k,2) a wrong choice then shows at once, where a search that follows one path
 * runs on and learns of it far too late.
 */
import { type CubicRows, newInts, Random } from '@blue-branch/graph';
import {
  cycleOf,
  edgeStateOf,
  emptyTally,
  type Kernel,
  type Search,
  subtasksOf,
  type Tally,
} from '../../core/kernel.ts';
import { branchSearch } from './branch.ts';

/** Each restart finds its order anew, and a careful one would cost many times the search. */
const SWEEP_TRIALS = 1;

/** The seed chooses where the sweep begins, and which edge of each vertex it tries first. */
export function sweptSearch(neighbours: CubicRows, seed: number): Search {
  const n = neighbours.length / 3;

  /** The order of a sweep follows the numbering, so the seed acts on a renumbered copy of the graph. */
  function onCopy(tally: Tally, open: (search: Search, own: Tally) => Kernel): Kernel {
    const random = new Random(seed);
    const offset = random.below(n);
    const toCopy = (vertex: number): number => (vertex < offset ? vertex + n : vertex) - offset;
    const copy = newInts(3 * n) as CubicRows;
    for (let vertex = 0; vertex < n; vertex++) {
      const turn = random.below(3);
      for (let slot = 0; slot < 3; slot++) {
        copy[3 * toCopy(vertex) + ((slot + turn) % 3)] = toCopy(neighbours[3 * vertex + slot]);
      }
    }
    // A listing search counts the cycle that it finds, and the caller's tally must not.
    const own = emptyTally();
    const kernel = open(branchSearch(copy, { goal: 'list', orderTrials: SWEEP_TRIALS }), own);
    return {
      run(budget) {
        const verdict = kernel.run(budget);
        tally.nodes += own.nodes;
        tally.effort += own.effort;
        own.nodes = own.effort = 0;
        return verdict;
      },
      cycle: () => cycleOf(kernel).map((vertex) => (vertex + offset) % n),
      suspend: (pieces) => subtasksOf(kernel, pieces),
      edgeState: (from, to) => edgeStateOf(kernel, toCopy(from), toCopy(to)),
    };
  }

  return {
    start: (tally) => onCopy(tally, (search, own) => search.start(own)),
    resume: (state, tally) => onCopy(tally, (search, own) => search.resume(state, own)),
  };
}
