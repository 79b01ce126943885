import { newInts } from '../arrays.ts';
import { InputError } from '../errors.ts';
import { Instance, type Label } from '../instance.ts';
import { hamiltonianFault } from '../verify.ts';
import { isLabel } from './parts/labels.ts';
import { quoted } from './parts/text.ts';

/**
 * The instance with this cycle, once verified, as its C0. The cycle may end by repeating its start, and may
 * begin with its length, as Concorde's tours do.
 */
export function withCycle(instance: Instance, tour: readonly Label[]): Instance {
  if (!(instance instanceof Instance))
    throw new InputError('the graph must be an Instance, as parseInstance gives');
  if (!Array.isArray(tour)) throw new InputError('C0 must be an array of labels');
  const startsWithLength = tour[0] === instance.n && lengthOf(tour) > instance.n;
  const labels = startsWithLength ? tour.slice(1) : tour;
  const cycle = newInts(lengthOf(labels));
  for (let at = 0; at < cycle.length; at++) {
    const label: unknown = labels[at];
    if (!isLabel(label)) throw notHamiltonian(`entry ${at + 1} is not a label`);
    cycle[at] = instance.vertexOf(label);
    if (cycle[at] < 0) {
      const shown = typeof label === 'string' ? quoted(label) : label;
      throw notHamiltonian(`${shown} is not a vertex${numberingHint(instance, labels)}`);
    }
  }
  const fault = hamiltonianFault(instance, cycle);
  if (fault) throw notHamiltonian(fault);
  return new Instance(instance.graph, instance.labels, cycle, undefined, instance);
}

/** How many vertices a cycle has, not counting a start that is repeated at the end. */
function lengthOf(labels: readonly Label[]): number {
  return labels.length - (labels.length > 1 && String(labels[0]) === String(labels.at(-1)) ? 1 : 0);
}

function notHamiltonian(cause: string): InputError {
  return new InputError(`C0 is not a Hamiltonian cycle: ${cause}`);
}

/** A list that counts from 1 for a graph that counts from 0, or the reverse, is explained and never shifted. */
function numberingHint({ labels: first, n }: Instance, labels: readonly Label[]): string {
  if (typeof first !== 'number') return '';
  let lowest = Number.POSITIVE_INFINITY;
  let highest = Number.NEGATIVE_INFINITY;
  for (const label of labels) {
    const number = isLabel(label) ? Number(label) : Number.NaN;
    lowest = Math.min(lowest, number);
    highest = Math.max(highest, number);
  }
  if (Math.abs(lowest - first) !== 1 || highest - lowest !== n - 1) return '';
  const remedy = lowest > first ? 'subtract 1 from' : 'add 1 to';
  return `; the cycle is off by one, numbered from ${lowest} where the graph is numbered from ${first}: ${remedy} each entry`;
}
