/**
 * A depth-first spanning tree of a connected graph, which may have parallel edges. Its vertices are known by their *places*
 * in the order of the search. So a subtree is a range of places, and every other edge leads *back* up to an ancestor.
 */
import { identity, newInts } from '@blue-branch/graph';

export const NO_EDGE = -1;

export class DepthFirstTree {
  /** The vertices that were reached. */
  readonly size: number;
  /** By place: the vertex, its parent's place, the edge to that, and the place that follows its subtree. */
  readonly vertexAt: Int32Array;
  readonly parent: Int32Array;
  readonly edgeAbove: Int32Array;
  readonly subtreeEnd: Int32Array;
  /** By edge: the places of its ends. */
  readonly lower: Int32Array;
  readonly upper: Int32Array;
  readonly backEdges: Int32Array;

  /** Edge e joins `ends[2e]` and `ends[2e + 1]`, which differ and are below n. There must be an edge. */
  constructor(n: number, ends: Int32Array) {
    const { sorted: halves, starts } = sortedBy(identity(ends.length), ends, n);
    const [vertexAt, parent, edgeAbove, subtreeEnd] = [newInts(n), newInts(n), newInts(n), newInts(n)];
    const placeOf = newInts(n).fill(-1);
    const next = starts.slice();
    let size = 1;
    vertexAt[0] = ends[0];
    placeOf[ends[0]] = 0;
    parent[0] = edgeAbove[0] = -1;
    for (let place = 0; place >= 0; ) {
      const vertex = vertexAt[place];
      if (next[vertex] === starts[vertex + 1]) {
        subtreeEnd[place] = size;
        place = parent[place];
        continue;
      }
      const half = halves[next[vertex]++];
      if (placeOf[ends[half ^ 1]] >= 0) continue;
      vertexAt[size] = ends[half ^ 1];
      parent[size] = place;
      edgeAbove[size] = half >> 1;
      placeOf[vertexAt[size]] = place = size++;
    }
    this.size = size;
    this.vertexAt = vertexAt;
    this.parent = parent;
    this.edgeAbove = edgeAbove;
    this.subtreeEnd = subtreeEnd;
    const edges = identity(ends.length / 2);
    this.lower = edges.map((edge) => Math.max(placeOf[ends[2 * edge]], placeOf[ends[2 * edge + 1]]));
    this.upper = edges.map((edge) => Math.min(placeOf[ends[2 * edge]], placeOf[ends[2 * edge + 1]]));
    this.backEdges = edges.filter((edge) => !this.has(edge));
  }

  has(edge: number): boolean {
    return this.edgeAbove[this.lower[edge]] === edge;
  }

  isUnder(place: number, top: number): boolean {
    return place >= top && place < this.subtreeEnd[top];
  }

  /**
   * For each subtree, two of the back edges that leave it: those whose `end` has the least place and the greatest. With
   * `pastParent`, only the edges that lead above the subtree's parent count.
   */
  extremeExits(end: 'lower' | 'upper', pastParent: boolean): [least: Int32Array, greatest: Int32Array] {
    const { sorted } = sortedBy(this.backEdges, this[end], this.size);
    return [this.#firstExits(sorted, pastParent), this.#firstExits(sorted.reverse(), pastParent)];
  }

  /** Each edge in turn marks the subtrees that it leaves, and a union-find forest skips those that have their mark. */
  #firstExits(edges: Int32Array, pastParent: boolean): Int32Array {
    const { parent, lower, upper } = this;
    const exits = newInts(this.size).fill(NO_EDGE);
    const unmarked = identity(this.size);
    for (let at = 0; at < edges.length; at++) {
      const edge = edges[at];
      for (let top = rootIn(unmarked, lower[edge]); (pastParent ? parent[top] : top) > upper[edge]; ) {
        exits[top] = edge;
        unmarked[top] = parent[top];
        top = rootIn(unmarked, top);
      }
    }
    return exits;
  }
}

/** The root of an item in a union-find forest, in which a root is its own parent. */
export function rootIn(forest: Int32Array, item: number): number {
  while (forest[item] !== item) {
    forest[item] = forest[forest[item]];
    item = forest[item];
  }
  return item;
}

/** A stable counting sort by `keys[item]`, which is below `bound`. The items with key k begin at `starts[k]`. */
export function sortedBy(
  items: Int32Array,
  keys: ArrayLike<number>,
  bound: number,
): { sorted: Int32Array; starts: Int32Array } {
  const starts = newInts(bound + 1);
  for (let at = 0; at < items.length; at++) starts[keys[items[at]]]++;
  for (let key = 0; key < bound; key++) starts[key + 1] += starts[key];
  const sorted = newInts(items.length);
  for (let at = items.length - 1; at >= 0; at--) sorted[--starts[keys[items[at]]]] = items[at];
  return { sorted, starts };
}
