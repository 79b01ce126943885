/** Graphs that are not cubic. */
import { join } from 'node:path';
import { publicData } from '../../test/support/vectors.js';
import { generated, shuffled } from '../support/graphs.js';
import {
  compare,
  insist,
  made,
  measureYardstick,
  medians,
  NODE,
  nauty,
  ours,
  resultsIn,
  seconds,
  yardstick,
} from '../support/measure.js';

export async function regular() {
  for (const degree of [4, 5, 10]) {
    const file = generated('regular', 1e6, '--degree', degree);
    const solve = ours('solve', file, '--json');
    const [own, check] = medians(3, solve, ours('verify', file, '--results', made('answer', solve)));
    compare(`\`regular\` of degree ${degree}, n = 10^6`, own, '`verify`', check, 3);
    const bare = await shuffled(generated('regular', 1e5, '--degree', degree));
    const [without, node] = medians(3, ours('solve', bare), NODE);
    compare('The same, bare, n = 100,000', without, '`node -e 0`', node, 50);
  }
}

/** Solves each file's graph with its labels shuffled and no C0, and prints the row of the slowest. */
async function slowestBare(what, names, most) {
  const runs = [];
  for (const [at, name] of names.entries()) {
    const solve = ours('solve', await shuffled(join(publicData, name), at + 1, `bare-${at}.s6`), '--json');
    const taken = seconds(solve);
    const [{ status }] = resultsIn('out');
    insist(status === 'unique' || status === 'found', `the answer for ${name}`);
    runs.push({ name: /\/(\w+)/.exec(name)[1], taken, solve });
  }
  const [{ name, solve }] = runs.toSorted((a, b) => b.taken - a.taken);
  const [own, peer] = medians(5, solve, yardstick());
  compare(`Slowest of ${runs.length} ${what}, bare: ${name}`, own, 'the yardstick', peer, most);
}

/** These are thin, at least once their forced edges are settled. */
export async function flinders() {
  const names = [19, 59, 96, 203, 320, 490, 762, 923, 950, 996].map((at) => `flinders/graph${at}.hcp.gz`);
  if (publicData) await slowestBare('Flinders graphs of any degree', names, 1);
}

export async function tsplib() {
  const names = ['1000', '3000a', '4000'].map((size) => `tsplib/alb${size}.hcp`);
  if (publicData) await slowestBare('TSPLIB graphs', names);
}

export function complete() {
  const taken = seconds(ours('count', made('k20.g6', nauty('genspecialg', '-q', '-g', '-k20')), '--json'));
  insist(resultsIn('out')[0].cycles === '60822550204416000', 'K20 has 19!/2 Hamiltonian cycles');
  compare('`count`, K20', taken, 'the yardstick', measureYardstick(), 2);
}
