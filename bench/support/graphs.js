/** Inputs for the benchmarks. */
import { readFileSync } from 'node:fs';
import { formatInstance, instanceFromEdges, parseInstance, readInstances } from '../../dist/index.js';
import { made, ours, saved } from './measure.js';

export const generated = (family, n, ...flags) =>
  made([family, n, ...flags].join('_'), ours('generate', family, '--n', n, ...flags));

export const instanceIn = (file) => parseInstance(readFileSync(file));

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
