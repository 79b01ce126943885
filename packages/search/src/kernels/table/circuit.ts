/** The links of the joins, kept so that a cycle can be read off by walking back from a state to the edges. */
import type { Edges } from './edges.ts';
import type { Joins } from './joins.ts';
import { type Links, USED } from './layout.ts';
import { copyOfLinks } from './memo.ts';
import type { Schedule } from './schedule.ts';
import type { Pausable, Workspace } from './workspace.ts';

export class Circuit {
  readonly schedule: Schedule;
  /** Every batch that was kept. Each join has those from its start to its end. */
  readonly #batches: Links[] = [];
  readonly #starts: Int32Array;
  readonly #ends: Int32Array;
  readonly #work: Workspace;

  constructor(schedule: Schedule, work: Workspace) {
    this.schedule = schedule;
    this.#work = work;
    this.#starts = work.ints(schedule.count);
    this.#ends = work.ints(schedule.count);
    work.take(12 * schedule.count);
  }

  /** Keeps the present batch, or these links in its place. */
  keep(joins: Joins, links = joins.links): void {
    const { join } = joins;
    if (links.count === 0) return;
    if (this.#ends[join] === 0) this.#starts[join] = this.#batches.length;
    this.#ends[join] = this.#batches.push(joins.areLinksLasting ? links : copyOfLinks(links, this.#work));
  }

  batchesOf(join: number): Links[] {
    return this.#batches.slice(this.#starts[join], this.#ends[join]);
  }

  /** Sets the state of each node under this join, given its own, to that of the first way to make it. */
  *walkBack(top: number, states: Int32Array): Pausable {
    const { left, right, edges } = this.schedule;
    const leaves = edges.states.length;
    const nodes = [top];
    for (let node = nodes.pop(); node !== undefined; node = nodes.pop()) {
      const join = node - leaves;
      if (join < 0) continue;
      for (let batch = this.#starts[join], link = -1; link < 0; batch++) {
        const links = this.#batches[batch];
        link = links.target.indexOf(states[node]);
        if (link >= 0) {
          states[left[join]] = links.left[link];
          states[right[join]] = links.right[link];
        }
        if (this.#work.spend(4 + (links.count >> 5))) yield;
      }
      nodes.push(left[join], right[join]);
    }
  }
}

/** The cycle made of the edges whose state is USED, as its vertices in order from 0. */
export function* cycleOfStates(edges: Edges, states: Int32Array, work: Workspace): Pausable<Int32Array> {
  const { n, offsets, neighbours, edgeAt } = edges;
  const cycle = new Int32Array(n);
  yield* work.sweep(n - 1, 2, (from, to) => {
    for (let at = from; at < to; at++) {
      const before = at > 0 ? cycle[at - 1] : -1;
      let slot = offsets[cycle[at]];
      while (states[edgeAt[slot]] !== USED || neighbours[slot] === before) slot++;
      cycle[at + 1] = neighbours[slot];
    }
  });
  return cycle;
}
