/** Ways to drive a search kernel. */
import { emptyTally } from '../../packages/search/src/kernel.ts';

/** One run from the root with no budget: the verdict, the tally, and the cycle if one was found. */
export function runToEnd(search) {
  const tally = emptyTally();
  const kernel = search.start(tally);
  const verdict = kernel.run(Infinity);
  return { verdict, ...tally, cycle: verdict === 'found' ? [...kernel.cycle()] : undefined };
}

/** Every cycle that a listing search reports. */
export function listAll(search) {
  const kernel = search.start(emptyTally());
  const cycles = [];
  while (kernel.run(Infinity) === 'found') cycles.push([...kernel.cycle()]);
  return cycles;
}

/** The same text for a cycle wherever it starts and whichever way it runs. */
export function cycleKey(cycle) {
  const start = cycle.indexOf(0);
  const rest = [...cycle.slice(start + 1), ...cycle.slice(0, start)];
  return (rest[0] < rest.at(-1) ? rest : rest.reverse()).join();
}
