/** Wide graphs. Every graph has its labels shuffled, by the seed in BLUE_BRANCH_BENCH_SEED if that is set. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fixture, publicData, table } from '../../test/support/vectors.js';
import { shuffled } from '../support/graphs.js';
import {
  compare,
  insist,
  measureYardstick,
  ours,
  resultsIn,
  row,
  seconds,
  sum,
  time,
} from '../support/measure.js';
import { launch, openCluster } from '../support/processes.js';

const SEED = Number(process.env.BLUE_BRANCH_BENCH_SEED ?? 1);

/** Every eighth of the 378 Flinders graphs that are not thin. */
async function wideFlindersGraphs() {
  const folder = publicData && join(publicData, 'flinders-wide');
  const graphs = [];
  for (const name of folder ? readdirSync(folder) : []) {
    const number = Number(/\d+/.exec(name));
    graphs.push({ number, file: await shuffled(join(folder, name), 1000 * SEED + number, `${number}.s6`) });
  }
  return graphs.sort((one, other) => one.number - other.number);
}

/** Prints how many of the graphs a command answers within so many yardsticks each, and gives each one's seconds. */
function answered(graphs, [task, threads], yardsticks, least) {
  const cap = yardsticks * measureYardstick();
  const runs = graphs.map((graph) => {
    const taken = seconds(ours(task, graph.file, '--json', '--threads', threads), { cap });
    if (taken < Infinity) insist(/found|unique/.test(resultsIn('out')[0].status), `graph ${graph.number}`);
    return { ...graph, taken };
  });
  const done = runs.map(({ taken }) => taken).filter(Number.isFinite);
  console.error(runs.map(({ number, taken }) => `${number}: ${taken.toFixed(1)}`).join(', '));
  row(
    `\`${task}\` on ${graphs.length} wide Flinders graphs, ${threads === 1 ? 'one thread' : 'two threads'}`,
    `${done.length} answered, in ${time(sum(done))}`,
    `within ${yardsticks} yardsticks (${time(cap)}) each`,
    '',
    ...(least ? [`at least ${least}`, done.length >= least] : []),
  );
}

export async function wideFlinders() {
  if (publicData) answered(await wideFlindersGraphs(), ['find', 1], 2, 39);
}

export async function wideFlindersAtLength() {
  if (publicData) answered(await wideFlindersGraphs(), ['find', 2], 12);
}

export async function wideFlindersSecondCycle() {
  if (publicData) answered(await wideFlindersGraphs(), ['solve', 1], 2);
}

export async function wide() {
  const yardstick = measureYardstick();
  const runs = [];
  for (const { file, solve } of table('wide/verdicts.tsv')) {
    const taken = seconds(
      ours('solve', await shuffled(fixture(`wide/${file}`), SEED), '--json', '--threads', 1),
    );
    insist(resultsIn('out')[0].status === solve, `the verdict of ${file}`);
    runs.push({ file, taken });
  }
  const [largest] = runs.splice(
    runs.findIndex(({ file }) => file === 'xor-540.s6'),
    1,
  );
  const [slowest] = runs.sort((one, other) => other.taken - one.taken);
  compare(
    `\`solve\`, slowest of ${runs.length} wide graphs: ${slowest.file}`,
    slowest.taken,
    'the yardstick',
    yardstick,
    0.5,
  );
  compare('`solve`, xor-540', largest.taken, 'the yardstick', yardstick, 2);
}

/** The graphs that take one thread over a second and at most two yardsticks, on one worker and then on two. */
export async function learningWorkers() {
  if (!publicData) return;
  const cap = 2 * measureYardstick();
  const files = (await wideFlindersGraphs())
    .map(({ file }) => file)
    .filter((file) => {
      const taken = seconds(ours('find', file, '--threads', 1), { cap });
      return taken > 1 && taken < Infinity;
    });
  const { flags, addWorker, close } = await openCluster();
  async function find(file) {
    const { stdout, seconds: taken } = await launch(['find', file, '--json', ...flags]).done;
    insist(JSON.parse(stdout).status === 'found', `the verdict of ${file}`);
    return taken;
  }
  async function findAll() {
    const taken = [];
    for (const file of files) taken.push(await find(file));
    console.error(taken.map((each) => each.toFixed(1)).join(' '));
    return taken;
  }
  try {
    await addWorker();
    const one = await findAll();
    const second = await addWorker();
    const two = await findAll();
    compare(
      `\`find\` on ${files.length} hard Flinders graphs, two workers`,
      sum(two),
      'one worker',
      sum(one),
      0.75,
    );

    const slowest = two.indexOf(Math.max(...two));
    const running = find(files[slowest]);
    await sleep(600 * two[slowest]);
    second.kill('SIGKILL');
    row('The slowest of them, with one worker killed', time(await running));
  } finally {
    await close();
  }
}
