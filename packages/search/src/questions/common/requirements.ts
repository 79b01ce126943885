/** What a question needs of its instance. Each refusal names the cause in the user's own labels. */
import {
  type CubicGraph,
  cycleHasEdge,
  degree,
  type Graph,
  hasEdge,
  hasOnlyOddDegrees,
  InputError,
  type Instance,
  isCubic,
  type Label,
  type Wanted,
} from '@blue-branch/graph';
import type { Edge } from '../../core/kernel.ts';
import type { LabelledEdge, Problem } from '../../core/question.ts';

/** `who` is what needs it, such as a question or one of its methods. */
export function requireCubic({ instance, question }: Problem, who = question.task): CubicGraph {
  const graph = requireVertices(instance);
  if (isCubic(graph)) return graph;
  throw degreeRefusal(instance, (own) => own !== 3, `${who} needs a cubic graph, as in the paper`);
}

export function requireOddDegrees(instance: Instance, who: string): void {
  if (hasOnlyOddDegrees(instance.graph)) return;
  throw degreeRefusal(instance, (own) => own % 2 === 0, `${who} needs every degree to be odd`);
}

export function requireMinimumDegree({ instance, question }: Problem, least: number): void {
  const graph = requireVertices(instance);
  for (let vertex = 0; vertex < graph.n; vertex++) {
    if (degree(graph, vertex) >= least) continue;
    throw degreeRefusal(instance, (own) => own < least, `${question.task} needs minimum degree ${least}`);
  }
}

export function requireVertices({ graph }: Instance): Graph {
  if (graph.n === 0) throw new InputError('the graph has no vertices');
  return graph;
}

/** Of the vertices whose degree is wrong, it names the first of least degree. There must be one. */
function degreeRefusal(instance: Instance, isWrong: (degree: number) => boolean, need: string): InputError {
  let [named, least] = [0, Infinity];
  for (let vertex = 0; vertex < instance.n; vertex++) {
    const own = degree(instance.graph, vertex);
    if (own < least && isWrong(own)) [named, least] = [vertex, own];
  }
  return new InputError(`vertex ${instance.labelOf(named)} has degree ${least}; ${need}`);
}

export function vertexOf(instance: Instance, label: Label): number {
  const vertex = instance.vertexOf(label);
  if (vertex < 0) throw new InputError(`the graph has no vertex ${label}`);
  return vertex;
}

export function edgeOf(instance: Instance, [from, to]: LabelledEdge): Edge {
  const edge = [vertexOf(instance, from), vertexOf(instance, to)] as const;
  if (!hasEdge(instance.graph, ...edge)) throw new InputError(`${from}–${to} is not an edge of the graph`);
  return edge;
}

/** The cycles or paths that the question is about. Throws if the graph lacks a vertex or an edge that it names. */
export function wantedOf({ instance, question }: Problem): Wanted {
  const [from, to] = [question.from, question.to].map((end) =>
    end === undefined ? undefined : vertexOf(instance, end),
  );
  return {
    path: question.path ? { from, to } : undefined,
    keep: question.keepEdge?.map((edge) => edgeOf(instance, edge)),
    avoid: question.avoidEdge?.map((edge) => edgeOf(instance, edge)),
  };
}

/** Which of the question's kept and avoided edges a cycle gets wrong, if any. */
export function edgesFault({ instance, question }: Problem, cycle: Int32Array): string | undefined {
  const has = (edge: LabelledEdge): boolean => cycleHasEdge(cycle, ...edgeOf(instance, edge));
  const lost = question.keepEdge?.find((edge) => !has(edge));
  if (lost) return `it lacks the kept edge ${lost.join('–')}`;
  const taken = question.avoidEdge?.find(has);
  return taken && `it has the avoided edge ${taken.join('–')}`;
}
