/** The paths that the true links make, kept up to date along the trail, so that a cycle is seen as it closes. */
import type { Pausable, Workspace } from '../table/workspace.ts';
import { FAR_END, LINK, PART, STATES } from './core.ts';
import type { Formula } from './formula.ts';

/** A join is undone from so many numbers: its place on the trail, the link's ends, and the far ends of their paths. */
const JOIN = 5;

export class Paths {
  readonly #formula: Formula;
  readonly #work: Workspace;
  /** The ends of the links of literal l lie in pairs from `starts[l]` to `starts[l + 1]`. */
  readonly #starts: Int32Array;
  #ends!: Int32Array;
  /** For the end of a path, its other end. A vertex with no link is its own. */
  readonly #otherEnd: Int32Array;
  /** For each vertex, the XOR of its neighbours on its path. One neighbour so gives the other. */
  readonly #beside: Int32Array;
  readonly #joins: Int32Array;
  #joinsEnd = 0;
  /** How much of the trail has been followed. */
  #followed = 0;

  constructor(formula: Formula, work: Workspace) {
    const { n } = formula.core;
    this.#formula = formula;
    this.#work = work;
    this.#starts = work.ints(2 * formula.variableCount + 1);
    this.#otherEnd = work.ints(n).map((_, vertex) => vertex);
    this.#beside = work.ints(n);
    this.#joins = work.ints(JOIN * n);
  }

  /** Must come first. */
  *listLinks(): Pausable {
    const starts = this.#starts;
    yield* this.#forEachLink((literal) => {
      starts[literal] += 2;
    });
    for (let literal = 1; literal < starts.length; literal++) starts[literal] += starts[literal - 1];
    const ends = this.#work.ints(starts[starts.length - 1]);
    yield* this.#forEachLink((literal, from, to) => {
      ends[--starts[literal]] = from;
      ends[--starts[literal]] = to;
    });
    this.#ends = ends;
  }

  #forEachLink(visit: (literal: number, from: number, to: number) => void): Pausable {
    const { core } = this.#formula;
    const { offsets, links } = core;
    return core.sweep(5, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) {
        for (let link = offsets[vertex]; link < offsets[vertex + 1]; link += LINK) {
          const far = links[link + FAR_END];
          if (far < vertex) continue;
          for (const literal of this.#formula.spell(links[link + PART], links[link + STATES]))
            visit(literal, vertex, far);
        }
      }
    });
  }

  linkCountOf(literal: number): number {
    return (this.#starts[literal + 1] - this.#starts[literal]) >> 1;
  }

  /**
   * Adds the links of the trail's new literals, which must leave no vertex with more than two. Gives the vertices of the
   * first cycle that closes short of the whole core. The caller must then back up past it.
   */
  follow(trail: Int32Array, length: number): number[] | undefined {
    const starts = this.#starts;
    const ends = this.#ends;
    const otherEnd = this.#otherEnd;
    const beside = this.#beside;
    const joins = this.#joins;
    for (let place = this.#followed; place < length; place++) {
      const literal = trail[place];
      for (let at = starts[literal]; at < starts[literal + 1]; at += 2) {
        const from = ends[at];
        const to = ends[at + 1];
        const first = otherEnd[from];
        const last = otherEnd[to];
        if (first === to) {
          const isWhole = this.#joinsEnd === joins.length - JOIN;
          if (isWhole) continue;
          const cycle = this.#pathBetween(from, to);
          this.#followed = place + 1;
          this.backUp(place);
          return cycle;
        }
        otherEnd[first] = last;
        otherEnd[last] = first;
        beside[from] ^= to;
        beside[to] ^= from;
        const join = this.#joinsEnd;
        joins[join] = place;
        joins[join + 1] = from;
        joins[join + 2] = to;
        joins[join + 3] = first;
        joins[join + 4] = last;
        this.#joinsEnd = join + JOIN;
      }
    }
    this.#followed = length;
    return undefined;
  }

  /** Forgets the links of all but the first `length` literals of the trail. */
  backUp(length: number): void {
    if (length >= this.#followed) return;
    const otherEnd = this.#otherEnd;
    const beside = this.#beside;
    const joins = this.#joins;
    let join = this.#joinsEnd - JOIN;
    for (; join >= 0 && joins[join] >= length; join -= JOIN) {
      const from = joins[join + 1];
      const to = joins[join + 2];
      otherEnd[joins[join + 3]] = from;
      otherEnd[joins[join + 4]] = to;
      beside[from] ^= to;
      beside[to] ^= from;
    }
    this.#joinsEnd = join + JOIN;
    this.#followed = length;
  }

  #pathBetween(from: number, to: number): number[] {
    const path = [from];
    for (let before = 0, vertex = from; vertex !== to; ) {
      const next = this.#beside[vertex] ^ before;
      before = vertex;
      vertex = next;
      path.push(vertex);
    }
    return path;
  }
}
