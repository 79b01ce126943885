/** What a property is given, and how it asks for cycles and paths. */
import type { Graph } from '@blue-branch/graph';
import type { Demand } from '../../kernels/small/demand.ts';
import type { Checklist } from './checklist.ts';

/** The graph that is being judged. */
export interface Subject {
  readonly n: number;
  graph(): Graph;
  /** The graph's edges, with the cycles that have been ticked off so far. */
  checklist(): Checklist;
  /** Verifies a cycle or a path that a property came by without a search. The array is then changed. */
  witness(demand: Demand, walk: Int32Array): void;
}

/** Yields one demand after another, and is sent the cycle or path that meets each. If none does, it is not resumed. */
export type Needs = Generator<Demand, void, Int32Array>;
