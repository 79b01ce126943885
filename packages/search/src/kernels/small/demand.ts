import type { Wanted } from '@blue-branch/graph';
import type { Edge } from '../../core/kernel.ts';

/** Which Hamiltonian cycles or paths are wanted, and how many are enough. */
export interface Demand extends Wanted {
  readonly limit: number;
  readonly keep: readonly Edge[];
  readonly avoid: readonly Edge[];
}
