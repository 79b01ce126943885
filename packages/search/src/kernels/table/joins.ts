/** Makes the joins of a schedule one after another, and hands out their links in batches. */
import { IN } from '../../core/kernel.ts';
import { Joiner, type Links, type Table } from './join.ts';
import { FREE_EDGE, KEPT_EDGE, Memo } from './memo.ts';
import { ABSENT } from './numbering.ts';
import { type Schedule, SKIPPED } from './schedule.ts';
import type { Pausable, Workspace } from './workspace.ts';

/** Few graphs take less than this share of the estimated cost. */
export const LEAST_RATE = 0.2;

/** With fewer joins than this, too few recur to repay a memo. */
const MEMO_JOINS = 400;
/** The steps of a join beside its states, when it is made and when it is recalled. */
const NEW_JOIN_STEPS = 200;
const OLD_JOIN_STEPS = 6;

export class Joins {
  readonly schedule: Schedule;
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
  /** The cost of the complete joins, and the kernel's effort before the first and after the last of them. */
  #costDone = 0;
  readonly #effortBefore: number;
  #effortAfter: number;

  constructor(schedule: Schedule, work: Workspace) {
    this.schedule = schedule;
    this.#work = work;
    this.#effortBefore = this.#effortAfter = work.effort;
    this.#joiner = new Joiner(work);
    this.links = this.#joiner.links;
    this.#memo = schedule.count < MEMO_JOINS ? undefined : new Memo(work);
    work.take(12 * schedule.count);
  }

  /** Whether the last join has left no state, which proves that there is no cycle. */
  get isEmpty(): boolean {
    return this.isComplete && this.size === 0;
  }

  /**
   * The schedule can be wrong about the effort by a factor of 10 or more, since states merge far more in some graphs than
   * in others. So the estimate starts low, and follows what the joins have really taken as more of them are done.
   */
  get remainingEffort(): number {
    const { cost, count } = this.schedule;
    const doubt = cost / 256;
    const rate = (this.#effortAfter - this.#effortBefore + LEAST_RATE * doubt) / (this.#costDone + doubt);
    return Math.max(rate * (cost - this.#costDone), OLD_JOIN_STEPS * (count - this.join));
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
        this.#complete(known.table, OLD_JOIN_STEPS);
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
    if (!isOneBatch || !this.#memo || this.#memo.isFull) this.#complete(made, NEW_JOIN_STEPS);
    else {
      const { table, links } = this.#memo.remember(leftTable, rightTable, frameOf[this.join], {
        table: made,
        links: this.links,
      });
      this.#recycle(made);
      this.links = links;
      this.areLinksLasting = true;
      this.#complete(table, NEW_JOIN_STEPS);
    }
  }

  #complete(table: Table, steps: number): void {
    this.#tables.push(table);
    this.size = this.expectedSize = table.size;
    this.isComplete = true;
    this.#costDone += this.schedule.costs[this.join];
    this.#work.spend(steps);
    this.#effortAfter = this.#work.effort;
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
