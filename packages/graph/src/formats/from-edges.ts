import { InputError } from '../errors.ts';
import type { Instance, Label } from '../instance.ts';
import { withCycle } from './cycle.ts';
import { checkedLabel, LabelledEdges } from './parts/labels.ts';
import { Fault } from './parts/text.ts';

/** The instance with these edges and, if one is given, this cycle as C0. Both are checked as a file is. */
export function instanceFromEdges(
  edges: Iterable<readonly [Label, Label]>,
  cycle?: readonly Label[],
): Instance {
  if (typeof edges?.[Symbol.iterator] !== 'function') throw new InputError('edges must be a list of pairs');
  const graph = new LabelledEdges(Array.isArray(edges) ? edges.length : 0);
  let instance: Instance;
  try {
    for (const edge of edges) {
      const index = graph.count;
      if (!Array.isArray(edge) || edge.length !== 2) throw new Fault('an edge is a pair of labels', index);
      graph.addLabels(checkedLabel(edge[0], index), checkedLabel(edge[1], index), index);
    }
    instance = graph.finish();
  } catch (error) {
    throw error instanceof Fault ? new InputError(`edges[${error.offset}]: ${error.message}`) : error;
  }
  return cycle === undefined ? instance : withCycle(instance, cycle);
}
