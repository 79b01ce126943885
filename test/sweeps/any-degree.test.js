/** Every method on every small connected graph, through the command. */
import { readFileSync } from 'node:fs';
import { hasOnlyOddDegrees, isCubic, parseInstances } from '@blue-branch/graph';
import { describe, expect, test } from 'vitest';
import { cyclesOf } from '../support/any-degree.js';
import { linesOf, results } from '../support/cli.js';
import { cycleKey } from '../support/kernels.js';
import { nauty } from '../support/nauty.js';
import { publicData } from '../support/vectors.js';

describe('the connected graphs with up to 8 vertices', () => {
  const graphs = [1, 2, 3, 4, 5, 6, 7, 8]
    .flatMap((n) => linesOf(nauty('geng', ['-q', '-c', n]).stdout))
    .map((line) => {
      const [{ instance }] = parseInstances(line, { format: 'graph6' });
      return { line, graph: instance.graph, cycles: cyclesOf(instance.n, instance.edges()).map(cycleKey) };
    });
  const answers = (chosen, ...args) =>
    results([...args, '--input-format', 'graph6'], { input: chosen.map(({ line }) => line).join('\n') });

  test('are all there', () => expect(graphs).toHaveLength(12_113));

  // Only `auto` without `--sequential` takes the shortcut for small graphs.
  test.each([[[]], [['--sequential']], [['--method', 'branch']], [['--method', 'table']]])(
    'count %j agrees with brute force',
    async (flags) => {
      const counted = await answers(graphs, 'count', ...flags);
      expect(counted.map(({ cycles }) => cycles)).toEqual(graphs.map(({ cycles }) => cycles.length));
    },
  );

  test.each([
    ['auto', () => true],
    ['branch', () => true],
    ['table', () => true],
    ['lollipop', hasOnlyOddDegrees],
    ['paper', isCubic],
  ])('solve by %s agrees with brute force', async (method, applies) => {
    const chosen = graphs.filter(({ graph }) => applies(graph));
    const solved = await answers(chosen, 'solve', '--method', method);
    expect(solved.map(({ status }) => status)).toEqual(
      chosen.map(({ cycles }) => ['not-hamiltonian', 'unique'][cycles.length] ?? 'found'),
    );
    for (const [at, { n, cycle, firstCycle = [...Array(n).keys()] }] of solved.entries()) {
      if (!cycle) continue;
      expect(chosen[at].cycles).toContain(cycleKey(cycle));
      expect(cycleKey(cycle)).not.toBe(cycleKey(firstCycle));
    }
  });
});

test.runIf(publicData)('the regular graphs with the fewest cycles have their published counts', async () => {
  const folder = `${publicData}/few-cycles`;
  const known = linesOf(readFileSync(`${folder}/regular-4-to-7-fewest-cycles.counts`, 'utf8')).map(Number);
  const files = ['regular-4-to-7-fewest-cycles.g6', '3_regular_3_hc_10_vertices.g6'];
  const counted = await results(['count', ...files.map((file) => `${folder}/${file}`)]);
  expect(counted.map(({ cycles }) => cycles)).toEqual([...known, 3, 3, 3]);
});
