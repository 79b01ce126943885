// How a count scales over workers, whether the queue is fair, and what a commit costs Redis.
//   node bench/cluster.js [SECONDS]     The count lasts at least this long on one worker. The default is 20.
// It wants two idle cores and 3 GB. It exits with 1 on a wrong total; a missed speed target is only marked.
import { setTimeout as sleep } from 'node:timers/promises';
import { median } from './support/measure.js';
import { ask, launch, openCluster, randomInstances, report } from './support/processes.js';

const CROWD = 32;
const ROUNDS = 3;
/** At the default slice, a busy thread commits this often each second. */
const COMMITS_PER_THREAD = 5;
/** The calibration counts a shard that should take this long, so that its set-up counts for little. */
const SAMPLE_SECONDS = 3;
/** Each vertex makes a count about this much longer. */
const GROWTH = 1.12;

const leastSeconds = Number(process.argv[2] ?? 20);
if (!(leastSeconds > 0)) throw new Error('the seconds must be a number above 0');
const limit = ['--timeout', 30 + 3 * leastSeconds];
const seconds = (value) => `${value.toFixed(2)} s`;

const cluster = await openCluster();
const cpuSeconds = async () =>
  (await cluster.figure('used_cpu_sys')) + (await cluster.figure('used_cpu_user'));

/** Tries instances until a sample says that one takes about `aim` seconds. Failing that, the nearest. */
async function calibrate(aim) {
  const shards = Math.ceil(aim / SAMPLE_SECONDS);
  const tried = [];
  for (let seed = 0, n = 120; seed < 8; seed++) {
    const instance = await randomInstances(n, seed);
    const sample = ['--threads', 1, '--shard', `0/${shards}`, '--timeout', 2 * SAMPLE_SECONDS];
    const ratio = aim / ((shards * (await ask('count', instance, ...sample)).ms) / 1000);
    tried.push({ n, seed, instance, miss: Math.abs(Math.log(ratio)) });
    if (tried.at(-1).miss < 0.17) break;
    // Seeds differ by more than neighbouring sizes do, so it goes only part of the way.
    n += 2 * Math.round((0.7 * Math.log(ratio)) / Math.log(GROWTH) / 2);
  }
  return tried.sort((a, b) => a.miss - b.miss)[0];
}

/** An instance, with its count by the one worker. If that proves too quick, it aims higher, once. */
async function longCount() {
  for (let aim = 1.6 * leastSeconds, retried = false; ; retried = true) {
    const chosen = await calibrate(aim);
    const alone = await ask('count', chosen.instance, ...cluster.flags, ...limit);
    if (alone.status !== 'counted') throw new Error(`the count ended as ${alone.status}`);
    if (retried || alone.seconds >= leastSeconds) return { ...chosen, alone };
    aim *= (1.3 * leastSeconds) / alone.seconds;
  }
}

async function measureCommits() {
  const before = await cpuSeconds();
  const lasting = 5;
  const { tasks } = await ask(
    'tree',
    await randomInstances(200),
    ...cluster.flags,
    '--slice-ms',
    1,
    '--timeout',
    lasting,
  );
  const cost = ((await cpuSeconds()) - before) / tasks;
  report('commits a second, two workers, 1 ms slices', Math.round(tasks / lasting));
  report("Redis's CPU time for a commit cycle", `${Math.round(1e6 * cost)} µs`);
  report('commits a second that fill its core', Math.round(1 / cost));
  return cost;
}

async function measureNewcomers() {
  const huge = launch(['tree', ...cluster.flags], await randomInstances(300));
  await sleep(2000);
  const small = await randomInstances(40);
  for (const task of ['solve', 'count']) {
    const times = [];
    for (let round = 0; round < 3; round++) {
      const answer = await ask(task, small, ...cluster.flags, ...limit);
      if (!['found', 'counted'].includes(answer.status)) throw new Error(`a small ${task}: ${answer.status}`);
      times.push(answer.seconds);
    }
    const worst = Math.max(...times);
    report(`small ${task} behind a huge tree, worst of 3`, seconds(worst), 'within 2 s', worst <= 2);
  }
  if (huge.exitCode !== null) throw new Error(`the huge tree ended early: ${huge.printed.stderr}`);
  huge.kill('SIGINT');
  await huge.done;
}

async function measureCrowd(count, commitCost) {
  const crowd = [];
  while (crowd.length < CROWD) crowd.push(...(await Promise.all([cluster.addWorker(), cluster.addWorker()])));
  const before = await cpuSeconds();
  await sleep(4000);
  const idleCost = ((await cpuSeconds()) - before) / 4 / CROWD;
  await count(`${CROWD} workers`, ...cluster.flags);
  const slices = await Promise.all(crowd.map((worker) => worker.stop()));
  const fewest = Math.min(...slices);
  report('slices of each of them', `${fewest} to ${Math.max(...slices)}`, 'none starves', fewest > 0);
  report("Redis's CPU time for an idle worker", `${Math.round(1e6 * idleCost)} µs a second`);
  report(
    'one-thread workers that use half of its core',
    Math.round(0.5 / (COMMITS_PER_THREAD * commitCost + idleCost)),
  );
}

try {
  const pair = [await cluster.addWorker()];
  const { n, seed, instance, alone } = await longCount();
  const one = alone.seconds;
  report(`count of random --n ${n} --seed ${seed}`, `${alone.cycles} cycles`);
  report('one worker', seconds(one), `at least ${leastSeconds} s`, one >= leastSeconds);

  async function count(who, ...flags) {
    const answer = await ask('count', instance, ...flags, ...limit);
    const exact = answer.totals === alone.totals;
    if (!exact) process.exitCode = 1;
    report(who, exact ? seconds(answer.seconds) : answer.totals, 'the same total', exact);
    return answer.seconds;
  }

  pair.push(await cluster.addWorker());
  // The two take turns, because a shared machine's speed drifts by more than they differ.
  const rounds = [];
  while (rounds.length < ROUNDS) {
    const local = await count('--threads 2, without Redis', '--threads', 2);
    rounds.push([local, await count('two workers', ...cluster.flags)]);
  }
  const [local, two] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
  report('speed of two workers over one', (one / two).toFixed(2), 'at least 1.8', one / two >= 1.8);
  const overhead = two / local;
  report('time of two workers over --threads 2', overhead.toFixed(2), 'at most 1.1', overhead <= 1.1);

  await measureNewcomers();
  const commitCost = await measureCommits();
  await Promise.all(pair.map((worker) => worker.stop()));
  await measureCrowd(count, commitCost);
} finally {
  await cluster.close();
}
