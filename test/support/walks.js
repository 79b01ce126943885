/** Drivers and instances for the tests of the walks and the reductions. */
import { emptyTally, stepsOf } from '../../packages/search/src/core/kernel.ts';

/** Runs a search to its end, or for `limit` steps. With a `slice`, it goes through JSON after that many steps, unless it is resident. */
export function finish(search, { slice = Number.POSITIVE_INFINITY, limit = Number.POSITIVE_INFINITY } = {}) {
  const tally = emptyTally();
  let kernel = search.start(tally);
  for (;;) {
    const verdict = kernel.run(Math.min(slice, limit - stepsOf(tally)));
    if (verdict !== 'paused' || stepsOf(tally) >= limit) {
      const { nodes, rotations, states } = tally;
      const { finder, extremes } = kernel;
      return {
        verdict,
        nodes,
        rotations,
        states,
        finder,
        extremes,
        cycle: verdict === 'found' ? kernel.cycle() : undefined,
      };
    }
    const [stored] = kernel.suspend(1) ?? [];
    if (stored) kernel = search.resume(JSON.parse(JSON.stringify(stored.state)), tally);
  }
}

/** The state of a search after some steps. */
export function stateAfter(search, steps) {
  const kernel = search.start(emptyTally());
  kernel.run(steps);
  return kernel.suspend(1)[0].state;
}

/** Whether a cycle has C0 edge `edge`. */
export function keeps(cycle, edge) {
  const n = cycle.length;
  const at = cycle.indexOf(edge);
  return [cycle[(at + 1) % n], cycle[(at + n - 1) % n]].includes((edge + 1) % n);
}

/** A random chord array, drawn with a `Random`. */
export function randomChords(n, random) {
  const ends = Int32Array.from({ length: n }, (_, v) => v);
  const mate = new Int32Array(n);
  for (;;) {
    random.shuffle(ends);
    for (let at = 0; at < n; at++) mate[ends[at]] = ends[at ^ 1];
    if (mate.every((end, v) => end !== (v + 1) % n)) return mate;
  }
}

/** The same instance, numbered from `start` in steps of 1 or -1. */
export function renumbered(mate, start, step = 1) {
  const n = mate.length;
  return mate.map((_, v) => (step * (mate[(start + step * v + n) % n] - start) + n) % n);
}
