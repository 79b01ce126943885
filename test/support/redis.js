/** How tests get a real Redis. Without one they fail with the remedy; they never skip. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { createServer } from 'node:net';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { firstThatWorks, redisOnPath, unpackedRedis } from './redis-binary.js';

const HOST = '127.0.0.1';
const IMAGE = 'redis:7-alpine';
const START_TIMEOUT_MS = 30_000;
const INSTALL = 'Put redis-server on PATH ("apt-get install redis-server" or "brew install redis")';

/**
 * A Redis for a suite, as `{ url, stop() }`. It may be one that the environment names and others share, so
 * never flush, reconfigure or kill it: `startRedis` is for that.
 */
export async function findRedis() {
  const url = process.env.BLUE_BRANCH_TEST_REDIS_URL;
  if (url) return { url, stop: async () => {} };
  return firstThatWorks(
    `These tests need Redis. ${INSTALL}, start Docker, or set BLUE_BRANCH_TEST_REDIS_URL.`,
    {
      PATH: async () => serve(await redisOnPath()),
      Docker: startContainer,
      'unpacked copy': async () => serve(await unpackedRedis()),
    },
  );
}

/**
 * A server of the caller's own on loopback, as `{ url, port, dir, pid, kill(), restart(), stop() }`. `kill` is a
 * SIGKILL that keeps `dir`; `restart` starts again with the same port, `dir` and `args`; `stop` removes `dir`.
 *
 * The URL holds no password. With `--tls-cert-file` but no `--tls-port` among the `args`, or with `--port 0`, the
 * server speaks only TLS, and `port` and `url` are for that.
 */
export async function startRedis(options) {
  const program = await firstThatWorks(`This test starts a Redis of its own. ${INSTALL}.`, {
    PATH: redisOnPath,
    'unpacked copy': unpackedRedis,
  });
  return serve(program, options);
}

/** A loopback port that nothing listens on just now. */
export async function freePort() {
  const listener = createServer().listen(0, HOST);
  await once(listener, 'listening');
  const { port } = listener.address();
  await once(listener.close(), 'close');
  return port;
}

/** Testcontainers takes seconds to load and to give up, so look for an engine's socket first. */
function hasDockerEngine() {
  const { DOCKER_HOST, XDG_RUNTIME_DIR = '/run' } = process.env;
  if (DOCKER_HOST)
    return !DOCKER_HOST.startsWith('unix://') || existsSync(DOCKER_HOST.slice('unix://'.length));
  const folders = [
    '/var/run',
    XDG_RUNTIME_DIR,
    join(homedir(), '.docker/run'),
    join(homedir(), '.docker/desktop'),
  ];
  return folders.some((folder) => existsSync(join(folder, 'docker.sock')));
}

async function startContainer() {
  if (!hasDockerEngine()) throw new Error('no engine found');
  const { RedisContainer } = await import('@testcontainers/redis');
  const container = await new RedisContainer(IMAGE).start();
  return { url: container.getConnectionUrl(), stop: () => container.stop() };
}

/** Where a server with these arguments is to listen, and the arguments that make it so. */
function endpointOf(args, port) {
  const setting = (name) => (args.includes(name) ? Number(args[args.lastIndexOf(name) + 1]) : undefined);
  const plainPort = setting('--port') ?? port;
  const tlsPort = setting('--tls-port') ?? (args.includes('--tls-cert-file') ? port : undefined);
  if (tlsPort && (plainPort === 0 || plainPort === tlsPort)) {
    return {
      port: tlsPort,
      url: `rediss://${HOST}:${tlsPort}`,
      listen: ['--port', 0, '--tls-port', tlsPort],
    };
  }
  return { port: plainPort, url: `redis://${HOST}:${plainPort}`, listen: ['--port', plainPort] };
}

/**
 * Exit handlers do not run in a test process that is killed, but its pipes do close. So a shell reads the
 * server's current pid from a pipe, and when that closes it kills the server and removes the folder.
 */
function startJanitor(dir) {
  const script = 'pid=; while read -r line; do pid=$line; done; [ -z "$pid" ] || kill -9 "$pid"; rm -rf "$1"';
  const janitor = spawn('/bin/sh', ['-c', script, 'sh', dir], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  janitor.unref();
  janitor.stdin.unref();
  return {
    watch: (pid = '') => janitor.stdin.writable && janitor.stdin.write(`${pid}\n`),
    dismiss: () => {
      janitor.kill('SIGKILL');
      janitor.stdin.destroy();
    },
  };
}

/** Waits for the log to say so, which works alike with a password, with TLS and after loading a data file. */
function untilReady(child) {
  let log = '';
  let timer;
  return new Promise((resolve, reject) => {
    const fail = (why) => reject(new Error(`redis-server ${why}:\n${log}`));
    const read = (text) => {
      log = (log + text).slice(-8000);
      if (/ready to accept connections/i.test(log)) resolve();
    };
    timer = setTimeout(fail, START_TIMEOUT_MS, 'was not ready in time');
    child.on('error', reject).on('close', () => fail('exited'));
    for (const stream of [child.stdout, child.stderr]) stream.on('data', read).unref();
  }).finally(() => clearTimeout(timer));
}

async function serve(program, { args = [], port, dir } = {}, triesLeft = 3) {
  const { listen, ...address } = endpointOf(args, port ?? (await freePort()));
  const folder = dir ?? (await mkdtemp(join(tmpdir(), 'blue-branch-redis-')));
  await mkdir(folder, { recursive: true });
  const defaults = ['--bind', HOST, '--dir', folder, '--save', ''];
  const visibleLog = ['--logfile', '', '--loglevel', 'notice'];
  const argv = [...defaults, ...args, ...listen, ...visibleLog].map(String);
  const janitor = startJanitor(folder);
  let child;

  const server = {
    ...address,
    dir: folder,
    pid: undefined,
    async kill() {
      if (!child?.kill('SIGKILL')) return;
      child.ref();
      await once(child, 'exit');
    },
    async restart() {
      await server.kill();
      child = spawn(program.command, argv, { env: program.env, stdio: ['ignore', 'pipe', 'pipe'] });
      child.on('exit', () => janitor.watch()).unref();
      server.pid = child.pid;
      janitor.watch(child.pid);
      await untilReady(child);
    },
    async stop() {
      await server.kill();
      janitor.dismiss();
      await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    },
  };

  try {
    await server.restart();
    return server;
  } catch (error) {
    await server.kill();
    janitor.dismiss();
    if (dir === undefined) await rm(folder, { recursive: true, force: true });
    // Another process may take a free port before Redis binds it.
    const lostPort = port === undefined && /already in use/.test(error.message);
    if (lostPort && triesLeft > 1) return serve(program, { args, dir }, triesLeft - 1);
    throw error;
  }
}
