import type { SmallGraph } from '@blue-branch/graph';
import { type Demand, Findings, MOST_NODES } from './findings.ts';
import { searchMatchings } from './matchings.ts';
import { searchPaths } from './paths.ts';

/** Searches one small graph after another. It can neither pause nor split, so it gives up after a few steps. */
export class SmallSearch {
  readonly findings = new Findings();
  #isCubic = false;

  begin(graph: SmallGraph): void {
    this.findings.graph = graph;
    this.findings.nodes = 0;
    this.findings.hasHadCycle = false;
    this.#isCubic = graph.isCubic;
  }

  /** Counts the cycles that meet a demand of at most two kept edges, up to its limit. False if it gave up. */
  run(demand: Demand): boolean {
    const { findings } = this;
    const { without, path } = demand;
    if (path) return false;
    findings.demand = demand;
    findings.cycles = 0;
    findings.vertices = findings.graph.vertices;
    if (without) for (const vertex of without) findings.vertices &= ~(1 << vertex);
    if (findings.vertices === 0) return true;
    if (this.#isCubic && without === undefined) searchMatchings(findings);
    else searchPaths(findings);
    return findings.nodes <= MOST_NODES;
  }
}
