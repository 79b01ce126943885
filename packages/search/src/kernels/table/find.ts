/** One cycle: any, or one other than C0. */
import { IN, OUT } from '../../core/kernel.ts';
import { Circuit, cycleOfStates } from './circuit.ts';
import type { Edges } from './edges.ts';
import type { Joins } from './joins.ts';
import { type Links, UNUSED, USED } from './layout.ts';
import type { Pausable, Workspace } from './workspace.ts';

const UNKNOWN = -1;

/** Whether every join leaves a state. If one leaves none, there is no cycle. */
export function* hasStates(joins: Joins, work: Workspace, circuit?: Circuit): Pausable<boolean> {
  for (let known = 0; joins.advance(); known = joins.isComplete ? 0 : joins.size) {
    if (joins.isEmpty) return false;
    circuit?.keep(joins, firstLinks(joins, known));
    if (work.spend(0)) yield;
  }
  return true;
}

/** The schedule must cover the whole graph. */
export function* firstCycle(joins: Joins, work: Workspace): Pausable<Int32Array | undefined> {
  const { edges, count } = joins.schedule;
  const circuit = new Circuit(joins.schedule, work);
  if (!(yield* hasStates(joins, work, circuit))) return undefined;
  const states = work.ints(edges.states.length + count);
  yield* circuit.walkBack(states.length - 1, states);
  return yield* cycleOfStates(edges, states, work);
}

/** Whether the kept and avoided edges allow C0, which is 0..n-1. */
export function* allowsC0(edges: Edges, work: Workspace): Pausable<boolean> {
  let allows = true;
  yield* work.sweep(edges.states.length, 0.5, (from, to) => {
    for (let edge = from; edge < to; edge++)
      allows &&= edges.states[edge] !== (isOnC0(edges, edge) ? OUT : IN);
  });
  return allows;
}

export function isOnC0({ n, ends }: Edges, edge: number): boolean {
  const span = ends[2 * edge + 1] - ends[2 * edge];
  return span === 1 || span === n - 1;
}

/**
 * Follows C0's own state through the joins. At the first join that has another link to that state, the other link
 * gives other paths through the part, which fit the rest of C0. If that never happens, no part has a second way.
 */
export function* secondCycle(joins: Joins, work: Workspace): Pausable<Int32Array | undefined> {
  const { edges, count, left, right } = joins.schedule;
  const leaves = edges.states.length;
  const circuit = new Circuit(joins.schedule, work);
  const states = work.ints(leaves + count).fill(UNKNOWN, leaves);
  yield* work.sweep(leaves, 0.5, (from, to) => {
    for (let edge = from; edge < to; edge++) states[edge] = isOnC0(edges, edge) ? USED : UNUSED;
  });
  for (let known = 0; joins.advance(); known = joins.isComplete ? 0 : joins.size) {
    const { join, links } = joins;
    const node = leaves + join;
    const leftState = states[left[join]];
    const rightState = states[right[join]];
    const wasKnown = states[node] !== UNKNOWN;
    if (!wasKnown) states[node] = targetOf(links, leftState, rightState);
    // A state that an earlier batch made without C0's link has its other link there.
    const hasEarlierLink = !wasKnown && states[node] !== UNKNOWN && states[node] < known;
    const link = hasEarlierLink ? UNKNOWN : otherLinkTo(links, states[node], leftState, rightState);
    if (hasEarlierLink) yield* circuit.walkBack(node, states);
    else if (link !== UNKNOWN) {
      states[left[join]] = links.left[link];
      states[right[join]] = links.right[link];
      yield* circuit.walkBack(left[join], states);
      yield* circuit.walkBack(right[join], states);
    } else {
      circuit.keep(joins, firstLinks(joins, known));
      if (work.spend(links.count >> 3)) yield;
      continue;
    }
    return yield* cycleOfStates(edges, states, work);
  }
  return undefined;
}

function targetOf({ left, right, target, count }: Links, leftState: number, rightState: number): number {
  for (let link = 0; link < count; link++) {
    if (left[link] === leftState && right[link] === rightState) return target[link];
  }
  return UNKNOWN;
}

function otherLinkTo(
  { left, right, target, count }: Links,
  state: number,
  leftState: number,
  rightState: number,
): number {
  for (let link = 0; link < count; link++) {
    if (target[link] === state && (left[link] !== leftState || right[link] !== rightState)) return link;
  }
  return UNKNOWN;
}

/**
 * One cycle needs only the first link to each state, so the others are dropped from a batch that would be copied.
 * States are numbered as their first links come, and `known` of them came in earlier batches.
 */
export function firstLinks({ links, areLinksLasting }: Joins, known: number): Links {
  if (areLinksLasting) return links;
  const { left, right, target } = links;
  let count = 0;
  for (let link = 0; link < links.count; link++) {
    if (target[link] !== known + count) continue;
    left[count] = left[link];
    right[count] = right[link];
    target[count++] = target[link];
  }
  return { left, right, target, count };
}
