/** Thin graphs and meshes. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fixture, publicData } from '../../test/support/vectors.js';
import { generated } from '../support/graphs.js';
import {
  compare,
  insist,
  measureYardstick,
  medians,
  megabytes,
  NODE,
  ours,
  read,
  resultsIn,
  row,
  saved,
  seconds,
  time,
  times,
} from '../support/measure.js';
import { launch, openCluster } from '../support/processes.js';

const KNOWN = new Map(
  readFileSync(fixture('counts.tsv'), 'utf8')
    .trimEnd()
    .split('\n')
    .slice(1)
    .map((line) => line.split('\t').slice(0, 2)),
);

const counting = (name, ...flags) => ours('count', fixture(name), '--json', ...flags);

/** The seconds of one count, which must give the known total. A run that is cut off gives Infinity. */
function timedCount(name, flags, cap) {
  const taken = seconds(counting(name, ...flags), { cap });
  if (taken < Infinity)
    insist(String(resultsIn('out')[0].cycles) === KNOWN.get(name), `the count of ${name}`);
  return taken;
}

/** Prints the row of the command that is slowest beside Node's own start. */
function slowest(what, commands, most) {
  const runs = commands.map(([name, command]) => [name, ...medians(3, command, NODE)]);
  const [[name, own, node]] = runs.toSorted((a, b) => b[1] / b[2] - a[1] / a[2]);
  compare(`Slowest of ${runs.length} ${what}: ${name}`, own, '`node -e 0`', node, most);
}

export function traps() {
  const commands = readdirSync(fixture('traps')).flatMap((name) => {
    const shifts = readFileSync(fixture(`traps/${name}`), 'utf8').match(/-?\d+/g);
    return [0, 1 / 4, 1 / 3, 3 / 4].map((part) => {
      const start = Math.floor(part * shifts.length);
      const file = saved(`${start}-${name}`, `[${[...shifts.slice(start), ...shifts.slice(0, start)]}]\n`);
      return [`${name} from vertex ${start}`, ours('solve', file)];
    });
  });
  slowest('traps and numberings', commands, 15);
  const [small, large] = medians(3, ...[10_008, 100_008].map((n) => ours('solve', generated('trap', n))));
  compare('`trap`, n ≈ 100,000', large, 'n ≈ 10,000:', small, 15);
}

export function thin() {
  const names = [...KNOWN].flatMap(([name, cycles]) =>
    name.startsWith('bare') && cycles <= 3 ? [name] : [],
  );
  for (const task of ['solve', 'count']) {
    slowest(
      `bare graphs with 0 or 3 cycles, \`${task}\``,
      names.map((name) => [name.slice(5), ours(task, fixture(name))]),
      15,
    );
  }
  if (!publicData) return;
  const [own, node] = medians(5, ours('solve', join(publicData, 'non-hamiltonian/named-33.g6')), NODE);
  compare('33 named graphs with no cycle, decided', own, '`node -e 0`', node, 5);
}

export function meshes() {
  const yardstick = measureYardstick();
  for (const [name, most] of [
    ['fullerene-180', 0.4],
    ['grid-14', 0.4],
    ['hypercube-5', 0.25],
  ]) {
    const [, middle] = [0, 1, 2]
      .map(() => timedCount(`bare/${name}.s6`, ['--threads', 1]))
      .sort((a, b) => a - b);
    compare(`\`count\`, ${name}, one thread`, middle, 'the yardstick', yardstick, most);
  }
  const began = performance.now();
  const memory = megabytes(counting('bare/fullerene-240.s6', '--threads', 1));
  insist(read('out').includes(KNOWN.get('bare/fullerene-240.s6')), 'the count of fullerene-240');
  compare(
    '`count`, fullerene-240, one thread',
    (performance.now() - began) / 1000,
    'the yardstick',
    yardstick,
    6,
  );
  row('Its peak memory', `${Math.round(memory)} MB`, '', '', '< 1 GB', memory < 1000);
}

/** A method is cut off at the time of `auto`, since it cannot then be the better one by any margin. */
function besideTheBetterMethod(name) {
  const auto = timedCount(name, []);
  const better = Math.min(
    auto,
    ...['table', 'branch'].map((method) => timedCount(name, ['--method', method], auto)),
  );
  return { name, auto, better, spare: 1.3 * better + 0.2 - auto };
}

const tightestFirst = (a, b) => a.spare - b.spare;

/** Each count is the middle one of three rounds, since a long one drifts by more than the margin. */
export function choosing() {
  const runs = [...KNOWN.keys()].map(
    (name) => [0, 1, 2].map(() => besideTheBetterMethod(name)).sort(tightestFirst)[1],
  );
  const [{ name, auto, better, spare }] = runs.toSorted(tightestFirst);
  const what = `\`auto\` at its worst on ${runs.length} counts: ${name}`;
  row(
    what,
    time(auto),
    `the better method ${time(better)}`,
    times(auto / better),
    '≤ 1.3× + 0.2 s',
    spare >= 0,
  );
}

/** What a one-thread worker can still do while it holds the table of fullerene-240. */
export async function resident() {
  const { flags, addWorker, close } = await openCluster();
  const submit = () => launch(['count', fixture('bare/fullerene-240.s6'), '--json', ...flags]);
  const cpuSeconds = ({ pid }) => {
    const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(' ').slice(13, 15);
    return (Number(user) + Number(system)) / 100;
  };
  try {
    const worker = await addWorker();
    const first = submit();
    await sleep(4000);
    const small = await launch(['count', '--lcf', '[5,-5]^7', ...flags]).done;
    insist(small.stdout.includes('24 Hamiltonian cycles'), 'the small count');
    row('A small run behind a resident table', time(small.seconds), '', '', 'within 2 s', small.seconds <= 2);

    const before = cpuSeconds(worker);
    first.kill('SIGINT');
    await sleep(2000);
    const after = cpuSeconds(worker) - before;
    row("A worker's CPU time after its table is cancelled", time(after), '', '', 'within 1 s', after <= 1);

    const second = submit();
    await sleep(3000);
    worker.kill('SIGKILL');
    await addWorker();
    const { stdout, seconds: taken } = await second.done;
    insist(stdout.includes(KNOWN.get('bare/fullerene-240.s6')), 'the count after a kill');
    row('fullerene-240, with its worker killed after 3 s', time(taken));
  } finally {
    await close();
  }
}
