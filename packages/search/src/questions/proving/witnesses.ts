/** Gathers the proof of a filter's verdict from the searches that its judge asks for. */
import {
  claimFor,
  type Instance,
  type Label,
  MOST_PROOF_BYTES,
  PROOF_TOO_LARGE,
  type Witnesses,
} from '@blue-branch/graph';
import type { Edge } from '../../core/kernel.ts';
import type { Memory } from '../../core/memory.ts';
import type { Plan } from '../../core/plan.ts';
import type { Demand } from '../../kernels/small/demand.ts';
import type { FilterOptions } from '../filter/conditions.ts';
import { type ProofFields, proofFields, refutationOf } from './plan.ts';

interface Fact {
  readonly demand: Demand;
  /** The cycle or path that meets it, if there is one. */
  readonly walk?: Int32Array;
}

export class Facts {
  readonly #instance: Instance;
  readonly #facts: Fact[] = [];
  /** At least so many bytes would all the walks take. Beyond the limit only the latest is of use, for a failure. */
  #bytes = 0;

  constructor(instance: Instance) {
    this.#instance = instance;
  }

  note(demand: Demand, walk?: Int32Array): void {
    this.#bytes += 2 * (walk?.length ?? 0);
    if (this.#bytes > MOST_PROOF_BYTES && walk) this.#facts.length = 0;
    this.#facts.push({ demand, walk: walk?.slice() });
  }

  /** One demand is enough to show a failure. */
  *proof(
    { cycles, paths, property, invert }: FilterOptions,
    failed: Demand | undefined,
    memory: Memory,
  ): Plan<ProofFields> {
    const instance = this.#instance;
    const facts = this.#facts.filter(({ demand }) => !failed || demand === failed);
    if (facts.length === 0 ? failed : !failed && this.#bytes > MOST_PROOF_BYTES)
      return { unproved: PROOF_TOO_LARGE };
    if (facts.some(({ demand }) => demand.limit > 1)) return { unproved: 'a count has none' };
    const labelsOf = (vertices: readonly number[]): Label[] =>
      vertices.map((vertex) => instance.labelOf(vertex));
    const edgesOf = (edges: readonly Edge[]): [Label, Label][] | undefined =>
      edges.length > 0
        ? edges.map(([from, to]) => [instance.labelOf(from), instance.labelOf(to)])
        : undefined;
    const found: Witnesses['found'][number][] = [];
    const refuted: Witnesses['refuted'][number][] = [];
    for (const { demand, walk } of facts) {
      const { path, keep, avoid } = demand;
      const without = demand.without && labelsOf(demand.without);
      if (walk) {
        found.push({ without, [path ? 'path' : 'cycle']: instance.labelsOf(walk) });
        continue;
      }
      const proof = yield* refutationOf(claimFor(instance.graph, demand), memory);
      if (typeof proof === 'string') return { unproved: proof };
      const ends = path && labelsOf([path.from, path.to].filter((end) => end !== undefined));
      refuted.push({ without, path: ends, keptEdges: edgesOf(keep), avoidedEdges: edgesOf(avoid), proof });
    }
    return proofFields(instance, {
      kind: 'witnesses',
      conditions: { cycles, paths, property, invert },
      found,
      refuted,
    });
  }
}
