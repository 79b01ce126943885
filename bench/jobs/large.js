/** Searches of graphs with a million vertices: how fast the paper's goes, and how little they all stand in the way. */
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { generated, shuffled } from '../support/graphs.js';
import {
  insist,
  made,
  median,
  ours,
  resultsIn,
  row,
  saved,
  seconds,
  time,
  times,
} from '../support/measure.js';
import { ask, launch, openCluster } from '../support/processes.js';

const MILLION = 1_000_000;
const PAPER_SEEDS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

const secondsPerBranching = ({ ms, nodes }) => ms / 1000 / nodes;

export async function paperAtScale() {
  made(
    'trees',
    ours('tree', generated('random', 100, '--count', 3), '--json', '--sequential', '--threads', 1),
  );
  const small = median(resultsIn('trees').map(secondsPerBranching));

  const runs = [];
  const cluster = await openCluster();
  try {
    await Promise.all([cluster.addWorker(), cluster.addWorker()]);
    for (const seed of PAPER_SEEDS) {
      const file = generated('random', MILLION, '--seed', seed, '--triangle-free', '--x-free');
      const run = await ask(
        'solve',
        readFileSync(file),
        '--method',
        'paper',
        '--timeout',
        60,
        ...cluster.flags,
      );
      console.error(
        `  seed ${seed}: ${run.status}, ${time(run.seconds)}, ${time(secondsPerBranching(run))} each`,
      );
      // `verify` fails the benchmark if the cycle is wrong.
      if (run.cycle) seconds(ours('verify', file, '--results', saved('answer', JSON.stringify(run))));
      runs.push({ ...run, cycle: undefined });
    }
  } finally {
    await cluster.close();
  }
  const answered = runs.filter((run) => run.solvedBy === 'paper' && run.seconds <= 60);
  const taken = runs.map((run) => run.seconds);
  row(
    '`paper`, ten `random` with n = 10^6, two one-thread workers',
    `${answered.length} answered; median ${time(median(taken))}, most ${time(Math.max(...taken))}`,
    '',
    '',
    'nine within 60 s',
    answered.length >= 9,
  );
  const dearest = Math.max(...runs.map(secondsPerBranching));
  row(
    'A branching in the dearest of them, set-up included',
    time(dearest),
    `one of \`tree\` at n = 100, ${time(small)}`,
    times(dearest / small),
    'at most 25×',
    dearest <= 25 * small,
  );
}

/** For each method and question, a graph that keeps it busy. */
async function longSearches() {
  const [random, petersen] = [generated('random', MILLION), generated('petersen', MILLION + 2)];
  const bare = await shuffled(petersen);
  return [
    ['solve', generated('trap', MILLION + 8)],
    ['solve', petersen, '--method', 'paper'],
    ['solve', petersen, '--method', 'branch'],
    ['solve', generated('chain', MILLION), '--method', 'lollipop'],
    ['solve', petersen, '--method', 'table'],
    ['solve', bare],
    ['count', random],
    ['count', petersen, '--method', 'branch'],
    ['tree', random],
    ['long-cycle', bare],
  ];
}

async function secondsToObey(command, signal) {
  const began = performance.now();
  command.kill(signal);
  await command.done;
  return (performance.now() - began) / 1000;
}

/** Prints the worst of each kind of wait that `measure` gives, over the long searches. */
async function worstWaits(kinds, measure) {
  const worst = kinds.map(() => 0);
  for (const search of await longSearches()) {
    const waits = await measure(search);
    console.error(`  ${search.join(' ').replace(/\S*\//, '')}: ${waits.map(time).join(', ')}`);
    waits.forEach((wait, at) => {
      worst[at] = Math.max(worst[at], wait);
    });
  }
  kinds.forEach(([what, most], at) => {
    row(what, time(worst[at]), '', '', `within ${most} s`, worst[at] <= most);
  });
}

export function signalsAtScale() {
  return worstWaits([['n = 10^6, worst of ten searches: the command obeys a signal', 2]], async (search) => {
    let worst = 0;
    // The first comes during the set-up, which nothing can interrupt.
    for (const [signal, ms] of Object.entries({ SIGINT: 400, SIGTERM: 2000 })) {
      const command = launch([...search, '--threads', 1]);
      await sleep(ms);
      worst = Math.max(worst, await secondsToObey(command, signal));
    }
    return [worst];
  });
}

export function turnsAtScale() {
  const kinds = [
    ['The same searches on a one-thread worker: a small run answers', 3],
    ['Their submitter obeys Ctrl-C', 2],
    ['The worker obeys SIGTERM', 2],
  ];
  return worstWaits(kinds, async (search) => {
    const cluster = await openCluster();
    try {
      const worker = await cluster.addWorker();
      // `long-cycle` has no cluster of its own to go to, and gets there only in a batch.
      const [task, ...rest] = search;
      const command = launch([task === 'long-cycle' ? 'solve' : task, ...rest, ...cluster.flags]);
      let slowest = 0;
      for (const end = performance.now() + 5000; performance.now() < end; ) {
        const small = await ask('count', '[5,-5]^7', ...cluster.flags);
        insist(small.cycles === 24, 'the Heawood graph has 24 Hamiltonian cycles');
        slowest = Math.max(slowest, small.seconds);
      }
      const leaving = await secondsToObey(worker, 'SIGTERM');
      return [slowest, await secondsToObey(command, 'SIGINT'), leaving];
    } finally {
      await cluster.close();
    }
  });
}
