/** Keeps a cluster busy and kills a worker every 5 s. Every total must be exact, and memory must stay flat. */
import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { insist, median, row } from '../support/measure.js';
import { ask, randomInstances, withCluster } from '../support/processes.js';

const SPACE = 'blue-branch:v1:';
const KILL_MS = 5000;
const MINUTES = Number(process.env.BLUE_BRANCH_SOAK_MINUTES ?? 10);
/** Memory is flat if its median in the last third is at most this many times that in the middle third. */
const FLAT = 1.15;

/** Each is asked again and again, side by side, so that the cluster has work while one waits for a dead worker's task. */
const QUESTIONS = [
  { task: 'tree', n: 104, count: 1, sliceMs: 200 },
  { task: 'tree', n: 96, count: 1, sliceMs: 5 },
  { task: 'count', n: 110, count: 1, sliceMs: 20 },
  { task: 'count', n: 40, count: 2000, sliceMs: 50 },
];

/** Gives the number of runs. */
async function keepAsking({ flags }, { task, n, count, sliceMs }, isOver) {
  const instances = await randomInstances(n, 0, count);
  const { totals } = await ask(task, instances);
  let runs = 0;
  for (; !isOver(); runs++) {
    const answer = await ask(task, instances, ...flags, '--slice-ms', sliceMs, '--timeout', 120);
    insist(
      answer.totals === totals,
      `${task} gave ${answer.totals.slice(0, 200)}, not ${totals.slice(0, 200)}`,
    );
  }
  return runs;
}

/** What Redis uses, less the results, which it keeps until they are deleted. */
async function workingBytes({ client, figure }) {
  const runs = await client.zrange(`${SPACE}runs`, 0, -1);
  const keys = runs.flatMap((run) => [`${SPACE}run:${run}`, `${SPACE}run:${run}:counters`]);
  const used = await figure('used_memory');
  const sizes = await Promise.all(keys.map((key) => client.memory('USAGE', key, 'SAMPLES', 0)));
  return sizes.reduce((left, size) => left - size, used);
}

/** Gives the megabytes in use at each kill. One worker is never killed, since a leak shows only in a long life. */
async function keepKilling(cluster, isOver) {
  const [elder, ...victims] = await Promise.all([1, 2, 3].map(() => cluster.addWorker()));
  const samples = [];
  while (!isOver()) {
    await sleep(KILL_MS);
    samples.push({
      Redis: (await workingBytes(cluster)) / 2 ** 20,
      worker: Number(execFileSync('ps', ['-o', 'rss=', '-p', String(elder.pid)])) / 2 ** 10,
    });
    victims.shift().kill('SIGKILL');
    victims.push(await cluster.addWorker());
  }
  return samples;
}

export function soak() {
  const end = performance.now() + 60_000 * MINUTES;
  const isOver = () => performance.now() >= end;
  return withCluster(async (cluster) => {
    const [samples, ...runs] = await Promise.all([
      keepKilling(cluster, isOver),
      ...QUESTIONS.map((question) => keepAsking(cluster, question, isOver)),
    ]);
    insist((await cluster.client.scard(`${SPACE}open`)) === 0, 'tasks were left open');
    row(`Runs through ${samples.length} kills`, `${runs.reduce((sum, each) => sum + each)}, all exact`);
    const third = Math.ceil(samples.length / 3);
    for (const who of ['Redis', 'worker']) {
      const sizes = samples.map((sample) => sample[who]);
      const [middle, last] = [sizes.slice(-2 * third, -third), sizes.slice(-third)].map(median);
      const [own, earlier] = [last, middle].map((size) => `${size.toFixed(1)} MB`);
      row(
        `The ${who} memory in the last third`,
        own,
        `the middle third ${earlier}`,
        '',
        'flat',
        last <= FLAT * middle,
      );
    }
  });
}
