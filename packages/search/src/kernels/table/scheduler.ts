/**
 * Turns an order of the vertices into a tree of joins, by bucket elimination. At its turn a vertex joins its remaining
 * edges and the parts that wait on it. The result then waits on the vertex of its boundary that is first in the order.
 */
import { IN } from '../../core/kernel.ts';
import { MAX_WIDTH } from './bits.ts';
import { bundleCost, FIT_LEAVING, FIT_STAYING, GROWTH, joinCost } from './cost.ts';
import type { Edges } from './edges.ts';
import { Numbering } from './numbering.ts';
import type { Frame, Schedule } from './schedule.ts';
import { GRANULE, type Pausable, type Workspace } from './workspace.ts';

export interface Order {
  /** The vertices in the order of their turns. If some are missing, the joins stop short of the whole graph. */
  readonly vertices: Int32Array;
  /** A different number for each vertex, by which every boundary is sorted. Without it they are sorted by turn. */
  readonly places?: Int32Array;
  /** For each turn, 1 if the vertex puts its edges together with the next one's, before they meet the waiting parts. */
  readonly isBundled?: Int32Array;
  /** The edges to join, if not all. The others stay outside every part, so their ends stay on the boundaries. */
  readonly joined?: Edges;
}

/** The cost is Infinity if some join is wider than a mask. */
export function* scheduleOf(
  edges: Edges,
  { vertices, places, isBundled, joined = edges }: Order,
  work: Workspace,
): Pausable<Schedule> {
  const turns = work.ints(edges.n).fill(edges.n);
  yield* work.sweep(vertices.length, 0.25, (from, to) => {
    for (let turn = from; turn < to; turn++) turns[vertices[turn]] = turn;
  });
  const scheduler = new Scheduler(joined, turns, places ?? turns, isBundled, work);
  yield* work.sweep(edges.n, 1, (from, to) => scheduler.weigh(edges, from, to));
  for (let turn = 0; turn < vertices.length && scheduler.cost < Infinity; ) {
    turn = scheduler.takeTurns(vertices, turn);
    if (work.spend(0)) yield;
  }
  return scheduler.finish(edges);
}

/** A vertex's edges outside a part are counted in one number: this much for each edge, and 1 more if it is kept. */
const EDGE = 4;
const NONE = -1;
/** A part is stored as these numbers, and then each boundary vertex with the count of its edges outside. */
const NODE = 0;
const INNER = 1;
const WIDTH = 2;
const NEXT = 3;
const HEADER = 4;
const LARGEST_PART = HEADER + 2 * MAX_WIDTH;
const JOIN_STEPS = 12;

/** The most edges that a boundary vertex can have in a part less the fewest, from its counts inside and outside. */
function spanOfDegrees(inside: number, outside: number): number {
  return Math.min(inside >> 2, 2 - (outside & 3)) - Math.max(inside & 3, 2 - (outside >> 2));
}

class Scheduler {
  cost = 0;
  readonly #edges: Edges;
  readonly #turns: Int32Array;
  readonly #places: Int32Array;
  readonly #isBundled: Int32Array | undefined;
  readonly #work: Workspace;
  /** For each vertex, the count of all its edges. */
  readonly #weights: Int32Array;
  /** For each vertex, the latest part that waits on it. */
  readonly #waiting: Int32Array;
  #parts: Int32Array;
  #partsEnd = 0;

  #count = 0;
  readonly #left: Int32Array;
  readonly #right: Int32Array;
  readonly #frameOf: Int32Array;
  readonly #frames: Frame[] = [];
  /** A frame is numbered in two goes, since it has six masks. */
  readonly #meetings: Numbering;
  readonly #frameNumbers: Numbering;
  #width = 2;
  /** For each node the estimated size of its table, and for each join its cost. */
  readonly #sizes: Float32Array;
  readonly #costs: Float32Array;

  constructor(
    edges: Edges,
    turns: Int32Array,
    places: Int32Array,
    isBundled: Int32Array | undefined,
    work: Workspace,
  ) {
    const { n, offsets } = edges;
    this.#edges = edges;
    this.#turns = turns;
    this.#places = places;
    this.#isBundled = isBundled;
    this.#work = work;
    this.#weights = work.ints(n);
    this.#waiting = work.ints(n).fill(NONE);
    this.#parts = work.ints(4 * LARGEST_PART);
    this.#left = work.ints(offsets[n] / 2);
    this.#right = work.ints(offsets[n] / 2);
    this.#frameOf = work.ints(offsets[n] / 2);
    this.#sizes = new Float32Array(work.ints(edges.states.length + offsets[n] / 2).buffer);
    this.#costs = new Float32Array(work.ints(offsets[n] / 2).buffer);
    this.#meetings = new Numbering(work);
    this.#frameNumbers = new Numbering(work);
  }

