/** The tree of joins. Its nodes are numbered: first the edges, which are its leaves, and then the joins in the order made. */
import { bitCount } from './bits.ts';
import type { Edges } from './edges.ts';
import type { Pausable, Workspace } from './workspace.ts';

/** How the boundaries of two parts meet. Each field but the last is a mask over the vertices of both together. */
export interface Frame {
  readonly notLeft: number;
  readonly notRight: number;
  /** The vertices with no edge outside the two parts, which must have two edges now. */
  readonly leaving: number;
  /** The vertices with one edge outside, which must have an edge now. */
  readonly needOne: number;
  /** The vertices with a kept edge outside, which must not have two edges yet. */
  readonly needRoom: number;
  /** All the vertices if the parts touch every vertex of the graph, so that the cycle may close. Otherwise -1. */
  readonly whole: number;
  /** How many vertices there are. */
  readonly width: number;
}

export interface Schedule {
  readonly edges: Edges;
  /** How many joins there are. For each: its two nodes, and its place in `frames` or SKIPPED. */
  readonly count: number;
  readonly left: Int32Array;
  readonly right: Int32Array;
  readonly frameOf: Int32Array;
  readonly frames: readonly Frame[];
  /** The most vertices on the boundary of any part. */
  readonly width: number;
  /** The estimated effort of each join, and of all together. */
  readonly costs: Float32Array;
  readonly cost: number;
}

/** In place of the frame of a join that can tell nothing. */
export const SKIPPED = -1;

export function dropSchedule({ left, right, frameOf, costs }: Schedule, work: Workspace): void {
  work.drop(left, right, frameOf, costs);
}

/**
 * A part without a cycle of edges has one way for each state, and the forcing has already shown that it has a state. So
 * when the joins stop short of the whole graph, only those that lead to a part with a cycle can tell anything. This
 * marks the others in place.
 */
export function* skipForests(schedule: Schedule, work: Workspace): Pausable<Schedule> {
  const { edges, count, left, right, frameOf, frames, costs } = schedule;
  const leaves = edges.states.length;
  const isNeeded = work.ints(leaves + count);
  yield* work.sweep(count, 1, (from, to) => {
    for (let join = from; join < to; join++) {
      const { width, notLeft, notRight } = frames[frameOf[join]];
      const makesCycle = width - bitCount(notLeft | notRight) > 1;
      isNeeded[leaves + join] = makesCycle ? 1 : isNeeded[left[join]] | isNeeded[right[join]];
    }
  });
  let { cost } = schedule;
  yield* work.sweep(count, 1, (from, to) => {
    for (let join = count - 1 - from; join >= count - to; join--) {
      if (isNeeded[leaves + join] === 1) isNeeded[left[join]] = isNeeded[right[join]] = 1;
      else {
        frameOf[join] = SKIPPED;
        cost -= costs[join];
      }
    }
  });
  work.drop(isNeeded);
  return { ...schedule, cost };
}
