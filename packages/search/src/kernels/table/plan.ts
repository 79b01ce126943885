/** Chooses the order of the joins, whatever the labels. The search for it is kept in proportion to what it can save. */
import { type Graph, scramble } from '@blue-branch/graph';
import { MAX_WIDTH } from './bits.ts';
import { placesInDrawing } from './drawing.ts';
import { LineFinder } from './line.ts';
import { costOfWidth, type Order } from './schedule.ts';
import { TreeFinder } from './tree.ts';
import type { Pausable, Workspace } from './workspace.ts';

/** A part with a boundary of up to this many vertices is thin. */
const THIN = 8;
/** An order whose cost is below this for each vertex is not worth bettering. */
const CHEAP = costOfWidth(7);
/** The search for a better order may take this much effort for each unit of the best one's cost, up to a limit. */
const SEARCH_SHARE = 0.01;
const LONGEST_SEARCH = 5e7;
/** The effort of looking for any order at all, when the first tries have found none. */
const BLIND_SEARCH = 1e6;
/** A tree is given up if it would cost this much to go on at its present width for a small share of the vertices left. */
const HOPELESS = 1e12;

export class Planner {
  /** The cost and the width of the best order so far. */
  cost = Infinity;
  width: number | undefined;
  readonly #graph: Graph;
  readonly #work: Workspace;
  readonly #lines: LineFinder;
  #trees: TreeFinder | undefined;
  readonly #best: Int32Array;
  #isLineBest = false;
  #tries = 0;

  constructor(graph: Graph, work: Workspace) {
    this.#graph = graph;
    this.#work = work;
    this.#lines = new LineFinder(graph, work);
    this.#best = work.ints(graph.n);
  }

  /** Makes the first tries. Unless they show the whole graph to be thin, it returns an order of just the thin parts. */
  *begin(): Pausable<Order | undefined> {
    const { n } = this.#graph;
    yield* this.#tryLine(0);
    if (this.cost < CHEAP * n) return undefined;
    const trees = new TreeFinder(this.#graph, this.#work);
    this.#trees = trees;
    yield* trees.begin(0);
    if (yield* trees.eliminate(THIN, this.cost, 0)) this.#adopt(trees);
    return this.cost < costOfWidth(THIN + 2) * n
      ? undefined
      : { vertices: trees.vertices.subarray(0, trees.length) };
  }

  /** The best order that can be found, or undefined if all are too wide. */
  *finish(): Pausable<Order | undefined> {
    const work = this.#work;
    const { n } = this.#graph;
    const trees = this.#trees;
    if (trees) {
      const before = work.effort;
      let treeEffort = 0;
      yield* this.#finishTree(trees);
      const allowance = () =>
        this.cost === Infinity ? BLIND_SEARCH : Math.min(SEARCH_SHARE * this.cost, LONGEST_SEARCH);
      while (work.effort - before + 10 * n < allowance() && this.#tries < 4 * n) {
        const start = (scramble(++this.#tries) >>> 0) % n;
        const mark = work.effort;
        // The kind of order that leads gets most of the effort.
        if (treeEffort + 100 * n > (this.#isLineBest ? 0.2 : 0.8) * (mark - before))
          yield* this.#tryLine(start);
        else {
          yield* trees.begin(start);
          yield* this.#finishTree(trees);
          treeEffort += work.effort - mark;
        }
      }
      trees.drop();
    }
    this.#lines.drop();
    if (this.cost === Infinity) return undefined;
    const vertices = this.#best;
    const isWideLine = this.#isLineBest && this.cost > costOfWidth(12) * n;
    return { vertices, places: isWideLine ? yield* placesInDrawing(this.#graph, vertices, work) : undefined };
  }

  *#tryLine(start: number): Pausable {
    if (yield* this.#lines.lineFrom(start, this.cost)) this.#adopt(this.#lines);
  }

  *#finishTree(trees: TreeFinder): Pausable {
    const gloom = this.cost === Infinity && this.#graph.n > 2000 ? 1000 : 0;
    if (yield* trees.eliminate(MAX_WIDTH, gloom > 0 ? HOPELESS : this.cost, gloom)) this.#adopt(trees);
  }

  #adopt(finder: LineFinder | TreeFinder): void {
    const { vertices, cost, width } = finder;
    if (cost >= this.cost) return;
    this.cost = cost;
    this.width = width;
    this.#isLineBest = finder === this.#lines;
    this.#best.set(vertices);
  }
}
