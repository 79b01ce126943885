/**
 * Orders for graphs glued from pieces. The next vertex to be eliminated is always the one with the least fill, plus a
 * third of its degree. Thin pieces so come first, whatever the rest of the graph is like.
 */
import type { Graph } from '@blue-branch/graph';
import { MAX_WIDTH } from './bits.ts';
import { roughCost } from './cost.ts';
import { FillGraph } from './fill-graph.ts';
import { GRANULE, type Pausable, type Workspace } from './workspace.ts';

const NONE = -1;
/** The score of a vertex whose degree is too high for a table. */
const WORST_SCORE = 1023;
/** The next vertex is about the cheapest. So if many are left, and at its rough cost they come to this, there is no hope. */
const HOPELESS = 2e9;
const FEW = 500;

export class TreeFinder {
  /** The vertices eliminated so far, and their rough cost. */
  readonly vertices: Int32Array;
  length = 0;
  cost = 0;
  readonly #graph: Graph;
  readonly #work: Workspace;
  readonly #fillGraph: FillGraph;
  /**
   * A doubly linked list for each score, whose head is at n + score. A vertex with a new score goes to the front, which
   * makes the order sweep rather than jump about. One that is on no list has no previous.
   */
  readonly #next: Int32Array;
  readonly #previous: Int32Array;
  #leastScore = 0;

  constructor(graph: Graph, work: Workspace) {
    const { n } = graph;
    this.#graph = graph;
    this.#work = work;
    this.#fillGraph = new FillGraph(graph, work, (vertex) => this.#rescore(vertex));
    this.vertices = work.ints(n);
    this.#next = work.ints(n + WORST_SCORE + 1).fill(NONE);
    this.#previous = work.ints(n).fill(NONE);
  }

  /** Must come first. Ties will go to the vertices that are nearest to this one, so that the labels hardly matter. */
  *begin(start: number): Pausable {
    const { n, offsets, neighbours } = this.#graph;
    const degree = offsets[n] / n;
    // The breadth-first search runs in `vertices`, which is free until the first elimination.
    const queue = this.vertices;
    const isReached = this.#work.ints(n);
    let reached = 0;
    let root = start;
    const reach = (vertex: number) => {
      if (isReached[vertex] === 0) queue[reached++] = vertex;
      isReached[vertex] = 1;
    };
    yield* this.#work.sweep(n, 3 * degree, (from, to) => {
      for (let at = from; at < to; at++) {
        for (; at === reached; root = (root + 1) % n) reach(root);
        const vertex = queue[at];
        for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) reach(neighbours[slot]);
        this.#fillGraph.copy(this.#graph, vertex);
      }
    });
    yield* this.#work.sweep(n, degree * degree, (from, to) => {
      for (let at = from; at < to; at++) this.#rescore(queue[n - 1 - at]);
    });
    this.#work.drop(isReached);
  }

  /**
   * Eliminates vertices until the next would have more than `widest` neighbours or take the rough cost to the bound,
   * or until the rest looks hopeless. Tells whether the order is complete.
   */
  *eliminate(widest: number, bound: number): Pausable<boolean> {
    do {
      this.#eliminateSome(widest, bound);
      if (this.#work.spend(this.#fillGraph.steps)) yield;
    } while (this.#fillGraph.steps >= GRANULE);
    return this.length === this.#graph.n;
  }

  #eliminateSome(widest: number, bound: number): void {
    const { n } = this.#graph;
    const fillGraph = this.#fillGraph;
    for (fillGraph.steps = 0; fillGraph.steps < GRANULE && this.length < n; fillGraph.steps++) {
      while (this.#next[n + this.#leastScore] === NONE) this.#leastScore++;
      const vertex = this.#next[n + this.#leastScore];
      const degree = fillGraph.degreeOf(vertex);
      const cost = roughCost(degree + 1);
      const left = n - this.length;
      if (degree > widest || this.cost + cost >= bound || (left > FEW && left * cost > HOPELESS)) return;
      this.#unlink(vertex);
      this.cost += cost;
      this.vertices[this.length++] = vertex;
      fillGraph.eliminate(vertex);
    }
  }

  #rescore(vertex: number): void {
    const degree = this.#fillGraph.degreeOf(vertex);
    const score =
      degree < MAX_WIDTH ? Math.min(3 * this.#fillGraph.fillOf(vertex) + degree, WORST_SCORE) : WORST_SCORE;
    if (this.#previous[vertex] !== NONE) this.#unlink(vertex);
    const head = this.#graph.n + score;
    const next = this.#next[head];
    this.#previous[vertex] = head;
    this.#next[vertex] = next;
    if (next !== NONE) this.#previous[next] = vertex;
    this.#next[head] = vertex;
    if (score < this.#leastScore) this.#leastScore = score;
  }

  #unlink(vertex: number): void {
    const previous = this.#previous[vertex];
    const next = this.#next[vertex];
    this.#next[previous] = next;
    if (next !== NONE) this.#previous[next] = previous;
  }

  drop(): void {
    this.#fillGraph.drop();
    this.#work.drop(this.vertices, this.#next, this.#previous);
  }
}
