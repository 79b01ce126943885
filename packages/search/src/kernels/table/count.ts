/** Counting over the links: the ways to make each state from below, and the ways to complete it from above. */
import type { Circuit } from './circuit.ts';
import type { Joins } from './joins.ts';
import { USED } from './layout.ts';
import { Ways } from './ways.ts';
import { ARRAY_BYTES, type Pausable, type Workspace } from './workspace.ts';

/** The ways of the states of each node. */
export class WaysByNode {
  readonly #leaves: number;
  readonly #ofEdge: Ways;
  readonly #ofJoin: (Ways | undefined)[];

  constructor(leaves: number, joins: number, work: Workspace) {
    work.take(8 * joins);
    this.#leaves = leaves;
    this.#ofEdge = Ways.ones(work, 2);
    this.#ofJoin = new Array(joins);
  }

  get root(): Ways {
    return this.#ofJoin.at(-1) as Ways;
  }

  at(node: number): Ways {
    return node < this.#leaves ? this.#ofEdge : (this.#ofJoin[node - this.#leaves] as Ways);
  }

  set(join: number, ways: Ways): void {
    this.#ofJoin[join] = ways;
  }

  recycle(node: number): void {
    if (node < this.#leaves) return;
    this.at(node).recycle();
    this.#ofJoin[node - this.#leaves] = undefined;
  }
}

/**
 * Counts the ways to make every state, or gives undefined if there is no cycle. With a circuit, all the links and ways
 * are kept. Without one, a table's ways go as soon as it is joined, and only the root's are left.
 */
export function* countWays(
  joins: Joins,
  isCapped: boolean,
  work: Workspace,
  circuit?: Circuit,
): Pausable<WaysByNode | undefined> {
  const { edges, count, left, right } = joins.schedule;
  const all = new WaysByNode(edges.states.length, count, work);
  if (circuit) work.take(ARRAY_BYTES * count);
  let ways: Ways | undefined;
  while (joins.advance()) {
    if (joins.isEmpty) return undefined;
    const { join, links } = joins;
    if (links.count > 0) {
      ways ??= new Ways(work, isCapped, joins.expectedSize);
      ways.extend(joins.size, joins.expectedSize);
      circuit?.keep(joins);
      yield* ways.addProducts(
        links.target,
        all.at(left[join]),
        links.left,
        all.at(right[join]),
        links.right,
        links.count,
      );
    } else if (work.spend(0)) yield;
    if (!joins.isComplete) continue;
    all.set(join, ways as Ways);
    ways = undefined;
    if (circuit) continue;
    all.recycle(left[join]);
    all.recycle(right[join]);
  }
  return all;
}

/**
 * The cycles through each edge. Going down from the root, it counts the ways to complete each state to a cycle. An edge's
 * own table has one way to be used, so the ways to complete that state are the answer. It uses up `below`.
 */
export function* cyclesThroughEdges(
  circuit: Circuit,
  below: WaysByNode,
  work: Workspace,
): Pausable<bigint[]> {
  const { edges, count, left, right } = circuit.schedule;
  const leaves = edges.states.length;
  const cycles = new Array<bigint>(leaves).fill(0n);
  const above = new WaysByNode(leaves, count, work);
  above.set(count - 1, Ways.ones(work, 1));
  for (let join = count - 1; join >= 0; join--) {
    for (const side of ['left', 'right'] as const) {
      const [node, sibling] = side === 'left' ? [left[join], right[join]] : [right[join], left[join]];
      const { size } = below.at(node);
      const ways = new Ways(work, below.root.isCapped, size);
      ways.extend(size, size);
      for (const links of circuit.batchesOf(join)) {
        const siblingStates = side === 'left' ? links.right : links.left;
        yield* ways.addProducts(
          links[side],
          above.at(leaves + join),
          links.target,
          below.at(sibling),
          siblingStates,
          links.count,
        );
      }
      if (node >= leaves) above.set(node - leaves, ways);
      else {
        cycles[node] = ways.valueAt(USED);
        work.take(8 * ways.limbs.length + 100);
        ways.recycle();
      }
    }
    above.recycle(leaves + join);
    below.recycle(left[join]);
    below.recycle(right[join]);
  }
  return cycles;
}
