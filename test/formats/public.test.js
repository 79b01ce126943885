import { createReadStream, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatInstance, parseChunk, parseCycle, splitSource, withCycle } from '@blue-branch/graph';
import { describe, expect, test } from 'vitest';
import { publicData } from '../support/vectors.js';
import { degreesOf, edgesOf } from './support.js';

async function instancesIn(name) {
  const instances = [];
  for await (const chunk of splitSource(createReadStream(join(publicData, name)), { file: name })) {
    for (const { instance } of parseChunk(chunk)) {
      if (instance instanceof Error) throw instance;
      instances.push(instance);
    }
  }
  return instances;
}

const distinctDegrees = (instance) => [...new Set(degreesOf(instance))].sort((a, b) => a - b);

async function expectTour(instance, name) {
  const tour = await parseCycle(readFileSync(join(publicData, name)), name);
  expect(withCycle(instance, tour).cycle()).toHaveLength(instance.n);
}

describe.runIf(publicData)('public collections', () => {
  test('the Flinders graphs and their tours', async () => {
    const names = readdirSync(join(publicData, 'flinders')).filter((name) => name.endsWith('.hcp'));
    expect(names.length).toBeGreaterThan(20);
    for (const name of names) {
      const [instance] = await instancesIn(`flinders/${name}`);
      expect(distinctDegrees(instance), name).toEqual(/^graph([2468]|56)\./.test(name) ? [3, 4] : [3]);
      const tour = `flinders/${name.replace('.hcp', '.tou')}`;
      if (existsSync(join(publicData, tour))) await expectTour(instance, tour);
    }
  });

  test.each([
    ['alb1000', 1000, 3],
    ['alb3000a', 3000, 3],
    ['alb4000', 4000, 2],
  ])("TSPLIB's %s and its tour", async (name, n, leastDegree) => {
    const [instance] = await instancesIn(`tsplib/${name}.hcp`);
    expect([instance.n, distinctDegrees(instance)[0]]).toEqual([n, leastDegree]);
    await expectTour(instance, `tsplib/${name}.opt.tour`);
  });

  test('the DIMACS copies are the Flinders graphs', async () => {
    for (const name of ['graph1', 'graph2', 'graph5']) {
      const [[copy], [original]] = [
        await instancesIn(`dimacs/${name}.col`),
        await instancesIn(`flinders/${name}.hcp`),
      ];
      expect(edgesOf(copy)).toEqual(edgesOf(original));
    }
    const [graph48] = await instancesIn('dimacs/graph48.edge');
    expect([graph48.n, graph48.edges().length]).toEqual([338, 776]);
  });

  test.each([
    ['vertex-transitive.s6', 5770],
    ['foster-upto300.s6', 113],
    ['12snarksForTest.g6', 12],
    ['fullerenes.g6', 5],
    ['all_3_regular_graphs_10_vertices.g6', 21],
  ])('%s holds %i cubic graphs, and is written back byte for byte', async (name, count) => {
    const instances = await instancesIn(`nauty-formats/${name}`);
    expect(instances).toHaveLength(count);
    expect(instances.every(({ graph }) => graph.offsets.every((offset, at) => offset === 3 * at))).toBe(true);
    const text = instances
      .map((one) => formatInstance(one, name.endsWith('s6') ? 'sparse6' : 'graph6'))
      .join('');
    expect(text.trimEnd() === readFileSync(join(publicData, 'nauty-formats', name), 'latin1').trimEnd()).toBe(
      true,
    );
  });

  test('sparse6 with a whole byte of padding is read', async () => {
    const [sparse, dense] = await Promise.all(
      ['s6', 'g6'].map((end) => instancesIn(`nauty-formats/12snarksForTest.${end}`)),
    );
    expect(sparse.map(edgesOf)).toEqual(dense.map(edgesOf));
  });

  test('a header may stand on every line', async () => {
    const name = 'nauty-formats/header-on-every-line.g6';
    const lines = (await instancesIn(name)).map(
      (instance) => `>>graph6<<${formatInstance(instance, 'graph6')}`,
    );
    expect(lines.join('').trimEnd()).toBe(readFileSync(join(publicData, name), 'latin1').trimEnd());
  });
});
