/** Decides a filter's conditions by as few searches as it can. The plan and the shortcut each do those in their own way. */
import type { Status } from '../../core/result.ts';
import type { Demand } from '../../kernels/small/findings.ts';
import type { Conditions, FilterOptions } from './conditions.ts';
import { ANY_CYCLE, ANY_PATH, type Subject } from './properties.ts';

/** What a search found: how many cycles or paths, up to the demand's limit, and the one if that limit was 1. */
export interface Found {
  readonly cycles: number;
  readonly cycle?: Int32Array;
}

/** The search that shows that a graph fails a condition, and the cycles or paths that it found. */
export interface Failure {
  readonly demand: Demand;
  readonly cycles: number;
}

/** Gives the first failure, if there is one. */
export function* judge(
  { ranges, properties }: Conditions,
  subject: Subject,
): Generator<Demand, Failure | undefined, Found> {
  /** The answers to the two demands that several conditions may make. */
  const known = new Map<Demand, Int32Array | undefined>();
  function* one(demand: Demand): Generator<Demand, Int32Array | undefined, Found> {
    if (known.has(demand)) return known.get(demand);
    const { cycles, cycle } = yield demand;
    const found = cycles > 0 ? cycle : undefined;
    if (demand === ANY_CYCLE || demand === ANY_PATH) known.set(demand, found?.slice());
    return found;
  }

  for (const { demand: any, least, most } of ranges) {
    // One is far easier to find than several are to count, and it often settles the matter.
    const exists = (yield* one(any)) !== undefined;
    const limit = most === Infinity ? least : most + 1;
    const demand = exists && limit > 1 ? { ...any, limit } : any;
    const cycles = demand === any ? Number(exists) : (yield demand).cycles;
    if (cycles < least || cycles > most) return { demand, cycles };
  }
  for (const { lacks, needs } of properties) {
    if (lacks && (yield* one(lacks))) return { demand: lacks, cycles: 1 };
    const demands = needs(subject);
    for (let step = demands.next(); !step.done; ) {
      const found = yield* one(step.value);
      if (!found) return { demand: step.value, cycles: 0 };
      step = demands.next(found);
    }
  }
  return undefined;
}

export function statusFor(failure: Failure | undefined, { invert = false }: FilterOptions): Status {
  return (failure === undefined) !== invert ? 'passed' : 'rejected';
}
