/** Method `branch` on any graph: the tuned search if the graph is cubic, and the general one if not. */
import { type Graph, isCubic } from '@blue-branch/graph';
import { depthFirstSearch, estimatedEffort, type Walker } from '../../core/depth-first.ts';
import type { Search } from '../../core/kernel.ts';
import { type BranchOptions, branchEffort, branchSearch } from '../../kernels/branch/branch.ts';
import { countingOrders } from '../../kernels/branch/vertex-order.ts';
import { GeneralBrancher } from '../../kernels/general-branch/general-branch.ts';
import { twinSlots } from '../../kernels/general-branch/partial-cycle.ts';

export interface Branching {
  search(options: BranchOptions): Search;
  /** The effort that a whole `count` or `list` is likely to take, judged by random probes of about this effort. */
  effort(options: BranchOptions, probing: number): number;
  /** The branchings of a descent to a first cycle in a random graph. One that takes many more seldom recovers. */
  readonly descent: number;
}

/** The searches of one graph share their set-up, so keep this from one restart to the next. */
export function branchingOn(graph: Graph): Branching {
  const descentAt = (perVertex: number): number =>
    16 + Math.ceil(perVertex * graph.n + 2 * Math.sqrt(graph.n));
  if (isCubic(graph)) {
    const orders = countingOrders(graph.neighbours);
    return {
      search: (options) => branchSearch(graph.neighbours, options, orders),
      effort: (options, probing) => branchEffort(graph.neighbours, options, probing, orders),
      descent: descentAt(0.19),
    };
  }
  let twin: Int32Array | undefined;
  const walker = (options: BranchOptions): Walker => {
    twin ??= twinSlots(graph);
    return new GeneralBrancher(graph, twin, options);
  };
  return {
    search: (options) => depthFirstSearch(() => walker(options)),
    effort: (options, probing) => estimatedEffort(walker(options), probing),
    descent: descentAt(1),
  };
}
