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

/**
 * The graphs that take one thread over a second, on one worker and on two in turn. A run has 12 yardsticks, and a graph that
 * neither answers in that time is left out.
 */
export async function learningWorkers() {
  if (!publicData) return;
  const yardstick = measureYardstick();
  const graphs = (await wideFlindersGraphs()).filter(
    ({ file }) => seconds(ours('find', file, '--threads', 1), { cap: 1 }) === Infinity,
  );
  const [alone, pair] = [await openCluster(), await openCluster()];
  async function find({ file, number }, { flags }) {
    const run = launch(['find', file, '--json', '--timeout', 12 * yardstick, ...flags]);
    const { stdout, seconds: taken } = await run.done;
    const { status } = JSON.parse(stdout);
    insist(status === 'found' || status === 'timeout', `the verdict of graph ${number}`);
    return { taken, isFound: status === 'found' };
  }
  function compareOn(runs, which, most) {
    const total = (side) => sum(runs.map((run) => run[side].taken));
    const what = `\`find\` on ${runs.length} wide Flinders graphs ${which}, two workers`;
    compare(what, total('two'), 'one worker', total('one'), most);
  }
  try {
    const [, , doomed] = [await alone.addWorker(), await pair.addWorker(), await pair.addWorker()];
    const runs = [];
    for (const graph of graphs) {
      const [one, two] = [await find(graph, alone), await find(graph, pair)];
      console.error(`${graph.number}: ${one.taken.toFixed(1)} ${two.taken.toFixed(1)}`);
      if (one.isFound || two.isFound) runs.push({ graph, one, two });
    }
    compareOn(runs, 'that take over a second', 0.75);
    const quick = runs.filter(({ one }) => one.taken < 2 * yardstick);
    compareOn(quick, 'that also take under 2 yardsticks');

    const [slowest] = quick.sort((first, second) => second.two.taken - first.two.taken);
    const running = find(slowest.graph, pair);
    await sleep(600 * slowest.two.taken);
    doomed.kill('SIGKILL');
    const { taken, isFound } = await running;
    insist(isFound, 'no cycle was found after the kill');
    row('The slowest of those, with one worker killed', time(taken));
  } finally {
    await Promise.all([alone.close(), pair.close()]);
  }
}
