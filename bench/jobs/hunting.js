/** Hunts with default settings on two threads, beside the best that is known. */
import { ours, resultsIn, row, seconds, time } from '../support/measure.js';

function hunted(args, field, known, mostSeconds) {
  const taken = seconds(ours('hunt', ...args, '--threads', 2, '--json'));
  const best = Math.max(...resultsIn('out').map((result) => result[field]));
  const target = `${known} within ${mostSeconds} s`;
  const met = best >= known && taken <= mostSeconds;
  row(`\`hunt ${args.join(' ')}\``, `${field} ${best} in ${time(taken)}`, '', '', target, met);
}

export function worstWalks() {
  for (const [n, steps] of Object.entries({ 14: 29, 16: 47, 18: 74, 20: 117, 30: 700 })) {
    hunted(['lollipop', '--n', n], 'steps', steps, 60);
  }
  hunted(['lollipop', '--n', 40], 'steps', 4000, 300);
  hunted(['lollipop', '--strands', 3], 'rate', 1.19, 300);
}

export function largestTrees() {
  for (const [n, steps] of Object.entries({ 20: 51, 30: 353 }))
    hunted(['tree', '--n', n], 'steps', steps, 60);
}
