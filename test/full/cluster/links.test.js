/** Slow links, and servers that are set up otherwise than a plain one. */
import { readFileSync } from 'node:fs';
import { Redis } from 'ioredis';
import { expect } from 'vitest';
import { specText } from '../../batch/support.js';
import { Relay } from '../../cluster/relay.js';
import {
  ENDLESS,
  expectExact,
  ownRedis,
  randomLcf,
  rig,
  says,
  sharedRedis,
  TREE,
} from '../../cluster/rig.js';
import { afterTest, overlapping, run, scratch, start, until } from '../../support/cli.js';

const shared = sharedRedis();
/** Its upload takes 530 kB, and its result 590 kB. */
const LARGE = randomLcf(100_000);
/** At this speed each takes longer than the 15 s for which a connection may be silent. */
const SLOW = 32_000;

function clientOf(url) {
  const client = new Redis(url).on('error', () => {});
  afterTest(() => client.disconnect());
  return client;
}

async function solveBehindRelay(settings, args = []) {
  const cluster = await rig(shared);
  const relay = Object.assign(await cluster.relay(), settings);
  const command = start(['solve', '--json', ...cluster.flags, '--redis', relay.url, ...args], {
    input: LARGE,
  });
  return { cluster, relay, command };
}

overlapping('after a failover to another address, commands say so and claim no cancel', async () => {
  const [primary, replica] = await Promise.all([ownRedis('--repl-diskless-sync-delay', 0), ownRedis()]);
  const [atPrimary, atReplica] = [primary, replica].map(({ url }) => clientOf(url));
  await atReplica.replicaof('127.0.0.1', primary.port);
  const cluster = await rig(primary);
  const worker = await cluster.addWorker();
  const [waiting, interrupted] = [await cluster.submit(ENDLESS), await cluster.submit(ENDLESS)];
  await until('the replica', async () => (await atPrimary.info('replication')).includes('state=online'));
  await atPrimary.call('FAILOVER');

  await Promise.all([says(worker, 'is a replica'), says(interrupted, 'is a replica')]);
  interrupted.kill('SIGINT');
  for (const [{ done, id }, expected] of [
    [interrupted, 130],
    [waiting, 3],
  ]) {
    const { status, stdout, stderr } = await done;
    expect({ status, stdout }).toEqual({ status: expected, stdout: '' });
    expect(stderr).toMatch(/is a replica; use its primary.*\n$/);
    expect(stderr).not.toMatch(/cancelled|is back/);
    expect(stderr).toContain(`run ${id} may go on`);
  }
  await atPrimary.replicaof('NO', 'ONE');
  await says(worker, 'is back');
});

overlapping('a link that cuts every large upload is given up', async () => {
  const { command } = await solveBehindRelay({ mostBytes: 200_000 });
  expect(await command.done).toMatchObject({ status: 3, stderr: expect.stringMatching(/for 30 s\n$/) });
});

overlapping('an upload that takes over 15 s arrives', async () => {
  const { cluster, command } = await solveBehindRelay({ bytesPerSecond: SLOW });
  await cluster.addWorker();
  expect(await command.done).toMatchObject({ status: 0, results: [{ status: 'found' }] });
  expect(command.stderr).not.toContain('lost Redis');
});

overlapping('a commit that takes over 15 s arrives', async () => {
  const cluster = await rig(shared);
  const relay = Object.assign(await cluster.relay(), { bytesPerSecond: SLOW });
  const worker = await cluster.addWorkerBehind(relay);
  const { results } = await run(['solve', '--json', ...cluster.flags], { input: LARGE });
  expect(results).toMatchObject([{ status: 'found' }]);
  expect(worker.stderr).not.toContain('lost Redis');
});

