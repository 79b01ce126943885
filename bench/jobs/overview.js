/** The table of docs/performance.md: the jobs that a user would choose a solver by. */
import { basename } from 'node:path';
import { fixture, table } from '../../test/support/vectors.js';
import { generated, hardSamples, shuffled } from '../support/graphs.js';
import {
  compare,
  insist,
  made,
  medians,
  NODE,
  nauty,
  ours,
  resultsIn,
  row,
  seconds,
  time,
} from '../support/measure.js';
import { ask, randomInstances, withCluster } from '../support/processes.js';

const ROUNDS = 3;
const PEER_CAP = 10;

const onOneThread = (...args) => ours(...args, '--threads', 1);

function beside(what, own, peerName, peer) {
  const [ownSeconds, peerSeconds] = medians(ROUNDS, own, peer);
  compare(what, ownSeconds, peerName, peerSeconds);
}

/** For a job that the peer may never finish. It gets one try. */
function besideCapped(what, own, peerName, peer) {
  const [ownSeconds] = medians(ROUNDS, own);
  const peerSeconds = seconds(peer, { cap: PEER_CAP });
  if (peerSeconds < Infinity) compare(what, ownSeconds, peerName, peerSeconds);
  else row(what, time(ownSeconds), `${peerName} over ${PEER_CAP} s`);
}

function secondCycles() {
  const million = generated('random', 1e6);
  const solve = ours('solve', million, '--json');
  beside(
    '`solve`, `random` with n = 10^6',
    solve,
    'our `verify`',
    ours('verify', million, '--results', made('answer', solve)),
  );
  const samples = hardSamples().map(([file]) => ({ file, taken: medians(ROUNDS, ours('solve', file))[0] }));
  const [{ file }] = samples.sort((a, b) => b.taken - a.taken);
  beside(
    `\`solve\`, the slowest of ${samples.length} hard samples: ${basename(file)}`,
    ours('solve', file),
    '`node -e 0`',
    NODE,
  );
}

async function firstCycles() {
  const quartic = await shuffled(generated('regular', 100_000, '--degree', 4));
  beside('`find`, `regular` of degree 4, n = 100,000', onOneThread('find', quartic), '`node -e 0`', NODE);
  const petersen = await shuffled(fixture('bare/gp-53-2.s6'));
  besideCapped(
    '`find` refutes GP(53,2)',
    onOneThread('find', petersen),
    '`cubhamg`',
    nauty('cubhamg', petersen),
  );
}

async function counts() {
  for (const [name, what] of [
    ['random-110', '`random` with n = 110'],
    ['fullerene-180', 'a fullerene with n = 180'],
  ]) {
    const file = await shuffled(fixture(`bare/${name}.s6`));
    const count = onOneThread('count', file, '--json');
    made('count', count);
    const known = table('counts.tsv').find((entry) => entry.file === `bare/${name}.s6`);
    insist(resultsIn('count')[0].cycles === Number(known.cycles), `the count of ${name}`);
    const against = name === 'random-110' ? beside : besideCapped;
    against(`\`count\`, ${what}`, count, '`cubhamg -c`', nauty('cubhamg', '-c', file));
  }
}

async function streams() {
  const cubic = made('cubic.g6', nauty('genrang', '-q', '-g', '-r3', '-S1', 24, 500_000));
  const filter = onOneThread('filter', cubic, '--cycles', 0);
  beside(
    '`filter --cycles 0`, 500,000 cubic graphs with n = 24',
    filter,
    '`cubhamg`',
    nauty('cubhamg', cubic),
  );
  const summary = onOneThread('count', cubic, '--summary');
  beside('`count --summary` on them', summary, '`cubhamg -c`', nauty('cubhamg', '-c', cubic));
  const given = generated('random', 100, '--count', 100_000);
  const peer = ['stdbuf', '-e', '1M', ...nauty('cubhamg', '-V', await shuffled(given))];
  beside(
    '`solve`, 100,000 `random` with n = 100, two threads',
    ours('solve', given, '--json', '--threads', 2),
    '`cubhamg -V`',
    peer,
  );
}

function workers() {
  return withCluster(async ({ flags, addWorker }) => {
    const instance = await randomInstances(120);
    const count = async () => {
      await addWorker();
      const runs = [];
      while (runs.length < ROUNDS) runs.push(await ask('count', instance, '--method', 'branch', ...flags));
      return runs.sort((a, b) => a.seconds - b.seconds)[ROUNDS >> 1];
    };
    const [one, two] = [await count(), await count()];
    insist(one.status === 'counted' && one.totals === two.totals, 'the workers disagree');
    compare('`count`, `random` with n = 120, two workers on Redis', two.seconds, 'one worker', one.seconds);
  });
}

export async function overview() {
  for (const rows of [secondCycles, firstCycles, counts, streams, workers]) await rows();
}
