/** What a batch costs over a plain stream, and whether a large one stays small. */
import { generated } from '../support/graphs.js';
import { compare, median, megabytes, ours, row, saved, scratch, seconds } from '../support/measure.js';
import { withCluster } from '../support/processes.js';

function batchRun(runs, folder, flags = []) {
  const spec = { instances: [{ family: 'random', n: 100, seeds: runs }], runs: [{ task: 'solve' }] };
  return ours(
    'batch',
    'run',
    saved(`${runs}.json`, JSON.stringify(spec)),
    '--out',
    scratch(folder),
    ...flags,
  );
}

export function batchOverhead() {
  const stream = ours('solve', generated('random', 100, '--count', 100_000), '--json');
  const rounds = [0, 1, 2].map((round) => [seconds(batchRun(100_000, `timed-${round}`)), seconds(stream)]);
  const [batch, plain] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
  compare('A batch of 100,000 `solve` runs, n = 100, with CSV and report', batch, 'streaming them', plain, 5);
}

export function batchMemory() {
  return withCluster(async ({ flags, addWorker }) => {
    await Promise.all([addWorker(), addWorker()]);
    for (const [what, command] of [
      ['A batch of 1,000,000 runs through Redis', batchRun(1e6, 'large', flags)],
      ['The same with one run more, which resumes', batchRun(1e6 + 1, 'large', flags)],
      ['The report on them', ours('report', scratch('large/results.jsonl'), '--out', scratch('report.html'))],
    ]) {
      const peak = megabytes(command);
      row(what, `${Math.round(peak)} MB`, '', '', '< 500 MB', peak < 500);
    }
  });
}
