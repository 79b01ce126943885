/** Checks on the parts of a kernel's state, which comes back from storage. */
import { InputError, newBytes, unpackInts } from '@blue-branch/graph';
import type { KernelState } from './kernel.ts';

/** A whole number from 0 to `bound` - 1. */
export function storedCount(value: unknown, what: string, bound = Number.MAX_SAFE_INTEGER): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < bound) return value;
  throw new InputError(`the task's ${what} is missing or out of range`);
}

/** The state of a kernel that another one runs. */
export function storedState(value: unknown): KernelState {
  if (typeof value === 'object' && value !== null) return value as KernelState;
  throw new InputError('the task lacks the state of its search');
}

/** From `least` to n distinct vertices, as `pack` wrote them. */
export function storedVertices(value: unknown, n: number, least = n): Int32Array {
  const vertices = unpackInts(value);
  if (vertices.length < least) throw new InputError("the task's path is too short");
  const seen = newBytes(n);
  for (const vertex of vertices) {
    if (seen[vertex] !== 0) throw new InputError("the task's path repeats a vertex or leaves the graph");
    seen[vertex] = 1;
  }
  return vertices;
}
