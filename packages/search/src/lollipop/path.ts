/** A path that can be rotated: the one data structure behind the lollipop and Pósa's walk. */
import { newInts } from '@blue-branch/graph';

/** A sequence of distinct vertices from 0..n-1. It starts empty. */
export interface ReversiblePath {
  clear(): void;
  append(vertex: number): void;
  /** Reverses everything after `pivot`, which must not be last, and returns the new last vertex. */
  reverseAfter(pivot: number): number;
  reverse(): void;
  /** The vertices in order, as a fresh array. */
  toArray(): Int32Array;
}

/** The array is quicker below this many vertices. */
const SPLAY_FROM = 256;

export function newPath(n: number): ReversiblePath {
  return n < SPLAY_FROM ? new ArrayPath(n) : new SplayPath(n);
}

/** A reversal costs its length. */
export class ArrayPath implements ReversiblePath {
  readonly #order: Int32Array;
  /** Each vertex's index in `order`. */
  readonly #position: Int32Array;
  #length = 0;

  constructor(n: number) {
    this.#order = newInts(n);
    this.#position = newInts(n);
  }

  clear(): void {
    this.#length = 0;
  }

  append(vertex: number): void {
    const at = this.#length++;
    this.#order[at] = vertex;
    this.#position[vertex] = at;
  }

  reverseAfter(pivot: number): number {
    return this.#reverseFrom(this.#position[pivot] + 1);
  }

  reverse(): void {
    this.#reverseFrom(0);
  }

  toArray(): Int32Array {
    const vertices = newInts(this.#length);
    for (let at = 0; at < vertices.length; at++) vertices[at] = this.#order[at];
    return vertices;
  }

  #reverseFrom(first: number): number {
    const order = this.#order;
    const position = this.#position;
    const end = order[first];
    for (let low = first, high = this.#length - 1; low < high; low++, high--) {
      const rising = order[low];
      const falling = order[high];
      order[low] = falling;
      order[high] = rising;
      position[falling] = low;
      position[rising] = high;
    }
    return end;
  }
}

/** The word of a node that holds its link. Words 0 and 1 hold its children. */
const LINK = 2;
/** The bits of a link: the parent's address, which of its children the node is, and whether it is mirrored. */
const PARENT = ~3;
const SIDE = 1;
const MIRRORED = 2;
/** A descent deeper than this is paid for by a splay, which keeps the amortized bound. */
const FREE_DESCENT = 40;

/**
 * Sleator and Tarjan's splay tree: a reversal costs O(log n) amortized, and less near recent pivots.
 *
 * Vertex v is the four words at address 4(v+1), so a node is one memory access. Address 0 is "no node", and
 * its child 0 is the root. A mirrored node's subtree reads backwards from its parent's point of view. The
 * marks are never pushed down: a tree rotation corrects the three that it disturbs, without a branch.
 */
export class SplayPath implements ReversiblePath {
  readonly #nodes: Int32Array;
  #length = 0;

  constructor(n: number) {
    this.#nodes = newInts(4 * (n + 1));
  }

  clear(): void {
    this.#nodes[0] = 0;
    this.#length = 0;
  }

  append(vertex: number): void {
    const nodes = this.#nodes;
    const node = 4 * (vertex + 1);
    const root = nodes[0];
    nodes[node] = root;
    nodes[node + 1] = 0;
    nodes[node + LINK] = 0;
    nodes[root + LINK] = node | (nodes[root + LINK] & MIRRORED);
    nodes[0] = node;
    this.#length++;
  }

  reverseAfter(pivot: number): number {
    const nodes = this.#nodes;
    const root = 4 * (pivot + 1);
    splay(nodes, root);
    let earlier = mirroring(nodes[root + LINK]);
    const tail = nodes[root + (earlier ^ 1)];
    let successor = tail;
    let depth = 0;
    for (let node = tail; node !== 0; node = nodes[node + earlier], depth++) {
      successor = node;
      earlier ^= mirroring(nodes[node + LINK]);
    }
    nodes[tail + LINK] ^= MIRRORED;
    if (depth > FREE_DESCENT) splay(nodes, successor);
    return (successor >> 2) - 1;
  }

  reverse(): void {
    this.#nodes[this.#nodes[0] + LINK] ^= MIRRORED;
  }

  toArray(): Int32Array {
    const nodes = this.#nodes;
    const vertices = newInts(this.#length);
    // The nodes that wait their turn are stacked at the far end of the answer, which is not yet written.
    let top = vertices.length;
    let node = nodes[0];
    let earlier = 0;
    for (let at = 0; at < vertices.length; at++) {
      for (; node !== 0; node = nodes[node + earlier]) {
        earlier ^= mirroring(nodes[node + LINK]);
        vertices[--top] = node | earlier;
      }
      const waiting = vertices[top++];
      vertices[at] = (waiting >> 2) - 1;
      earlier = waiting & SIDE;
      node = nodes[waiting ^ SIDE];
    }
    return vertices;
  }
}

/** 1 for the link of a mirrored node, else 0. */
function mirroring(link: number): number {
  return (link >> 1) & 1;
}

function splay(nodes: Int32Array, node: number): void {
  for (let link = nodes[node + LINK]; (link & PARENT) !== 0; link = nodes[node + LINK]) {
    const parent = link & PARENT;
    const parentLink = nodes[parent + LINK];
    if ((parentLink & PARENT) !== 0) {
      // All ones for a zig-zag, which raises the node twice. A zig-zig raises the parent first.
      const zigZag = -((link ^ parentLink ^ mirroring(parentLink)) & SIDE);
      raise(nodes, parent ^ ((parent ^ node) & zigZag));
    }
    raise(nodes, node);
  }
}

/** One tree rotation: the node takes its parent's place. */
function raise(nodes: Int32Array, node: number): void {
  const link = nodes[node + LINK];
  const parent = link & PARENT;
  const parentLink = nodes[parent + LINK];
  const mirrored = link & MIRRORED;
  const innerSlot = node | ((link ^ mirroring(link) ^ SIDE) & SIDE);
  const inner = nodes[innerSlot];
  nodes[link & ~MIRRORED] = inner;
  nodes[inner + LINK] = link ^ (nodes[inner + LINK] & MIRRORED);
  nodes[innerSlot] = parent;
  nodes[parent + LINK] = innerSlot | mirrored;
  nodes[parentLink & ~MIRRORED] = node;
  nodes[node + LINK] = parentLink ^ mirrored;
}
