/** Searches that have no C0 to help them: `count`, and a first cycle. */
import { join } from 'node:path';
import { count as countCycles } from '../../dist/index.js';
import { publicData } from '../../test/support/vectors.js';
import { generated, instanceIn, relabelledFlindersGraphs, shuffled } from '../support/graphs.js';
import {
  compare,
  insist,
  made,
  medians,
  nauty,
  ours,
  read,
  resultsIn,
  row,
  seconds,
  sum,
  times,
} from '../support/measure.js';

const PEER_CAP = 3;

export async function count() {
  for (const graphs of [1, 8]) {
    const file = await shuffled(generated('random', 110, '--count', graphs, '--seed', 100 * graphs));
    const [one, two] = [1, 2].map((threads) => ours('count', file, '--json', '--threads', threads));
    const [single, double, peer] = medians(3, one, two, nauty('cubhamg', '-c', '-V', file));
    const theirs = [...read('err').matchAll(/has (\d+) cycles/g)].map(([, cycles]) => Number(cycles));
    made('counts', two);
    insist(
      String(resultsIn('counts').map(({ cycles }) => cycles)) === String(theirs),
      'count differs from cubhamg',
    );
    const what = `\`count\`, ${graphs} \`random\` with n = 110`;
    compare(`${what}, one thread`, single, '`cubhamg -c`', peer, 1);
    compare(`${what}, two threads`, double, '`cubhamg -c`', peer, 1 / 1.8);
  }
}

export async function shards() {
  const instance = instanceIn(generated('random', 110, '--seed', 1));
  const whole = await countCycles(instance);
  const shares = [];
  for (let index = 0; index < 200; index++)
    shares.push(await countCycles(instance, { shard: `${index}/200`, sequential: true }));
  insist(sum(shares.map(({ partial }) => partial.cycles)) === whole.cycles, 'the shards do not add up');
  const nodes = shares.map((share) => share.nodes);
  const [most, mean] = [Math.max(...nodes), sum(nodes) / 200];
  row(
    'Largest of 200 shards of a `count`, n = 110',
    `${most} nodes`,
    `the mean, ${Math.round(mean)}`,
    times(most / mean),
    '≤ 3×',
    most > 0 && most <= 3 * mean,
  );
}

export async function bare() {
  if (!publicData) return;
  const census = join(publicData, 'nauty-formats/vertex-transitive.s6');
  const solve = ours('solve', census, '--json');
  const [own, peer] = medians(3, solve, nauty('hamheuristic', '-t100', census));
  made('verdicts', solve);
  const without = resultsIn('verdicts').filter(({ status }) => status !== 'found');
  insist(
    String(without.map(({ index }) => index + 1)) === '8,56,65,466',
    'the graphs without a cycle are others',
  );
  compare('5,770 vertex-transitive graphs, decided', own, '`hamheuristic -t100`', peer, 5);

  const [ownTimes, peerTimes] = [[], []];
  for (const file of await relabelledFlindersGraphs()) {
    ownTimes.push(seconds(ours('solve', file)));
    peerTimes.push(Math.min(PEER_CAP, seconds(nauty('cubhamg', file), { cap: PEER_CAP })));
  }
  const [ownTotal, peerTotal] = [ownTimes, peerTimes].map(sum);
  const capped = peerTimes.filter((taken) => taken === PEER_CAP).length;
  const peerName = `\`cubhamg\`, with ${capped} runs cut at ${PEER_CAP} s,`;
  compare('Flinders 49 and 661, bare, 20 relabellings each', ownTotal, peerName, peerTotal, 1);
}
