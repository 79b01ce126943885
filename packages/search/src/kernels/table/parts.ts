/**
 * The thin parts of a graph, for a search that takes on the rest. A part that has only a few states stands for all its
 * edges: any Hamiltonian cycle can be changed to cross it by one chosen way for each state. So the parts keep the answer
 * to "is there a cycle?", though not the count.
 */
import { IN } from '../../core/kernel.ts';
import { Circuit } from './circuit.ts';
import type { Edges } from './edges.ts';
import { firstLinks, secondCycle } from './find.ts';
import { gadgetEdges } from './gadgets.ts';
import { Joins } from './joins.ts';
import { USED } from './layout.ts';
import { type Schedule, SKIPPED } from './schedule.ts';
import { scheduleOf } from './scheduler.ts';
import { TreeFinder } from './tree.ts';
import type { Pausable, Workspace } from './workspace.ts';

/** A division of the edges into parts. A part is known by one of its edges, and a set of its states is a mask. */
export interface Parts {
  /** For each edge: its part, and the states whose way has the edge. */
  readonly partOf: Int32Array;
  readonly usedIn: Int32Array;
  /** For each part, all its states. */
  readonly statesOf: Int32Array;
}

export interface PartsWanted {
  /** The most states of a part, up to 15. A gadget may have twice as many. */
  readonly mostStates: number;
  /** Where the order of the joins begins. */
  readonly start: number;
  /** Whether 0..n-1 is a cycle, and another is sought. */
  readonly followsC0: boolean;
}

/** A table with few states: its edges, and for each the states whose way has it. */
interface Candidate {
  readonly states: number;
  readonly members: readonly number[];
  readonly usedIn: readonly number[];
}

/** The joins go on while a vertex has at most so many neighbours, and a table so many states. */
const WIDEST = 10;
const LARGEST_TABLE = 3000;
const MOST_PAIRS = 16 * LARGEST_TABLE;

/** Each edge as a part of its own. Its first state has the edge, and its second, unless it is kept, has not. */
export function singleEdges({ states }: Edges, work: Workspace): Parts {
  const [partOf, usedIn, statesOf] = [0, 1, 2].map(() => work.ints(states.length));
  for (let edge = 0; edge < states.length; edge++) {
    partOf[edge] = edge;
    usedIn[edge] = 1;
    statesOf[edge] = states[edge] === IN ? 0b1 : 0b11;
  }
  return { partOf, usedIn, statesOf };
}

/**
 * The largest parts with few states, along the least-fill order of the whole graph and that of its gadgets. On the way
 * the tables may find a second cycle, or that there is no cycle. If they find no second cycle, C0's state has one way in
 * each part, and so that way is C0's own.
 */
export function* thinParts(
  edges: Edges,
  { mostStates, start, followsC0 }: PartsWanted,
  work: Workspace,
): Pausable<Parts | Int32Array | 'none'> {
  const parts = singleEdges(edges, work);
  const mark = work.mark();
  const candidates: Candidate[] = [];
  for (const joined of [edges, yield* gadgetEdges(edges, work)]) {
    if (joined.offsets[edges.n] === 0) continue;
    const trees = new TreeFinder(joined, work);
    yield* trees.begin(start);
    yield* trees.eliminate(WIDEST, Infinity);
    const vertices = trees.vertices.subarray(0, trees.length);
    const schedule = yield* scheduleOf(edges, { vertices, joined }, work);
    const circuit = new Circuit(schedule, work);
    const sizes = yield* joinWhileSmall(circuit, work);
    if (!sizes) return 'none';
    const second = followsC0 && (yield* secondCycle(new Joins(schedule, work), work));
    if (second) return second;
    yield* collect(circuit, sizes, joined === edges ? mostStates : 2 * mostStates, candidates, work);
  }
  yield* chooseAmong(candidates, parts, work);
  work.dropSince(mark);
  return parts;
}

/**
 * Makes the joins of small tables, and marks the others as skipped, with those that could close the cycle. Gives the
 * size of each node's table, which is 0 for a skipped one, or undefined if some table is empty.
 */
function* joinWhileSmall(circuit: Circuit, work: Workspace): Pausable<Int32Array | undefined> {
  const { edges, count, left, right, frameOf, frames } = circuit.schedule;
  const leaves = edges.states.length;
  const sizes = work.ints(leaves + count);
  for (let edge = 0; edge < leaves; edge++) sizes[edge] = edges.states[edge] === IN ? 1 : 2;
  const joins = new Joins(circuit.schedule, work);
  for (let join = 0; join < count; join++) {
    const pairs = sizes[left[join]] * sizes[right[join]];
    const largest = Math.max(sizes[left[join]], sizes[right[join]]);
    if (pairs === 0 || pairs > MOST_PAIRS || largest > LARGEST_TABLE || frames[frameOf[join]].whole >= 0) {
      frameOf[join] = SKIPPED;
      continue;
    }
    let known = 0;
    do {
      joins.advance();
      circuit.keep(joins, firstLinks(joins, known));
      known = joins.size;
      if (work.spend(0)) yield;
    } while (!joins.isComplete);
    if (known === 0) return undefined;
    sizes[leaves + join] = known;
  }
  return sizes;
}

/** Takes each join with few states that lies under no other such join, and reads off a way for each state. */
function* collect(
  circuit: Circuit,
  sizes: Int32Array,
  mostStates: number,
  candidates: Candidate[],
  work: Workspace,
): Pausable {
  const { schedule } = circuit;
  const isTaken = work.ints(sizes.length);
  const states = work.ints(sizes.length);
  for (let top = sizes.length - 1; top >= schedule.edges.states.length; top--) {
    if (isTaken[top] === 1 || sizes[top] === 0 || sizes[top] > mostStates) continue;
    const members = edgesUnder(schedule, top, isTaken);
    const usedIn = members.map(() => 0);
    work.take(200 + 16 * members.length);
    for (let state = 0; state < sizes[top]; state++) {
      states[top] = state;
      yield* circuit.walkBack(top, states);
      for (let at = 0; at < members.length; at++) if (states[members[at]] === USED) usedIn[at] |= 1 << state;
    }
    candidates.push({ states: sizes[top], members, usedIn });
  }
}

/** It also marks every node on the way as taken. */
function edgesUnder({ edges, left, right }: Schedule, top: number, isTaken: Int32Array): number[] {
  const leaves = edges.states.length;
  const found: number[] = [];
  const nodes = [top];
  for (let node = nodes.pop(); node !== undefined; node = nodes.pop()) {
    isTaken[node] = 1;
    if (node < leaves) found.push(node);
    else nodes.push(left[node - leaves], right[node - leaves]);
  }
  return found;
}

/** Makes parts of the candidates. Where two overlap, the one with more edges wins. */
function* chooseAmong(candidates: Candidate[], parts: Parts, work: Workspace): Pausable {
  const isTaken = work.ints(parts.partOf.length);
  candidates.sort((one, other) => other.members.length - one.members.length);
  for (const { states, members, usedIn } of candidates) {
    if (work.spend(members.length)) yield;
    if (members.some((edge) => isTaken[edge] === 1)) continue;
    parts.statesOf[members[0]] = (1 << states) - 1;
    members.forEach((edge, at) => {
      isTaken[edge] = 1;
      parts.partOf[edge] = members[0];
      parts.usedIn[edge] = usedIn[at];
    });
  }
}
