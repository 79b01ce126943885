/** A batch that is seven times the size of its Redis, and whose submitter is killed twice. */
import { createReadStream, readFileSync, statSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { generate, verify } from '../../dist/index.js';
import { insist, row, saved, scratch, time } from '../support/measure.js';
import { launch, openCluster } from '../support/processes.js';

const N = 1_000_000;
const SEEDS = 100;
const KILLED_AT_BYTES = [200e6, 450e6];
/** Long enough for the workers to fill Redis. */
const ABSENCE_MS = 10_000;
const MOST_MEGABYTES = 1000;

/** A process's peak resident memory so far, from Linux's own record of it. It is 0 once the process has ended. */
function peakMegabytes(pid) {
  try {
    return (1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1])) / 1e6;
  } catch {
    return 0;
  }
}

export async function largeBatch() {
  const spec = {
    cycles: true,
    instances: [{ family: 'random', n: N, seeds: SEEDS }],
    runs: [{ task: 'solve' }],
  };
  const records = scratch('large/results.jsonl');
  const savedBytes = () => statSync(records, { throwIfNoEntry: false })?.size ?? 0;
  const { client, flags, figure, addWorker, close } = await openCluster();
  const watched = { Redis: [await figure('process_id')], worker: [], submitter: [] };
  const peaks = { Redis: 0, worker: 0, submitter: 0 };
  const watch = setInterval(() => {
    for (const name in watched) peaks[name] = Math.max(peaks[name], ...watched[name].map(peakMegabytes));
  }, 50);
  let seconds;
  try {
    await client.config('SET', 'maxmemory', '100mb');
    watched.worker = (await Promise.all([addWorker(), addWorker()])).map(({ pid }) => pid);
    const args = [
      'batch',
      'run',
      saved('large.json', JSON.stringify(spec)),
      '--out',
      scratch('large'),
      ...flags,
    ];
    const began = performance.now();
    for (const bytes of [...KILLED_AT_BYTES, Infinity]) {
      const submitter = launch(args);
      watched.submitter = [submitter.pid];
      while (submitter.exitCode === null && savedBytes() < bytes) await sleep(50);
      const wasKilled = submitter.kill('SIGKILL');
      const { stderr } = await submitter.done;
      insist(wasKilled ? bytes < Infinity : bytes === Infinity && submitter.exitCode === 0, stderr);
      if (wasKilled) await sleep(ABSENCE_MS);
    }
    seconds = (performance.now() - began) / 1000;
  } finally {
    clearInterval(watch);
    await close();
  }

  const seeds = [];
  for await (const line of createInterface(createReadStream(records))) {
    const record = JSON.parse(line);
    const isValid =
      record.status === 'found' && verify(generate('random', { n: N, seed: record.seed }), record).valid;
    insist(isValid, `the record of seed ${record.seed}`);
    seeds.push(record.seed);
  }
  insist(seeds.length === SEEDS && new Set(seeds).size === SEEDS, 'one record for each seed');

  const megabytes = Math.round(savedBytes() / 1e6);
  row(`${SEEDS} runs at n = 10^6, ${megabytes} MB, through a Redis of 100 MB, with two kills`, time(seconds));
  for (const [name, peak] of Object.entries(peaks)) {
    const isMet = peak > 0 && peak <= MOST_MEGABYTES;
    row(`Peak memory: ${name}`, `${Math.round(peak)} MB`, '', '', `at most ${MOST_MEGABYTES} MB`, isMet);
  }
}
