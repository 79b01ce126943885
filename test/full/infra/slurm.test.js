/** The Slurm scripts, under plain bash with the variables that Slurm sets. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, symlinkSync } from 'node:fs';
import { delimiter } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { CLI, cleanEnv, cluster, output, results, scratch, until } from '../../support/cli.js';
import { findRedis } from '../../support/redis.js';

/** A folder to submit from, with the command and a random graph on `n` vertices in it. */
async function submissionFolder(n, files = {}) {
  const path = scratch({ 'graph.lcf': await output(['generate', 'random', '--n', n]), ...files });
  symlinkSync(CLI, path('blue-branch'));
  return path;
}

/** Starts a job. `done` resolves when the script, and every process that it started, has ended. */
function job(script, path, args, variables) {
  const file = fileURLToPath(new URL(`../../../infra/slurm/${script}`, import.meta.url));
  const env = { ...cleanEnv, PATH: path() + delimiter + cleanEnv.PATH, SLURM_CPUS_PER_TASK: 1, ...variables };
  const shell = spawn('bash', [file, ...args], { cwd: path(), env, stdio: ['ignore', 'ignore', 'pipe'] });
  const done = Promise.all([once(shell, 'close'), text(shell.stderr)]).then(([[status], log]) => ({
    status,
    log,
  }));
  onTestFinished(() => shell.kill() && done);
  return { shell, done };
}

function shard(path, index, count, args, variables) {
  const array = { SLURM_ARRAY_TASK_ID: index, SLURM_ARRAY_TASK_COUNT: count };
  return job('array.sbatch', path, ['out', ...args], { ...array, ...variables });
}

test('the shards of an array merge to the unsharded count, with one of them submitted alone', async () => {
  const path = await submissionFolder(50);
  const args = ['count', 'graph.lcf'];
  const jobs = [shard(path, 1, 3, args), shard(path, 2, 3, args), shard(path, 3, 1, args, { SHARDS: 3 })];
  for (const { done } of jobs) expect(await done).toEqual({ status: 0, log: '' });

  const [merged] = await results(['merge', ...[1, 2, 3].map((index) => path(`out/shard-${index}.jsonl`))]);
  const [whole] = await results(['count', path('graph.lcf')]);
  expect(merged).toMatchObject({ status: 'counted', cycles: whole.cycles });
});

test('SIGTERM to the script stops the search and leaves no result, and the requeued job finishes', async () => {
  const path = await submissionFolder(100);
  const args = ['tree', 'graph.lcf', '--slice-ms', '5', '--checkpoint-every', '0.01'];
  const first = shard(path, 0, 1, args);
  const saves = path('out/shard-0.checkpoint');
  await until('a checkpoint', () => existsSync(saves) && readdirSync(saves).length > 0);
  first.shell.kill('SIGTERM');
  expect(await first.done).toEqual({
    status: 143,
    log: expect.stringContaining('goes on from the checkpoint'),
  });
  expect(existsSync(path('out/shard-0.jsonl'))).toBe(false);

  expect((await shard(path, 0, 1, args).done).status).toBe(0);
  const [merged] = await results(['merge', path('out/shard-0.jsonl')]);
  const [whole] = await results(['tree', path('graph.lcf')]);
  expect(merged).toMatchObject({ status: 'counted', leaves: whole.leaves, nodes: whole.nodes });
});

test('the folders of a batch hold every run once, though the submitting shell names a cluster', async () => {
  const spec = {
    name: 'small',
    instances: [{ family: 'random', n: [20], seeds: 6 }],
    runs: [{ task: 'count' }],
  };
  const path = await submissionFolder(4, { 'spec.json': JSON.stringify(spec) });
  const variables = { BLUE_BRANCH_REDIS_URL: 'not a URL' };
  const jobs = [0, 1].map((index) => shard(path, index, 2, ['batch', 'spec.json'], variables));
  for (const { done } of jobs) expect((await done).status).toBe(0);

  const records = await results([
    'merge',
    ...[0, 1].map((index) => path(`out/shard-${index}/results.jsonl`)),
  ]);
  expect(records.map(({ seed }) => seed).sort()).toEqual([0, 1, 2, 3, 4, 5]);
});

test('a shard that fails leaves no result, not even that of an earlier question', async () => {
  const path = await submissionFolder(20);
  expect((await shard(path, 0, 1, ['count', 'graph.lcf']).done).status).toBe(0);
  expect((await shard(path, 0, 1, ['count', 'absent.lcf']).done).status).toBe(2);
  expect(existsSync(path('out/shard-0.jsonl'))).toBe(false);
});

test('a job that is no array, or has a task without shards, gets the usage', async () => {
  const path = scratch();
  const jobs = [job('array.sbatch', path, ['out', 'count', 'g.lcf']), shard(path, 0, 1, ['solve', 'g.lcf'])];
  for (const { done } of jobs)
    expect(await done).toEqual({ status: 2, log: expect.stringMatching(/^usage: /) });
});

test('a worker job joins the cluster that the environment names, and ends when it is idle', async () => {
  const redis = await findRedis();
  onTestFinished(redis.stop);
  const { prefix } = cluster(redis.url);
  const variables = { BLUE_BRANCH_REDIS_URL: redis.url, BLUE_BRANCH_PREFIX: prefix, IDLE_SECONDS: 0.2 };
  const { status, log } = await job('workers.sbatch', await submissionFolder(4), [], variables).done;
  expect(status).toBe(0);
  expect(log).toContain(`"prefix":"${prefix}","threads":1`);
  expect(log).toContain('nothing to do');
});
