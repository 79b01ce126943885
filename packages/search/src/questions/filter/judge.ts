/** Decides a filter's conditions by as few searches as it can. The plan and the shortcut each do those in their own way. */
import type { Status } from '../../core/result.ts';
import type { Demand } from '../../kernels/small/demand.ts';
import type { Conditions, FilterOptions } from './conditions.ts';
import type { Subject } from './subject.ts';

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

/** Gives the first failure, if there is one. Several conditions may make the same demand. */
export function* judge(
  { ranges, properties }: Conditions,
  subject: Subject,
): Generator<Demand, Failure | undefined, Found> {
  for (const { demand: any, least, most } of ranges) {
    // One is far easier to find than several are to count, and it often settles the matter.
    const exists = (yield any).cycles > 0;
    const limit = most === Infinity ? least : most + 1;
    const demand = exists && limit > 1 ? { ...any, limit } : any;
    const cycles = demand === any ? Number(exists) : (yield demand).cycles;
    if (cycles < least || cycles > most) return { demand, cycles };
  }
  for (const { lacks, needs } of properties) {
    if (lacks && (yield lacks).cycles > 0) return { demand: lacks, cycles: 1 };
    const demands = needs(subject);
    for (let step = demands.next(); !step.done; ) {
      const { cycles, cycle } = yield step.value;
      if (cycles === 0 || !cycle) return { demand: step.value, cycles: 0 };
      step = demands.next(cycle);
    }
  }
  return undefined;
}

export function statusFor(failure: Failure | undefined, { invert = false }: FilterOptions): Status {
  return (failure === undefined) !== invert ? 'passed' : 'rejected';
}