  weigh({ offsets, edgeAt, states }: Edges, from: number, to: number): void {
    for (let vertex = from; vertex < to; vertex++) {
      let weight = 0;
      for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
        weight += states[edgeAt[slot]] === IN ? EDGE + 1 : EDGE;
      }
      this.#weights[vertex] = weight;
    }
  }

  /** Takes a granule of turns, from this one on, and returns the turn to go on from. */
  takeTurns(vertices: Int32Array, first: number): number {
    const before = this.#count;
    let turn = first;
    while (turn < vertices.length && JOIN_STEPS * (this.#count - before + turn - first) < GRANULE) {
      const from = turn++;
      while (this.#isBundled?.[turn - 1] === 1) turn++;
      this.#takeBundle(vertices, from, turn);
    }
    this.#work.spend(JOIN_STEPS * (this.#count - before) + turn - first);
    return turn;
  }

  #takeBundle(vertices: Int32Array, from: number, to: number): void {
    const { offsets, neighbours, edgeAt } = this.#edges;
    // The part grows at the end of `#parts`, where it will stay. Behind it is room for an edge and for a join.
    const part = this.#partsEnd;
    const edge = part + LARGEST_PART;
    this.#parts = this.#work.widened(this.#parts, edge + 2 * LARGEST_PART);
    const parts = this.#parts;
    parts[part + NODE] = NONE;
    for (let turn = from; turn < to; turn++) {
      const vertex = vertices[turn];
      for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
        if (this.#turns[neighbours[slot]] < turn) continue;
        const isFirst = parts[part + NODE] === NONE;
        this.#writeEdge(isFirst ? part : edge, edgeAt[slot], vertex, neighbours[slot]);
        if (!isFirst) this.#absorb(part, edge);
      }
    }
    for (let turn = from; turn < to; turn++) {
      for (let other = this.#waiting[vertices[turn]]; other !== NONE; other = parts[other + NEXT])
        this.#absorb(part, other);
    }
    if (parts[part + NODE] !== NONE && parts[part + WIDTH] > 0) this.#handOn(part, to);
  }

  #writeEdge(part: number, edge: number, vertex: number, neighbour: number): void {
    const parts = this.#parts;
    const weight = this.#edges.states[edge] === IN ? EDGE + 1 : EDGE;
    const isFirst = this.#isBefore(vertex, neighbour);
    const first = isFirst ? vertex : neighbour;
    const second = isFirst ? neighbour : vertex;
    this.#sizes[edge] = weight === EDGE ? 2 : 1;
    parts[part + NODE] = edge;
    parts[part + INNER] = 0;
    parts[part + WIDTH] = 2;
    parts[part + HEADER] = first;
    parts[part + HEADER + 1] = this.#weights[first] - weight;
    parts[part + HEADER + 2] = second;
    parts[part + HEADER + 3] = this.#weights[second] - weight;
  }

  /** Vertices without a turn share a place, so their labels decide. */
  #isBefore(vertex: number, other: number): boolean {
    return (this.#places[vertex] - this.#places[other] || vertex - other) < 0;
  }

  /** Makes `part` the join of itself and `other`. */
  #absorb(part: number, other: number): void {
    const parts = this.#parts;
    const source = parts[part + NODE] === NONE ? other : this.#join(part, other, part + 2 * LARGEST_PART);
    const length = HEADER + 2 * parts[source + WIDTH];
    for (let at = 0; at < length; at++) parts[part + at] = parts[source + at];
  }

  /** Merges the boundaries of two parts into `result`, which it returns, and adds their join to the schedule. */
  #join(left: number, right: number, result: number): number {
    const parts = this.#parts;
    const leftEnd = left + HEADER + 2 * parts[left + WIDTH];
    const rightEnd = right + HEADER + 2 * parts[right + WIDTH];
    let notLeft = 0;
    let notRight = 0;
    let leaving = 0;
    let needOne = 0;
    let needRoom = 0;
    let width = 0;
    let fit = 1;
    let room = 1;
    let end = result + HEADER;
    for (let l = left + HEADER, r = right + HEADER; l < leftEnd || r < rightEnd; width++) {
      if (width === MAX_WIDTH) {
        this.cost = Infinity;
        return left;
      }
      const bit = 1 << width;
      const isLeft = r === rightEnd || (l < leftEnd && !this.#isBefore(parts[r], parts[l]));
      const vertex = isLeft ? parts[l] : parts[r];
      const isRight = r < rightEnd && parts[r] === vertex;
      let outside = isLeft ? parts[l + 1] : this.#weights[vertex];
      if (isRight) outside += parts[r + 1] - this.#weights[vertex];
      if (isLeft) l += 2;
      else notLeft |= bit;
      if (isRight) r += 2;
      else notRight |= bit;
      if (isLeft && isRight) fit *= outside === 0 ? FIT_LEAVING : FIT_STAYING;
      if (outside === 0) {
        leaving |= bit;
        continue;
      }
      if (outside < 2 * EDGE) needOne |= bit;
      if (outside % EDGE !== 0) needRoom |= bit;
      room *= GROWTH[spanOfDegrees(this.#weights[vertex] - outside, outside)];
      parts[end++] = vertex;
      parts[end++] = outside;
    }
    const inner = parts[left + INNER] + parts[right + INNER];
    const whole = inner + width === this.#edges.n ? (1 << width) - 1 : -1;
    const meeting = 2 * this.#meetings.number(notLeft, notRight, leaving | (1 << width));
    const frame = this.#frameNumbers.number(whole < 0 ? meeting : meeting + 1, needOne, needRoom);
    if (frame === this.#frames.length) {
      this.#work.take(100);
      this.#frames.push({ notLeft, notRight, leaving, needOne, needRoom, whole, width });
    }
    const join = this.#count++;
    this.#left[join] = parts[left + NODE];
    this.#right[join] = parts[right + NODE];
    this.#frameOf[join] = frame;
    const kept = (end - result - HEADER) >> 1;
    this.#width = Math.max(this.#width, kept);
    this.#estimate(join, fit, room);
    parts[result + NODE] = this.#edges.states.length + join;
    parts[result + INNER] = inner + width - kept;
    parts[result + WIDTH] = kept;
    return result;
  }

  /** A table has no more states than there are pairs to combine, nor than its boundary has room for. */
  #estimate(join: number, fit: number, room: number): void {
    const leftSize = this.#sizes[this.#left[join]];
    const rightSize = this.#sizes[this.#right[join]];
    const size = Math.min(leftSize * rightSize, room);
    this.#sizes[this.#edges.states.length + join] = size;
    this.#costs[join] = this.#isBundled
      ? bundleCost(leftSize, rightSize, size)
      : joinCost(leftSize, rightSize, size, fit);
    this.cost += this.#costs[join];
  }

  /** Stores the part with the vertex whose turn is next, behind the first few narrower parts that wait there. */
  #handOn(part: number, nextTurn: number): void {
    const parts = this.#parts;
    const width = parts[part + WIDTH];
    this.#partsEnd = part + HEADER + 2 * width;
    let heir = NONE;
    for (let at = part + HEADER; at < this.#partsEnd; at += 2) {
      const turn = this.#turns[parts[at]];
      if (turn >= nextTurn && (heir === NONE || turn < this.#turns[heir])) heir = parts[at];
    }
    if (heir === NONE) return;
    let before = NONE;
    let after = this.#waiting[heir];
    for (let passed = 0; after !== NONE && parts[after + WIDTH] < width && passed < MAX_WIDTH; passed++) {
      before = after;
      after = parts[after + NEXT];
    }
    parts[part + NEXT] = after;
    if (before === NONE) this.#waiting[heir] = part;
    else parts[before + NEXT] = part;
  }

  finish(edges: Edges): Schedule {
    this.#work.drop(this.#turns, this.#weights, this.#waiting, this.#parts, this.#sizes);
    this.#meetings.recycle();
    this.#frameNumbers.recycle();
    return {
      edges,
      count: this.#count,
      left: this.#left,
      right: this.#right,
      frameOf: this.#frameOf,
      frames: this.#frames,
      width: this.#width,
      costs: this.#costs,
      cost: this.cost,
    };
  }
}
