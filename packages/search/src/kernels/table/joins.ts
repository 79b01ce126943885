/** Makes the joins of a schedule one after another, and hands out their links in batches. */
import { IN } from '../../core/kernel.ts';
import { Forecast } from './forecast.ts';
import { Joiner } from './join.ts';
import type { Links, Table } from './layout.ts';
import { FREE_EDGE, KEPT_EDGE, Memo } from './memo.ts';
import { ABSENT } from './numbering.ts';
import { Pairings } from './pairings.ts';
import { type Schedule, SKIPPED } from './schedule.ts';
import type { Pausable, Workspace } from './workspace.ts';

/** With fewer joins than this, too few recur to repay a memo. */
const MEMO_JOINS = 400;
/** The steps of a join beside its states, when it is made and when it is recalled. */
const NEW_JOIN_STEPS = 200;
const OLD_JOIN_STEPS = 6;

export class Joins {
  readonly schedule: Schedule;
  readonly forecast: Forecast;
  /** The join that the batch is from. */
  join = -1;
  links: Links;
  /** Whether the links are all those of the join, and may be kept as they are. Otherwise the next batch overwrites them. */
  areLinksLasting = false;
  /** How many states the join's table has so far, and a guess at how many it will have. */
  size = 0;
  expectedSize = 0;
  /** Whether this is the join's last batch. */
  isComplete = true;

  readonly #work: Workspace;
  readonly #joiner: Joiner;
  readonly #memo: Memo | undefined;
  /** For each join, its table until that is joined in its turn. */
  readonly #tables: Table[] = [];
  #running: Pausable<Table> | undefined;

  constructor(schedule: Schedule, work: Workspace) {
    this.schedule = schedule;
    this.#work = work;
    const pairings = new Pairings(work);
    this.forecast = new Forecast(schedule, pairings, work);
    this.#joiner = new Joiner(pairings, work);
    this.links = this.#joiner.links;
    this.#memo = schedule.count < MEMO_JOINS ? undefined : new Memo(work);
    work.take(12 * schedule.count);
  }

  /** Whether the last join has left no state, which proves that there is no cycle. */
  get isEmpty(): boolean {
    return this.isComplete && this.size === 0;
  }

  /** Moves on to the next batch, which may have no links. False if there is none. */
  advance(): boolean {
    const { count, left, right, frameOf, frames } = this.schedule;
    if (this.#running === undefined) {
      while (++this.join < count && frameOf[this.join] === SKIPPED) this.#tables.push(FREE_EDGE);
      if (this.join >= count) return false;
      const leftTable = this.#tableOf(left[this.join]);
      const rightTable = this.#tableOf(right[this.join]);
      const known = this.#memo?.recall(leftTable, rightTable, frameOf[this.join]);
      if (known) {
        this.links = known.links;
        this.areLinksLasting = true;
        this.#complete(known.table, true);
        return true;
      }
      this.#running = this.#joiner.join(leftTable, rightTable, frames[frameOf[this.join]]);
      this.size = 0;
    }
    const isFirstBatch = this.size === 0;
    const { value } = this.#running.next();
    this.links = this.#joiner.links;
    this.areLinksLasting = this.isComplete = false;
    this.size = this.#joiner.size;
    this.expectedSize = this.#joiner.expectedSize;
    if (value) this.#finishJoin(value, isFirstBatch);
    return true;
  }

  #finishJoin(made: Table, isOneBatch: boolean): void {
    const { left, right, frameOf } = this.schedule;
    const leftTable = this.#tableOf(left[this.join]);
    const rightTable = this.#tableOf(right[this.join]);
    this.#running = undefined;
    this.#release(left[this.join]);
    this.#release(right[this.join]);
    if (!isOneBatch || !this.#memo || this.#memo.isFull) this.#complete(made, false);
    else {
      const { table, links } = this.#memo.remember(leftTable, rightTable, frameOf[this.join], {
        table: made,
        links: this.links,
      });
      this.#recycle(made);
      this.links = links;
      this.areLinksLasting = true;
      this.#complete(table, false);
    }
  }

  #complete(table: Table, isRecalled: boolean): void {
    this.#tables.push(table);
    this.size = this.expectedSize = table.size;
    this.isComplete = true;
    this.#work.spend(isRecalled ? OLD_JOIN_STEPS : NEW_JOIN_STEPS);
    this.forecast.note(this.join, isRecalled);
  }

  #tableOf(node: number): Table {
    const { states } = this.schedule.edges;
    if (node >= states.length) return this.#tables[node - states.length];
    return states[node] === IN ? KEPT_EDGE : FREE_EDGE;
  }

  #release(node: number): void {
    const join = node - this.schedule.edges.states.length;
    if (join < 0) return;
    this.#recycle(this.#tables[join]);
    this.#tables[join] = FREE_EDGE;
  }

  #recycle({ id, groups, pairings }: Table): void {
    if (id !== ABSENT) return;
    this.#work.intPool.recycle(groups);
    this.#work.intPool.recycle(pairings);
  }
}
