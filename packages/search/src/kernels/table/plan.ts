/** Chooses the order of the joins, whatever the labels. The search for it is kept in proportion to what it can save. */
import { scramble } from '@blue-branch/graph';
import { MAX_WIDTH } from './bits.ts';
import { placesInDrawing } from './drawing.ts';
import type { Edges } from './edges.ts';
import { bundlesOf, LineFinder } from './line.ts';
import { dropSchedule, type Schedule, skipForests } from './schedule.ts';
import { type Order, scheduleOf } from './scheduler.ts';
import { TreeFinder } from './tree.ts';
import type { Pausable, Workspace } from './workspace.ts';

export interface Plan {
  readonly order: Order;
  readonly schedule: Schedule;
  readonly isLine: boolean;
}

/** A part with a boundary of up to this many vertices is thin. */
const THIN = 8;
/** A first line that costs less than this for each vertex is not worth bettering. */
const CHEAP = 500;
/** A line that costs more than this for each vertex is worth sorting as in a drawing. */
const DEAR = 10_000;
/** The search for a better order may take this share of the best one's cost, up to a limit. */
const SEARCH_SHARE = 0.04;
const LONGEST_SEARCH = 5e7;
/** Beyond this many vertices the share shrinks: all tries come out much alike, and most joins will be recalled. */
const SHORT = 500;
/** The effort of looking for any order at all, when the first tries have found none. */
const BLIND_SEARCH = 1e6;

export class Planner {
  best: Plan | undefined;
  readonly #edges: Edges;
  readonly #work: Workspace;
  readonly #lines: LineFinder;
  /** Whether the first tries leave room for a better order. */
  #isOpen = false;
  /** The least rough cost of a line and of a tree. */
  #lineCost = Infinity;
  #treeCost = Infinity;

  constructor(edges: Edges, work: Workspace) {
    this.#edges = edges;
    this.#work = work;
    this.#lines = new LineFinder(edges, work);
  }

  get #cost(): number {
    return this.best?.schedule.cost ?? Infinity;
  }

  /** Tries a line and a tree. If the thin parts of the graph are much cheaper than the whole, it returns their joins. */
  *begin(): Pausable<Schedule | undefined> {
    const { n, offsets } = this.#edges;
    yield* this.#tryLine(0);
    if (this.#cost < CHEAP * n) return undefined;
    // A graph with so many edges has no order that is narrow enough.
    if (offsets[n] > 2 * MAX_WIDTH * n) return undefined;
    this.#isOpen = true;
    const trees = new TreeFinder(this.#edges, this.#work);
    yield* trees.begin(0);
    yield* trees.eliminate(THIN, Infinity);
    const vertices = trees.vertices.subarray(0, trees.length);
    yield* this.#finishTree(trees);
    if (vertices.length === n || this.#cost < CHEAP * n) return undefined;
    const thinParts = yield* skipForests(
      yield* scheduleOf(this.#edges, { vertices }, this.#work),
      this.#work,
    );
    if (8 * thinParts.cost < this.#cost) return thinParts;
    dropSchedule(thinParts, this.#work);
    return undefined;
  }

  /** The best plan that can be found, or undefined if all are too wide. */
  *finish(): Pausable<Plan | undefined> {
    if (this.#isOpen) yield* this.#search();
    this.#lines.drop();
    if (!this.best?.isLine || this.#cost < DEAR * this.#edges.n) return this.best;
    const { vertices } = this.best.order;
    const places = yield* placesInDrawing(this.#edges, vertices, this.#work);
    const order = { vertices, places, isBundled: yield* bundlesOf(this.#edges, vertices, this.#work) };
    const schedule = yield* scheduleOf(this.#edges, order, this.#work);
    // Bundles make joins wider, which the masks may not hold.
    if (schedule.cost === Infinity) return this.best;
    dropSchedule(this.best.schedule, this.#work);
    return { order, schedule, isLine: true };
  }

  /** Tries lines and trees from other starts. The kind that leads gets most of the effort. */
  *#search(): Pausable {
    const work = this.#work;
    const { n } = this.#edges;
    const before = work.effort;
    const share = SEARCH_SHARE * Math.min(1, SHORT / n);
    let treeEffort = 0;
    for (let tries = 1; tries < 4 * n; tries++) {
      const spent = work.effort - before;
      const allowed = this.best ? Math.min(share * this.#cost, LONGEST_SEARCH) : BLIND_SEARCH;
      if (spent + 20 * n > allowed) return;
      const start = (scramble(tries) >>> 0) % n;
      if (treeEffort + 100 * n > (this.best?.isLine ? 0.2 : 0.8) * spent) yield* this.#tryLine(start);
      else {
        const trees = new TreeFinder(this.#edges, work);
        yield* trees.begin(start);
        yield* this.#finishTree(trees);
        treeEffort += work.effort - before - spent;
      }
    }
  }

  *#tryLine(start: number): Pausable {
    const lines = this.#lines;
    if (!(yield* lines.lineFrom(start, Math.min(this.#lineCost, 1000 * this.#treeCost)))) return;
    this.#lineCost = lines.cost;
    yield* this.#consider(lines.vertices, true);
  }

  *#finishTree(trees: TreeFinder): Pausable {
    if (yield* trees.eliminate(MAX_WIDTH, 2 * Math.min(this.#lineCost, this.#treeCost))) {
      this.#treeCost = Math.min(this.#treeCost, trees.cost);
      yield* this.#consider(trees.vertices, false);
    }
    trees.drop();
  }

  *#consider(found: Int32Array, isLine: boolean): Pausable {
    const schedule = yield* scheduleOf(this.#edges, { vertices: found }, this.#work);
    if (schedule.cost >= this.#cost) return dropSchedule(schedule, this.#work);
    if (this.best) dropSchedule(this.best.schedule, this.#work);
    const vertices = this.best?.order.vertices ?? this.#work.ints(found.length);
    vertices.set(found);
    this.best = { order: { vertices }, schedule, isLine };
  }
}
