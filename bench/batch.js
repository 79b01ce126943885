// What a batch costs over a plain stream, and whether a large one stays small.
//   node bench/batch.js [SCALE]     At scale 1, the default, it times 100,000 runs and weighs 1,000,000.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { startRedis } from '../test/support/redis.js';

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const N = 100;
const ROUNDS = 3;
/** Makes a command write its use of resources to descriptor 3 as it exits. */
const USAGE_HOOK = `data:text/javascript,import { writeSync } from 'node:fs';
  process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())))`;

const scale = Number(process.argv[2] ?? 1);
if (!(scale > 0)) throw new Error('the scale must be a number above 0');
const [timedRuns, weighedRuns] = [100_000, 1_000_000].map((runs) => Math.ceil(scale * runs));

const { BLUE_BRANCH_REDIS_URL, BLUE_BRANCH_PREFIX, ...env } = process.env;
const folder = mkdtempSync(join(tmpdir(), 'blue-branch-bench-'));
const at = (name) => join(folder, name);
const redis = await startRedis();
const cluster = ['--redis', redis.url];
const worker = spawn(process.execPath, [CLI, 'worker', ...cluster], {
  env,
  stdio: ['ignore', 'ignore', 'pipe'],
});
const client = new Redis(redis.url);
const queue = new Queue('tasks-v1', { connection: client, prefix: 'blue-branch' });
const rows = [];

try {
  await once(worker.stderr, 'data');
  await timeAgainstStream();
  await weigh();
  console.log(`n = ${N}, ${availableParallelism()} threads, Node ${process.versions.node}`);
  for (const [what, figure, target = ''] of rows)
    console.log(`${what.padEnd(52)}${figure.padStart(10)}  ${target}`);
} finally {
  worker.kill('SIGKILL');
  client.disconnect();
  await redis.stop();
  rmSync(folder, { recursive: true, force: true });
}

async function timeAgainstStream() {
  await command(['generate', 'random', '--n', N, '--count', timedRuns], 'graphs');
  const spec = writeSpec(timedRuns);
  const times = { stream: [], detached: [], whole: [] };
  for (let round = 0; round < ROUNDS; round++) {
    times.stream.push((await command(['solve', at('graphs'), '--json'])).seconds);

    const submitted = await command(['batch', 'submit', spec, ...cluster]);
    const id = readFileSync(at('stdout'), 'utf8').trim();
    const waited = await command(['batch', 'wait', id, ...cluster]);
    const read = await command(['batch', 'results', id, ...cluster]);
    times.detached.push(submitted.seconds + waited.seconds + read.seconds);

    times.whole.push(
      (await command(['batch', 'run', spec, '--out', at(`timed-${round}`), ...cluster])).seconds,
    );
  }
  const [stream, detached, whole] = Object.values(times).map((seconds) => Math.min(...seconds));
  const against = (seconds) => [
    `${seconds.toFixed(2)} s`,
    `${(seconds / stream).toFixed(1)} times; target 5`,
  ];
  rows.push(
    [`${timedRuns} runs, best of ${ROUNDS}: solve --json`, `${stream.toFixed(2)} s`],
    ['  batch submit, wait and results', ...against(detached)],
    ['  batch run --redis, with the CSV and the report', ...against(whole)],
  );
}

async function weigh() {
  const batchRun = (runs) => ['batch', 'run', writeSpec(runs), '--out', at('large'), ...cluster];
  const running = command(batchRun(weighedRuns));
  let longestQueue = 0;
  while (!(await Promise.race([running, sleep(50)])))
    longestQueue = Math.max(longestQueue, await queue.count());
  const first = await running;
  const resumed = await command(batchRun(weighedRuns + 1));
  const report = await command(['report', at('large/results.jsonl'), '--out', at('report.html')]);
  const weight = ({ megabytes, seconds }) => [`${megabytes} MB`, `in ${seconds.toFixed(1)} s; target 500 MB`];
  rows.push(
    [`${weighedRuns} runs, peak memory: batch run --redis`, ...weight(first)],
    ['  the same with one run more, which resumes', ...weight(resumed)],
    ['  report', ...weight(report)],
    ['  most jobs seen in the queue', `${longestQueue}`],
  );
}

function writeSpec(runs) {
  const spec = { instances: [{ family: 'random', n: N, seeds: runs }], runs: [{ task: 'solve' }] };
  writeFileSync(at(`${runs}.json`), JSON.stringify(spec));
  return at(`${runs}.json`);
}

/** Runs a command that must succeed, with its standard output in a file. */
async function command(args, output = 'stdout') {
  const files = [output, 'stderr', 'usage'].map((name) => openSync(at(name), 'w'));
  const began = performance.now();
  const child = spawn(process.execPath, ['--import', USAGE_HOOK, CLI, ...args.map(String)], {
    env,
    stdio: ['ignore', ...files],
  });
  const [status] = await once(child, 'exit');
  const seconds = (performance.now() - began) / 1000;
  for (const file of files) closeSync(file);
  if (status !== 0) throw new Error(`${args.join(' ')} exited with ${status}: ${readFileSync(at('stderr'))}`);
  return { seconds, megabytes: Math.round((1024 * JSON.parse(readFileSync(at('usage'))).maxRSS) / 1e6) };
}
