/**
 * The graph as the learner sees it. The inside of each part is gone. What is left is the *core*: the vertices where parts
 * meet, and *links* between them. A link is a path through one part, and it is present in some of that part's states.
 */
import type { Edges } from '../table/edges.ts';
import type { Parts } from '../table/parts.ts';
import type { Pausable, Workspace } from '../table/workspace.ts';

/** Each link is listed at both its ends, as so many numbers: the other end, the part, and the states that have it. */
export const LINK = 3;
export const FAR_END = 0;
export const PART = 1;
export const STATES = 2;

const INSIDE = -1;

export class Core {
  readonly edges: Edges;
  readonly parts: Parts;
  /** The number of its vertices. */
  n = 0;
  /** The links of vertex v lie from `offsets[v]` to `offsets[v + 1]`. */
  readonly offsets: Int32Array;
  links: Int32Array;

  readonly #work: Workspace;
  /** The graph's vertex for each of the core's, and the other way round. */
  readonly #vertices: Int32Array;
  readonly #numberOf: Int32Array;
  /** For `forEachExit`: which vertices are in the set, and for each part the states in which one link leaves, or two. */
  readonly #isInSet: Int32Array;
  readonly #once: Int32Array;
  readonly #twice: Int32Array;

  constructor(edges: Edges, parts: Parts, work: Workspace) {
    const { n, states } = edges;
    this.edges = edges;
    this.parts = parts;
    this.#work = work;
    this.#vertices = work.ints(n);
    this.offsets = work.ints(n + 1);
    this.links = work.ints(0);
    this.#numberOf = work.ints(n);
    this.#isInSet = work.ints(n);
    this.#once = work.ints(states.length);
    this.#twice = work.ints(states.length);
  }

  /** Must come first. */
  *build(): Pausable {
    const { n, offsets, edgeAt } = this.edges;
    const { partOf } = this.parts;
    const degree = offsets[n] / n;
    yield* this.#work.sweep(n, degree, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) {
        const part = partOf[edgeAt[offsets[vertex]]];
        let slot = offsets[vertex];
        while (slot < offsets[vertex + 1] && partOf[edgeAt[slot]] === part) slot++;
        this.#numberOf[vertex] = slot < offsets[vertex + 1] ? this.n : INSIDE;
        if (this.#numberOf[vertex] !== INSIDE) this.#vertices[this.n++] = vertex;
      }
    });
    yield* this.#work.sweep(this.n, (20 * offsets[n]) / this.n, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) this.#listLinks(vertex);
    });
  }

  #listLinks(vertex: number): void {
    const { offsets, edgeAt } = this.edges;
    const { partOf, usedIn } = this.parts;
    const own = this.#vertices[vertex];
    const byPartAndEnd = new Map<number, number>();
    let end = this.offsets[vertex];
    for (let slot = offsets[own]; slot < offsets[own + 1]; slot++) {
      const part = partOf[edgeAt[slot]];
      for (let rest = usedIn[edgeAt[slot]]; rest !== 0; rest &= rest - 1) {
        const far = this.#farEnd(slot, rest & -rest);
        const link = byPartAndEnd.get(part * this.n + far) ?? end;
        if (link === end) {
          byPartAndEnd.set(part * this.n + far, link);
          end += LINK;
          this.links = this.#work.widened(this.links, end);
          this.links[link + FAR_END] = far;
          this.links[link + PART] = part;
        }
        this.links[link + STATES] |= rest & -rest;
      }
    }
    this.offsets[vertex + 1] = end;
  }

  /** Follows the way of one state from a slot of the graph to the next vertex of the core. */
  #farEnd(first: number, state: number): number {
    const { offsets, neighbours, edgeAt } = this.edges;
    const { usedIn } = this.parts;
    for (let slot = first; ; ) {
      const vertex = neighbours[slot];
      if (this.#numberOf[vertex] !== INSIDE) return this.#numberOf[vertex];
      const arrival = edgeAt[slot];
      slot = offsets[vertex];
      while (edgeAt[slot] === arrival || (usedIn[edgeAt[slot]] & state) === 0) slot++;
    }
  }

  /**
   * Tells how a set of vertices can be left. For each part it gives the states in which a link leaves the set, and then
   * those in which two or more do, if any.
   */
  forEachExit(set: readonly number[], visit: (part: number, states: number) => void): void {
    const { offsets, links } = this;
    const isInSet = this.#isInSet;
    const once = this.#once;
    const twice = this.#twice;
    const crossed: number[] = [];
    for (const vertex of set) isInSet[vertex] = 1;
    for (const vertex of set) {
      for (let link = offsets[vertex]; link < offsets[vertex + 1]; link += LINK) {
        if (isInSet[links[link + FAR_END]] === 1) continue;
        const part = links[link + PART];
        if (once[part] === 0) crossed.push(part);
        twice[part] |= once[part] & links[link + STATES];
        once[part] |= links[link + STATES];
      }
    }
    for (const vertex of set) isInSet[vertex] = 0;
    for (const part of crossed) {
      visit(part, once[part]);
      if (twice[part] !== 0) visit(part, twice[part]);
      once[part] = twice[part] = 0;
    }
  }

  /** Calls `visit` in turn on ranges of vertices. Each of their links costs `weight` steps. */
  *sweep(weight: number, visit: (from: number, to: number) => void): Pausable {
    yield* this.#work.sweep(this.n, (weight * this.offsets[this.n]) / LINK / this.n, visit);
  }
}
