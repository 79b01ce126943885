/** Edges that an input fixes or forbids: TSPLIB's fixed edges, and `keepEdge` and `avoidEdge` in JSON. */
import { hasEdge } from '../graph.ts';
import type { Constraints, Instance, Label } from '../instance.ts';
import { nameOf } from './parts/edge-buffer.ts';
import { isLabel } from './parts/labels.ts';
import { Fault, quoted } from './parts/text.ts';

export const CONSTRAINTS = ['keepEdge', 'avoidEdge'] as const;

/** The instance with these constraints, each a list of pairs of labels, once they prove to be its edges. */
export function withConstraints(
  instance: Instance,
  given: Partial<Record<keyof Constraints, unknown>>,
  offset = 0,
): Instance {
  const checked = (edge: unknown): [Label, Label] => {
    if (!Array.isArray(edge) || edge.length !== 2 || !edge.every(isLabel)) {
      throw new Fault('an edge to keep or avoid is a pair of labels', offset);
    }
    const [from, to] = edge.map((label) => {
      const vertex = instance.vertexOf(label);
      if (vertex >= 0) return vertex;
      throw new Fault(
        `an edge to keep or avoid ends at ${quoted(String(label))}, which is no vertex`,
        offset,
      );
    });
    if (hasEdge(instance.graph, from, to)) return [instance.labelOf(from), instance.labelOf(to)];
    const pair = `${nameOf(instance, from)}–${nameOf(instance, to)}`;
    throw new Fault(`${pair} is to be kept or avoided, but is not an edge`, offset);
  };
  const lists = CONSTRAINTS.map((name) => [name, [given[name] ?? []].flat().map(checked)] as const);
  const filled = lists.filter(([, edges]) => edges.length > 0);
  return filled.length > 0 ? instance.remarked({ constraints: Object.fromEntries(filled) }) : instance;
}

/** What a user must be told if writing the instance in this format loses any of its constraints. */
export function lostConstraints({ constraints }: Instance, format: string): string | undefined {
  if (!constraints || format === 'json' || (format === 'hcp' && !constraints.avoidEdge)) return undefined;
  return `format ${format} has no place for the edges that the input keeps or avoids; json keeps them`;
}
