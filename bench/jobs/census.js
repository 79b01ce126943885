/** Censuses of small graphs. */
import { execFileSync } from 'node:child_process';
import { createReadStream } from 'node:fs';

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
  time,
} from '../support/measure.js';
import { launch, openCluster } from '../support/processes.js';

const randomCubic = (n, graphs) =>
  made(`cubic-${n}-${graphs}.g6`, nauty('genrang', '-q', '-g', '-r3', '-S1', n, graphs));
const THREADS = { 1: 'one thread', 2: 'two threads' };

/** Times one of our commands beside `cubhamg`. `targets` has the highest ratio for each number of threads. */
function beside(what, file, args, switches, targets, rounds = 5) {
  const threads = Object.keys(targets);
  const commands = threads.map((count) => ours(...args, file, '--threads', count));
  const [peer, ...own] = medians(rounds, nauty('cubhamg', ...switches, file), ...commands);
  const peerName = `\`${['cubhamg', ...switches].join(' ')}\``;
  for (const [at, count] of threads.entries())
    compare(`\`${args.join(' ')}\`, ${what}, ${THREADS[count]}`, own[at], peerName, peer, targets[count]);
}

function insistOnSameBytes(file, args, switches) {
  made('own', ours(...args, file));
  made('peer', nauty('cubhamg', ...switches, file));
  insist(read('own') === read('peer'), `${args.join(' ')} and cubhamg write different graphs`);
}

export function filtering() {
  const file = randomCubic(24, 500_000);
  const what = '500,000 cubic graphs with n = 24';
  insistOnSameBytes(file, ['filter', '--cycles', 0], []);
  beside(what, file, ['filter', '--cycles', 0], [], { 1: 0.7, 2: 0.45 });
  insistOnSameBytes(file, ['filter', '--property', 'edge-in', '--invert'], ['-i']);
  beside(what, file, ['filter', '--property', 'edge-in'], ['-i'], { 1: 1 }, 3);
  beside('100,000 with n = 48', randomCubic(48, 100_000), ['filter', '--cycles', 0], [], { 1: undefined }, 3);
}

export function summarising() {
  const file = randomCubic(24, 500_000);
  beside('500,000 cubic graphs with n = 24', file, ['count', '--summary'], ['-c'], { 1: 1, 2: 0.55 }, 3);
  const [, total] = /(\d+) Hamiltonian cycles/.exec(read('out'));
  made('peer', nauty('cubhamg', '-c', file));
  insist(read('err').includes(`total cycles=${total};`), `cubhamg does not count ${total} cycles`);
}

/** The input is one file twenty times over, so the exact summary follows from that file's own. */
export async function tenMillion() {
  const [file, repeats] = [randomCubic(24, 500_000), 20];
  made('once', ours('count', file, '--summary', '--json'));
  const expected = resultsIn('once')[0].histogram.map(([cycles, graphs]) => [cycles, repeats * graphs]);
  const { flags, figure, addWorker, close } = await openCluster();
  try {
    const [doomed] = [await addWorker(), await addWorker()];
    const census = launch(['count', '--summary', '--json', ...flags], null);
    let commandKilobytes = 0;
    for (let round = 0; round < repeats; round++) {
      for await (const piece of createReadStream(file))
        await new Promise((done) => census.stdin.write(piece, done));
      commandKilobytes = Math.max(commandKilobytes, residentKilobytes(census.pid));
      if (round !== repeats / 4) continue;
      doomed.kill('SIGKILL');
      await addWorker();
    }
    census.stdin.end();
    const { stdout, seconds } = await census.done;
    const { graphs, undecided, histogram } = JSON.parse(stdout);
    insist(
      graphs === 1e7 && undecided === 0 && String(histogram) === String(expected),
      'the summary is not exact',
    );
    const redis = (await figure('used_memory_peak')) / 1e6;
    const memory = `Redis ${redis.toFixed(1)} MB at most, the command ${Math.round(commandKilobytes / 1024)} MB`;
    row(
      '`count --summary`, 10^7 graphs from a pipe, two workers, one killed',
      `${time(seconds)}; ${memory}`,
      '',
      '',
      'Redis under 50 MB',
      redis < 50,
    );
  } finally {
    await close();
  }
}

function residentKilobytes(pid) {
  return Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)], { encoding: 'utf8' }));
}
