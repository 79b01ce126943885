/** The cycles through each edge. They are the totals `edge:0`, `edge:1` and so on, in the order of `forEachEdge`. */
import { forEachEdge, type Graph, type Instance, type Label, newInts } from '@blue-branch/graph';
import {
  addTotal,
  cycleOf,
  type Kernel,
  type Search,
  stepsOf,
  type Tally,
  type Totals,
} from '../../core/kernel.ts';
import { type Total, toTotal } from '../../core/result.ts';

export type EdgeCount = [from: Label, to: Label, cycles: Total];

/** `graph` is the one that was counted: the instance's, perhaps with added vertices, whose edges are left out. */
export function edgeCounts(instance: Instance, graph: Graph, totals: Totals = {}): EdgeCount[] {
  const counts: EdgeCount[] = [];
  let edge = 0;
  forEachEdge(graph, (low, high) => {
    const total = toTotal(totals[`edge:${edge++}`] ?? 0n);
    if (high < instance.n) counts.push([instance.labelOf(low), instance.labelOf(high), total]);
  });
  return counts;
}

/** Makes a listing search count its cycles by their edges, and report none. */
export function perEdgeSearch(listing: Search, graph: Graph): Search {
  const { offsets, neighbours } = graph;
  const slotOf = (low: number, high: number): number => {
    let slot = offsets[low];
    while (neighbours[slot] !== high) slot++;
    return slot;
  };

  function counting(kernel: Kernel, tally: Tally): Kernel {
    /** For each edge, at its slot in the row of its lower end: the cycles since the last pause. */
    const through = newInts(neighbours.length);
    return {
      run(budget) {
        const end = stepsOf(tally) + budget;
        let verdict = kernel.run(budget);
        for (; verdict === 'found'; verdict = kernel.run(end - stepsOf(tally))) {
          const cycle = cycleOf(kernel);
          for (let at = 0, from = cycle[graph.n - 1]; at < graph.n; from = cycle[at++]) {
            through[slotOf(Math.min(from, cycle[at]), Math.max(from, cycle[at]))]++;
          }
        }
        let edge = 0;
        forEachEdge(graph, (low, high) => {
          const cycles = through[slotOf(low, high)];
          if (cycles > 0) addTotal(tally, `edge:${edge}`, BigInt(cycles));
          edge++;
        });
        through.fill(0);
        return verdict;
      },
      suspend: (pieces) => kernel.suspend(pieces),
    };
  }

  return {
    start: (tally) => counting(listing.start(tally), tally),
    resume: (state, tally) => counting(listing.resume(state, tally), tally),
  };
}
