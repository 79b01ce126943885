import { lowestOf, SMALL_VERTICES, type SmallGraph } from '@blue-branch/graph';
import type { Demand } from '../../kernels/small/findings.ts';
import { type Checklist, demandOf, type EdgeRule } from './checklist.ts';

/** For each vertex, the neighbours that no cycle so far has next to it, and those that every one has. */
const onNone = new Int32Array(SMALL_VERTICES);
const onAll = new Int32Array(SMALL_VERTICES);

/** The checklist of a small graph for rules about single edges. It needs no list of edges. Only one is in use at a time. */
export class RowChecklist implements Checklist {
  readonly #n: number;

  constructor({ n, rows }: SmallGraph) {
    this.#n = n;
    for (let vertex = 0; vertex < n; vertex++) onNone[vertex] = onAll[vertex] = rows[vertex];
  }

  tick(cycle: Int32Array, n: number): void {
    for (let at = 0, before = cycle[n - 2], vertex = cycle[n - 1]; at < n; at++) {
      const after = cycle[at];
      const beside = (1 << before) | (1 << after);
      onNone[vertex] &= ~beside;
      onAll[vertex] &= beside;
      before = vertex;
      vertex = after;
    }
  }

  unmet(rule: EdgeRule): Demand | undefined {
    const rows = rule.hasFirst ? onNone : onAll;
    for (let vertex = 0; vertex < this.#n; vertex++)
      if (rows[vertex] !== 0) return demandOf(rule, [[vertex, lowestOf(rows[vertex])]]);
    return undefined;
  }
}
