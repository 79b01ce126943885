/** Where on C0 a search starts. */
import { everyStartSearch } from '../../core/every-start.ts';
import type { Direction, Search } from '../../core/kernel.ts';
import type { Problem } from '../../core/question.ts';
import { vertexOf } from './requirements.ts';

/** A vertex, or every vertex in turn, or undefined for the default. */
export type StartVertex = number | 'all' | undefined;

/** The question's start, as a position on C0. */
export interface Placement {
  readonly start: StartVertex;
  readonly direction?: Direction;
}

/** Throws if the graph lacks the vertex, so call it before any search. */
export function startVertexOf({ instance, question: { start } }: Problem): StartVertex {
  return start === undefined || start === 'all' ? start : vertexOf(instance, start);
}

export function placementOn(c0: Int32Array, vertex: StartVertex, direction?: Direction): Placement {
  return { start: typeof vertex === 'number' ? c0.indexOf(vertex) : vertex, direction };
}

/** The search from the asked start, or from every start in turn. */
export function placed(
  n: number,
  { start, direction }: Placement,
  from: (start: number | undefined, direction: Direction | undefined) => Search,
): Search {
  return start === 'all' ? everyStartSearch(n, from) : from(start, direction);
}
