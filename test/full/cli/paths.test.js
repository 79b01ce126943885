import { expect, test } from 'vitest';
import { rigWithWorkers, sharedRedis } from '../../cluster/rig.js';
import { linesOf, output, results, scratch } from '../../support/cli.js';
import { nauty } from '../../support/nauty.js';

const shared = sharedRedis();
const PROPERTIES = ['traceable', 'hamiltonian-connected', 'k1-hamiltonian', 'k2-hamiltonian'];

/** The figures are by brute force. `--sequential` passes over the search of small graphs, so both ways are tried. */
test.each([
  ['-c 7', [], [734, 116, 116, 19], 58_654, 3318],
  ['-c -d3 -D3 12', ['--sequential'], [85, 26, 27, 3], 17_416, 224],
])('the census of geng %s %s has the known figures', async (family, flags, passing, paths, between) => {
  const input = nauty('geng', ['-q', ...family.split(' ')]).stdout;
  for (const [at, property] of PROPERTIES.entries()) {
    const passed = await output(['filter', '--property', property, ...flags], { input });
    expect(linesOf(passed), property).toHaveLength(passing[at]);
  }
  const count = ['count', '--path', '--summary', ...flags];
  expect(await results([...count, '--from', 0, '--to', 1], { input })).toMatchObject([{ total: between }]);
  const share = (shard) => output([...count, '--shard', shard, '--json'], { input });
  const path = scratch({ one: await share('0/2'), other: await share('1/2') });
  const [sum] = await results(['merge', path('one'), path('other')]);
  expect(sum).toMatchObject({ total: paths, most: { paths: sum.histogram.at(-1)[0] } });
});

test('workers find, count and list paths, and verify checks their proofs', async () => {
  const { flags } = await rigWithWorkers(shared, 1);
  const petersen = scratch({ graph: 'IheA@GUAo\n' })('graph');
  const listed = linesOf(await output(['count', petersen, '--path', '--list', ...flags]));
  expect([listed.length, new Set(listed).size]).toEqual([120, 120]);
  for (const [to, status] of [
    [1, 'not-traceable'],
    [2, 'found'],
  ]) {
    const [result] = await results([
      'find',
      petersen,
      '--path',
      '--from',
      0,
      '--to',
      to,
      '--prove',
      ...flags,
    ]);
    expect(result).toMatchObject({ status, from: 0, to });
    const verdict = await output(['verify', petersen, '--results', '-'], { input: JSON.stringify(result) });
    expect(verdict).toContain('verified');
  }
});
