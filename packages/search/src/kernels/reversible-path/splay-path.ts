/**
 * A path whose reversals cost O(log n) amortized.
 *
 * The vertices lie still in an array, which reversals cut into *runs*. A splay tree (Sleator and Tarjan) holds the
 * order and direction of the runs. When there are too many, the array is rewritten as one run again. So the tree
 * stays small enough for the processor's cache, where a tree of all the vertices would miss it at every level.
 *
 * A mirrored node's subtree, its own run included, reads backwards from its parent's point of view. The marks
 * are never pushed down: a tree rotation corrects the three that it disturbs, without a branch.
 */
import { newInts } from '@blue-branch/graph';
import type { ReversiblePath } from './path.ts';

/**
 * A node is eight words, and is named by the address of the first. Fields come in pairs, for side 0 (lower in the
 * array) and side 1. Words 0 and 1 are the children. Address 0 is "no node", and its child 0 is the root.
 */
const NODE = 8;
const LINK = 2;
/** The run's lowest and highest index in the array. */
const END = 4;
/** The runs next to it in the array. */
const BESIDE = 6;

/** The bits of a link: the parent, which of its children the node is, and whether it is mirrored. */
const PARENT = ~3;
const SIDE = 1;
const MIRRORED = 2;

/** A block is 2^5 indices of the array. There is room for one run a block. */
const BLOCK_BITS = 5;
const SPARE_RUNS = 32;

export class SplayPath implements ReversiblePath {
  #order: Int32Array;
  /** Where the next rewrite goes. */
  #nextOrder: Int32Array;
  /** Each vertex's index in `order`. */
  readonly #position: Int32Array;
  /** The run that holds each block's first index. */
  readonly #runOfBlock: Int32Array;
  readonly #nodes: Int32Array;
  /** The address of the newest node. */
  #newest = 0;
  #length = 0;

  constructor(n: number) {
    const blocks = (n >> BLOCK_BITS) + 1;
    this.#order = newInts(n);
    this.#nextOrder = newInts(n);
    this.#position = newInts(n);
    this.#runOfBlock = newInts(blocks);
    this.#nodes = newInts(NODE * (blocks + SPARE_RUNS));
    this.clear();
  }

  clear(): void {
    this.#length = 0;
    this.#makeOneRun();
  }

  append(vertex: number): void {
    const nodes = this.#nodes;
    const at = this.#length;
    const root = nodes[0];
    const endsPath = nodes[root + LINK] === 0 && nodes[root + 1] === 0 && nodes[root + END + 1] === at - 1;
    if (!endsPath) this.#openRun();
    nodes[nodes[0] + END + 1] = at;
    if ((at & ((1 << BLOCK_BITS) - 1)) === 0) this.#runOfBlock[at >> BLOCK_BITS] = nodes[0];
    this.#order[at] = vertex;
    this.#position[vertex] = at;
    this.#length++;
  }

  reverseAfter(pivot: number): number {
    const nodes = this.#nodes;
    if (this.#isFull()) this.#rewrite();
    const at = this.#position[pivot];
    const run = this.#runAt(at);
    splay(nodes, run);
    const later = mirroring(nodes[run + LINK]) ^ 1;
    if (at === nodes[run + END + later])
      return this.#order[reverseLaterRuns(nodes, nodes[run + later], later ^ 1)];
    const end = this.#order[at + 2 * later - 1];
    nodes[this.#cutRoot(at + later, later) + LINK] ^= MIRRORED;
    return end;
  }

  reverse(): void {
    this.#nodes[this.#nodes[0] + LINK] ^= MIRRORED;
  }

  toArray(): Int32Array {
    return this.#writeTo(newInts(this.#length));
  }

  #runAt(at: number): number {
    const nodes = this.#nodes;
    let run = this.#runOfBlock[at >> BLOCK_BITS];
    while (at > nodes[run + END + 1]) run = nodes[run + BESIDE + 1];
    return run;
  }

  /** Leaves a root whose run comes last in the path and last in the array, so that it can grow. */
  #openRun(): void {
    const nodes = this.#nodes;
    if (this.#isFull()) {
      this.#rewrite();
      return;
    }
    const below = this.#runAt(this.#length - 1);
    const root = nodes[0];
    const run = this.#newNode();
    nodes[run] = root;
    nodes[root + LINK] |= run;
    nodes[run + END] = this.#length;
    nodes[run + BESIDE] = below;
    nodes[below + BESIDE + 1] = run;
    nodes[0] = run;
  }

