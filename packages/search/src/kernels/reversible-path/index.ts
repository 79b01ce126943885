/** The one data structure behind the lollipop and Pósa's walk. */
import { type EdgeState, IN, OUT } from '../../core/kernel.ts';
import { ArrayPath } from './array-path.ts';
import type { ReversiblePath } from './path.ts';
import { SplayPath } from './splay-path.ts';

export type { ReversiblePath };

/** The array is quicker below this many vertices. */
const SPLAY_FROM = 256;

export function newPath(n: number): ReversiblePath {
  return n < SPLAY_FROM ? new ArrayPath(n) : new SplayPath(n);
}

/** The effort of a rotation on a path of n vertices, and of adding a vertex to it. */
export function rotationEffort(n: number): number {
  return n < SPLAY_FROM ? 2 + (n >> 5) : 32 - Math.clz32(n);
}
export const APPEND_EFFORT = 2;

/** In if the path has the edge, else out. */
export function pathEdgeState(path: ReversiblePath, from: number, to: number): EdgeState {
  const order = path.toArray();
  const at = order.indexOf(from);
  return at >= 0 && (order[at + 1] === to || order[at - 1] === to) ? IN : OUT;
}
