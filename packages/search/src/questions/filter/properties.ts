/** The properties that a filter can ask for. Each says only which cycles or paths there must be, and which not. */
import { forEachEdge } from '@blue-branch/graph';
import { type Demand, demandFor } from '../../kernels/small/demand.ts';
import type { EdgeRule } from './checklist.ts';
import { pathsBetweenAllPairs } from './end-pairs.ts';
import type { Needs, Subject } from './subject.ts';

export const ANY_CYCLE = demandFor({});
export const ANY_PATH = demandFor({ path: {} });

export interface PropertyRule {
  /** A demand that nothing may meet. */
  readonly lacks?: Demand;
  /** A graph with a lower degree lacks the property, if it has an edge and more than three vertices. */
  readonly leastDegree?: number;
  needs(subject: Subject): Needs;
  /** For a property that shares no work between its demands: how many there are. */
  searches?(n: number, edges: number): number;
  /** For a property of edges: what it asks of each edge, or of each pair. */
  readonly edges?: EdgeRule;
}

/** The cheapest to decide come first. The order is part of records' ids, so a new one may not change that of the others. */
export const PROPERTY_RULES = {
  traceable: {
    *needs() {
      yield ANY_PATH;
    },
  },
  'edge-in': ofEdges({ hasFirst: true, hasSecond: true, pairs: 'same' }),
  'edge-out': ofEdges({ hasFirst: false, hasSecond: false, pairs: 'same' }),
  'pair-in': ofEdges({ hasFirst: true, hasSecond: true, pairs: 'unordered' }),
  'pair-out': ofEdges({ hasFirst: false, hasSecond: false, pairs: 'apart' }),
  'in-out': ofEdges({ hasFirst: true, hasSecond: false, pairs: 'ordered' }),
  hypohamiltonian: { lacks: ANY_CYCLE, leastDegree: 3, ...withoutEachVertex(ANY_CYCLE) },
  hypotraceable: { lacks: ANY_PATH, leastDegree: 2, ...withoutEachVertex(ANY_PATH) },
  'k1-hamiltonian': { leastDegree: 3, ...withoutEachVertex(ANY_CYCLE) },
  'k2-hamiltonian': {
    leastDegree: 3,
    *needs(subject) {
      const edges: number[][] = [];
      forEachEdge(subject.graph(), (low, high) => edges.push([low, high]));
      for (const without of edges) yield demandFor({ without });
    },
    searches: (_, edges) => edges,
  },
  'hamiltonian-connected': { leastDegree: 3, needs: pathsBetweenAllPairs },
} satisfies Record<string, PropertyRule>;

export type Property = keyof typeof PROPERTY_RULES;

export const PROPERTIES = Object.keys(PROPERTY_RULES) as Property[];

function withoutEachVertex({ path }: Demand): PropertyRule {
  return {
    *needs({ n }) {
      for (let vertex = 0; vertex < n; vertex++) yield demandFor({ path, without: [vertex] });
    },
    searches: (n) => n,
  };
}

/** Each cycle is ticked off against all edges and pairs, and the next is asked of some that are still open. */
function ofEdges(rule: EdgeRule): PropertyRule {
  return {
    edges: rule,
    *needs(subject) {
      const list = subject.checklist();
      // `pair-out` asks for a cycle even where no two edges are apart.
      let demand = rule.pairs === 'apart' || list.unmet(rule) ? ANY_CYCLE : undefined;
      for (; demand; demand = list.unmet(rule)) list.tick(yield demand, subject.n);
    },
  };
}
