/**
 * Orders for graphs glued from pieces, by least fill. Eliminating a vertex joins all its neighbours to each other, as
 * they now share the boundary of one part. The next vertex is always the one that adds the fewest such edges, with a
 * third of its degree on top. Thin pieces so come first, whatever the rest of the graph is like.
 *
 * The fill of a vertex follows from its degree and the number of triangles at it, and both are kept up to date.
 */
import type { Graph } from '@blue-branch/graph';
import { MAX_WIDTH } from './bits.ts';
import { costOfWidth } from './schedule.ts';
import { GRANULE, type Pausable, type Workspace } from './workspace.ts';

/** Each vertex has these numbers, side by side so that they share a line of the cache. */
const START = 0;
const DEGREE = 1;
const ROOM = 2;
const TRIANGLES = 3;
const MARK = 4;
const SCORE = 5;
const PREVIOUS = 6;
const NEXT = 7;
const FIELDS = 8;

const NONE = -1;
/** The score of a vertex whose degree is too high for a table. */
const WORST_SCORE = 1023;

export class TreeFinder {
  /** The vertices eliminated so far. */
  readonly vertices: Int32Array;
  length = 0;
  cost = 0;
  width = 0;
  readonly #graph: Graph;
  readonly #work: Workspace;
  /** In here and in the lists, a vertex is known by where its fields begin. */
  readonly #fields: Int32Array;
  /** The neighbours of each vertex. A list that outgrows its room moves to the end. */
  #lists: Int32Array;
  #listsEnd = 0;
  #mark = 0;
  /** For each score, the vertex that got it last. Taking that one first makes the order sweep rather than jump about. */
  readonly #queue: Int32Array;
  #leastScore = 0;
  /** Vertices of huge degree would be scanned at every turn, so they are left out of the lists, and come last. */
  readonly #hubs: number[] = [];

  constructor(graph: Graph, work: Workspace) {
    this.#graph = graph;
    this.#work = work;
    this.vertices = work.ints(graph.n);
    this.#fields = work.ints(FIELDS * graph.n);
    this.#lists = work.ints(3 * graph.offsets[graph.n]);
    this.#queue = work.ints(WORST_SCORE + 1);
  }

  /** Starts afresh. Ties go first to the vertices that are nearest to this one. */
  *begin(start: number): Pausable {
    const { n, offsets } = this.#graph;
    this.length = this.cost = this.width = this.#listsEnd = this.#hubs.length = 0;
    this.#queue.fill(NONE);
    yield* this.#work.sweep(n, offsets[n] / n, (from, to) => this.#copyLists(from, to));
    // The search runs in `vertices`, which is free until the first elimination.
    const order = this.vertices;
    const fields = this.#fields;
    let reached = 0;
    let root = start;
    for (let at = 0; at < n; ) {
      let steps = 0;
      for (; at < n && steps < GRANULE; at++) {
        for (; at === reached; root = (root + 1) % n) {
          if (fields[FIELDS * root + SCORE] === NONE) reached = this.#visit(FIELDS * root, reached);
        }
        const vertex = order[at];
        const end = fields[vertex + START] + fields[vertex + DEGREE];
        for (let slot = fields[vertex + START]; slot < end; slot++) {
          if (fields[this.#lists[slot] + SCORE] === NONE) reached = this.#visit(this.#lists[slot], reached);
        }
        steps += this.#countTriangles(vertex);
      }
      if (this.#work.spend(steps)) yield;
    }
    yield* this.#work.sweep(n, 1, (from, to) => {
      for (let at = from; at < to; at++) this.#enqueue(order[n - 1 - at]);
    });
  }

  #visit(vertex: number, reached: number): number {
    this.#fields[vertex + SCORE] = 0;
    this.vertices[reached] = vertex;
    return reached + 1;
  }

