// The built command as processes around a Redis of the benchmark's own. None of them outlives it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { Redis } from 'ioredis';
import { startRedis } from '../../test/support/redis.js';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const { BLUE_BRANCH_REDIS_URL, BLUE_BRANCH_PREFIX, ...env } = process.env;

const children = new Set();
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
});
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

/** `done` resolves to what the command printed, and how many seconds it took. With `null`, its input stays open. */
export function launch(args, input = '') {
  const began = performance.now();
  const child = spawn(process.execPath, [CLI, ...args.map(String)], { env });
  children.add(child);
  child.stdin.on('error', () => {});
  if (input !== null) child.stdin.end(input);
  const printed = { stdout: '', stderr: '' };
  for (const name of Object.keys(printed)) {
    child[name].setEncoding('utf8').on('data', (text) => {
      printed[name] += text;
    });
  }
  const done = once(child, 'close').then(() => {
    children.delete(child);
    return { ...printed, seconds: (performance.now() - began) / 1000 };
  });
  return Object.assign(child, { printed, done });
}

export async function randomInstances(n, seed = 0, count = 1) {
  return (await launch(['generate', 'random', '--n', n, '--seed', seed, '--count', count]).done).stdout;
}

/** Asks a question of some instances. `totals` is all that must not depend on how the work was done. */
export async function ask(task, instances, ...flags) {
  const { stdout, stderr, seconds } = await launch([task, '--json', ...flags], instances).done;
  if (!stdout) throw new Error(`${task} printed nothing: ${stderr}`);
  const results = stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  const totals = results.map(({ status, cycles, nodes, leaves, hamiltonianLeaves, alternatingCycles }) =>
    task === 'tree' ? [status, nodes, leaves, hamiltonianLeaves, alternatingCycles] : [status, cycles],
  );
  return { ...results[0], totals: JSON.stringify(totals), seconds };
}

/** A Redis with the append-only file that a real cluster has. */
export async function openCluster() {
  const server = await startRedis({ args: ['--appendonly', 'yes'] });
  const client = new Redis(server.url);
  const flags = ['--redis', server.url];

  async function figure(name) {
    return Number(new RegExp(`^${name}:(.*)`, 'm').exec(await client.info())[1]);
  }

  /** Resolves when a new one-thread worker is connected. Its `stop` resolves to the slices that it committed. */
  async function addWorker() {
    const worker = launch(['worker', ...flags, '--threads', 1]);
    await Promise.race([once(worker.stderr, 'data'), worker.done]);
    if (!worker.printed.stderr.includes('worker started')) throw new Error(worker.printed.stderr);
    async function stop() {
      worker.kill('SIGTERM');
      return JSON.parse((await worker.done).stderr.trimEnd().split('\n').at(-1)).slices;
    }
    return Object.assign(worker, { stop });
  }

  async function close() {
    for (const child of children) child.kill('SIGKILL');
    client.disconnect();
    await server.stop();
  }
  return { client, flags, figure, addWorker, close };
}

/** Gives the work a new cluster, and closes that afterwards. */
export async function withCluster(work) {
  const cluster = await openCluster();
  try {
    return await work(cluster);
  } finally {
    await cluster.close();
  }
}
