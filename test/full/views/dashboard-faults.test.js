import { once } from 'node:events';
import { createServer } from 'node:net';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { afterTest, cluster, linesOf, output, run, scratch, until } from '../../support/cli.js';
import { findRedis, freePort, startRedis } from '../../support/redis.js';
import { holdTimers, releaseTimers, TIMERS_RUNNING } from '../../support/timers.js';
import { gauge, startDashboard } from '../../views/dashboard-support.js';

const SPEC = { instances: [{ family: 'random', n: 20, seeds: 40 }], runs: [{ task: 'solve' }] };

let redis;
beforeAll(async () => {
  redis = await findRedis();
});
afterAll(() => redis.stop());

test('specs that take too long to read are cut off, and do not hold up the server', async () => {
  const stall = scratch({
    'stall.cjs': `if (!require('node:worker_threads').isMainThread)
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);`,
  })('stall.cjs');
  const NODE_OPTIONS = `${TIMERS_RUNNING.NODE_OPTIONS} --require ${JSON.stringify(stall)}`;
  const dashboard = await startDashboard(cluster(redis.url), [], { NODE_OPTIONS });
  await holdTimers(dashboard);
  const refusals = [];
  const posted = Array.from({ length: 5 }, async () => {
    const { status, body } = await dashboard.post('/runs', { spec: JSON.stringify(SPEC) });
    refusals.push(`${status} ${/The input was not read: ([^.]*)/.exec(body)?.[1]}`);
  });
  await until('one spec too many', () => refusals.length > 0);
  expect((await dashboard.ask('/healthz')).status).toBe(200);
  await releaseTimers(dashboard);
  await Promise.all(posted);
  expect(refusals).toEqual(['503 the dashboard is busy', ...Array(4).fill('503 it takes more than 15 s')]);
});

test('it rides out a dead and a frozen Redis, and never shows the password', async () => {
  const own = await startRedis({ args: ['--requirepass', 'hunter2', '--appendonly', 'yes'] });
  afterTest(() => own.stop());
  const { flags } = cluster(own.url.replace('//', '//:hunter2@'));
  const dashboard = await startDashboard({ flags });
  const { ask, post } = dashboard;
  const batch = await dashboard.submit(SPEC);
  const paths = [
    '/healthz',
    '/',
    batch,
    `${batch}/results.csv`,
    '/queue',
    '/queue/api/queues',
    '/queue/api/redis/stats',
  ];

  async function expectEverywhere(status) {
    await until(
      `Redis to count as ${status}`,
      async () => (await gauge(dashboard, 'blue_branch_redis_up')) === Number(status === 200),
    );
    for (const path of paths) {
      const reply = await ask(path);
      expect(reply.status, path).toBe(status);
      expect(reply.body).not.toContain('hunter2');
    }
  }

  await expectEverywhere(200);
  process.kill(own.pid, 'SIGSTOP');
  await expectEverywhere(503);
  process.kill(own.pid, 'SIGCONT');
  await expectEverywhere(200);

  await own.kill();
  await expectEverywhere(503);
  expect((await ask('/metrics')).body).not.toContain('blue_branch_open_tasks');
  expect((await post(`${batch}/cancel`)).body).toContain('try again when it is back');
  const refused = await post('/runs', { spec: JSON.stringify({ ...SPEC, name: 'typed with care' }) });
  expect([refused.status, refused.body]).toEqual([503, expect.stringContaining('typed with care')]);
  await own.restart();
  await expectEverywhere(200);
  // What was refused during the outage must not happen after it.
  expect(linesOf(await output(['batch', 'list', ...flags]))).toEqual([expect.stringContaining('running')]);

  await own.kill();
  dashboard.kill('SIGTERM');
  const { status, stderr } = await dashboard.done;
  expect(status).toBe(0);
  expect(stderr).not.toContain('hunter2');
});

test('while Redis is full, live workers stay in the list, and batches can be deleted', async () => {
  const server = await startRedis();
  const admin = new Redis(server.url);
  afterTest(() => Promise.all([admin.disconnect(), server.stop()]));
  const own = cluster(server.url);
  const [dashboard] = await Promise.all([startDashboard(own), own.addWorker()]);
  await dashboard.showing('/metrics', 'blue_branch_workers 1\n');
  const batch = await dashboard.submit(SPEC);
  await dashboard.showing(batch, 'class="badge done"');
  await admin.config('SET', 'maxmemory', 1);
  await expect(admin.set('anything', 1)).rejects.toThrow('OOM');
  const [key] = await admin.keys('*:workers');
  const heard = new Set();
  // A worker leaves the list when its reports stop, so it is enough to see them go on.
  await until(
    'more heartbeats',
    async () => heard.add(String(await admin.hvals(key))).size > 2 && !heard.has(''),
  );
  expect(await gauge(dashboard, 'blue_branch_workers')).toBe(1);
  expect((await dashboard.ask('/')).body).not.toContain('No worker is connected');
  await dashboard.post('/delete-finished');
  expect(await admin.keys('*:run:*')).toEqual([]);
});

test('a dashboard that cannot start says why in one line', async () => {
  const taken = createServer().listen(0, '127.0.0.1');
  await once(taken, 'listening');
  afterTest(() => taken.close());
  // This Redis is not there, so a refusal that failed to come would end in status 3, and bind nothing.
  const absent = `redis://:hunter2@127.0.0.1:${await freePort()}`;
  const cases = [
    [[], 2, /--redis is needed/],
    [['--redis', absent], 3, /does not answer/],
    [['--redis', absent, '--host', '0.0.0.0'], 2, /--host "0.0.0.0" is not loopback, so it needs a token/],
    [['--redis', absent, '--token', 'hunter2'], 2, /--token .* at least 16 characters/],
    [['--redis', absent, '--port', 65_536], 2, /--port must be a whole number/],
    [[...cluster(redis.url).flags, '--port', taken.address().port], 2, /port \d+ on 127.0.0.1 is in use/],
  ];
  for (const [args, exit, message] of cases) {
    const { status, stdout, stderr } = await run(['dashboard', ...args], {
      env: { BLUE_BRANCH_DASHBOARD_TOKEN: '' },
    });
    expect([status, stdout, linesOf(stderr)]).toEqual([exit, '', [expect.stringMatching(message)]]);
    expect(stderr).not.toContain('hunter2');
  }
});
