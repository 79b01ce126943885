/**
 * All the cycles, by rank. The ways of a state are ranked link by link, and within a link as pairs of a way on the left
 * and a way on the right. So any cycle can be read off directly, and a range of ranks is a share of the listing.
 */
import { type Circuit, cycleOfStates } from './circuit.ts';
import type { WaysByNode } from './count.ts';
import type { Links } from './layout.ts';
import { ARRAY_BYTES, GRANULE, type Pausable, type Workspace } from './workspace.ts';

/** The links of a join, sorted by target: those to state s are from `starts[s]` to `starts[s + 1]`. */
interface SortedLinks {
  readonly starts: Int32Array;
  readonly left: Int32Array;
  readonly right: Int32Array;
}

export class Listing {
  /** How many cycles there are, or LIMB if there are more than anyone will ever list. */
  readonly total: number;
  readonly #circuit: Circuit;
  readonly #ways: WaysByNode;
  readonly #sorted: SortedLinks[] = [];

  constructor(circuit: Circuit, ways: WaysByNode) {
    this.#circuit = circuit;
    this.#ways = ways;
    this.total = ways.root.limbs[0][0];
  }

  /** Must be done before any cycle is read. */
  *prepare(work: Workspace): Pausable {
    const { count, edges } = this.#circuit.schedule;
    // Joins that were remembered share their one batch, and so they can share its sorted form.
    const sortedByBatch = new Map<Links, SortedLinks>();
    for (let join = 0; join < count; join++) {
      const batches = this.#circuit.batchesOf(join);
      const { size } = this.#ways.at(edges.states.length + join);
      const sorted = sortedByBatch.get(batches[0]) ?? (yield* sortByTarget(batches, size, work));
      sortedByBatch.set(batches[0], sorted);
      this.#sorted.push(sorted);
      if (work.spend(10)) yield;
    }
  }

  /** A reader of cycles by rank. It remembers its last cycle, and walks again only the parts that differ. */
  reader(work: Workspace): (rank: number) => Pausable<Int32Array> {
    const { edges, count, left, right } = this.#circuit.schedule;
    const leaves = edges.states.length;
    const [ways, sorted] = [this.#ways, this.#sorted];
    const states = work.ints(leaves + count);
    work.take(8 * states.length);
    const ranks = new Float64Array(states.length).fill(-1);
    const changed: number[] = [];

    function choose(node: number, state: number, rank: number): void {
      if (states[node] === state && ranks[node] === rank) return;
      states[node] = state;
      ranks[node] = rank;
      if (node >= leaves) changed.push(node);
    }

    /** Chooses the link that holds the node's rank, and returns how many links it looked at. */
    function descend(node: number): number {
      const join = node - leaves;
      const links = sorted[join];
      const leftWays = ways.at(left[join]).limbs[0];
      const rightWays = ways.at(right[join]).limbs[0];
      const first = links.starts[states[node]];
      for (let link = first, rank = ranks[node]; ; link++) {
        const onLeft = leftWays[links.left[link]];
        const onBoth = onLeft * rightWays[links.right[link]];
        if (rank < onBoth) {
          const rightRank = Math.floor(rank / onLeft);
          choose(left[join], links.left[link], rank - rightRank * onLeft);
          choose(right[join], links.right[link], rightRank);
          return link - first + 1;
        }
        rank -= onBoth;
      }
    }

    return function* read(rank) {
      choose(states.length - 1, 0, rank);
      while (changed.length > 0) {
        let steps = 0;
        while (changed.length > 0 && steps < GRANULE) steps += 2 + descend(changed.pop() as number);
        if (work.spend(steps)) yield;
      }
      return yield* cycleOfStates(edges, states, work);
    };
  }
}

function* sortByTarget(batches: readonly Links[], size: number, work: Workspace): Pausable<SortedLinks> {
  const total = batches.reduce((sum, { count }) => sum + count, 0);
  work.take(3 * ARRAY_BYTES);
  const [starts, left, right] = [work.ints(size + 2), work.ints(total), work.ints(total)];
  for (const { target, count } of batches) {
    for (let link = 0; link < count; link++) starts[target[link] + 2]++;
    if (work.spend(count >> 2)) yield;
  }
  yield* work.sweep(size, 0.1, (from, to) => {
    for (let state = from; state < to; state++) starts[state + 2] += starts[state + 1];
  });
  for (const links of batches) {
    for (let link = 0; link < links.count; link++) {
      const place = starts[links.target[link] + 1]++;
      left[place] = links.left[link];
      right[place] = links.right[link];
    }
    if (work.spend(links.count >> 1)) yield;
  }
  return { starts, left, right };
}
