/**
 * Asks a question of a derived graph. Whatever is wanted, be it a path or a cycle that misses some vertices, the kernels
 * see only a graph whose Hamiltonian cycles they must find or count.
 */
import {
  derive,
  type Graph,
  type Instance,
  knownCycle,
  type Label,
  lift,
  type Wanted,
  walkFault,
} from '@blue-branch/graph';
import type { Edge, EdgeDemands } from '../../core/kernel.ts';
import { type Complete, complete, type Phase, type Plan, refuseFaulty } from '../../core/plan.ts';
import { pathObstacleIn } from '../../reductions/path-obstacles.ts';
import { reasonFields } from './first-cycle.ts';

/** A graph whose Hamiltonian cycles, with these demands, are one to one with what is wanted. */
export interface DerivedQuestion {
  readonly graph: Graph;
  readonly demands: EdgeDemands;
  /** The cycle or path that one of them stands for, verified against the input. */
  lift(cycle: Int32Array): Int32Array;
}

export function derivedQuestion(instance: Instance, wanted: Wanted): DerivedQuestion {
  const derived = derive(instance.graph, wanted);
  const { graph, image } = derived;
  const imagesOf = (edges: readonly Edge[] = []): Edge[] | undefined =>
    edges.length > 0 ? edges.map(([from, to]) => [image[from], image[to]]) : undefined;
  return {
    graph,
    demands: { keep: imagesOf(wanted.keep), avoid: imagesOf(wanted.avoid) },
    lift(cycle) {
      const walk = graph === instance.graph ? cycle : lift(derived, cycle);
      refuseFaulty(walkFault(instance, wanted, walk));
      return walk;
    },
  };
}

/** The cycle that the input carries, if it is what is wanted, or is so as a path. */
export function knownWalk(instance: Instance, wanted: Wanted): Int32Array | undefined {
  const known = knownCycle(instance);
  return known && !walkFault(instance, wanted, known) ? known : undefined;
}

/** For a result with no such cycle or path: its `reason` and its `obstacle`, if they are known. */
export function noWalkFields(
  instance: Instance,
  { path, avoid }: Wanted,
): { reason?: string; obstacle?: Label[] } {
  return reasonFields(
    instance,
    avoid,
    path && ((graph, labelOf = String) => pathObstacleIn(graph, path, labelOf)),
  );
}

/** One such cycle or path, by the given phase. The outcome's `cycle` is in the instance's vertices. */
export function* firstWalk(
  instance: Instance,
  wanted: Wanted,
  phaseOn: (graph: Graph, demands: EdgeDemands) => Phase,
  remedy?: string,
): Plan<Complete> {
  const { graph, demands, lift } = derivedQuestion(instance, wanted);
  if (graph.n < 3) return { kind: 'exhausted' };
  const outcome = complete(yield phaseOn(graph, demands), remedy);
  return outcome.kind === 'found' ? { ...outcome, cycle: lift(outcome.cycle) } : outcome;
}
