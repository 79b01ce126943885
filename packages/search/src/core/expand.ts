import { type Graph, isCubic } from '@blue-branch/graph';
import { emptyTally, type Search, type Subtask, type Tally } from './kernel.ts';

/**
 * Expands subtasks breadth-first, a branching at a time, until there are `width` or none will branch. It never
 * finishes one: a subtask whose next step would end it, or make it resident, stays as it is.
 * `account` gets the work of each step.
 * A step costs O(m), and `isOver` is asked before each. The outcome depends on the arguments alone.
 */
export function expand(
  search: Search,
  subtasks: readonly Subtask[],
  width: number,
  account: (step: Tally) => void,
  isOver?: () => boolean,
): Subtask[] {
  const isSettled = ({ racer, stays }: Subtask): boolean => racer || stays === true;
  const settled = subtasks.filter(isSettled);
  const line = subtasks.filter((subtask) => !isSettled(subtask));
  let next = 0;
  // Some steps only replace a subtask, because one child is a contradiction.
  for (; next < line.length && next < 4 * width && settled.length + line.length - next < width; next++) {
    if (isOver?.()) break;
    const parent = line[next];
    const step = emptyTally();
    const kernel = search.resume(parent.state, step);
    const children = kernel.run(1) === 'paused' ? kernel.suspend(2) : undefined;
    if (!children || children.some(({ stays }) => stays)) {
      settled.push(parent);
      continue;
    }
    account(step);
    line.push(...scaled(children, parent.share));
  }
  return [...line.slice(next), ...settled];
}

/** What making a subtask costs, as the vertices of a cubic graph for which it would cost as much. */
export function bulkOf(graph: Graph): number {
  return isCubic(graph) ? graph.n : 4 * (graph.n + graph.neighbours.length);
}

/** The same subtasks, as parts of something that was itself `share` of the whole. */
export function scaled(subtasks: readonly Subtask[], share: number): Subtask[] {
  return subtasks.map((subtask) => ({ ...subtask, share: subtask.share * share }));
}
