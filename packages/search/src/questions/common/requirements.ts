/** What a question needs of its instance. Each refusal names the cause in the user's own labels. */
import { degree, hasEdge, InputError, type Instance, isCubic, type Label } from '@blue-branch/graph';
import type { Edge } from '../../core/kernel.ts';
import type { LabelledEdge, Question, TaskName } from '../../core/option-values.ts';

/** Refuses a graph whose degrees do not suit the task, and says whether it is cubic. */
export function requireDegrees(instance: Instance, task: TaskName): boolean {
  const { graph, n } = instance;
  if (n === 0) throw new InputError('the graph has no vertices');
  if (isCubic(graph)) return true;
  let lowest = 0;
  let highest = 0;
  for (let vertex = 1; vertex < n; vertex++) {
    const own = degree(graph, vertex);
    if (own < degree(graph, lowest)) lowest = vertex;
    if (own > degree(graph, highest)) highest = vertex;
  }
  const culprit = degree(graph, lowest) < 3 ? lowest : highest;
  if (task === 'long-cycle' && degree(graph, culprit) > 3) return false;

  const need = task === 'long-cycle' ? 'minimum degree 3' : 'a cubic graph';
  const hint = task === 'solve' ? ' (long-cycle takes any graph of minimum degree 3)' : '';
  throw new InputError(
    `vertex ${instance.labelOf(culprit)} has degree ${degree(graph, culprit)}; ${task} needs ${need}${hint}`,
  );
}

export function missingCycle({ keepEdge }: Question): InputError {
  const need = keepEdge ? 'a kept edge is an edge of C0' : 'long-cycle needs C0 in a graph that is not cubic';
  return new InputError(`${need}, and the input has none: give it with --cycle`);
}

export function startOf(instance: Instance, { start }: Question): number | 'all' | undefined {
  return start === undefined || start === 'all' ? start : vertexOf(instance, start);
}

export function edgeOf(instance: Instance, [from, to]: LabelledEdge): Edge {
  const edge = [vertexOf(instance, from), vertexOf(instance, to)] as const;
  if (!hasEdge(instance.graph, ...edge)) throw new InputError(`${from}–${to} is not an edge of the graph`);
  return edge;
}

/** The number of the C0 edge that the question keeps. */
export function keptEdgeOf(instance: Instance, c0: Int32Array, { keepEdge }: Question): number | undefined {
  if (!keepEdge) return undefined;
  const [from, to] = edgeOf(instance, keepEdge[0]).map((vertex) => c0.indexOf(vertex));
  if ((from + 1) % c0.length === to) return from;
  if ((to + 1) % c0.length === from) return to;
  throw new InputError(`${keepEdge[0].join('–')} is a chord; solve can keep only an edge of C0`);
}

function vertexOf(instance: Instance, label: Label): number {
  const vertex = instance.vertexOf(label);
  if (vertex < 0) throw new InputError(`the graph has no vertex ${label}`);
  return vertex;
}
