/** Whether a batch of 100,000 results opens as quickly as one of 1,000. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { startRedis } from '../../test/support/redis.js';
import { compare, insist, median, ours, read, saved, seconds } from '../support/measure.js';

const SIZES = [1000, 100_000];
const ROUNDS = 9;
const WARM_UPS = 30;
const MOST_RATIO = 1.5;

function submit(onCluster, results) {
  const instances = [{ family: 'random', n: [20, 30, 40, 50], seeds: results / 4 }];
  const spec = saved(
    'spec.json',
    JSON.stringify({ instances, runs: [{ task: 'solve', method: 'lollipop' }] }),
  );
  seconds(onCluster('batch', 'submit', spec));
  return read('out').trim();
}

/** The seconds until a page has arrived whole, and the page. */
async function open(url) {
  const start = performance.now();
  const page = await (await fetch(url)).text();
  const elapsed = (performance.now() - start) / 1000;
  insist(page.match(/id="result-/g)?.length === 25, 'a page shows 25 results');
  return { elapsed, page };
}

/** A new dashboard is warmed up on another batch, so that it has cached nothing of this one. */
async function visit(onCluster, warmUp, id, results) {
  const [command, ...args] = onCluster('dashboard', '--port', 0);
  const dashboard = spawn(command, args, { stdio: ['ignore', 'pipe', 'ignore'] });
  try {
    const runs = `${String(await once(dashboard.stdout, 'data')).trim()}runs/`;
    async function untilPlotted(batch, count) {
      while (!(await open(runs + batch)).page.includes(`growth.svg?results=${count}"`)) await sleep(50);
    }
    await untilPlotted(warmUp, 100);
    for (let count = 0; count < WARM_UPS; count++) await open(runs + warmUp);

    const start = performance.now();
    const first = (await open(runs + id)).elapsed;
    await untilPlotted(id, results);
    const plot = (performance.now() - start) / 1000;
    const last = (await open(`${runs + id}?page=${results / 25}`)).elapsed;
    return { first, last, filtered: (await open(`${runs + id}?n=40&page=2`)).elapsed, plot };
  } finally {
    dashboard.kill();
    await once(dashboard, 'exit');
  }
}

export async function largeBatchPage() {
  const redis = await startRedis();
  const onCluster = (...args) => ours(...args, '--redis', redis.url);
  const [warmUp, ...ids] = [100, ...SIZES].map((results) => submit(onCluster, results));
  seconds(onCluster('worker', '--exit-when-idle', 1));
  const visits = SIZES.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, id] of ids.entries()) visits[at].push(await visit(onCluster, warmUp, id, SIZES[at]));
  }
  await redis.stop();

  const measures = {
    first: 'First visit',
    last: 'Last page',
    filtered: 'A filtered page',
    plot: 'Until the plot has every result',
  };
  for (const [measure, what] of Object.entries(measures)) {
    const [small, large] = visits.map((all) => median(all.map((one) => one[measure])));
    const most = measure === 'first' ? MOST_RATIO : undefined;
    compare(`${what}, 100,000 results`, large, '1,000 results:', small, most);
  }
}
