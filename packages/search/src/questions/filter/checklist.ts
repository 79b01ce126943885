import type { Edge } from '../../core/kernel.ts';
import type { Property } from './conditions.ts';

/** A property of edges asks, of each edge or pair of edges, for a cycle that has or avoids each of them. */
export interface EdgeRule {
  readonly hasFirst: boolean;
  readonly hasSecond: boolean;
  /** Which pairs it covers. A rule about single edges pairs each edge with itself. */
  readonly pairs: 'same' | 'unordered' | 'apart' | 'ordered';
}

export const EDGE_RULES: Readonly<Partial<Record<Property, EdgeRule>>> = {
  'edge-in': { hasFirst: true, hasSecond: true, pairs: 'same' },
  'edge-out': { hasFirst: false, hasSecond: false, pairs: 'same' },
  'pair-in': { hasFirst: true, hasSecond: true, pairs: 'unordered' },
  'pair-out': { hasFirst: false, hasSecond: false, pairs: 'apart' },
  'in-out': { hasFirst: true, hasSecond: false, pairs: 'ordered' },
};

/**
 * Which of a graph's edges and pairs of edges the cycles so far account for. Each edge has a bit for each cycle, so
 * memory does not grow with the number of pairs, and one AND tests a pair against 32 cycles.
 */
export class Checklist {
  cycles = 0;
  /** The pair at which `seek` stopped, by the numbers of its edges. */
  first = 0;
  second = 0;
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
    this.cycles = this.#edges = 0;
  }

  addEdge(from: number, to: number): void {
    this.#ends[2 * this.#edges] = from;
    this.#ends[2 * this.#edges++ + 1] = to;
  }

  edge(number: number): Edge {
    return [this.#ends[2 * number], this.#ends[2 * number + 1]];
  }

  /** Notes a Hamiltonian cycle, which is the first n entries. */
  tick(cycle: Int32Array, n: number): void {
    const ends = this.#ends;
    const position = this.#position;
    const bit = this.cycles & 31;
    this.#pages[this.cycles >> 5] ??= new Int32Array(ends.length / 2);
    const page = this.#pages[this.cycles++ >> 5];
    const earlier = ~(-1 << bit);
    for (let at = 0; at < n; at++) position[cycle[at]] = at;
    for (let edge = this.#edges - 1; edge >= 0; edge--) {
      const gap = Math.abs(position[ends[2 * edge]] - position[ends[2 * edge + 1]]);
      // 1 if the gap is 1 or n - 1. A comparison would be a branch that no processor can predict.
      const isOn = ((gap - 2) | (n - 2 - gap)) >>> 31;
      page[edge] = (page[edge] & earlier) | (isOn << bit);
    }
  }

  /** Moves on to the first pair from (`first`, `second`) that no cycle accounts for. False if there is none. */
  seek(rule: EdgeRule): boolean {
    const { pairs } = rule;
    const edges = this.#edges;
    if (pairs === 'same') {
      let edge = this.first;
      while (edge < edges && this.#isTicked(rule, edge, edge)) edge++;
      this.first = this.second = edge;
      return edge < edges;
    }
    for (let { first, second } = this; first < edges; first++, second = 0) {
      for (second = pairs === 'ordered' ? second : Math.max(second, first); second < edges; second++) {
        if (second === first || this.#isTicked(rule, first, second)) continue;
        if (pairs === 'apart' && this.#meet(first, second)) continue;
        this.first = first;
        this.second = second;
        return true;
      }
    }
    return false;
  }

  #isTicked({ hasFirst, hasSecond }: EdgeRule, first: number, second: number): boolean {
    for (let left = this.cycles, at = 0; left > 0; left -= 32) {
      const page = this.#pages[at++];
      const both = (hasFirst ? page[first] : ~page[first]) & (hasSecond ? page[second] : ~page[second]);
      if ((left < 32 ? both << (32 - left) : both) !== 0) return true;
    }
    return false;
  }

  #meet(first: number, second: number): boolean {
    const [from, to] = this.edge(first);
    return this.edge(second).some((end) => end === from || end === to);
  }
}
