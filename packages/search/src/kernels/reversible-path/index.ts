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

/** In if the path has the edge, else out. */
export function pathEdgeState(path: ReversiblePath, from: number, to: number): EdgeState {
  const order = path.toArray();
  const at = order.indexOf(from);
  return at >= 0 && (order[at + 1] === to || order[at - 1] === to) ? IN : OUT;
}
