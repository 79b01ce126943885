/**
 * The effort that the rest of the joins will take. The schedule's costs can be wrong by a factor of 10, since states
 * merge far more in some graphs than in others, and recalled joins are nearly free. So the forecast starts from those
 * costs, and corrects them by what the latest joins have really taken.
 */
import type { Pairings } from './pairings.ts';
import type { Schedule } from './schedule.ts';
import type { Workspace } from './workspace.ts';

/** Measurements outweigh the schedule once they cover this share of its cost. Older ones fade over twice that. */
const WINDOW = 1 / 32;
/** No join takes less effort than this, with what its goal does about it. */
const LEAST_EFFORT = 10;
/** Where paths cross freely, the widest tables take about this many times their cost, though the narrow ones do not. */
const TANGLED_RATE = 2.5;

export class Forecast {
  readonly #schedule: Schedule;
  readonly #pairings: Pairings;
  readonly #work: Workspace;
  #joinsLeft: number;
  #costLeft: number;
  /** The kernel's effort after the last join. */
  #effort: number;
  /** Of the latest joins: the cost of all, and the cost and the real effort of those that had to be made. */
  #recentCost = 0;
  #madeCost = 0;
  #madeEffort = 0;

  constructor(schedule: Schedule, pairings: Pairings, work: Workspace) {
    this.#schedule = schedule;
    this.#pairings = pairings;
    this.#work = work;
    this.#joinsLeft = schedule.count;
    this.#costLeft = schedule.cost;
    this.#effort = work.effort;
  }

  get remainingEffort(): number {
    const doubt = WINDOW * this.#schedule.cost;
    const madeShare = (this.#madeCost + 1) / (this.#recentCost + 1);
    const measured = (this.#madeEffort + doubt) / (this.#madeCost + doubt);
    const rate = this.#pairings.areTangled ? Math.max(measured, TANGLED_RATE) : measured;
    return Math.max(0, this.#costLeft) * madeShare * rate + LEAST_EFFORT * this.#joinsLeft;
  }

  note(join: number, isRecalled: boolean): void {
    const cost = this.#schedule.costs[join];
    this.#joinsLeft--;
    this.#costLeft -= cost;
    if (this.#recentCost > 2 * WINDOW * this.#schedule.cost) {
      this.#recentCost /= 2;
      this.#madeCost /= 2;
      this.#madeEffort /= 2;
    }
    this.#recentCost += cost;
    if (!isRecalled) {
      this.#madeCost += cost;
      this.#madeEffort += this.#work.effort - this.#effort;
    }
    this.#effort = this.#work.effort;
  }
}
