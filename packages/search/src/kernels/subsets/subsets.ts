/**
 * Counts the Hamiltonian cycles of a small graph over the subsets of its vertices, after Bellman, Held and Karp. The
 * cost is about 2^n whatever the edges, so this is the method for dense graphs.
 *
 * The last vertex is the *root*. Layer k has, for each set of k other vertices and each vertex in the set, the number
 * of paths that start at the root, cover the set and end at that vertex. A cycle is two such paths that share only
 * the root and their end, so the layers stop at n/2. That halves the work, and every entry fits in 32 bits.
 */
import { type Graph, newInts } from '@blue-branch/graph';
import {
  addTotal,
  type EdgeDemands,
  type GaveUp,
  type Kernel,
  type Search,
  type Subtask,
  type Tally,
  type Verdict,
} from '../../core/kernel.ts';
import { type Memory, UNBOUNDED_MEMORY } from '../../core/memory.ts';
import { binomial, Layer, nextSubset } from './layer.ts';

/** With more vertices, a path of half the length could be walked in 13! ways, which needs more than 32 bits. */
const MOST_VERTICES = 26;
/** With fewer, the two paths of a cycle would meet next to the root, which the rule for kept edges does not allow for. */
const FEWEST_VERTICES = 4;

export interface SubsetOptions extends EdgeDemands {
  /** The total to which the count is added, once it is complete. The default is `cycles`. */
  readonly total?: string;
  /** For a race: add to no total, be exhausted if there are at most so many cycles, and give up if there are more. */
  readonly atMost?: bigint;
}

/** The effort of a whole count, which is known beforehand. It is infinite for a graph that cannot be counted so. */
export function subsetEffort(n: number): number {
  if (n < FEWEST_VERTICES || n > MOST_VERTICES) return Infinity;
  return stepsFor(n) * effortOfStep(n);
}

/** A step is one set: extended by every other vertex, or at the end matched with the sets that complete it. */
function stepsFor(n: number): number {
  let steps = binomial(n - 1, n >> 1);
  for (let size = 1; 2 * size < n; size++) steps += binomial(n - 1, size);
  return steps;
}

function effortOfStep(n: number): number {
  return (n * n) >> 4;
}

/** For a graph whose `subsetEffort` is finite. */
export function subsetSearch(graph: Graph, options: SubsetOptions, memory = UNBOUNDED_MEMORY): Search {
  const start = (tally: Tally): Kernel => new SubsetCount(graph, options, memory, tally);
  return { start, resume: (_state, tally) => start(tally) };
}

class SubsetCount implements Kernel {
  gaveUp: GaveUp | undefined;
  readonly #n: number;
  readonly #options: SubsetOptions;
  readonly #memory: Memory;
  readonly #tally: Tally;
  /** For each vertex, as bits: the vertices from which a path may come to it, and those along its kept edges. */
  readonly #comesFrom: Int32Array;
  readonly #kept: Int32Array;
  /** The entries of the set in hand, by their end. */
  readonly #ways: Int32Array;
  /** The layer that is being read, and the one that it fills. In the last pass, the layers of a cycle's two paths. */
  #layers: [Layer, Layer] | undefined;
  #isMatching = false;
  /** The next set to read. */
  #set = 0;
  #stepsLeft: number;
  /** Twice the cycles matched so far, since each is met in both directions. */
  readonly #twice = new ProductSum();
  #heldBytes = 0;

