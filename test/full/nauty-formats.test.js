import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatInstance, parseInstances } from '@blue-branch/graph';
import { afterAll, expect, test } from 'vitest';
import { nauty } from '../support/nauty.js';

const scratch = mkdtempSync(join(tmpdir(), 'blue-branch-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const run = (tool, args, input = '') => nauty(tool, ['-q', ...args], Buffer.from(input, 'latin1')).stdout;
const instancesIn = (text) => parseInstances(Buffer.from(text, 'latin1')).map(({ instance }) => instance);
const rewritten = (text, format) =>
  instancesIn(text)
    .map((instance) => formatInstance(instance, format))
    .join('');

/** Long lines would make a failure's diff take minutes. */
const expectSame = (ours, theirs) =>
  expect(ours === theirs, `${ours.slice(0, 80)} ${theirs.slice(0, 80)}`).toBe(true);

function expectAgreement(graph6) {
  const sparse6 = run('copyg', ['-s'], graph6);
  expectSame(rewritten(graph6, 'sparse6'), sparse6);
  expectSame(rewritten(sparse6, 'graph6'), graph6);
  expectSame(run('copyg', ['-g'], rewritten(graph6, 'sparse6')), graph6);
}

test.each([1, 2, 3, 4, 5, 6, 7, 8])('every graph on %i vertices, in a random numbering too', (n) => {
  const graphs = run('geng', [String(n)]);
  expectAgreement(graphs + run('ranlabg', ['-S1'], graphs));
});

const SIZES = [15, 16, 17, 31, 32, 33, 61, 62, 63, 64, 65, 127, 128, 129, 255, 256, 257, 1023, 1024, 1025];

test.each(SIZES)('random graphs on %i vertices, from empty to dense', (n) => {
  // With few edges the last vertices are often isolated, which is where sparse6's padding has its exception.
  for (const edges of [0, 1, 2, 3, n >> 1, n, Math.min(9000, (n * n) >> 2)]) {
    expectAgreement(run('genrang', ['-g', `-e${edges}`, `-S${n}`, String(n), n < 100 ? '60' : '3']));
  }
});

test.each([4095, 4096, 4097, 65_536, 258_047, 258_048, 262_144, 262_145])('sparse6 on %i vertices', (n) => {
  const path = run('genspecialg', ['-s', `-p${n}`]);
  const edges = instancesIn(path)[0].edges();
  expect(edges.length === n - 1 && edges.every(([low, high], at) => low === at && high === at + 1)).toBe(
    true,
  );
  expectSame(rewritten(path, 'sparse6'), path);
  const empty = run('genspecialg', ['-s', `-e${n}`]);
  expectSame(rewritten(empty, 'sparse6'), empty);

  // nauty's own sparse6 for our DIMACS of a random graph is our sparse6 for it.
  const [random] = instancesIn(run('genrang', ['-s', n % 2 === 0 ? '-r3' : '-r2', '-S1', String(n), '1']));
  const file = join(scratch, 'random.col');
  writeFileSync(file, formatInstance(random, 'dimacs'));
  expectSame(nauty('dimacs2g', [file]).stdout, formatInstance(random, 'sparse6'));
});

test("planarg's planar_code and showg's lists are the graphs that went in", () => {
  const planar =
    run('planarg', [], run('geng', ['-c', '-d3', '-D3', '12'])) +
    run('genspecialg', ['-g', '-P150,1', '-P128,1']);
  expect(instancesIn(planar)).toHaveLength(34);
  expectSame(rewritten(run('planarg', ['-p'], planar), 'graph6'), planar);
  expectSame(rewritten(nauty('showg', [], planar).stdout, 'graph6'), planar);
});
