/** Reads the parts of a proof, which may be anything. What is malformed or false is refused by throwing. */

import { hasEdge } from '../graph.ts';
import type { Instance } from '../instance.ts';
import { verticesOf } from '../stated-answer.ts';
import type { Pair } from './claim.ts';

export class Refusal extends Error {}

/** A check in progress. It yields its effort from time to time, in units of about 10 ns, so that its caller can stop it. */
export type Checking = Generator<number, void>;

export function insist(isTrue: unknown, fault: string): asserts isTrue {
  if (!isTrue) throw new Refusal(fault);
}

export function fieldsIn(value: unknown, what: string): Readonly<Record<string, unknown>> {
  insist(typeof value === 'object' && value !== null && !Array.isArray(value), `${what} must be an object`);
  return value as Record<string, unknown>;
}

export function listIn(value: unknown, what: string): readonly unknown[] {
  insist(Array.isArray(value), `${what} must be a list`);
  return value;
}

export function isBelow(value: unknown, bound: number): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < bound;
}

/** Distinct vertices of a graph that has n, by their numbers. */
export function verticesIn(value: unknown, n: number, what: string): readonly number[] {
  const vertices = listIn(value, what);
  insist(
    vertices.length <= n &&
      vertices.every((vertex) => isBelow(vertex, n)) &&
      new Set(vertices).size === vertices.length,
    `${what} must be distinct vertices from 0 to ${n - 1}`,
  );
  return vertices;
}

/** Vertices by their labels. */
export function labelledIn(instance: Instance, labels: unknown, what: string): Int32Array {
  const vertices = verticesOf(instance, labels);
  insist(typeof vertices !== 'string', `${what}: ${vertices}`);
  return vertices;
}

/** Edges by the labels of their ends. A list that is absent is empty. */
export function edgesIn(instance: Instance, edges: unknown, what: string): Pair[] {
  return listIn(edges ?? [], what).map((labels) => {
    const ends = labelledIn(instance, labels, what);
    insist(
      ends.length === 2 && hasEdge(instance.graph, ends[0], ends[1]),
      `${what} must be edges of the graph`,
    );
    return [ends[0], ends[1]];
  });
}
