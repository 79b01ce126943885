/** By default a command stays within the memory and the cores that it really has. */
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { afterTest, CLI, cleanEnv, cluster, output, run, scratch, start, until } from '../../support/cli.js';
import { findRedis } from '../../support/redis.js';

const MB = 2 ** 20;
const MOCK = fileURLToPath(new URL('../../support/mock-machine.cjs', import.meta.url));

/** The environment of a process whose control groups are these files. Its own group, `task`, has no limit. */
function machine(groups, files) {
  const root = scratch();
  const entries = Object.entries(files).map(([name, text]) => [`sys/fs/cgroup/${name}`, text]);
  for (const [name, text] of [...entries, ['proc/self/cgroup', groups]]) {
    mkdirSync(dirname(root(name)), { recursive: true });
    writeFileSync(root(name), `${text}\n`);
  }
  return { NODE_OPTIONS: `--require ${MOCK}`, MOCK_MACHINE: root() };
}

const LIMIT = 4000 * MB;

describe.each([
  [
    2,
    ({ used, cached }) =>
      machine('0::/job/step/task', {
        'job/memory.max': LIMIT,
        'job/memory.current': used,
        'job/memory.stat': `anon 1\ninactive_file ${cached}\nactive_file 0`,
        'job/cpu.max': '350000 100000',
        'job/step/task/memory.max': 'max',
        'job/step/task/cpu.max': 'max 100000',
      }),
  ],
  [
    1,
    ({ used, cached }) =>
      machine('4:memory:/job/task\n2:cpu,cpuacct:/job/task\n0::/', {
        'memory/job/memory.limit_in_bytes': LIMIT,
        'memory/job/memory.usage_in_bytes': used,
        'memory/job/memory.stat': `inactive_file 0\ntotal_inactive_file ${cached}`,
        'memory/job/task/memory.limit_in_bytes': '9223372036854771712',
        'cpu,cpuacct/job/cpu.cfs_quota_us': 350_000,
        'cpu,cpuacct/job/cpu.cfs_period_us': 100_000,
        'cpu,cpuacct/job/task/cpu.cfs_quota_us': -1,
      }),
  ],
])('under an ancestor group of version %i', (_version, envWith) => {
  test('tables take only what is left, and cached files are left', async () => {
    const input = await output(['generate', 'grid', '--n', 144]);
    const count = async (cached) =>
      (
        await run(['count', '--method', 'table', '--json'], {
          input,
          env: envWith({ used: LIMIT - MB, cached }),
        })
      ).results;
    expect(await count(0)).toMatchObject([{ status: 'failed', error: expect.stringContaining('--memory') }]);
    expect(await count(LIMIT / 2)).toMatchObject([{ cycles: '1076226888605605706' }]);
  });

  test('a worker keeps to the CPU quota', async () => {
    const redis = await findRedis();
    afterTest(() => redis.stop());
    const args = ['worker', ...cluster(redis.url).flags, '--exit-when-idle', 0.1];
    expect((await run(args, { env: envWith({ used: 0, cached: 0 }) })).stderr).toContain('"threads":3');
  });
});

test('the counts of all edges are refused if they have too many digits', async () => {
  const input = await output(['generate', 'ring', '--n', 60_000]);
  // In a thread, where it must not pass for a crash.
  const { status, results } = await run(['count', '--per-edge', '--json', '--slice-ms', 1], { input });
  expect([status, results]).toMatchObject([
    2,
    [{ status: 'invalid', error: expect.stringContaining('100,000,000 digits') }],
  ]);
});

test.runIf(process.platform === 'linux').each([2, 64])(
  '%i threads run under a limit of 2 GiB of address space',
  async (threads) => {
    const command = [
      process.execPath,
      CLI,
      'tree',
      '--threads',
      String(threads),
      '--slice-ms',
      '5',
      '--json',
    ];
    const input = await output(['generate', 'random', '--n', 80]);
    const options = { input, env: cleanEnv, encoding: 'utf8' };
    const { status, stdout } = spawnSync(
      'sh',
      ['-c', 'ulimit -v 2097152; exec "$@"', 'sh', ...command],
      options,
    );
    expect(status).toBe(0);
    expect(JSON.parse(stdout).tasks).toBeGreaterThan(1);
  },
);

test('auto says when it goes on without a table for lack of memory', async () => {
  const count = start(['count', '--memory', 5], { input: await output(['generate', 'grid', '--n', 144]) });
  await until('the notice', () => /memory ran out for a table.*raise --memory/.test(count.stderr), 30);
});

test('a checkpoint does not repeat a failure for lack of memory', async () => {
  const input = await output(['generate', 'grid', '--n', 324]);
  const path = scratch();
  const args = ['count', '--method', 'table', '--json', '--slice-ms', 1, '--checkpoint', path()];
  const [first] = (await run([...args, '--memory', 15], { input })).results;
  expect(readFileSync(path(readdirSync(path())[0]), 'utf8')).toContain('raise --memory');
  const [second] = (await run([...args, '--memory', 25], { input })).results;
  expect(second.states).toBeGreaterThan(first.states);
});
