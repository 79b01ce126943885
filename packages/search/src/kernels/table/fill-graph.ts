/**
 * A graph from which vertices are eliminated. Eliminating a vertex joins all its neighbours to each other, as they now
 * share the boundary of one part. The edges that this adds are the vertex's fill.
 */
import type { Graph } from '@blue-branch/graph';
import { ABSENT, Numbering } from './numbering.ts';
import type { Workspace } from './workspace.ts';

/** Each vertex has these numbers, side by side so that they share a line of the cache. */
const START = 0;
const DEGREE = 1;
const ROOM = 2;
const TRIANGLES = 3;
const FIELDS = 4;

/** A count of triangles that stays negative whatever is added to it. */
const UNCOUNTED = -(2 ** 30);
/** A list with more room than this belongs to a hub. It is too long to search, so its entries are hashed. */
const LONGEST_SEARCHED = 48;

export class FillGraph {
  /** The work done since the caller last set this to 0. */
  steps = 0;
  /** The neighbours of each vertex. A list that outgrows its room moves to the end. */
  #lists: Int32Array;
  #listsEnd = 0;
  readonly #fields: Int32Array;
  /** Pairs of a hub and a neighbour, and where on the hub's list each neighbour is. */
  readonly #spokes: Numbering;
  #placeOfSpoke: Int32Array;
  readonly #work: Workspace;
  readonly #onChange: (vertex: number) => void;

  /** It starts without vertices: see `copy`. `onChange` hears of each vertex whose degree or fill has changed. */
  constructor({ n, offsets }: Graph, work: Workspace, onChange: (vertex: number) => void) {
    this.#work = work;
    this.#onChange = onChange;
    this.#fields = work.ints(FIELDS * n);
    this.#lists = work.ints(3 * offsets[n]);
    this.#spokes = new Numbering(work);
    this.#placeOfSpoke = work.ints(0);
  }

  copy({ offsets, neighbours }: Graph, vertex: number): void {
    const room = 2 * (offsets[vertex + 1] - offsets[vertex]);
    this.#fields[FIELDS * vertex + START] = this.#listsEnd;
    this.#fields[FIELDS * vertex + ROOM] = room;
    this.#fields[FIELDS * vertex + TRIANGLES] = UNCOUNTED;
    this.#listsEnd += room;
    for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) this.#list(vertex, neighbours[slot]);
  }

  degreeOf(vertex: number): number {
    return this.#fields[FIELDS * vertex + DEGREE];
  }

  /** The triangles at a vertex are counted on the first call, and then kept up to date. */
  fillOf(vertex: number): number {
    const fields = this.#fields;
    const degree = fields[FIELDS * vertex + DEGREE];
    if (fields[FIELDS * vertex + TRIANGLES] < 0) {
      const start = fields[FIELDS * vertex + START];
      let triangles = 0;
      for (let slot = start + 1; slot < start + degree; slot++) {
        for (let earlier = start; earlier < slot; earlier++) {
          if (this.#placeOf(this.#lists[earlier], this.#lists[slot]) !== ABSENT) triangles++;
        }
      }
      fields[FIELDS * vertex + TRIANGLES] = triangles;
      this.steps += degree * degree;
    }
    return ((degree * (degree - 1)) >> 1) - fields[FIELDS * vertex + TRIANGLES];
  }

  eliminate(vertex: number): void {
    const fields = this.#fields;
    const start = fields[FIELDS * vertex + START];
    const degree = fields[FIELDS * vertex + DEGREE];
    const end = start + degree;
    for (let slot = start + 1, fill = this.fillOf(vertex); fill > 0; slot++) {
      for (let earlier = start; earlier < slot; earlier++) {
        const first = this.#lists[earlier];
        const second = this.#lists[slot];
        if (this.#placeOf(first, second) !== ABSENT) continue;
        if (this.degreeOf(first) < this.degreeOf(second)) this.#connect(first, second, vertex);
        else this.#connect(second, first, vertex);
        fill--;
      }
    }
    for (let slot = start; slot < end; slot++) {
      this.#unlist(this.#lists[slot], vertex);
      fields[FIELDS * this.#lists[slot] + TRIANGLES] -= degree - 1;
    }
    for (let slot = start; slot < end; slot++) this.#onChange(this.#lists[slot]);
    this.steps += degree * (degree + 3);
  }

  /** Adds an edge between two neighbours of the vertex that is going. The first has the shorter list. */
  #connect(first: number, second: number, going: number): void {
    const fields = this.#fields;
    const start = fields[FIELDS * first + START];
    const degree = fields[FIELDS * first + DEGREE];
    let triangles = 0;
    for (let slot = start; slot < start + degree; slot++) {
      const common = this.#lists[slot];
      if (this.#placeOf(second, common) === ABSENT) continue;
      triangles++;
      if (++fields[FIELDS * common + TRIANGLES] > 0 && common !== going) this.#onChange(common);
    }
    fields[FIELDS * first + TRIANGLES] += triangles;
    fields[FIELDS * second + TRIANGLES] += triangles;
    this.#list(first, second);
    this.#list(second, first);
    this.steps += 2 * degree;
  }

  /** Where on the vertex's list the other is, or ABSENT. */
  #placeOf(vertex: number, other: number): number {
    const fields = this.#fields;
    if (fields[FIELDS * vertex + ROOM] > LONGEST_SEARCHED) {
      const spoke = this.#spokes.find(vertex, other, 0);
      return spoke === ABSENT ? ABSENT : this.#placeOfSpoke[spoke];
    }
    const lists = this.#lists;
    const start = fields[FIELDS * vertex + START];
    for (let place = fields[FIELDS * vertex + DEGREE] - 1; place >= 0; place--) {
      if (lists[start + place] === other) return place;
    }
    return ABSENT;
  }

  #put(vertex: number, place: number, neighbour: number): void {
    this.#lists[this.#fields[FIELDS * vertex + START] + place] = neighbour;
    if (this.#fields[FIELDS * vertex + ROOM] <= LONGEST_SEARCHED) return;
    const spoke = this.#spokes.number(vertex, neighbour, 0);
    this.#placeOfSpoke = this.#work.widened(this.#placeOfSpoke, spoke + 1);
    this.#placeOfSpoke[spoke] = place;
  }

  #list(vertex: number, neighbour: number): void {
    const fields = this.#fields;
    const degree = fields[FIELDS * vertex + DEGREE]++;
    if (degree === fields[FIELDS * vertex + ROOM]) {
      const start = fields[FIELDS * vertex + START];
      fields[FIELDS * vertex + START] = this.#listsEnd;
      fields[FIELDS * vertex + ROOM] = 2 * degree;
      this.#listsEnd += 2 * degree;
      this.#lists = this.#work.widened(this.#lists, this.#listsEnd);
      for (let place = 0; place < degree; place++) this.#put(vertex, place, this.#lists[start + place]);
    }
    this.#put(vertex, degree, neighbour);
  }

  /** A hub keeps the spoke to a vertex that has gone, which does no harm, since nobody asks about that vertex again. */
  #unlist(vertex: number, neighbour: number): void {
    const fields = this.#fields;
    const place = this.#placeOf(vertex, neighbour);
    const last = fields[FIELDS * vertex + START] + --fields[FIELDS * vertex + DEGREE];
    this.#put(vertex, place, this.#lists[last]);
  }

  drop(): void {
    this.#work.drop(this.#fields, this.#lists, this.#placeOfSpoke);
    this.#spokes.recycle();
  }
}
