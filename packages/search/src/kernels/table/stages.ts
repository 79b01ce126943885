/** The stages of a search by tables: forcing, the thin parts, the order, the shard, and the joins for the goal. */
import { type Graph, grouped, InputError } from '@blue-branch/graph';
import type { EdgeDemands, Totals } from '../../core/kernel.ts';
import type { Memory } from '../../core/memory.ts';
import type { Shard } from '../../core/question.ts';
import { Circuit } from './circuit.ts';
import { countWays, cyclesThroughEdges } from './count.ts';
import { divisionOf } from './division.ts';
import { type Constraints, type Edges, usableEdges } from './edges.ts';
import { allowsC0, firstCycle, hasStates, secondCycle } from './find.ts';
import { Joins } from './joins.ts';
import { Listing } from './listing.ts';
import { countInBigInts } from './long-count.ts';
import { Planner } from './plan.ts';
import type { Schedule } from './schedule.ts';
import { scheduleOf } from './scheduler.ts';
import { LIMB } from './ways.ts';
import { GiveUp, type Pausable, type Workspace } from './workspace.ts';

export interface TableOptions extends EdgeDemands {
  /**
   * `count`: the total `cycles`. `per-edge`: that, and `edge:<i>` for each edge in the order of `forEachEdge`.
   * `list`: stops with `found` at each cycle. `first`: any cycle. `second`: a cycle other than 0..n-1, which must be one.
   */
  readonly goal: 'count' | 'per-edge' | 'list' | 'first' | 'second';
  readonly memory?: Memory;
  /** Only this share of the cycles. The division depends on nothing but the graph, `keep` and `avoid`. */
  readonly shard?: Shard;
  /** The effort that another method would need. The kernel gives up once it expects to need more. */
  readonly rivalEffort?: (own: number) => number;
}

/** What the thin parts of a graph settle: a second cycle, that there is no cycle, or nothing. */
type Settled = Int32Array | 'none' | undefined;

/** A better order, bundles and the memo may well make the joins this many times cheaper than the best order so far. */
const PLANNING_HOPE = 10;
/** Up to this many vertices the first orders are nearly the best, and few joins repeat. */
const SHORT = 128;

/** A graph with more vertices than this, and at most this width, is long and thin. */
const LONG = 1000;
const THIN_WIDTH = 11;

/** The counts of all edges together may have this many digits. On its way to the output, each takes over 10 bytes. */
const MOST_EDGE_DIGITS = 100_000_000;

export class Stages {
  division: Constraints | undefined;
  /** The width of the best order, once there is one. */
  width: number | undefined;
  /** The effort that is still needed, if the stage that is under way can tell. */
  forecast: (() => number | undefined) | undefined;
  readonly #graph: Graph;
  readonly #options: TableOptions;
  readonly #work: Workspace;

  constructor(graph: Graph, options: TableOptions, work: Workspace) {
    this.#graph = graph;
    this.#options = options;
    this.#work = work;
  }

