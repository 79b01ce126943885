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
  const larger = randomCubic(48, 200_000);
  insistOnSameBytes(larger, ['filter', '--cycles', 0], []);
  beside('200,000 with n = 48', larger, ['filter', '--cycles', 0], [], { 1: 0.8 }, 3);
}

const NO_CYCLE = ['filter', '--cycles', 0];
const generated = (tool, ...args) =>
  made(`${tool}${args.join('').replace('/', '-')}.g6`, nauty(tool, '-q', ...args));

/** Other degrees, beside the time that nauty takes only to read the graphs and write them as sparse6. */
export function anyCensus() {
  for (const [generator, args, graphs, most] of [
    ['geng -C 11 0/400', NO_CYCLE, 7924, 0.3],
    ['geng -c 10 0/4', NO_CYCLE, 665_246, 0.4],
    ['geng -c 10 0/4', ['filter', '--property', 'hypohamiltonian'], 0, 0.4],
    ['genrang -g -r4 -S1 20 300000', NO_CYCLE, 0, 0.9],
  ]) {
    const file = generated(...generator.split(' '));
    const [peer, own] = medians(5, nauty('copyg', '-q', '-s', file), ours(...args, file, '--threads', 1));
    insist(read('out').split('\n').length === graphs + 1, `${graphs} graphs of ${generator} should pass`);
    compare(`\`${args.join(' ')}\`, \`${generator}\`, one thread`, own, '`copyg -s`', peer, most);
  }
}

/** BLUE_BRANCH_EARLIER names the cli.js of release 1.1.0. */
export function quarticCounts() {
  const earlier = process.env.BLUE_BRANCH_EARLIER;
  if (!earlier) return console.error('BLUE_BRANCH_EARLIER is not set, so no earlier build is compared.');
  const command = ours(
    'count',
    '--summary',
    generated('genrang', '-g', '-r4', '-S1', 14, 20_000),
    '--threads',
    1,
  );
  const [before, own] = medians(5, command.with(1, earlier), command);
  insist(read('out').includes('5473103 Hamiltonian cycles'), 'the total is not 5,473,103');
  compare('`count --summary`, 20,000 graphs of degree 4 with n = 14, one thread', own, '1.1.0', before, 0.5);
}

/** Two processes that each take half of the input show the most that the machine's second core can give. */
export function twoThreads() {
  for (const [generator, args] of [
    ['geng -C 11 0/400', NO_CYCLE],
    ['geng -c 10 0/4', NO_CYCLE],
    ['genrang -g -r4 -S1 20 300000', NO_CYCLE],
    ['genrang -g -r3 -S1 48 200000', NO_CYCLE],
    ['genrang -g -r4 -S1 14 20000', ['count', '--summary']],
  ]) {
    const files = Array(10).fill(generated(...generator.split(' ')));
    const halves = [
      'sh',
      '-c',
      '"$@" & "$@"; wait',
      'sh',
      ...ours(...args, ...files.slice(5), '--threads', 1),
    ];
    const [one, two, apart] = medians(
      5,
      ...[1, 2].map((threads) => ours(...args, ...files, '--threads', threads)),
      halves,
    );
    compare(`\`${args.join(' ')}\`, \`${generator}\` ten times, two threads`, two, 'one thread', one, 0.65);
    compare('The same in two processes', apart, 'one thread', one);
  }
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