  /**
   * Cuts the root's run just below index `cut`. The part on side `later` becomes the child, on that side, of the
   * other, and is returned. The shorter part gets the new node, so that few blocks change hands.
   */
  #cutRoot(cut: number, later: number): number {
    const nodes = this.#nodes;
    const root = nodes[0];
    const side = 2 * cut > nodes[root + END] + nodes[root + END + 1] ? 1 : 0;
    const inward = side ^ 1;
    const part = this.#newNode();

    nodes[part + END + side] = nodes[root + END + side];
    nodes[part + END + inward] = cut - inward;
    nodes[root + END + side] = cut - side;
    const lastBlock = nodes[part + END + 1] >> BLOCK_BITS;
    for (let block = ((nodes[part + END] - 1) >> BLOCK_BITS) + 1; block <= lastBlock; block++) {
      this.#runOfBlock[block] = part;
    }

    const neighbour = nodes[root + BESIDE + side];
    nodes[neighbour + BESIDE + inward] = nodes[root + BESIDE + side] = part;
    nodes[part + BESIDE + side] = neighbour;
    nodes[part + BESIDE + inward] = root;

    const child = nodes[root + side];
    nodes[part + side] = child;
    nodes[child + LINK] = part | (nodes[child + LINK] & ~PARENT);
    nodes[root + side] = part;
    nodes[part + LINK] = root | side;
    if (side === later) return part;
    raise(nodes, part);
    return root;
  }

  #isFull(): boolean {
    return this.#newest + NODE === this.#nodes.length;
  }

  #newNode(): number {
    this.#newest += NODE;
    for (let word = 0; word < NODE; word++) this.#nodes[this.#newest + word] = 0;
    return this.#newest;
  }

  #rewrite(): void {
    const order = this.#writeTo(this.#nextOrder);
    const position = this.#position;
    this.#nextOrder = this.#order;
    this.#order = order;
    for (let at = 0, length = this.#length; at < length; at++) position[order[at]] = at;
    this.#makeOneRun();
  }

  #makeOneRun(): void {
    this.#newest = 0;
    const run = this.#newNode();
    this.#nodes[0] = run;
    this.#nodes[run + END + 1] = this.#length - 1;
    this.#runOfBlock.fill(run);
  }

  #writeTo(vertices: Int32Array): Int32Array {
    const nodes = this.#nodes;
    const order = this.#order;
    // The runs that wait their turn, each with its earlier side, are stacked in the part not yet written.
    let top = this.#length;
    let node = nodes[0];
    let earlier = 0;
    for (let at = 0; at < this.#length; ) {
      for (; node !== 0; node = nodes[node + earlier]) {
        earlier ^= mirroring(nodes[node + LINK]);
        vertices[--top] = node | earlier;
      }
      const run = vertices[top] & PARENT;
      earlier = vertices[top++] & SIDE;
      const step = 1 - 2 * earlier;
      const stop = at + nodes[run + END + 1] - nodes[run + END] + 1;
      for (let from = nodes[run + END + earlier]; at < stop; from += step) vertices[at++] = order[from];
      node = nodes[run + (earlier ^ 1)];
    }
    return vertices;
  }
}

/** Mirrors the root's child `tail`, and returns the index that came first in it. `earlier` is the root's other side. */
function reverseLaterRuns(nodes: Int32Array, tail: number, earlier: number): number {
  let first = tail;
  for (let node = tail; node !== 0; node = nodes[node + earlier]) {
    first = node;
    earlier ^= mirroring(nodes[node + LINK]);
  }
  nodes[tail + LINK] ^= MIRRORED;
  // This pays for the descent.
  splay(nodes, first);
  return nodes[first + END + earlier];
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
