/** The verifier for a result from outside, whose fields may be anything. It does no search. */
import { newInts } from './arrays.ts';
import { type Wanted, walkFault } from './derived.ts';
import { hasEdge, hasOnlyOddDegrees } from './graph.ts';
import { guaranteeOf } from './guarantee.ts';
import type { Instance } from './instance.ts';
import {
  cycleInLabelOrder,
  differenceLengths,
  hamiltonianFault,
  knownCycle,
  otherCycleFault,
  sameCycle,
  secondCycleFault,
} from './verify.ts';

/** What a result says about its cycle or path. */
export type StatedAnswer = Readonly<
  Partial<
    Record<
      | 'n'
      | 'status'
      | 'cycle'
      | 'path'
      | 'firstCycle'
      | 'from'
      | 'to'
      | 'keptEdges'
      | 'avoidedEdges'
      | 'obstacle'
      | 'proof'
      | 'difference'
      | 'length'
      | 'bound',
      unknown
    >
  >
>;

/** The cycles or paths that an answer speaks of, with the edges that the input fixes or forbids. Or why it is malformed. */
export function wantedBy(instance: Instance, answer: StatedAnswer): Wanted | string {
  const { keepEdge = [], avoidEdge = [] } = instance.constraints ?? {};
  const keep = edgesOf(instance, [keepEdge, answer.keptEdges ?? []].flat());
  if (typeof keep === 'string') return `keptEdges: ${keep}`;
  const avoid = edgesOf(instance, [avoidEdge, answer.avoidedEdges ?? []].flat());
  if (typeof avoid === 'string') return `avoidedEdges: ${avoid}`;
  if (answer.path === undefined && answer.status !== 'not-traceable') return { keep, avoid };
  const path: { from?: number; to?: number } = {};
  for (const end of ['from', 'to'] as const) {
    if (answer[end] === undefined) continue;
    const vertices = verticesOf(instance, [answer[end]]);
    if (typeof vertices === 'string') return `${end}: ${vertices}`;
    path[end] = vertices[0];
  }
  return path.from !== undefined && path.from === path.to
    ? 'to: it is the same as from'
    : { keep, avoid, path };
}

function edgesOf(instance: Instance, pairs: readonly unknown[]): [number, number][] | string {
  const edges: [number, number][] = [];
  for (const pair of pairs) {
    const ends = verticesOf(instance, pair);
    if (typeof ends === 'string' || ends.length !== 2 || !hasEdge(instance.graph, ends[0], ends[1]))
      return `${JSON.stringify(pair)} is not an edge`;
    edges.push([ends[0], ends[1]]);
  }
  return edges;
}

/** Why the answer's `cycle` or `path` is not a Hamiltonian one, with the ends and the edges that it says. */
export function foundAnswerFault(instance: Instance, answer: StatedAnswer): string | undefined {
  const wanted = sizeFault(instance, answer) ?? wantedBy(instance, answer);
  if (typeof wanted === 'string') return wanted;
  if (wanted.path && answer.cycle !== undefined) return 'it gives both a cycle and a path';
  const field = wanted.path ? 'path' : 'cycle';
  const walk = verticesOf(instance, answer[field]);
  const fault = typeof walk === 'string' ? walk : walkFault(instance, wanted, walk);
  return fault && `${field}: ${fault}`;
}

/** Why the answer's `cycle` is not a second Hamiltonian cycle, with the `difference` that it says. */
export function secondCycleAnswerFault(instance: Instance, answer: StatedAnswer): string | undefined {
  const cycles = statedCycles(instance, answer);
  if (typeof cycles === 'string') return cycles;
  const { c0, cycle } = cycles;
  const fault = secondCycleFault(instance, c0, cycle);
  if (fault) return `cycle: ${fault}`;
  if (!Array.isArray(answer.difference)) return undefined;
  const [said, real] = [answer.difference.toSorted((a, b) => a - b), differenceLengths(c0, cycle)].map(
    String,
  );
  return said === real ? undefined : `difference: it is [${real}], not [${said}]`;
}

/** Why the answer's `cycle` is not a cycle other than C0, with the `length` and the `bound` that it says. */
export function longCycleAnswerFault(instance: Instance, answer: StatedAnswer): string | undefined {
  const cycles = statedCycles(instance, answer);
  if (typeof cycles === 'string') return cycles;
  const { c0, cycle } = cycles;
  const fault = otherCycleFault(instance, c0, cycle);
  if (fault) return `cycle: ${fault}`;
  const { bound } = guaranteeOf(instance.graph);
  if (answer.length !== cycle.length) return `length: it is ${cycle.length}, not ${answer.length}`;
  if (answer.bound !== bound) return `bound: it is ${bound}, not ${answer.bound}`;
  return cycle.length < bound ? `cycle: it has ${cycle.length} edges, and the bound is ${bound}` : undefined;
}

/** What contradicts the answer that the graph has no Hamiltonian cycle, or no such path. Only a search could confirm that answer. */
export function noCycleAnswerFault(instance: Instance, answer: StatedAnswer): string | undefined {
  const wanted = sizeFault(instance, answer) ?? wantedBy(instance, answer);
  if (typeof wanted === 'string') return wanted;
  if (answer.path !== undefined) return 'it gives a path';
  const known = knownCycle(instance);
  if (known && !walkFault(instance, wanted, known))
    return `${instance.c0 ? 'the input gives' : 'the vertices in label order are'} a Hamiltonian cycle`;
  return (answer.cycle ?? answer.firstCycle) === undefined ? undefined : 'it gives a cycle';
}

/** What contradicts the answer that C0 is the only Hamiltonian cycle, or the only one with its `keptEdges`. */
export function uniqueCycleAnswerFault(instance: Instance, answer: StatedAnswer): string | undefined {
  const fault = sizeFault(instance, answer);
  if (fault) return fault;
  if (answer.cycle !== undefined) return 'it gives a second cycle';
  const kept = Array.isArray(answer.keptEdges) ? answer.keptEdges.length : 0;
  if (kept < 2 && hasOnlyOddDegrees(instance.graph)) return 'every degree is odd, so there is a second cycle';
  const c0 = firstCycleOf(instance, answer);
  // A batch's records may leave C0 out.
  if (typeof c0 === 'string') return answer.firstCycle === undefined ? undefined : c0;
  const first = verticesOf(instance, answer.firstCycle);
  if (typeof first !== 'string' && !sameCycle(c0, first)) return 'its firstCycle is a second cycle';
  const inOrder = kept === 0 ? cycleInLabelOrder(instance) : undefined;
  return inOrder && !sameCycle(c0, inOrder) ? 'the vertices in label order are a second cycle' : undefined;
}

function sizeFault(instance: Instance, { n = instance.n }: StatedAnswer): string | undefined {
  return n === instance.n ? undefined : `the result is for ${n} vertices, and the graph has ${instance.n}`;
}

/** A verified C0 and the answer's own cycle, which is still to be checked. Or why the answer has none. */
function statedCycles(
  instance: Instance,
  answer: StatedAnswer,
): { c0: Int32Array; cycle: Int32Array } | string {
  const fault = sizeFault(instance, answer);
  if (fault) return fault;
  const cycle = verticesOf(instance, answer.cycle);
  if (typeof cycle === 'string') return `cycle: ${cycle}`;
  const c0 = firstCycleOf(instance, answer);
  return typeof c0 === 'string' ? c0 : { c0, cycle };
}

/** C0 for a result, verified: the instance's own, or else the result's `firstCycle`. Or why there is none. */
export function firstCycleOf(instance: Instance, { firstCycle }: StatedAnswer): Int32Array | string {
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
