/** `solve` with C0 given. */
import { basename } from 'node:path';
import {
  cubicFlindersGraphs,
  generated,
  HARD_FAMILIES,
  hardSamples,
  instanceIn,
  shuffled,
} from '../support/graphs.js';
import {
  compare,
  insist,
  made,
  medians,
  megabytes,
  NODE,
  nauty,
  ours,
  read,
  resultsIn,
  row,
  saved,
  scratch,
  seconds,
  sum,
  time,
  times,
} from '../support/measure.js';

const PEER_CAP = 2;

export async function hard() {
  for (const [title, inputs] of [
    ['hard samples', hardSamples()],
    ['Flinders graphs with a tour', cubicFlindersGraphs()],
  ]) {
    const runs = [];
    for (const input of inputs) {
      const [own, node] = medians(5, ours('solve', ...input), NODE);
      const peer = seconds(nauty('cubhamg', await shuffled(input[0])), { cap: PEER_CAP });
      runs.push({ name: basename(input[0]), own, node, peer });
    }
    if (runs.length === 0) continue;
    const [worst] = runs.toSorted((a, b) => b.own / b.node - a.own / a.node);
    const met = runs.every(({ own, node, peer }) => own <= 10 * node || own < Math.min(peer, PEER_CAP));
    row(
      `Slowest of ${runs.length} ${title}: ${worst.name}`,
      time(worst.own),
      `\`node -e 0\` ${time(worst.node)}`,
      times(worst.own / worst.node),
      '≤ 10×',
      met,
    );
    const [lost, stalled] = [({ own, peer }) => peer < own, ({ peer }) => peer === Infinity].map(
      (test) => runs.filter(test).length,
    );
    row(
      'The same, against `cubhamg` finding any cycle',
      `faster on ${runs.length - lost}`,
      `faster on ${lost}, over ${PEER_CAP} s on ${stalled}`,
      '',
    );
  }
}

export function scaling() {
  for (const [family, ...sizes] of HARD_FAMILIES) {
    const [small, large] = medians(5, ...sizes.map((n) => ours('solve', generated(family, n, '--seed', 5))));
    compare(`\`${family}\`, n ≈ 100,000`, large, 'n ≈ 10,000:', small, 20);
  }
}

export function large() {
  const [million, tenMillion] = [1e6, 1e7].map((n) => generated('random', n));
  const [solve, solveMore] = [million, tenMillion].map((file) => ours('solve', file, '--json'));
  const [own, check, more] = medians(
    3,
    solve,
    ours('verify', million, '--results', made('answer', solve)),
    solveMore,
  );
  const memory = megabytes(solve);
  compare('`random`, n = 10^6', own, '`verify`', check, 2);
  row('Its peak memory', `${Math.round(memory)} MB`, '', '', '< 400 MB', memory < 400);
  row(
    '`random`, n = 10^7',
    `${time(more)}, ${Math.round(megabytes(solveMore))} MB`,
    `n = 10^6: ${time(own)}`,
    times(more / own),
    '≤ 15×',
    more <= 15 * own,
  );
}

export async function stream() {
  const given = generated('random', 100, '--count', 100_000);
  const bare = await shuffled(given);
  const solve = (file) => ours('solve', file, '--json', '--threads', 2);
  const cubhamg = (file) => ['stdbuf', '-e', '1M', ...nauty('cubhamg', '-V', file)];
  const [withC0, without, peer] = medians(7, solve(given), solve(bare), cubhamg(bare));
  compare('100,000 `random`, n = 100, two threads', withC0, '`cubhamg -V`', peer);
  compare('The same graphs, bare: two cycles to its one', without, '`cubhamg -V`', peer, 2);

  const [longGiven, longBare] = [given, bare].map((file, at) =>
    saved(`long-${at}`, read(basename(file)).repeat(10)),
  );
  const [long, longPeer] = medians(3, solve(longGiven), cubhamg(longBare));
  compare('The stream with C0, ten times over', long, '`cubhamg -V`', longPeer);
}

