/** The graph in hand. No search changes it. */
import { resetBudget } from './budget';
import { addEdge, MOST_VERTICES, sizeOf } from './sets';

export let n = 0;
/** Each vertex's neighbours. */
export const rows = changetype<StaticArray<u64>>(memory.data(8 * MOST_VERTICES, 8));
/** Each vertex's neighbours on the cycles that earlier searches of this graph ended with. */
export const covered = changetype<StaticArray<u64>>(memory.data(8 * MOST_VERTICES, 8));

/** With fewer than three vertices there is no cycle, and a path's ends may coincide. Those are left to the plans. */
export function isSmall(vertices: i32): bool {
  return vertices >= 3 && vertices <= MOST_VERTICES;
}

/** Takes up the graph with so many vertices and no edge. */
export function clear(vertices: i32): void {
  n = vertices;
  resetBudget();
  for (let vertex = 0; vertex < n; vertex++) {
    rows[vertex] = 0;
    covered[vertex] = 0;
  }
}

export function join(from: i32, to: i32): void {
  addEdge(rows, from, to);
}

/** The last vertex with fewer neighbours than this, or -1. Graphs with three vertices or with no edge are excused. */
export function vertexBelow(degree: i32): i32 {
  let thin = -1;
  let joined: u64 = 0;
  for (let vertex = 0; vertex < n; vertex++) {
    thin = select(vertex, thin, sizeOf(rows[vertex]) < degree);
    joined |= rows[vertex];
  }
  return n > 3 && joined !== 0 ? thin : -1;
}
