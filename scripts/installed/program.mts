// A user's program. check-package.js compiles and runs it beside an installed copy, without Node's types.
import {
  count,
  formatInstance,
  generate,
  InputError,
  type Instance,
  parseInstance,
  type Result,
  runBatch,
  solve,
  tree,
  verify,
} from 'blue-branch';

const heawood: Instance = parseInstance('[5,-5]^7');
const second: Result = await solve(heawood, { method: 'lollipop', signal: new AbortController().signal });
const large = formatInstance(generate('random', { n: 80, seed: 1 }), 'lcf');
const searched = await tree(large, { threads: 2, sliceMs: 1 });
const batch = await runBatch('spec.yaml', { out: 'from-library', threads: 1 });

console.log(
  JSON.stringify({
    valid: verify(heawood, second).valid,
    cycles: (await count(heawood)).cycles,
    leaves: searched.leaves,
    records: batch.done,
    refused: await solve('[1]^4').catch((error: unknown) => error instanceof InputError),
  }),
);

/** Never called. The compiler fails on any of these lines that it accepts. */
export function mistakes(): void {
  // @ts-expect-error There is no such method.
  solve(heawood, { method: 'guess' });
  // @ts-expect-error A cycle may be absent.
  second.cycle.length;
  // @ts-expect-error An instance's arrays are private.
  heawood.graph;
  // @ts-expect-error Only the library makes instances.
  solve({ n: 4, edges: () => [], cycle: () => undefined });
}
