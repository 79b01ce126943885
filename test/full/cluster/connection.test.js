import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect } from 'vitest';
import { expectExact, logOf, ownRedis, printed, rig, says, sharedRedis, TREE } from '../../cluster/rig.js';
import { afterTest, cluster, linesOf, overlapping, run, scratch, start, until } from '../../support/cli.js';
import { freePort } from '../../support/redis.js';

const shared = sharedRedis();
/** Both as it is typed and as it is encoded, the password holds this word. */
const SECRET = 'hunter2';
const PASSWORD = `${SECRET}/#?%@:é`;
const withPassword = (url, password = PASSWORD) => url.replace('://', `://:${encodeURIComponent(password)}@`);

/** Both a coordinator and a worker must refuse the URL with this one line. */
async function expectRefusal(url, exit, line, options) {
  for (const args of [['solve', '--lcf', '[3]^6'], ['worker']]) {
    const { status, stdout, stderr } = await run([...args, '--redis', url], options);
    expect({ status, stdout, lines: linesOf(stderr) }).toEqual({
      status: exit,
      stdout: '',
      lines: [expect.stringMatching(line)],
    });
    expect(stderr).not.toContain(SECRET);
  }
}

/** A certificate for 127.0.0.1, signed by an authority that is made for it. */
function certificates() {
  const path = scratch({ extensions: 'subjectAltName=IP:127.0.0.1' });
  const openssl = (line) => execFileSync('openssl', line.split(' '), { cwd: path(), stdio: 'pipe' });
  const request = (name) => `req -newkey rsa:2048 -nodes -subj /CN=${name} -keyout ${name}.key`;
  openssl(`${request('authority')} -x509 -out authority.pem`);
  openssl(`${request('server')} -out server.csr`);
  openssl(
    'x509 -req -in server.csr -CA authority.pem -CAkey authority.key -set_serial 1 -extfile extensions -out server.pem',
  );
  return path;
}

overlapping('a password and TLS work across a restart, and the password is never shown', async () => {
  const path = certificates();
  const redis = await ownRedis(
    ...['--requirepass', PASSWORD, '--tls-auth-clients', 'no', '--appendonly', 'yes'],
    ...['--tls-cert-file', path('server.pem'), '--tls-key-file', path('server.key')],
  );
  const url = withPassword(redis.url);
  const options = { env: { NODE_EXTRA_CA_CERTS: path('authority.pem') } };
  const { flags, addWorker } = cluster(url);
  const worker = await addWorker(['--log-level', 'debug'], options);
  await redis.restart();
  await says(worker, 'is back');
  const command = start([...TREE.args, ...flags], options);
  await expectExact(command);
  worker.kill('SIGTERM');
  await worker.done;
  expect(worker.stderr).toContain('slice committed');
  expect(worker.stdout + worker.stderr + command.stdout + command.stderr).not.toContain(SECRET);
  expect(worker.stderr + command.stderr).not.toContain('appendonly');

  await expectRefusal(url, 3, /certificate that is not trusted.*NODE_EXTRA_CA_CERTS/);
  await expectRefusal(url.replace('rediss', 'redis'), 3, /does not answer/);
});