/**
 * The same walk on a plain array, with Node's native search and reversal.
 * Gives the seconds of a whole rotation, and of its reversal alone.
 */
function arrayWalk(instance, rotations) {
  const { n } = instance;
  const mate = new Int32Array(n);
  for (const [low, high] of instance.edges()) {
    if (high - low > 1 && high - low < n - 1) [mate[low], mate[high]] = [high, low];
  }
  const path = Int32Array.from(mate.keys());
  const began = performance.now();
  let reversing = 0;
  for (let done = 0, dropped = 0; done < rotations; done++) {
    const end = path[n - 1];
    const pivot = [(end + 1) % n, (end + n - 1) % n, mate[end]].find(
      (next) => next !== dropped && next !== path[n - 2],
    );
    const tail = path.subarray(path.indexOf(pivot) + 1);
    const start = performance.now();
    tail.reverse();
    reversing += performance.now() - start;
    dropped = pivot;
  }
  return [performance.now() - began, reversing].map((ms) => ms / 1000 / rotations);
}

export async function rotations() {
  const file = generated('random', 1e6, '--count', 5);
  made('walks', ours('solve', file, '--method', 'lollipop', '--json', '--threads', 1, '--slice-ms', 60_000));
  const walks = resultsIn('walks');
  const own = sum(walks.map(({ ms }) => ms)) / 1000 / sum(walks.map((walk) => walk.rotations));
  const [whole, reversal] = arrayWalk(instanceIn(generated('random', 1e6)), 3000);
  const ratio = (peer) => `1/${Math.round(peer / own)}`;
  row(
    'A rotation at n = 10^6, set-up included',
    time(own),
    `on a plain array ${time(whole)}`,
    ratio(whole),
    '≤ 1/50',
    50 * own <= whole,
  );
  row('The same', time(own), `\`Int32Array.reverse\` alone ${time(reversal)}`, ratio(reversal));
}

export function starts() {
  const graphs = made('cubic18.g6', nauty('geng', '-q', '-c', '-d3', '-D3', 18));
  const listing = seconds(ours('count', graphs, '--list', '--format', 'lcf'), { out: 'cycles18.lcf' });
  const walking = seconds(
    ours('solve', scratch('cycles18.lcf'), '--method', 'lollipop', '--start', 'all', '--json'),
    { out: 'walks' },
  );
  const walks = resultsIn('walks');
  const most = walks.reduce((worst, { starts: { most: own } }) => Math.max(worst, own), 0);
  insist(walks.length === 448_082 && most === 74, `${walks.length} cycles, at most ${most} rotations`);
  const [counting] = medians(3, nauty('cubhamg', '-c', graphs));
  const what = 'Listing all 448,082 cycles of the cubic graphs with n = 18';
  compare(what, listing, '`cubhamg -c`, which only counts,', counting);
  row('The lollipop from all 36 starts of each', time(walking));
}

export function longCycle() {
  for (const [family, degree, ...flags] of [
    ['random', 3],
    ['crossed-ladders', 3],
    ['regular', 10, '--degree', 10],
  ]) {
    const commands = [1e6, 1e7].map((edges) =>
      ours('long-cycle', generated(family, 4 * Math.round(edges / degree / 2), ...flags), '--json'),
    );
    const [[small, large], [less, more]] = [medians(3, ...commands), commands.map(megabytes)];
    const [own, peer] = [
      [large, more],
      [small, less],
    ].map(([taken, memory]) => `${time(taken)}, ${Math.round(memory)} MB`);
    const ratios = [large / small, more / less];
    row(
      `\`long-cycle\`, \`${family}\` of degree ${degree}, 10^7 edges`,
      own,
      `10^6 edges: ${peer}`,
      ratios.map(times).join(', '),
      '≤ 15×',
      Math.max(...ratios) <= 15,
    );
  }
}
