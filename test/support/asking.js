/** Ways to ask a whole question without threads. */
import { EXHAUSTED, firstSlice, readInput, searchHandler, startClock } from '@blue-branch/engine';
import { instanceFromEdges, Random } from '@blue-branch/graph';
import { Attempt, makeQuestion, Slice } from '@blue-branch/search';
import { expect } from 'vitest';
import { unpackCycles } from '../../packages/engine/src/handlers/search-run.ts';

export function ask(instance, task, options = {}) {
  const attempt = new Attempt({ instance, question: makeQuestion(task, options), index: 0 });
  return new Slice(attempt, { clock: startClock(), ms: Infinity }).proceed(1);
}

/**
 * Answers through serialized tasks, taken in a random order, with a clock that ends slices at random. The first slice
 * ends at its `firstLooks`-th look at the clock. What the slices list is added to `listed`.
 */
export function askInSlices(instance, task, options, seed, { firstLooks = 1, listed = [] } = {}) {
  const random = new Random(seed);
  const clock = { elapsed: () => 0, interrupted: () => random.below(3) === 0 };
  const pace = { sliceMs: 1, width: 1 + random.below(12) };
  const problem = { instance, question: makeQuestion(task, options), index: 0 };
  const tried = firstSlice(
    problem,
    { ms: 1, pace, skipsShortcut: true },
    { ...clock, interrupted: () => --firstLooks <= 0 },
  );
  listed.push(...tried.listed);
  if (tried.result) return tried.result;
  let { phaseData, tasks, counters } = structuredClone(tried.run);
  expect(readInput(tried.run.input).problem.question).toEqual(problem.question);
  for (let runSlice; ; ) {
    if (tasks.every(({ racer }) => racer)) tasks = [{ payload: EXHAUSTED }];
    // A task that the last slice held goes on in the same handler, as it would on a worker.
    const held = runSlice ? tasks.findIndex(({ held }) => held) : -1;
    const [{ payload }] = tasks.splice(held < 0 ? random.below(tasks.length) : held, 1);
    if (held < 0) runSlice = searchHandler(tried.run.input, phaseData);
    const assignment = {
      ...pace,
      payload,
      clock,
      pieces: tasks.length < 20 ? 1 + random.below(4) : 1,
      liveThreads: 1,
      host: { threads: 1, residents: 0 },
    };
    let next;
    do {
      const end = runSlice({
        ...assignment,
        counters: { ...counters },
        carryOn: held >= 0 || next !== undefined,
      });
      for (const name in end.counters)
        counters[name] = String(BigInt(counters[name] ?? 0) + BigInt(end.counters[name]));
      listed.push(...(end.records ?? []).flatMap(unpackCycles));
      next = end.next;
    } while (next.kind === 'stay');
    if (next.kind === 'result') return JSON.parse(next.result);
    tasks = next.kind === 'phase' ? [...next.tasks] : [...tasks, ...next.tasks];
    phaseData = next.data ?? phaseData;
  }
}

/** The same graph with its vertices renamed at random, and no C0. */
export function bare(instance, seed) {
  const name = new Random(seed).shuffle(Int32Array.from({ length: instance.n }, (_, vertex) => vertex));
  return instanceFromEdges(instance.edges().map(([from, to]) => [name[from], name[to]]));
}