overlapping('a silent server is given up', async () => {
  const server = createServer((socket) => socket.on('error', () => {}).resume()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  afterTest(() => void server.close());
  await expectRefusal(withPassword(`redis://127.0.0.1:${server.address().port}`), 3, /does not answer$/);
});

overlapping('a refused port is named', async () => {
  const address = `127.0.0.1:${await freePort()}`;
  await expectRefusal(
    withPassword(`redis://${address}`),
    3,
    `Redis at ${address} does not answer .ECONNREFUSED`,
  );
});

overlapping('a wrong or missing password is refused', async () => {
  const { url } = await ownRedis('--requirepass', 'another');
  await expectRefusal(withPassword(url), 3, /refused the login/);
  await expectRefusal(url, 3, /refused the login/);
});

overlapping('a server that repeats the login does not get the password shown', async () => {
  const { url } = await ownRedis('--rename-command', 'AUTH', '', '--rename-command', 'HELLO', '');
  await expectRefusal(withPassword(url), 3, /^blue-branch: Redis at/);
});

overlapping('a bad URL is refused without being repeated', async () => {
  const address = `127.0.0.1:${await freePort()}`;
  const urls = [
    `http://:${SECRET}@${address}`,
    `redis://:${SECRET}/x@${address}`,
    `redis://:${SECRET}%@${address}`,
  ];
  for (const url of urls) await expectRefusal(url, 2, /the Redis URL must look like/);
});

overlapping('a server that may evict keys is refused', async () => {
  const { url } = await ownRedis('--maxmemory-policy', 'allkeys-lru');
  await expectRefusal(url, 3, /maxmemory-policy allkeys-lru.*noeviction/);
});

overlapping('a replica is refused', async () => {
  const { url } = await ownRedis('--replicaof', '127.0.0.1', await freePort());
  await expectRefusal(url, 3, /is a replica/);
});

overlapping('a server that persists nothing is used, with a warning', async () => {
  const { addWorker, submit } = await rig(await ownRedis());
  const [worker, command] = await Promise.all([addWorker(), submit()]);
  await expectExact(command);
  expect(command.stderr).toMatch(/does not persist.*appendonly yes/);
  expect(logOf(worker)[0]).toMatchObject({ level: 40, msg: expect.stringContaining('does not persist') });
});

overlapping('two prefixes on one server do not see each other', async () => {
  const [ours, theirs] = await Promise.all([rig(shared), rig(shared)]);
  const waiting = await theirs.submit();
  const [, served] = await Promise.all([ours.addWorker(), ours.submit()]);
  await expectExact(served);
  await says(waiting, 'no worker is connected');
  expect((await waiting.view()).counters.tasks).toBeUndefined();
  expect(await theirs.model.runs()).toMatchObject([{ id: waiting.id }]);
  await theirs.addWorker();
  await expectExact(waiting);
});

/** A cluster on a Redis that holds 40 MB of other data. `fill` sets the limit so that this part of it is in use. */
async function crowdedCluster() {
  const crowded = await rig(await ownRedis());
  const redis = crowded.frontier.connection.client;
  const figure = async (name) => Number(new RegExp(`${name}\\D+(\\d+)`).exec(await redis.info())?.[1] ?? 0);
  await redis.setrange('ballast', 40e6, 'x');
  const fill = async (part) =>
    redis.config('SET', 'maxmemory', Math.round((await figure('used_memory')) / part));
  return { ...crowded, figure, fill };
}

overlapping(
  'near the memory limit a listing and a tree both go on, since waiting would free nothing',
  async () => {
    const { addWorker, submit, fill } = await crowdedCluster();
    await addWorker();
    await fill(0.9);
    const args = ['count', '--list', '--lcf', '[5,-5]^7'];
    const listing = await submit(args);
    await expectExact(await submit());
    const { status, stdout } = await listing.done;
    expect(status).toBe(0);
    expect(linesOf(stdout)).toHaveLength(linesOf(printed(...args)).length);
  },
);

overlapping('at the memory limit a run stops and says why, and then ends exact', async () => {
  const crowded = await crowdedCluster();
  const relay = await crowded.relay();
  relay.holdAfter(5);
  const [, command] = await Promise.all([crowded.addWorkerBehind(relay), crowded.submit()]);
  await crowded.caught(relay);
  await crowded.fill(1.2);
  relay.release();
  await says(command, 'memory limit');
  const refused = await run([...TREE.args, ...crowded.flags]);
  expect(refused).toMatchObject({ status: 3, stderr: expect.stringContaining('maxmemory') });

  // A worker that is refused its first job must wait, and not ask again and again.
  await says(await crowded.addWorker(), 'a heartbeat failed');
  // Redis 6 counts a script that is refused for memory as a plain error.
  const refusals = (await crowded.figure('redis_version')) < 7 ? 'errorstat_ERR' : 'errorstat_OOM';
  // A slow machine only makes these refusals take longer.
  const since = performance.now();
  const before = await crowded.figure(refusals);
  await until('20 refusals', async () => (await crowded.figure(refusals)) >= before + 20);
  expect(performance.now() - since).toBeGreaterThan(400);
  await crowded.fill(0.5);
  await expectExact(command);
});
