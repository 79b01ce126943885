/** Decides a filter's conditions by as few searches as it can. The plan and the shortcut each do those in their own way. */
import type { Status } from '../../core/result.ts';
import type { Demand } from '../../kernels/small/findings.ts';
import { type Checklist, EDGE_RULES } from './checklist.ts';
import type { Conditions, FilterOptions } from './conditions.ts';

/** What a search found: how many cycles, up to the demand's limit, and the cycle if that limit was 1. */
export interface Found {
  readonly cycles: number;
  readonly cycle?: Int32Array;
}

/** The search that shows that a graph fails a condition, and the cycles that it found. */
export interface Failure {
  readonly demand: Demand;
  readonly cycles: number;
}

const ANY_CYCLE: Demand = { limit: 1, keep: [], avoid: [] };
const NO_CYCLE: Failure = { demand: ANY_CYCLE, cycles: 0 };
const A_CYCLE: Failure = { demand: ANY_CYCLE, cycles: 1 };

/** Gives the first failure, if there is one. `checklist` gives one with the graph's edges and no cycle. */
export function* judge(
  { least, most, properties }: Conditions,
  n: number,
  checklist: () => Checklist,
): Generator<Demand, Failure | undefined, Found> {
  // One cycle is far easier to find than several are to count, and it often settles the matter.
  const first = cycleIn(yield ANY_CYCLE);
  if (first ? most === 0 : least > 0) return first ? A_CYCLE : NO_CYCLE;
  if (properties.includes(first ? 'hypohamiltonian' : 'pair-out')) return first ? A_CYCLE : NO_CYCLE;
  const list = properties.length > 0 ? checklist() : undefined;
  if (first) list?.tick(first, n);

  const limit = most === Infinity ? least : most + 1;
  if (first && limit > 1) {
    const demand = { limit, keep: ANY_CYCLE.keep, avoid: ANY_CYCLE.avoid };
    const { cycles } = yield demand;
    if (cycles < least || cycles > most) return { demand, cycles };
  }
  if (!list) return undefined;

  for (const property of properties) {
    const rule = EDGE_RULES[property];
    if (!rule) continue;
    for (let demand = list.unmet(rule); demand; demand = list.unmet(rule)) {
      if (!first) return NO_CYCLE;
      const cycle = cycleIn(yield demand);
      if (!cycle) return { demand, cycles: 0 };
      list.tick(cycle, n);
    }
  }
  for (let without = 0; without < n && properties.includes('hypohamiltonian'); without++) {
    const demand = { ...ANY_CYCLE, without };
    if (!cycleIn(yield demand)) return { demand, cycles: 0 };
  }
  return undefined;
}

export function statusFor(failure: Failure | undefined, { invert = false }: FilterOptions): Status {
  return (failure === undefined) !== invert ? 'passed' : 'rejected';
}

function cycleIn({ cycles, cycle }: Found): Int32Array | undefined {
  return cycles > 0 ? cycle : undefined;
}
