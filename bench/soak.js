// Keeps a cluster busy and kills a worker every 5 s. Every total must be exact, and memory must stay flat.
//   node bench/soak.js [MINUTES]     The default is 10. It exits with 1 if either fails.
import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { median } from './support/measure.js';
import { ask, openCluster, randomInstances, report } from './support/processes.js';

const SPACE = 'blue-branch:v1:';
const KILL_MS = 5000;
const ROWS = 10;
/** Memory is flat if its median in the last third is at most this many times that in the middle third. */
const FLAT = 1.15;

const minutes = Number(process.argv[2] ?? 10);
if (!(minutes >= 0.5)) throw new Error('the minutes must be a number from 0.5');

/** Each is asked again and again, side by side, so that the cluster has work while one waits for a dead worker's task. */
const questions = [];
for (const [task, n, count, sliceMs] of [
  ['tree', 104, 1, 200],
  ['tree', 96, 1, 5],
  ['count', 110, 1, 20],
  ['count', 40, 2000, 50],
]) {
  const instances = await randomInstances(n, 0, count);
  const { totals } = await ask(task, instances);
  questions.push({ task, instances, sliceMs, totals });
}

const cluster = await openCluster();
const began = performance.now();
const over = () => performance.now() - began >= 60_000 * minutes;
const tally = { exact: 0, wrong: 0, kills: 0 };
const samples = [];

async function keepAsking({ task, instances, sliceMs, totals }) {
  while (!over()) {
    const answer = await ask(task, instances, ...cluster.flags, '--slice-ms', sliceMs, '--timeout', 120);
    tally[answer.totals === totals ? 'exact' : 'wrong']++;
    if (answer.totals !== totals)
      console.log(`${task} gave ${answer.totals.slice(0, 200)}, not ${totals.slice(0, 200)}`);
  }
}

/** What Redis uses, less the results, which it keeps until they are deleted. */
async function workingBytes() {
  const runs = await cluster.client.zrange(`${SPACE}runs`, 0, -1);
  const keys = runs.flatMap((run) => [`${SPACE}run:${run}`, `${SPACE}run:${run}:counters`]);
  const used = await cluster.figure('used_memory');
  const sizes = await Promise.all(keys.map((key) => cluster.client.memory('USAGE', key, 'SAMPLES', 0)));
  return sizes.reduce((left, size) => left - size, used);
}

/** One worker is never killed, since a leak shows only in a long life. */
async function keepKilling() {
  const [elder, ...victims] = await Promise.all([1, 2, 3].map(() => cluster.addWorker()));
  const killsPerRow = Math.ceil((60_000 * minutes) / KILL_MS / ROWS);
  console.log(row('seconds', 'kills', 'exact', 'wrong', 'Redis MB', 'worker MB'));
  while (!over()) {
    await sleep(Math.max(0, began + KILL_MS * (tally.kills + 1) - performance.now()));
    const redis = (await workingBytes()) / 2 ** 20;
    const worker = Number(execFileSync('ps', ['-o', 'rss=', '-p', String(elder.pid)])) / 2 ** 10;
    samples.push({ redis, worker });
    victims.shift().kill('SIGKILL');
    if (++tally.kills % killsPerRow === 0) {
      const age = Math.round((performance.now() - began) / 1000);
      console.log(row(age, tally.kills, tally.exact, tally.wrong, redis.toFixed(2), worker.toFixed(0)));
    }
    victims.push(await cluster.addWorker());
  }
}

function row(...cells) {
  return cells.map((cell) => String(cell).padStart(10)).join('');
}

function judge(what, measured, target, met) {
  report(what, measured, target, met);
  if (!met) process.exitCode = 1;
}

try {
  await Promise.all([keepKilling(), ...questions.map(keepAsking)]);
  judge(
    `runs, through ${tally.kills} kills`,
    `${tally.exact} exact, ${tally.wrong} wrong`,
    'all exact',
    !tally.wrong,
  );
  const third = Math.floor(samples.length / 3);
  for (const who of ['redis', 'worker']) {
    const sizes = samples.map((sample) => sample[who]);
    const [middle, last] = [sizes.slice(-2 * third, -third), sizes.slice(-third)].map(median);
    judge(
      `${who} memory, middle and last third`,
      `${middle.toFixed(2)}, ${last.toFixed(2)} MB`,
      'flat',
      last <= FLAT * middle,
    );
  }
  const open = await cluster.client.scard(`${SPACE}open`);
  judge('tasks left open', open, 'none', open === 0);
} finally {
  await cluster.close();
}
