/** The jobs on cubic graphs, beside another build of the command. BLUE_BRANCH_EARLIER names that build's cli.js. */
import { join } from 'node:path';
import { publicData } from '../../test/support/vectors.js';
import {
  cubicFlindersGraphs,
  generated,
  HARD_FAMILIES,
  hardSamples,
  relabelledFlindersGraphs,
  shuffled,
} from '../support/graphs.js';
import { made, median, nauty, ours, row, seconds, sum, time, times } from '../support/measure.js';

const EARLIER = process.env.BLUE_BRANCH_EARLIER;
/** A row is repeated for about this many seconds, within these bounds on its rounds. */
const ROW_SECONDS = 30;
const [FEWEST_ROUNDS, MOST_ROUNDS] = [5, 41];

/** The difference sought is smaller than the machine's drift, so each run is set against its neighbour in time. */
function beside(what, ...commands) {
  if (commands.length === 0) return;
  const rounds = [];
  while (rounds.length < FEWEST_ROUNDS || (sum(rounds.flat()) < ROW_SECONDS && rounds.length < MOST_ROUNDS)) {
    const totals = [0, 0];
    for (const args of commands) {
      const builds = [ours(...args), ours(...args).with(1, EARLIER)];
      for (const at of rounds.length % 2 === 0 ? [0, 1] : [1, 0]) totals[at] += seconds(builds[at]);
    }
    rounds.push(totals);
  }
  const [own, earlier] = [0, 1].map((at) => median(rounds.map((round) => round[at])));
  const ratio = median(rounds.map(([now, before]) => now / before));
  row(what, time(own), `the earlier build ${time(earlier)}`, times(ratio), 'at most 1×', ratio <= 1);
}

const solving = (inputs) => inputs.map((input) => ['solve', ...[input].flat()]);

/** A summary takes the stream's shortcut, and `convert` reads every graph in full. */
export function reading() {
  if (!EARLIER) return console.error('BLUE_BRANCH_EARLIER is not set, so no earlier build is compared.');
  const stream = made('connected9.g6', nauty('geng', '-q', '-c', 9));
  beside('A summary of a graph6 stream', ['count', stream, '--summary', '--threads', 1]);
  beside('Converting it', ['convert', stream, '--format', 'graph6']);
}

export async function earlierBuild() {
  if (!EARLIER) return console.error('BLUE_BRANCH_EARLIER is not set, so no earlier build is compared.');
  beside('One small graph', ['solve', '--lcf', '[5,-5]^8']);
  beside('All hard samples', ...solving(hardSamples()));
  beside('All Flinders graphs with a tour', ...solving(cubicFlindersGraphs()));
  beside('Flinders 49 and 661, bare', ...solving(await relabelledFlindersGraphs()));
  if (publicData)
    beside('Vertex-transitive graphs', [
      'solve',
      join(publicData, 'nauty-formats/vertex-transitive.s6'),
      '--json',
    ]);
  for (const [family, , n] of HARD_FAMILIES)
    beside(`\`${family}\`, n ≈ 100,000`, ['solve', generated(family, n, '--seed', 5)]);
  for (const power of [6, 7])
    beside(`\`random\`, n = 10^${power}`, ['solve', generated('random', 10 ** power), '--json']);
  const walks = ['--method', 'lollipop', '--json', '--threads', 1, '--slice-ms', 60_000];
  beside('Five lollipop walks, n = 10^6', ['solve', generated('random', 1e6, '--count', 5), ...walks]);

  const stream = generated('random', 100, '--count', 100_000);
  beside('The stream with C0', ['solve', stream, '--json', '--threads', 2]);
  beside('The bare stream', ['solve', await shuffled(stream), '--json', '--threads', 2]);
  for (const graphs of [1, 8]) {
    const file = await shuffled(generated('random', 110, '--count', graphs, '--seed', 100 * graphs));
    for (const threads of [1, 2])
      beside(`\`count\`, ${graphs} with n = 110, \`--threads ${threads}\``, [
        'count',
        file,
        '--threads',
        threads,
      ]);
  }
  const cubic18 = made('cubic18.g6', nauty('geng', '-q', '-c', '-d3', '-D3', 18));
  const listing = ['count', cubic18, '--list', '--format', 'lcf'];
  beside('Listing the cycles for n = 18', listing);
  const cycles = made('cycles18.lcf', ours(...listing));
  beside('The lollipop from all their starts', [
    'solve',
    cycles,
    '--method',
    'lollipop',
    '--start',
    'all',
    '--json',
  ]);
  for (const [family, n, ...flags] of [
    ['random', 6_666_668],
    ['crossed-ladders', 6_666_668],
    ['regular', 2_000_000, '--degree', 10],
  ])
    beside(`\`long-cycle\`, \`${family}\`, 10^7 edges`, [
      'long-cycle',
      generated(family, n, ...flags),
      '--json',
    ]);
}
