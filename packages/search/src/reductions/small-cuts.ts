/**
 * Finds the cuts of two and three edges in a graph that has no bridge, in near-linear time.
 *
 * Each back edge of a spanning tree gets 64 random bits as its *label*, and each tree edge the XOR of the back edges that
 * pass it. The labels of a cut then XOR to zero, and those of other edges almost never do. So two edges of a cut name the
 * third, and a depth-first tree leaves few pairs to try. An accident of the labels can give a false cut, so whoever uses
 * one must see that it separates the graph.
 */
import { identity, newInts, Random } from '@blue-branch/graph';
import type { Routine } from '../core/routine.ts';
import { DepthFirstTree, NO_EDGE, rootIn } from './depth-first-tree.ts';

/** The effort of one pass, for each edge. */
const PASS_EFFORT = 15;

export interface Cut {
  readonly edges: readonly number[];
  /** The half of the first edge that lies on the lighter side. Half h is at the vertex `ends[h]`. */
  readonly half: number;
  /** That side's sum of degrees less 2. It measures the choices there, which a path has none of. */
  readonly weight: number;
}

/**
 * The cuts whose sides both hold a cycle, the lightest first. Some may come twice. Of edges that are in series, and so
 * have one label, only one takes part in cuts of three.
 */
export function* smallCuts(n: number, ends: Int32Array): Routine<Cut[]> {
  const whole = new DepthFirstTree(n, ends);
  yield PASS_EFFORT * ends.length;
  const labels = new Labels(whole);
  const weigh = scales(whole, ends);
  const cuts: Cut[] = [];
  const note = (...edges: number[]): void => {
    const cut = weigh(edges);
    if (cut.weight > 1) cuts.push(cut);
  };
  for (const series of labels.series()) {
    // Edges in series lie on one path down the tree, which at most one back edge closes to a ring.
    const rank = (edge: number): number => (whole.has(edge) ? whole.lower[edge] : n);
    series.sort((one, other) => rank(one) - rank(other));
    for (const [at, edge] of series.entries()) note(edge, series[(at + 1) % series.length]);
  }
  yield PASS_EFFORT * ends.length;

  // A cut with a back edge has a tree edge for which that one is an extreme exit. The others outlast contracting the back
  // edges, which leaves at most two thirds of the edges.
  for (let tree = whole, edges = identity(ends.length / 2); ; ) {
    for (const exits of [...tree.extremeExits('lower', false), tree.extremeExits('upper', false)[1]]) {
      for (let place = 1; place < tree.size; place++) {
        const [one, other] = [edges[tree.edgeAbove[place]], edges[exits[place]]];
        const third = labels.edgeWithXorOf(one, other);
        if (third !== NO_EDGE) note(labels.leader[one], labels.leader[other], third);
      }
      yield PASS_EFFORT * edges.length;
    }
    const rest = contracted(tree, (edge) => !tree.has(edge) || labels.leader[edges[edge]] !== edges[edge]);
    if (rest.edges.length < 3) return cuts.sort((one, other) => one.weight - other.weight);
    edges = rest.edges.map((edge) => edges[edge]);
    tree = new DepthFirstTree(tree.size, rest.ends);
  }
}

/** The edges that still join two vertices after these are contracted, and their new ends. */
function contracted(
  { size, lower, upper }: DepthFirstTree,
  isContracted: (edge: number) => boolean,
): { edges: Int32Array; ends: Int32Array } {
  const forest = identity(size);
  for (let edge = 0; edge < lower.length; edge++)
    if (isContracted(edge)) forest[rootIn(forest, lower[edge])] = rootIn(forest, upper[edge]);
  const edges = identity(lower.length).filter(
    (edge) => rootIn(forest, lower[edge]) !== rootIn(forest, upper[edge]),
  );
  const ends = newInts(2 * edges.length).map((_, half) =>
    rootIn(forest, (half & 1 ? upper : lower)[edges[half >> 1]]),
  );
  return { edges, ends };
}

/** Weighs a cut's sides at once: the side without the root is what lies under an odd number of the cut's tree edges. */
function scales(tree: DepthFirstTree, ends: Int32Array): (edges: readonly number[]) => Cut {
  const { size, lower, upper, parent, vertexAt } = tree;
  const weightUnder = newInts(size).fill(-2);
  for (let edge = 0; edge < lower.length; edge++) {
    weightUnder[lower[edge]]++;
    weightUnder[upper[edge]]++;
  }
  for (let place = size - 1; place > 0; place--) weightUnder[parent[place]] += weightUnder[place];
  const isFar = (place: number, edges: readonly number[]): boolean =>
    edges.reduce((isOdd, edge) => isOdd !== (tree.has(edge) && tree.isUnder(place, lower[edge])), false);
  return (edges) => {
    let far = 0;
    for (const edge of edges)
      if (tree.has(edge)) far += (isFar(lower[edge], edges) ? 1 : -1) * weightUnder[lower[edge]];
    const weight = Math.min(far, weightUnder[0] - far);
    const [first] = edges;
    const place = isFar(lower[first], edges) === (far === weight) ? lower[first] : upper[first];
    return { edges, half: 2 * first + Number(ends[2 * first] !== vertexAt[place]), weight };
  };
}

/** The edges' labels, each as two words, in a hash table. */
class Labels {
  /** For each edge, the first with its label. */
  readonly leader: Int32Array;
  readonly #low: Int32Array;
  readonly #high: Int32Array;
  readonly #table: Int32Array;

  constructor(tree: DepthFirstTree) {
    const count = tree.lower.length;
    const random = new Random(0);
    this.#low = circulation(tree, random);
    this.#high = circulation(tree, random);
    this.#table = newInts(2 << (32 - Math.clz32(count))).fill(NO_EDGE);
    this.leader = identity(count).map((edge) => {
      const slot = this.#slotOf(this.#low[edge], this.#high[edge]);
      if (this.#table[slot] === NO_EDGE) this.#table[slot] = edge;
      return this.#table[slot];
    });
  }

  edgeWithXorOf(one: number, other: number): number {
    return this.#table[this.#slotOf(this.#low[one] ^ this.#low[other], this.#high[one] ^ this.#high[other])];
  }

  /** Each set of two edges or more with one label. */
  series(): Iterable<number[]> {
    const byLeader = new Map<number, number[]>();
    this.leader.forEach((leader, edge) => {
      if (leader === edge) return;
      if (!byLeader.has(leader)) byLeader.set(leader, [leader]);
      byLeader.get(leader)?.push(edge);
    });
    return byLeader.values();
  }

  #slotOf(low: number, high: number): number {
    const mask = this.#table.length - 1;
    for (let slot = low & mask; ; slot = (slot + 1) & mask) {
      const edge = this.#table[slot];
      if (edge === NO_EDGE || (this.#low[edge] === low && this.#high[edge] === high)) return slot;
    }
  }
}

/** A random word for each edge, such that those at any vertex XOR to zero. */
function circulation(
  { size, lower, upper, parent, edgeAbove, backEdges }: DepthFirstTree,
  random: Random,
): Int32Array {
  const words = newInts(lower.length);
  const leaving = newInts(size);
  for (const edge of backEdges) {
    words[edge] = random.bits();
    leaving[lower[edge]] ^= words[edge];
    leaving[upper[edge]] ^= words[edge];
  }
  for (let place = size - 1; place > 0; place--) {
    words[edgeAbove[place]] = leaving[place];
    leaving[parent[place]] ^= leaving[place];
  }
  return words;
}