  *cycle(): Pausable<Int32Array | undefined> {
    const schedule = yield* this.#schedule();
    if (schedule === 'none') return undefined;
    if (schedule instanceof Int32Array) return schedule;
    const find = (yield* this.#followsC0(schedule.edges)) ? secondCycle : firstCycle;
    return yield* find(this.#joins(schedule), this.#work);
  }

  *totals(): Pausable<Totals> {
    const work = this.#work;
    const schedule = yield* this.#schedule();
    if (schedule === 'none' || schedule instanceof Int32Array) return {};
    // In a long graph with few cycles, states that lead nowhere can have thousands of digits. So it is first counted
    // with capped numbers, which is exact if the total stays below the cap.
    const { n } = schedule.edges;
    if (n <= LONG || schedule.width > THIN_WIDTH) return (yield* this.#count(schedule, false)) as Totals;
    const mark = work.mark();
    const totals = yield* this.#count(schedule, true);
    if (totals) return totals;
    work.dropSince(mark);
    const cycles = yield* countInBigInts(this.#joins(schedule), work);
    if (this.#options.goal !== 'per-edge') return { cycles };
    this.#checkEdgeDigits(cycles);
    work.dropSince(mark);
    return (yield* this.#count(schedule, false)) as Totals;
  }

  #checkEdgeDigits(cycles: bigint): void {
    const [edges, digits] = [this.#graph.neighbours.length / 2, String(cycles).length];
    if (edges * digits <= MOST_EDGE_DIGITS) return;
    throw new InputError(
      `--per-edge gives at most ${grouped(MOST_EDGE_DIGITS)} digits in all, and this graph has ${grouped(edges)} edges and a count of ${grouped(digits)} digits; count single edges with --keep-edge`,
    );
  }

  /** Undefined if the numbers are capped and the total reaches the cap. */
  *#count(schedule: Schedule, isCapped: boolean): Pausable<Totals | undefined> {
    const work = this.#work;
    const circuit = this.#options.goal === 'per-edge' ? new Circuit(schedule, work) : undefined;
    const ways = yield* countWays(this.#joins(schedule), isCapped, work, circuit);
    if (!ways) return {};
    const totals: Totals = { cycles: ways.root.valueAt(0) };
    if (isCapped && totals.cycles >= LIMB) return undefined;
    if (!circuit) return totals;
    this.#checkEdgeDigits(totals.cycles);
    const throughEdges = yield* cyclesThroughEdges(circuit, ways, work);
    yield* work.sweep(throughEdges.length, 30, (from, to) => {
      for (let edge = from; edge < to; edge++) totals[`edge:${edge}`] = throughEdges[edge];
    });
    return totals;
  }

  /** Undefined if there is no cycle. */
  *listing(): Pausable<Listing | undefined> {
    const schedule = yield* this.#schedule();
    if (schedule === 'none' || schedule instanceof Int32Array) return undefined;
    const circuit = new Circuit(schedule, this.#work);
    const ways = yield* countWays(this.#joins(schedule), true, this.#work, circuit);
    const listing = ways && new Listing(circuit, ways);
    if (listing) yield* listing.prepare(this.#work);
    return listing;
  }

  /** The joins of the whole graph, unless something settles the question sooner. */
  *#schedule(): Pausable<Schedule | NonNullable<Settled>> {
    const work = this.#work;
    const { keep = [], avoid = [], shard } = this.#options;
    const isDivided = shard !== undefined && shard.of > 1;
    // Every shard must arrive at the same division, however little memory it has.
    work.overdraws = isDivided;
    const edges = yield* usableEdges(this.#graph, { keep, avoid }, work);
    if (!edges) return 'none';
    const planner = new Planner(edges, work);
    const thinParts = yield* planner.begin();
    const settled = thinParts && !isDivided ? yield* this.#settle(thinParts) : undefined;
    if (settled) return settled;

    const hope = edges.n > SHORT ? PLANNING_HOPE : 1;
    this.forecast = () => {
      this.width = planner.best?.schedule.width;
      return planner.best && planner.best.schedule.cost / hope;
    };
    const plan = yield* planner.finish();
    this.width = plan?.schedule.width;
    if (!plan) throw new GiveUp('cost');
    if (!isDivided) return plan.schedule;

    // From here on the shards' work differs, so none may give up before it knows its share.
    this.forecast = undefined;
    this.division = yield* divisionOf(edges, plan.order.vertices, shard, work);
    work.overdraws = false;
    const all = { keep: [...keep, ...this.division.keep], avoid: [...avoid, ...this.division.avoid] };
    const share = yield* usableEdges(this.#graph, all, work);
    return share ? yield* scheduleOf(share, plan.order, work) : 'none';
  }

  /** Joins just the thin parts, for the two early exits. */
  *#settle(thinParts: Schedule): Pausable<Settled> {
    const work = this.#work;
    const mark = work.mark();
    const joins = new Joins(thinParts, work);
    if (yield* this.#followsC0(thinParts.edges)) {
      const cycle = yield* secondCycle(joins, work);
      if (cycle) return cycle;
    } else if (!(yield* hasStates(joins, work))) return 'none';
    work.dropSince(mark);
    return undefined;
  }

  /** If the kept and avoided edges rule out C0, any cycle is a second one. */
  *#followsC0(edges: Edges): Pausable<boolean> {
    return this.#options.goal === 'second' && (yield* allowsC0(edges, this.#work));
  }

  #joins(schedule: Schedule): Joins {
    const joins = new Joins(schedule, this.#work);
    this.width = schedule.width;
    this.forecast = () => joins.forecast.remainingEffort;
    return joins;
  }
}
