/** What the properties of edges ask for, and how the cycles found so far are set against that. */
import type { Edge } from '../../core/kernel.ts';
import type { Demand } from '../../kernels/small/findings.ts';

/** A property of edges asks, of each edge or pair of edges, for a cycle that has or avoids each of them. */
export interface EdgeRule {
  readonly hasFirst: boolean;
  readonly hasSecond: boolean;
  /** Which pairs it covers. A rule about single edges pairs each edge with itself. */
  readonly pairs: 'same' | 'unordered' | 'apart' | 'ordered';
}

export interface Checklist {
  /** Notes a Hamiltonian cycle, which is the first n entries. */
  tick(cycle: Int32Array, n: number): void;
  /** The first cycle that the rule asks for and that none so far supplies. Edges go by their lower end, then their higher. */
  unmet(rule: EdgeRule): Demand | undefined;
}

const NONE: readonly Edge[] = [];

/** The search for the cycle that a rule asks of these edges, which are one or two. */
export function demandOf({ hasFirst, hasSecond }: EdgeRule, edges: readonly Edge[]): Demand {
  if (hasFirst !== hasSecond) return { limit: 1, keep: [edges[0]], avoid: [edges[1]] };
  return { limit: 1, keep: hasFirst ? edges : NONE, avoid: hasFirst ? NONE : edges };
}
