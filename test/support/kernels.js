/** Graphs for the search kernels, and ways to drive one. */
import { chordsAlong, generateInstance, identity, Random } from '@blue-branch/graph';
import { emptyTally } from '../../packages/search/src/core/kernel.ts';

/** A tally's step counts and totals side by side, with the zeros filled in. */
export function figuresOf({ nodes, rotations, totals }) {
  const { cycles = 0n, leaves = 0n, hamiltonianLeaves = 0n, alternatingCycles = 0n } = totals;
  return {
    nodes,
    rotations,
    cycles,
    leaves: Number(leaves),
    hamiltonianLeaves: Number(hamiltonianLeaves),
    alternatingCycles,
  };
}

/** One run from the root with no budget: the verdict, the tally, and the cycle if one was found. */
export function runToEnd(search) {
  const tally = emptyTally();
  const kernel = search.start(tally);
  const verdict = kernel.run(Infinity);
  return { verdict, ...figuresOf(tally), cycle: verdict === 'found' ? [...kernel.cycle()] : undefined };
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

export function familyChords(family, n, seed = 0) {
  const { graph, c0 } = generateInstance(family, n, seed);
  return chordsAlong(graph, c0);
}

/** The same cubic graph under random labels, each vertex listing its neighbours in ascending order. */
export function relabelled(neighbours, seed) {
  const label = new Random(seed).shuffle(identity(neighbours.length / 3));
  const result = new Int32Array(neighbours.length);
  label.forEach((name, vertex) => {
    const around = neighbours.subarray(3 * vertex, 3 * vertex + 3);
    result.set(around.map((neighbour) => label[neighbour]).sort(), 3 * name);
  });
  return result;
}
