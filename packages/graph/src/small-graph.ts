import { forEachEdge, type Graph } from './graph.ts';

/** A small graph has from 1 to this many vertices, so that a set of them is one 32-bit word. */
export const SMALL_VERTICES = 32;

/** The vertex of a set's lowest bit. The set must not be empty. */
export function lowestOf(set: number): number {
  return 31 - Math.clz32(set & -set);
}

/**
 * A simple graph as rows of bits: bit u of `rows[v]` says whether u and v are adjacent. One object is filled again
 * for each graph of a stream, since making an instance would cost more than searching it.
 */
export class SmallGraph {
  n = 0;
  readonly rows = new Int32Array(SMALL_VERTICES);

  /** Becomes the graph with n vertices and no edge. */
  clear(n: number): void {
    this.n = n;
    for (let vertex = 0; vertex < n; vertex++) this.rows[vertex] = 0;
  }

  join(from: number, to: number): void {
    this.rows[from] |= 1 << to;
    this.rows[to] |= 1 << from;
  }

  /** Becomes a copy of the graph, if that is small. */
  load(graph: Graph): boolean {
    if (graph.n < 1 || graph.n > SMALL_VERTICES) return false;
    this.clear(graph.n);
    forEachEdge(graph, (low, high) => this.join(low, high));
    return true;
  }

  /** The set of all vertices. */
  get vertices(): number {
    return (-1 >>> (SMALL_VERTICES - this.n)) | 0;
  }

  get isCubic(): boolean {
    for (let vertex = 0; vertex < this.n; vertex++) {
      const lessOne = this.rows[vertex] & (this.rows[vertex] - 1);
      const lessTwo = lessOne & (lessOne - 1);
      if (lessTwo === 0 || (lessTwo & (lessTwo - 1)) !== 0) return false;
    }
    return true;
  }
}