  constructor({ n, offsets, neighbours }: Graph, options: SubsetOptions, memory: Memory, tally: Tally) {
    this.#n = n;
    this.#options = options;
    this.#memory = memory;
    this.#tally = tally;
    this.#stepsLeft = stepsFor(n);
    this.#comesFrom = newInts(n);
    this.#kept = newInts(n);
    this.#ways = newInts(n);
    for (let vertex = 0; vertex < n; vertex++) {
      for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
        this.#comesFrom[vertex] |= 1 << neighbours[slot];
      }
    }
    for (const [from, to] of options.avoid ?? []) {
      this.#comesFrom[from] &= ~(1 << to);
      this.#comesFrom[to] &= ~(1 << from);
    }
    for (const [from, to] of options.keep ?? []) {
      this.#kept[from] |= 1 << to;
      this.#kept[to] |= 1 << from;
      if (Math.max(from, to) === n - 1) this.#comesFrom[Math.min(from, to)] &= 1 << (n - 1);
    }
  }

  get remainingEffort(): number {
    return this.#stepsLeft * effortOfStep(this.#n);
  }

  run(budget: number): Verdict {
    if (budget === 0) return 'paused';
    const layers = this.#layers ?? this.#open();
    if (!layers) return 'gave-up';
    const steps = Math.min(budget, this.#stepsLeft);
    for (let step = 0; step < steps; step++) {
      if (this.#isMatching) this.#match(layers[0], layers[1]);
      else this.#extend(layers[0], layers[1]);
      this.#set = nextSubset(this.#set);
      if (this.#set >> (this.#n - 1) !== 0 && !this.#isMatching) this.#nextPass(layers);
    }
    this.#stepsLeft -= steps;
    this.#tally.states += steps;
    this.#tally.effort += steps * effortOfStep(this.#n);
    return this.#stepsLeft > 0 ? 'paused' : this.#finish(this.#twice.total() / 2n);
  }

  #finish(cycles: bigint): Verdict {
    const { total = 'cycles', atMost } = this.#options;
    this.#memory.give(this.#heldBytes);
    if (atMost === undefined) addTotal(this.#tally, total, cycles);
    else if (cycles > atMost)
      this.gaveUp = { cause: 'cost', message: 'there is a cycle, but a count cannot give it' };
    return this.gaveUp ? 'gave-up' : 'exhausted';
  }

  /** Takes the memory for the two largest layers, which every later pair of layers reuses, and fills the first. */
  #open(): [Layer, Layer] | undefined {
    const n = this.#n;
    const longest = (n + 1) >> 1;
    const entries = [1, 0].map((parity) => Layer.entries(n - 1, longest - ((longest ^ parity) & 1)));
    const bytes = 4 * (entries[0] + entries[1]);
    if (!this.#memory.take(bytes)) {
      const message = `counting over subsets needs ${Math.ceil(bytes / 2 ** 20)} MB`;
      this.gaveUp = { cause: 'memory', message };
      return undefined;
    }
    this.#heldBytes = bytes;
    const [odd, even] = entries.map((length) => new Layer(n - 1, length));
    odd.reset(1);
    even.reset(2);
    for (let vertex = 0; vertex < n - 1; vertex++) {
      odd.ways[odd.rowOf(1 << vertex)] = this.#comesFrom[vertex] >> (n - 1);
    }
    this.#set = 1;
    this.#layers = [odd, even];
    return this.#layers;
  }

  #nextPass(layers: [Layer, Layer]): void {
    const [read, filled] = layers;
    this.#isMatching = 2 * filled.size >= this.#n;
    if (!this.#isMatching) layers.reverse()[1].reset(filled.size + 1);
    else layers[0] = 2 * filled.size === this.#n ? filled : read;
    this.#set = (1 << layers[0].size) - 1;
  }

  /** Adds each vertex outside the set to the paths through it. A path must take a kept edge that leads out of the set. */
  #extend(layer: Layer, next: Layer): void {
    const set = this.#set;
    const outside = ~set & ((1 << (this.#n - 1)) - 1);
    const ways = this.#ways;
    const kept = this.#kept;
    // The ends from which a path may go anywhere, and those from which it has one kept edge to follow.
    let free = 0;
    let bound = 0;
    for (let rest = set, entry = layer.rowOf(set); rest !== 0; rest &= rest - 1, entry++) {
      if (layer.ways[entry] === 0) continue;
      const end = lowestOf(rest);
      const owed = kept[end] & outside;
      ways[end] = layer.ways[entry];
      if (owed === 0) free |= 1 << end;
      else if ((owed & (owed - 1)) === 0) bound |= 1 << end;
    }
    if ((free | bound) === 0) return;
    for (let rest = outside, passed = 0; rest !== 0; rest &= rest - 1, passed++) {
      const vertex = lowestOf(rest);
      let sum = 0;
      for (
        let ends = this.#comesFrom[vertex] & (free | (bound & kept[vertex]));
        ends !== 0;
        ends &= ends - 1
      ) {
        sum = (sum + ways[lowestOf(ends)]) | 0;
      }
      // Of the vertices below this one, `passed` are outside the set, and the others come before it in its row.
      if (sum !== 0) next.ways[next.rowOf(set | (1 << vertex)) + vertex - passed] = sum;
    }
  }

  /** Joins the paths through the set to those that cover all other vertices and have the same end. */
  #match(layer: Layer, other: Layer): void {
    const set = this.#set;
    const outside = ~set & ((1 << (this.#n - 1)) - 1);
    const row = layer.rowOf(set);
    for (let rest = set, passed = 0; rest !== 0; rest &= rest - 1, passed++) {
      const ways = layer.ways[row + passed];
      if (ways === 0) continue;
      const end = lowestOf(rest);
      this.#twice.add(ways, other.ways[other.rowOf(outside | (1 << end)) + end - passed]);
    }
  }

  /** Once it has begun, its layers are too large to store. */
  suspend(): Subtask[] | undefined {
    return this.#layers ? undefined : [{ state: {}, share: 1, racer: false }];
  }
}

/** An exact sum of products of numbers below 2^31, which touches a big integer only when a double is nearly full. */
class ProductSum {
  #carried = 0n;
  /** The products with the low and with the high 16 bits of the second factor. */
  #low = 0;
  #high = 0;

  add(one: number, other: number): void {
    this.#low += one * (other & 0xffff);
    this.#high += one * (other >> 16);
    if (this.#low + this.#high < 2 ** 52) return;
    this.#carried = this.total();
    this.#low = this.#high = 0;
  }

  total(): bigint {
    return this.#carried + BigInt(this.#low) + (BigInt(this.#high) << 16n);
  }
}

/** The vertex of a set's lowest bit. The set must not be empty. */
function lowestOf(set: number): number {
  return 31 - Math.clz32(set & -set);
}