  #isHub(vertex: number): boolean {
    const { n, offsets } = this.#graph;
    const degree = offsets[vertex + 1] - offsets[vertex];
    return degree > 256 && degree * degree > 4 * offsets[n];
  }

  #copyLists(from: number, to: number): void {
    const { offsets, neighbours } = this.#graph;
    const fields = this.#fields;
    for (let vertex = from; vertex < to; vertex++) {
      const start = this.#listsEnd;
      let end = start;
      if (this.#isHub(vertex)) this.#hubs.push(vertex);
      else {
        for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
          if (!this.#isHub(neighbours[slot])) this.#lists[end++] = FIELDS * neighbours[slot];
        }
      }
      fields[FIELDS * vertex + START] = start;
      fields[FIELDS * vertex + DEGREE] = end - start;
      fields[FIELDS * vertex + ROOM] = 2 * (end - start);
      fields[FIELDS * vertex + SCORE] = NONE;
      this.#listsEnd += 2 * (end - start);
    }
  }

  /** Returns the steps that it took. */
  #countTriangles(vertex: number): number {
    const fields = this.#fields;
    const lists = this.#lists;
    const mark = this.#markNeighbours(vertex);
    let corners = 0;
    let steps = 1;
    for (let slot = fields[vertex + START], end = slot + fields[vertex + DEGREE]; slot < end; slot++) {
      const start = fields[lists[slot] + START];
      const degree = fields[lists[slot] + DEGREE];
      for (let far = start; far < start + degree; far++) if (fields[lists[far] + MARK] === mark) corners++;
      steps += 1 + (degree >> 2);
    }
    fields[vertex + TRIANGLES] = corners >> 1;
    return steps;
  }

  /**
   * Eliminates vertices until the next would have more than `widest` neighbours, or the cost would reach the bound if
   * `gloom` times the vertices that are left were as dear as the next. Tells whether the order is complete.
   */
  *eliminate(widest: number, bound: number, gloom: number): Pausable<boolean> {
    const { n } = this.#graph;
    for (let steps = GRANULE; steps >= GRANULE; ) {
      steps = this.#eliminateSome(widest, bound, gloom);
      if (this.#work.spend(steps)) yield;
    }
    if (this.length + this.#hubs.length < n) return false;
    for (const hub of this.#hubs.splice(0)) this.vertices[this.length++] = hub;
    return true;
  }

  #eliminateSome(widest: number, bound: number, gloom: number): number {
    const queue = this.#queue;
    const goal = this.#graph.n - this.#hubs.length;
    let steps = 0;
    while (steps < GRANULE && this.length < goal) {
      while (queue[this.#leastScore] === NONE) this.#leastScore++;
      const vertex = queue[this.#leastScore];
      const degree = this.#fields[vertex + DEGREE];
      const cost = costOfWidth(degree + 1 + this.#hubs.length);
      if (degree > widest || this.cost + cost * (1 + gloom * (goal - this.length)) >= bound) break;
      this.#dequeue(vertex);
      steps += 1;
      if (this.#isHub(vertex / FIELDS)) continue;
      this.cost += cost;
      this.width = Math.max(this.width, degree + this.#hubs.length);
      this.vertices[this.length++] = vertex / FIELDS;
      steps += this.#eliminateVertex(vertex);
    }
    return steps;
  }

  /** Returns the steps that it took. */
  #eliminateVertex(vertex: number): number {
    const fields = this.#fields;
    const start = fields[vertex + START];
    const degree = fields[vertex + DEGREE];
    const end = start + degree;
    let fill = ((degree * (degree - 1)) >> 1) - fields[vertex + TRIANGLES];
    let steps = 0;
    for (let slot = start; slot < end; slot++) this.#unlist(this.#lists[slot], vertex);
    for (let slot = start; slot < end; slot++) {
      const neighbour = this.#lists[slot];
      steps += 4 + (fields[neighbour + DEGREE] >> 1);
      if (fill === 0) continue;
      const mark = this.#markNeighbours(neighbour);
      for (let later = slot + 1; later < end; later++) {
        const other = this.#lists[later];
        if (fields[other + MARK] === mark) continue;
        steps += 2 + (fields[other + DEGREE] >> 1);
        fill--;
        this.#connect(neighbour, other, mark);
      }
    }
    for (let slot = start; slot < end; slot++) {
      const neighbour = this.#lists[slot];
      fields[neighbour + TRIANGLES] -= degree - 1;
      this.#dequeue(neighbour);
      this.#enqueue(neighbour);
    }
    return steps;
  }

  /** Adds an edge between two neighbours of the vertex that is going. The neighbours of the first are marked. */
  #connect(first: number, second: number, mark: number): void {
    const fields = this.#fields;
    const lists = this.#lists;
    // The vertex that is going is off the lists already, but its triangles are counted until it has gone.
    let triangles = 1;
    for (let slot = fields[second + START], end = slot + fields[second + DEGREE]; slot < end; slot++) {
      const common = lists[slot];
      if (fields[common + MARK] !== mark) continue;
      triangles++;
      fields[common + TRIANGLES]++;
      this.#dequeue(common);
      this.#enqueue(common);
    }
    fields[first + TRIANGLES] += triangles;
    fields[second + TRIANGLES] += triangles;
    fields[second + MARK] = mark;
    this.#list(first, second);
    this.#list(second, first);
  }

  #markNeighbours(vertex: number): number {
    const fields = this.#fields;
    const lists = this.#lists;
    const mark = ++this.#mark;
    for (let slot = fields[vertex + START], end = slot + fields[vertex + DEGREE]; slot < end; slot++) {
      fields[lists[slot] + MARK] = mark;
    }
    return mark;
  }

  #list(vertex: number, neighbour: number): void {
    const fields = this.#fields;
    const degree = fields[vertex + DEGREE]++;
    if (degree === fields[vertex + ROOM]) {
      const start = fields[vertex + START];
      this.#lists = this.#work.widened(this.#lists, this.#listsEnd + 2 * degree);
      this.#lists.copyWithin(this.#listsEnd, start, start + degree);
      fields[vertex + START] = this.#listsEnd;
      fields[vertex + ROOM] = 2 * degree;
      this.#listsEnd += 2 * degree;
    }
    this.#lists[fields[vertex + START] + degree] = neighbour;
  }

  #unlist(vertex: number, neighbour: number): void {
    const lists = this.#lists;
    const start = this.#fields[vertex + START];
    let slot = start;
    while (lists[slot] !== neighbour) slot++;
    lists[slot] = lists[start + --this.#fields[vertex + DEGREE]];
  }

  #enqueue(vertex: number): void {
    const fields = this.#fields;
    const degree = fields[vertex + DEGREE];
    const fill =
      degree < MAX_WIDTH ? ((degree * (degree - 1)) >> 1) - fields[vertex + TRIANGLES] : WORST_SCORE;
    const score = Math.max(0, Math.min(3 * fill + degree, WORST_SCORE));
    const next = this.#queue[score];
    fields[vertex + SCORE] = score;
    fields[vertex + PREVIOUS] = NONE;
    fields[vertex + NEXT] = next;
    if (next !== NONE) fields[next + PREVIOUS] = vertex;
    this.#queue[score] = vertex;
    if (score < this.#leastScore) this.#leastScore = score;
  }

  #dequeue(vertex: number): void {
    const fields = this.#fields;
    const previous = fields[vertex + PREVIOUS];
    const next = fields[vertex + NEXT];
    if (previous === NONE) this.#queue[fields[vertex + SCORE]] = next;
    else fields[previous + NEXT] = next;
    if (next !== NONE) fields[next + PREVIOUS] = previous;
  }

  drop(): void {
    this.#work.drop(this.vertices, this.#fields, this.#lists, this.#queue);
  }
}
