/** Inputs for the benchmarks. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatInstance, instanceFromEdges, parseInstance, readInstances } from '../../dist/index.js';
import { fixture, publicData } from '../../test/support/vectors.js';
import { made, ours, saved } from './measure.js';

export const generated = (family, n, ...flags) =>
  made([family, n, ...flags].join('_'), ours('generate', family, '--n', n, ...flags));

export const instanceIn = (file) => parseInstance(readFileSync(file));

/** Each with a size near 10,000 and one near 100,000. */
export const HARD_FAMILIES = [
  ['petersen', 9990, 99_990],
  ['chain', 10_000, 100_000],
  ['capped-chain', 10_000, 100_000],
  ['nested-wide', 9986, 99_986],
  ['nested-deep', 9986, 99_986],
];

/** For each sample, the arguments that name it. */
export const hardSamples = () => readdirSync(fixture('hard')).map((name) => [fixture(`hard/${name}`)]);

/** The same for the cubic Flinders graphs that come with a tour. */
export function cubicFlindersGraphs() {
  const folder = publicData && join(publicData, 'flinders');
  const graphs = [];
  for (const name of folder ? readdirSync(folder).filter((file) => file.endsWith('.hcp')) : []) {
    const [file, tour] = [name, name.replace('.hcp', '.tou')].map((own) => join(folder, own));
    const instance = instanceIn(file);
    if (existsSync(tour) && 2 * instance.edges().length === 3 * instance.n)
      graphs.push([file, '--cycle', tour]);
  }
  return graphs;
}

/** Flinders graphs 49 and 661 without their tours, under 20 relabellings each. */
export async function relabelledFlindersGraphs() {
  const files = [];
  for (const graph of publicData ? [49, 661] : []) {
    const file = join(publicData, `flinders/graph${graph}.hcp`);
    for (let seed = 1; seed <= 20; seed++)
      files.push(await shuffled(file, 1000 * graph + seed, `flinders-${graph}-${seed}.s6`));
  }
  return files;
}

/** The file's graphs as sparse6, each with its labels shuffled, so that label order gives no cycle away. */
export async function shuffled(file, seed = 1, name = 'shuffled.s6') {
  let state = seed;
  const random = () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  const lines = [];
  for await (const instance of readInstances(file)) {
    const edges = instance.edges();
    const labels = [...new Set(edges.flat())].map((label) => ({ label, rank: random() }));
    const renamed = new Map(labels.sort((a, b) => a.rank - b.rank).map(({ label }, at) => [label, at]));
    lines.push(
      formatInstance(instanceFromEdges(edges.map((edge) => edge.map((end) => renamed.get(end)))), 'sparse6'),
    );
  }
  return saved(name, lines.join(''));
}
