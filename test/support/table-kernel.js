/** Ways to drive the table kernel, and to check what it gives. */
import { hasEdge } from '@blue-branch/graph';
import { expect } from 'vitest';
import { emptyTally } from '../../packages/search/src/core/kernel.ts';
import { tableSearch } from '../../packages/search/src/kernels/table/table.ts';
import { cycleKey } from './kernels.js';

export function run(graph, options, budget = Infinity) {
  const tally = emptyTally();
  const kernel = tableSearch(graph, options).start(tally);
  let verdict = kernel.run(budget);
  while (verdict === 'paused') verdict = kernel.run(budget);
  return { verdict, tally, kernel, cycle: verdict === 'found' ? [...kernel.cycle()] : undefined };
}

export function count(graph, options) {
  const { verdict, tally } = run(graph, { goal: 'count', ...options });
  expect(verdict).toBe('exhausted');
  return tally.totals.cycles;
}

export const isCycleOf = (graph, cycle) =>
  new Set(cycle).size === graph.n &&
  cycle.every((vertex, at) => hasEdge(graph, vertex, cycle[(at + 1) % graph.n]));

export const isC0 = (cycle) => cycleKey(cycle) === cycleKey(cycle.map((_, at) => at));

/** An account that remembers its peak. */
export function account(bound = Infinity) {
  return {
    held: 0,
    peak: 0,
    take(bytes) {
      if (this.held + bytes > bound) return false;
      this.held += bytes;
      this.peak = Math.max(this.peak, this.held);
      return true;
    },
    give(bytes) {
      this.held -= bytes;
    },
  };
}