overlapping('a server that freezes during an upload is noticed', async () => {
  const server = await ownRedis();
  const relay = Object.assign(await Relay.to(server.url), { bytesPerSecond: SLOW });
  const command = start(['solve', '--redis', relay.url], { input: LARGE });
  const client = clientOf(server.url);
  await until('the upload', async () => /qbuf=\d{5}/.test(await client.client('LIST')));
  process.kill(server.pid, 'SIGSTOP');
  await says(command, 'lost Redis');
});

overlapping('--timeout fires during a slow upload', async () => {
  const { cluster, command } = await solveBehindRelay({ bytesPerSecond: SLOW }, ['--timeout', 2]);
  expect(await command.done).toMatchObject({ status: 1, results: [{ status: 'timeout' }] });
  expect(await cluster.model.runs()).toEqual([]);
});

overlapping('where scripts may not call INFO, a batch still passes through a small Redis', async () => {
  const server = await ownRedis('--maxmemory', '6mb');
  const cluster = await rig(server);
  const relay = await cluster.relay();
  relay.rewrite = (chunk) =>
    Buffer.from(chunk.toString('latin1').replaceAll("call('INFO'", "call('NONE'"), 'latin1');
  const instances = [{ family: 'random', n: 50_000, seeds: 24 }];
  const at = scratch({ spec: specText(instances, [{ task: 'solve' }], { cycles: true }) });
  await cluster.addWorkerBehind(relay);
  const args = [
    'batch',
    'run',
    at('spec'),
    '--out',
    at('out'),
    '--json',
    ...cluster.flags,
    '--redis',
    relay.url,
  ];
  expect(await run(args)).toMatchObject({ status: 0, results: [{ done: 24 }] });
  expect((await cluster.model.runs())[0].discarded).toBeGreaterThan(0);
});

overlapping("the manual's ACL line is enough, and a user with less is told so", async () => {
  const { url } = await ownRedis();
  const manual = readFileSync(new URL('../../../docs/cluster.md', import.meta.url), 'utf8');
  const rules = /ACL SETUSER \S+ on >\S+ (.*)/.exec(manual)[1].split(' ');
  const flagsOf = async (user, ...less) => {
    await clientOf(url).acl('SETUSER', user, 'on', '>secret', ...rules, ...less);
    return ['--redis', url.replace('://', `://${user}:secret@`)];
  };
  const flags = await flagsOf('enough');
  start(['worker', '--threads', 1, ...flags]);
  await expectExact(start([...TREE.args, ...flags]));
  expect((await run(['batch', 'delete', '--finished', ...flags])).stdout).toMatch(/^[a-z]{16}\n$/);
  for (const less of ['resetchannels', 'resetkeys']) {
    expect(await run(['batch', 'list', ...(await flagsOf(less, less))])).toMatchObject({
      status: 3,
      stderr: expect.stringContaining('enough rights'),
    });
  }
});

overlapping('too many clients, and TLS on a plain port, are named', async () => {
  const { url } = await ownRedis();
  const refusal = async (redis) => {
    const { status, stderr } = await run(['batch', 'list', '--redis', redis]);
    expect(status).toBe(3);
    return stderr;
  };
  expect(await refusal(url.replace('redis', 'rediss'))).toContain('use redis:// and not rediss://');
  // The test is one client, and a command needs two.
  const client = clientOf(url);
  for (const most of [2, 1]) {
    await client.config('SET', 'maxclients', most);
    expect(await refusal(url)).toContain('raise maxclients');
  }
});

overlapping("a command waits while Redis is busy with another client's script", async () => {
  const server = await ownRedis('--lua-time-limit', 50);
  const cluster = await rig(server);
  const [blocker, killer] = [clientOf(server.url), clientOf(server.url)];
  await Promise.all([blocker.ping(), killer.ping()]);
  const command = await cluster.submit();
  const script = blocker.eval('while true do end', 0).catch(() => {});
  await says(command, 'is busy');
  await Promise.all([killer.script('KILL'), script]);
  await cluster.addWorker();
  await expectExact(command);
});
