import type { Wanted } from '@blue-branch/graph';
import type { Edge } from '../../core/kernel.ts';

/** Which Hamiltonian cycles or paths are wanted, and how many are enough. */
export interface Demand extends Wanted {
  readonly limit: number;
  readonly keep: readonly Edge[];
  readonly avoid: readonly Edge[];
}

const NONE: readonly Edge[] = [];

/** A small graph may take dozens of demands, so they are all made here and have one shape, which V8 reads quickly. */
export function demandFor({ keep = NONE, avoid = NONE, without, path }: Wanted, limit = 1): Demand {
  return { limit, keep, avoid, without, path };
}
