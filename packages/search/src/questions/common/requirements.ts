/** What a question needs of its instance. Each refusal names the cause in the user's own labels. */
import {
  type CubicGraph,
  cycleHasEdge,
  degree,
  hasEdge,
  InputError,
  type Instance,
  isCubic,
  type Label,
} from '@blue-branch/graph';
import type { Edge } from '../../core/kernel.ts';
import type { LabelledEdge, Problem } from '../../core/question.ts';

export function requireCubic(problem: Problem, hint = ''): CubicGraph {
  const { graph } = problem.instance;
  if (graph.n > 0 && isCubic(graph)) return graph;
  const { lowest, highest } = extremeVertices(problem.instance);
  throw degreeRefusal(problem, degree(graph, lowest) < 3 ? lowest : highest, `a cubic graph${hint}`);
}

export function requireMinimumDegree(problem: Problem, least: number): void {
  const { lowest } = extremeVertices(problem.instance);
  if (degree(problem.instance.graph, lowest) < least)
    throw degreeRefusal(problem, lowest, `minimum degree ${least}`);
}

/** The first vertices of the lowest and of the highest degree. */
function extremeVertices({ graph, n }: Instance): { lowest: number; highest: number } {
  if (n === 0) throw new InputError('the graph has no vertices');
  let lowest = 0;
  let highest = 0;
  for (let vertex = 1; vertex < n; vertex++) {
    const own = degree(graph, vertex);
    if (own < degree(graph, lowest)) lowest = vertex;
    if (own > degree(graph, highest)) highest = vertex;
  }
  return { lowest, highest };
}

function degreeRefusal({ instance, question }: Problem, vertex: number, need: string): InputError {
  const fact = `vertex ${instance.labelOf(vertex)} has degree ${degree(instance.graph, vertex)}`;
  return new InputError(`${fact}; ${question.task} needs ${need}`);
}

export function missingCycle(need: string): InputError {
  return new InputError(`${need}, and the input has none: give it with --cycle`);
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

/** Which of the question's kept and avoided edges a cycle gets wrong, if any. */
export function edgesFault({ instance, question }: Problem, cycle: Int32Array): string | undefined {
  const has = (edge: LabelledEdge): boolean => cycleHasEdge(cycle, ...edgeOf(instance, edge));
  const lost = question.keepEdge?.find((edge) => !has(edge));
  if (lost) return `it lacks the kept edge ${lost.join('–')}`;
  const taken = question.avoidEdge?.find(has);
  return taken && `it has the avoided edge ${taken.join('–')}`;
}
