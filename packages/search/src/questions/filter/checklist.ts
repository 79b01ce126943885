/** What the properties of edges ask for, and how the cycles found so far are set against that. */
import type { Edge } from '../../core/kernel.ts';
import { type Demand, demandFor } from '../../kernels/small/demand.ts';

/** A property of edges asks, of each edge or pair of edges, for a cycle that has or avoids each of them. */
export interface EdgeRule {
  readonly hasFirst: boolean;
  readonly hasSecond: boolean;
  /** Which pairs it covers. A rule about single edges pairs each edge with itself. */
  readonly pairs: 'same' | 'unordered' | 'apart' | 'ordered';
}

/** The search for the cycle that a rule asks of these edges, which are one or two. */
function demandOf({ hasFirst, hasSecond }: EdgeRule, edges: readonly Edge[]): Demand {
  if (hasFirst !== hasSecond) return demandFor({ keep: [edges[0]], avoid: [edges[1]] });
  return demandFor(hasFirst ? { keep: edges } : { avoid: edges });
}

/**
 * Which of a graph's edges and pairs of edges the cycles so far account for. Each edge has a bit for each cycle, so
 * memory does not grow with the number of pairs, and one AND tests a pair against 32 cycles.
 */
export class Checklist {
  #cycles = 0;
  /** The last rule that was asked about, and the numbers of the edges at which that search stopped. */
  #rule: EdgeRule | undefined;
  #first = 0;
  #second = 0;
  #edges = 0;
  /** Edge e has the ends `ends[2e]` and `ends[2e + 1]`. */
  readonly #ends: Int32Array;
  readonly #position: Int32Array;
  /** Bit c of `pages[p][e]` says whether cycle 32p + c has edge e. */
  readonly #pages: Int32Array[] = [];

  /** It serves any number of graphs in turn, within these sizes. */
  constructor(mostVertices: number, mostEdges: number) {
    this.#ends = new Int32Array(2 * mostEdges);
    this.#position = new Int32Array(mostVertices);
  }

  clear(): void {
    this.#cycles = this.#edges = this.#first = this.#second = 0;
  }

  addEdge(from: number, to: number): void {
    this.#ends[2 * this.#edges] = from;
    this.#ends[2 * this.#edges++ + 1] = to;
  }

  /** Notes a Hamiltonian cycle, which is the first n entries. */
  tick(cycle: Int32Array, n: number): void {
    const ends = this.#ends;
    const position = this.#position;
    const bit = this.#cycles & 31;
    this.#pages[this.#cycles >> 5] ??= new Int32Array(ends.length / 2);
    const page = this.#pages[this.#cycles++ >> 5];
    const earlier = ~(-1 << bit);
    for (let at = 0; at < n; at++) position[cycle[at]] = at;
    for (let edge = this.#edges - 1; edge >= 0; edge--) {
      const gap = Math.abs(position[ends[2 * edge]] - position[ends[2 * edge + 1]]);
      // 1 if the gap is 1 or n - 1. A comparison would be a branch that no processor can predict.
      const isOn = ((gap - 2) | (n - 2 - gap)) >>> 31;
      page[edge] = (page[edge] & earlier) | (isOn << bit);
    }
  }

  /** The first cycle that the rule asks for and that none so far supplies. Edges go in the order in which they were added. */
  unmet(rule: EdgeRule): Demand | undefined {
    if (rule !== this.#rule) this.#first = this.#second = 0;
    this.#rule = rule;
    const { pairs } = rule;
    const edges = this.#edges;
    for (let first = this.#first, second = this.#second; first < edges; first++, second = 0) {
      const last = pairs === 'same' ? first : edges - 1;
      for (second = pairs === 'ordered' ? second : Math.max(second, first); second <= last; second++) {
        if ((second === first && pairs !== 'same') || this.#isTicked(rule, first, second)) continue;
        if (pairs === 'apart' && this.#meet(first, second)) continue;
        this.#first = first;
        this.#second = second;
        return demandOf(
          rule,
          second === first ? [this.#edge(first)] : [this.#edge(first), this.#edge(second)],
        );
      }
    }
    return undefined;
  }

  #edge(number: number): Edge {
    return [this.#ends[2 * number], this.#ends[2 * number + 1]];
  }

  #isTicked({ hasFirst, hasSecond }: EdgeRule, first: number, second: number): boolean {
    for (let left = this.#cycles, at = 0; left > 0; left -= 32) {
      const page = this.#pages[at++];
      const both = (hasFirst ? page[first] : ~page[first]) & (hasSecond ? page[second] : ~page[second]);
      if ((left < 32 ? both << (32 - left) : both) !== 0) return true;
    }
    return false;
  }

  #meet(first: number, second: number): boolean {
    const [from, to] = this.#edge(first);
    return this.#edge(second).some((end) => end === from || end === to);
  }
}
