/** Graphs that counting or cuts refute, and what a proof costs beside its answer. */
import { join } from 'node:path';
import { fixture, publicData } from '../../test/support/vectors.js';
import { shuffled } from '../support/graphs.js';
import {
  compare,
  insist,
  measureYardstick,
  medians,
  ours,
  resultsIn,
  scratch,
  seconds,
} from '../support/measure.js';

const STRUCTURED = ['hubs-29', 'hubs-30', 'k15-17-plus-edge', 'theta-362', 'petersen-of-blocks-1190'];

export async function obstacles() {
  const unit = measureYardstick();
  for (const name of STRUCTURED) {
    const file = await shuffled(fixture(`wide/${name}.s6`));
    const own = Math.max(
      ...medians(3, ...['find', 'solve'].map((task) => ours(task, file, '--threads', 1, '--json'))),
    );
    insist(resultsIn('out')[0].status === 'not-hamiltonian', `the answer for ${name}`);
    compare(`\`${name}\`, the slower of \`find\` and \`solve\``, own, 'the yardstick', unit, 0.5);
  }
}

export async function proving() {
  const wide = [...STRUCTURED, 'xor-450-2', 'xor-450-3', 'xor-450-11', 'xor-450-15', 'xor-540'];
  const files = [
    ...wide.map((name) => fixture(`wide/${name}.s6`)),
    fixture('bare/flower-10004.s6'),
    ...(publicData ? [join(publicData, 'non-hamiltonian/named-33.g6')] : []),
  ];
  for (const path of files) {
    const file = await shuffled(path);
    const solve = ['solve', file, '--threads', 1, '--json'];
    const answering = seconds(ours(...solve));
    const proving = seconds(ours(...solve, '--prove'), { out: 'proved' });
    // `verify` fails, and so ends the benchmark, unless it accepts every result.
    const checking = seconds(ours('verify', file, '--results', scratch('proved')));
    const name = /([^/]+)\.\w+$/.exec(path)[1];
    compare(
      `\`${name}\`, proved and checked`,
      proving + checking,
      '5 × the answer + 1 s',
      5 * answering + 1,
      1,
    );
  }
}
