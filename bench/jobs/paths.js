/** Hamiltonian paths. */
import { generated, shuffled } from '../support/graphs.js';
import { compare, insist, medians, ours, resultsIn, seconds, yardstick } from '../support/measure.js';

function checked(command, field, expected) {
  seconds(command);
  insist(resultsIn('out')[0][field] === expected, `${field} is ${expected}`);
  return command;
}

export async function flowerPath() {
  const find = ours('find', await shuffled(generated('flower', 10_004)), '--json');
  const [path, cycle] = medians(
    3,
    checked([...find, '--path'], 'status', 'found'),
    checked(find, 'status', 'not-hamiltonian'),
  );
  compare('`find --path`, flower snark, n = 10,004', path, 'refuting its cycle', cycle, 5);
}

export async function allPairs() {
  const file = await shuffled(generated('regular', 100, '--degree', 4));
  const filter = ours('filter', file, '--property', 'hamiltonian-connected', '--json');
  const count = ours('count', generated('grid', 100, '--rows', 10), '--path', '--json');
  const [pairs, paths, peer] = medians(
    3,
    checked(filter, 'status', 'passed'),
    checked(count, 'paths', 730_044_829_512_632),
    yardstick(),
  );
  compare('`hamiltonian-connected`, `regular` of degree 4, n = 100', pairs, 'the yardstick', peer, 0.5);
  compare('`count --path`, 10 × 10 grid', paths, 'the yardstick', peer);
}
