/** How a count scales over workers, whether the queue is fair, and what a worker costs Redis. It wants two idle cores. */
import { setTimeout as sleep } from 'node:timers/promises';
import { compare, insist, median, row, time } from '../support/measure.js';
import { ask, launch, randomInstances, withCluster } from '../support/processes.js';

const CROWD = 32;
/** At the default slice, a busy thread commits this often each second. */
const COMMITS_PER_THREAD = 5;

const longCount = async (...flags) =>
  ask('count', await randomInstances(126), '--method', 'branch', ...flags);

export function twoWorkers() {
  return withCluster(async ({ flags, addWorker }) => {
    await addWorker();
    const alone = await longCount(...flags);
    await addWorker();
    // The two take turns, because a shared machine's speed drifts by more than they differ.
    const rounds = [];
    while (rounds.length < 3) rounds.push([await longCount(...flags), await longCount('--threads', 2)]);
    insist(
      rounds.flat().every(({ totals }) => totals === alone.totals),
      'the totals differ',
    );
    const [two, local] = [0, 1].map((side) => median(rounds.map((round) => round[side].seconds)));
    compare(
      '`count`, `random` with n = 126, two one-thread workers',
      two,
      'one worker',
      alone.seconds,
      1 / 1.8,
    );
    compare('The same', two, '`--threads 2` without Redis', local, 1.1);
  });
}

export function newcomer() {
  return withCluster(async ({ flags, addWorker }) => {
    await Promise.all([addWorker(), addWorker()]);
    const huge = launch(['tree', ...flags], await randomInstances(300));
    await sleep(2000);
    const small = await randomInstances(40);
    let worst = 0;
    for (const task of ['solve', 'count', 'solve', 'count', 'solve', 'count']) {
      const { status, seconds } = await ask(task, small, ...flags, '--timeout', 60);
      insist(['found', 'counted'].includes(status), `a small ${task} ended as ${status}`);
      worst = Math.max(worst, seconds);
    }
    insist(huge.exitCode === null, 'the huge tree ended early');
    row('A small run behind a huge one, at worst', time(worst), '', '', 'within 2 s', worst <= 2);
  });
}

/** By Redis's own CPU time. It needs 3 GB. */
export function redisLoad() {
  return withCluster(async ({ flags, addWorker, figure }) => {
    const used = async () => (await figure('used_cpu_sys')) + (await figure('used_cpu_user'));
    const crowd = await Promise.all([addWorker(), addWorker()]);
    let before = await used();
    const { tasks } = await ask(
      'tree',
      await randomInstances(200),
      ...flags,
      '--slice-ms',
      1,
      '--timeout',
      5,
    );
    const commit = ((await used()) - before) / tasks;
    row("Redis's CPU time for one delivery, claim and commit", time(commit));

    while (crowd.length < CROWD) crowd.push(...(await Promise.all([addWorker(), addWorker()])));
    before = await used();
    await sleep(4000);
    const idle = ((await used()) - before) / 4 / CROWD;
    row('The same for one second of an idle worker', time(idle));
    row(
      "One-thread workers that would use half of Redis's core",
      Math.round(0.5 / (COMMITS_PER_THREAD * commit + idle)),
    );

    insist(
      (await longCount(...flags)).totals === (await longCount()).totals,
      `the total of ${CROWD} workers`,
    );
    const slices = await Promise.all(crowd.map((worker) => worker.stop()));
    const [fewest, most] = [Math.min(...slices), Math.max(...slices)];
    row(`Slices of each of ${CROWD} workers`, `${fewest} to ${most}`, '', '', 'none starves', fewest > 0);
  });
}
