/**
 * Finds small edge cuts. C0 crosses a 2- or 3-edge cut exactly twice, so each side is an arc of C0 that no
 * chord, or one chord, leaves. Both kinds come from a sweep along C0, exactly and with no hashing. An arc here
 * is a range first..last of vertices, so none has edge n-1 inside it.
 */
import { newInts } from '@blue-branch/graph';

export interface Arc {
  readonly first: number;
  readonly last: number;
}

/** The arc that no chord leaves and that ends soonest, so that it holds no other. It may be all of C0. O(n). */
export function innermostClosedArc(mate: Int32Array): Arc {
  // A stack of groups of chords that cross one another: each group's lowest and highest vertex.
  const lowest = newInts(mate.length / 2);
  const highest = newInts(mate.length / 2);
  let top = -1;
  for (let vertex = 0; ; vertex++) {
    if (mate[vertex] > vertex) {
      lowest[++top] = vertex;
      highest[top] = mate[vertex];
      continue;
    }
    for (; lowest[top] > mate[vertex]; top--) highest[top - 1] = Math.max(highest[top - 1], highest[top]);
    if (highest[top] === vertex) return { first: lowest[top], last: vertex };
  }
}

/**
 * The arcs of 3 to n-3 vertices that one chord leaves and that avoid vertex 0, in an instance with no 2-edge
 * cut. Such arcs nest, so there are fewer than n/2. They are numbered by first vertex, outer before inner.
 */
export class NestedArcs {
  /** Each arc's last vertex, in the low part of a sort key. */
  readonly #keys: Float64Array;
  /** The arcs that begin at vertex v are those from `beginning[v]` to `beginning[v + 1] - 1`. */
  readonly #beginning: Int32Array;
  /** The XOR, over the vertices below v, of their chords' lower ends. A chord inside an arc cancels. */
  readonly #chordsBelow: Int32Array;
  readonly #mate: Int32Array;

  constructor(mate: Int32Array) {
    const n = mate.length;
    const keys: number[] = [];
    const beginning = newInts(n + 1);
    const add = (first: number, last: number): void => {
      if (first === 0 || first === last || last - first > n - 4) return;
      keys.push(first * n + (n - 1 - last));
      beginning[first + 1]++;
    };
    const mirrored = newInts(n);
    for (let vertex = 0; vertex < n; vertex++) mirrored[n - 1 - vertex] = n - 1 - mate[vertex];
    forEachArcLeftDownwards(mate, add);
    forEachArcLeftDownwards(mirrored, (first, last) => add(n - 1 - last, n - 1 - first));

    const chordsBelow = newInts(n + 1);
    for (let vertex = 0; vertex < n; vertex++) {
      beginning[vertex + 1] += beginning[vertex];
      chordsBelow[vertex + 1] = chordsBelow[vertex] ^ Math.min(vertex, mate[vertex]);
    }
    this.#keys = new Float64Array(keys).sort();
    this.#beginning = beginning;
    this.#chordsBelow = chordsBelow;
    this.#mate = mate;
  }

  /** The outermost arc that begins at the vertex and comes after `arc` in the numbering, or -1. */
  outermostAt(vertex: number, arc: number): number {
    const candidate = Math.max(this.#beginning[vertex], arc + 1);
    return candidate < this.#beginning[vertex + 1] ? candidate : -1;
  }

  first(arc: number): number {
    return Math.floor(this.#keys[arc] / this.#mate.length);
  }

  last(arc: number): number {
    const n = this.#mate.length;
    return n - 1 - ((this.#keys[arc] - this.first(arc) * n) | 0);
  }

  /** The vertex of the arc whose chord leaves it. */
  exit(arc: number): number {
    const first = this.first(arc);
    const lowerEnd = this.#chordsBelow[first] ^ this.#chordsBelow[this.last(arc) + 1];
    return lowerEnd >= first ? lowerEnd : this.#mate[lowerEnd];
  }
}

/**
 * Visits the arcs whose one leaving chord goes to a lower vertex, in O(n) time and O(1) more for each.
 *
 * When the sweep is at `last`, call a chord closed if both its ends are behind. An arc first..last qualifies if
 * no open chord begins in it and exactly one closed chord passes over the C0 edge before `first`.
 */
function forEachArcLeftDownwards(mate: Int32Array, visit: (first: number, last: number) => void): void {
  const n = mate.length;
  // Ascending stacks: the lower ends of open chords, and the C0 edges under no and under one closed chord.
  const open = newInts(n / 2);
  const bare = newInts(n);
  const coveredOnce = newInts(n);
  let openCount = 0;
  let bareCount = 0;
  let onceCount = 0;
  for (let last = 0; last < n; bare[bareCount++] = last++) {
    const low = mate[last];
    if (low > last) {
      open[openCount++] = last;
      continue;
    }
    while (onceCount > 0 && coveredOnce[onceCount - 1] >= low) onceCount--;
    const bareBefore = bareCount;
    while (bareCount > 0 && bare[bareCount - 1] >= low) bareCount--;
    for (let at = bareCount; at < bareBefore; at++) coveredOnce[onceCount++] = bare[at];

    while (openCount > 0 && mate[open[openCount - 1]] <= last) openCount--;
    const barrier = openCount > 0 ? open[openCount - 1] : 0;
    for (let at = onceCount - 1; at >= 0 && coveredOnce[at] >= barrier; at--)
      visit(coveredOnce[at] + 1, last);
  }
}
