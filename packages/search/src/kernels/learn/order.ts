/** Which variable to decide next: the one that has been in the most conflicts lately. It is a binary heap by activity. */
import type { Workspace } from '../table/workspace.ts';

const ABSENT = -1;
const DECAY = 0.99;
const LARGEST_ACTIVITY = 1e100;

export class Order {
  readonly activity: Float64Array;
  readonly #heap: Int32Array;
  readonly #placeOf: Int32Array;
  size = 0;
  /** Old bumps fade because new ones grow. */
  #increment = 1;

  constructor(count: number, work: Workspace) {
    this.activity = new Float64Array(work.ints(2 * count).buffer);
    this.#heap = work.ints(count);
    this.#placeOf = work.ints(count).fill(ABSENT);
  }

  get top(): number {
    return this.#heap[0];
  }

  add(variable: number): void {
    if (this.#placeOf[variable] === ABSENT) this.#rise(variable, this.size++);
  }

  bump(variable: number): void {
    this.activity[variable] += this.#increment;
    if (this.#placeOf[variable] !== ABSENT) this.#rise(variable, this.#placeOf[variable]);
  }

  decay(): void {
    this.#increment /= DECAY;
    if (this.#increment < LARGEST_ACTIVITY) return;
    const { activity } = this;
    for (let variable = 0; variable < activity.length; variable++) activity[variable] /= LARGEST_ACTIVITY;
    this.#increment /= LARGEST_ACTIVITY;
  }

  removeTop(): void {
    const { activity } = this;
    const heap = this.#heap;
    const placeOf = this.#placeOf;
    const size = --this.size;
    const last = heap[size];
    placeOf[heap[0]] = ABSENT;
    if (size === 0) return;
    let place = 0;
    for (let child = 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size && activity[heap[child + 1]] > activity[heap[child]]) child++;
      if (activity[heap[child]] <= activity[last]) break;
      heap[place] = heap[child];
      placeOf[heap[place]] = place;
      place = child;
    }
    heap[place] = last;
    placeOf[last] = place;
  }

  #rise(variable: number, from: number): void {
    const { activity } = this;
    const heap = this.#heap;
    const placeOf = this.#placeOf;
    let place = from;
    while (place > 0) {
      const parent = heap[(place - 1) >> 1];
      if (activity[parent] >= activity[variable]) break;
      heap[place] = parent;
      placeOf[parent] = place;
      place = (place - 1) >> 1;
    }
    heap[place] = variable;
    placeOf[variable] = place;
  }
}
