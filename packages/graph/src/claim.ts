/** The verifier for a result from outside, whose fields may be anything. It does no search. */
import { newInts } from './arrays.ts';
import { isCubic } from './graph.ts';
import { guaranteeOf } from './guarantee.ts';
import type { Instance } from './instance.ts';
import {
  differenceLengths,
  hamiltonianFault,
  knownCycle,
  otherCycleFault,
  secondCycleFault,
} from './verify.ts';

/** What a result says about its cycle. One with a `length` or a `bound` is a long cycle. */
export type Claim = Readonly<
  Partial<Record<'n' | 'cycle' | 'firstCycle' | 'difference' | 'length' | 'bound', unknown>>
>;

/** Why the claim is not true of this instance. */
export function claimFault(instance: Instance, claim: Claim): string | undefined {
  if (claim.n !== undefined && claim.n !== instance.n) {
    return `the result is for ${claim.n} vertices, and the graph has ${instance.n}`;
  }
  const cycle = verticesOf(instance, claim.cycle);
  if (typeof cycle === 'string') return `cycle: ${cycle}`;
  const c0 = firstCycleOf(instance, claim);
  if (typeof c0 === 'string') return c0;
  if (claim.length !== undefined || claim.bound !== undefined)
    return longCycleFault(instance, c0, cycle, claim);

  const fault = secondCycleFault(instance, c0, cycle);
  if (fault) return `cycle: ${fault}`;
  if (!Array.isArray(claim.difference) || !isCubic(instance.graph)) return undefined;
  const [said, real] = [claim.difference.toSorted((a, b) => a - b), differenceLengths(c0, cycle)].map(String);
  return said === real ? undefined : `difference: it is [${real}], not [${said}]`;
}

/** C0 for a result, verified: the instance's own, or else the result's `firstCycle`. Or why there is none. */
export function firstCycleOf(instance: Instance, { firstCycle }: Claim): Int32Array | string {
  const known = knownCycle(instance);
  if (firstCycle === undefined)
    return known ?? 'neither the input nor the result gives C0; name it with --cycle';
  const first = verticesOf(instance, firstCycle);
  if (typeof first === 'string') return `firstCycle: ${first}`;
  const fault = hamiltonianFault(instance, first);
  return fault ? `firstCycle: ${fault}` : (known ?? first);
}

/** The vertices with these labels, or why they are none. */
export function verticesOf(instance: Instance, labels: unknown): Int32Array | string {
  if (!Array.isArray(labels)) return 'it is not a list of labels';
  const vertices = newInts(labels.length);
  for (let at = 0; at < labels.length; at++) {
    const label: unknown = labels[at];
    vertices[at] = typeof label === 'number' || typeof label === 'string' ? instance.vertexOf(label) : -1;
    if (vertices[at] < 0) return `${JSON.stringify(label)} is not a vertex`;
  }
  return vertices;
}

function longCycleFault(
  instance: Instance,
  c0: Int32Array,
  cycle: Int32Array,
  claim: Claim,
): string | undefined {
  const fault = otherCycleFault(instance, c0, cycle);
  if (fault) return `cycle: ${fault}`;
  const { bound } = guaranteeOf(instance.graph);
  if (claim.length !== cycle.length) return `length: it is ${cycle.length}, not ${claim.length}`;
  if (claim.bound !== bound) return `bound: it is ${bound}, not ${claim.bound}`;
  return cycle.length < bound ? `cycle: it has ${cycle.length} edges, and the bound is ${bound}` : undefined;
}
