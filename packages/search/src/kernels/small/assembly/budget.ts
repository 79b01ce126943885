/** A graph that needs too many branchings is left to the plans, whose kernels can split and pause. */

/** For all the searches of one graph together. */
export const MOST_NODES = 50_000;

export let nodes = 0;
let deadline = 0;

export function resetBudget(): void {
  nodes = 0;
}

/** Allows so many branchings from now on, within the graph's budget. */
export function allow(more: i32): void {
  deadline = min(nodes + more, MOST_NODES);
}

/** Counts a branching, and tells whether that was one too many. */
export function mustGiveUp(): bool {
  nodes++;
  return isOverBudget();
}

export function isOverBudget(): bool {
  return nodes > deadline;
}
