import { cpSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { TASK_FORMAT } from '../../../packages/search/src/index.ts';
import {
  commitsOf,
  DEBUG,
  ENDLESS,
  expectExact,
  logOf,
  ownRedis,
  rig,
  says,
  sharedRedis,
  TREE,
} from '../../cluster/rig.js';
import { newRun, result } from '../../engine/frontiers.js';
import { CLI, overlapping, scratch, start, until } from '../../support/cli.js';
import { holdTimers, releaseTimers, TIMERS_HELD, TIMERS_RUNNING } from '../../support/timers.js';

const shared = sharedRedis();
const DIST = dirname(CLI);

/** A copy of the built command whose threads die on any `count`, and on their first `tree`. */
function crashingCommand() {
  const path = scratch({ 'package.json': '{ "type": "module" }' });
  cpSync(DIST, path(), { recursive: true });
  symlinkSync(join(DIST, '../node_modules'), path('node_modules'));
  renameSync(path('thread.js'), path('sound-thread.js'));
  writeFileSync(
    path('thread.js'),
    `import { existsSync, writeFileSync } from 'node:fs';
    import { parentPort } from 'node:worker_threads';
    import './sound-thread.js';
    const scar = new URL('crashed', import.meta.url);
    parentPort.on('message', ({ context }) => {
      if (context?.input.includes('"task":"count"')) throw new Error('out of luck');
      if (existsSync(scar)) return;
      writeFileSync(scar, '');
      process.exit(9);
    });`,
  );
  return path('cli.js');
}

/** A program that starts a worker from the library, stops it when its input ends, and then just returns. */
async function libraryWorker({ prefix }, url) {
  const path = scratch({
    'program.mjs': `import { startWorker } from '${pathToFileURL(join(DIST, 'index.js'))}';
      const worker = await startWorker(${JSON.stringify({ redis: url, prefix, threads: 1, logLevel: 'info' })});
      process.stdin.on('end', () => worker.stop()).resume();`,
  });
  const program = start([], { script: path('program.mjs'), input: null });
  await says(program, 'worker started');
  return program;
}

/** Workers whose threads have started, and whose timers can be held. */
async function warmWorkers(cluster, count) {
  const relay = await cluster.relay();
  relay.holdAfter(0);
  const workers = await Promise.all(
    Array.from({ length: count }, () => cluster.addWorkerBehind(relay, [], { env: TIMERS_RUNNING })),
  );
  const command = await cluster.submit(['tree', '--lcf', '[5,-5]^7']);
  await cluster.caught(relay, count);
  relay.release();
  await command.done;
  relay.commits = [];
  return { relay, workers };
}

async function expectCleanExit(worker, stop = () => worker.kill('SIGTERM')) {
  stop();
  const { status, stderr } = await worker.done;
  expect(status, stderr).toBe(0);
  expect(logOf(worker).at(-1).msg).toBe('worker stopped');
}

// A worker that waited for its slice or for Redis would never exit. bench/jobs/workers.js measures how soon it does.
describe('a worker that is asked to stop', () => {
  test('commits its endless slice, leaves the list, and exits', async () => {
    const cluster = await rig(shared);
    const [worker] = (await warmWorkers(cluster, 1)).workers;
    const command = await cluster.submit(ENDLESS);
    const [task] = await cluster.searching(command.id);
    await holdTimers(worker);
    await expectCleanExit(worker);
    expect(await cluster.stored({ run: command.id, task })).toBeNull();
    expect(await command.view()).toMatchObject({ status: 'running', counters: { tasks: '1' } });
    expect(await cluster.frontier.workers()).toEqual([]);
    expect((await cluster.model.depth()).activeJobs).toBe(0);
  });

  test('leaves the rest of a run, exact, to the next worker', async () => {
    const cluster = await rig(shared);
    const relay = await cluster.relay();
    relay.holdAfter(5);
    const [worker, command] = await Promise.all([cluster.addWorkerBehind(relay), cluster.submit()]);
    await cluster.caught(relay);
    await expectCleanExit(worker, () => {
      worker.kill('SIGTERM');
      relay.holdAfter(5);
    });
    expect((await command.view()).status).toBe('running');
    await cluster.addWorker();
    await expectExact(command);
  });

  test('exits with Redis down and a slice in hand', async () => {
    const redis = await ownRedis();
    const cluster = await rig(redis);
    const [worker, command] = await Promise.all([cluster.addWorker(), cluster.submit(ENDLESS)]);
    await cluster.searching(command.id);
    await redis.kill();
    await says(worker, 'lost Redis');
    await expectCleanExit(worker);
  });

  test.each([
    ['up', () => {}],
    ['down', (redis) => redis.kill()],
    ['silent', (redis) => process.kill(redis.pid, 'SIGSTOP')],
  ])("lets the library's process end by itself, with Redis %s", async (_state, harm) => {
    const redis = await ownRedis();
    const cluster = await rig(redis);
    const [program, command] = await Promise.all([
      libraryWorker(cluster, redis.url),
      cluster.submit(ENDLESS),
    ]);
    await cluster.searching(command.id);
    await harm(redis);
    await expectCleanExit(program, () => program.child.stdin.end());
  });
});

test('the notice of an answer stops the running slices, and none starts', async () => {
  const cluster = await rig(shared);
  const { frontier, model } = cluster;
  const { relay, workers } = await warmWorkers(cluster, 2);
  const command = await cluster.submit(ENDLESS);
  const running = await cluster.searching(command.id, 2);
  const spare = await until('a job that no worker has', async () => (await frontier.queue.getWaiting())[0]);
  expect(relay.commits).toEqual([]);

  // A heartbeat would stop the slices too, but up to a second later.
  await Promise.all(workers.map(holdTimers));
  await frontier.commit(spare.data, result('{"schema":1,"index":0,"status":"counted"}', 'counted'));
  await until('both slices to stop', () => relay.commits.length === 2);
  await until('the queue to drain', async () =>
    Object.values(await model.depth()).every((size) => size === 0),
  );
  for (const worker of workers) worker.kill('SIGTERM');
  await Promise.all(workers.map(({ done }) => done));
  expect(relay.commits.map(({ task }) => task).sort()).toEqual(running.sort());
  expect((await command.view()).counters.tasks).toBeUndefined();
});

overlapping("the library's process ends by itself when Redis has been down for long", async () => {
  const redis = await ownRedis();
  const cluster = await rig(redis);
  const program = await libraryWorker(cluster, redis.url);
  const blocked = async () => (await cluster.frontier.connection.client.info()).includes('blocked_clients:1');
  await until('the worker to wait for a job', blocked);
  await redis.kill();
  // BullMQ gives up its blocking call after 6 s, and from then on reconnects in a loop of its own.
  await sleep(7000);
  program.child.stdin.end();
  expect((await program.done).status).toBe(0);
});

overlapping(
  'a crashed thread is replaced, and a task that keeps crashing fails only its own run',
  async () => {
    const cluster = await rig(shared);
    const sound = await cluster.submit();
    const doomed = await cluster.submit(['count', ...TREE.args.slice(1)]);
    const worker = await cluster.addWorker([], { script: crashingCommand() });
    await expectExact(sound);
    const { status, results } = await doomed.done;
    expect(status).toBe(1);
    expect(results).toMatchObject([{ status: 'failed', error: 'a task crashed 3 times: out of luck' }]);
    expect(results[0].cycles).toBeUndefined();
    const reasons = logOf(worker).flatMap(({ reason }) => reason ?? []);
    expect(reasons).toEqual(['its thread exited with code 9', ...Array(3).fill('out of luck')]);
  },
);

overlapping('a task on which ten workers have died fails its run', async () => {
  const cluster = await rig(shared);
  const command = await cluster.submit();
  const { data } = await until('a job', async () => (await cluster.frontier.queue.getWaiting())[0]);
  for (let death = 0; death < 10; death++) await cluster.frontier.claim(data, false);
  await cluster.addWorker();
  const { results } = await command.done;
  expect(results).toMatchObject([{ status: 'failed', error: expect.stringContaining('10 workers') }]);
});

overlapping('a run of a later release is refused', async () => {
  const { frontier, addWorker } = await rig(shared);
  const foreign = await frontier.submit(newRun({ format: TASK_FORMAT + 1 }));
  await addWorker();
  await until('its end', async () => (await frontier.view(foreign)).status === 'failed');
  expect((await frontier.view(foreign)).error).toContain('another release');
});

overlapping('a command says that no worker is there, or none of its release, and waits', async () => {
  const cluster = await rig(shared);
  const command = await cluster.submit();
  await says(command, 'no worker is connected');
  await until('the notice', async () => {
    await cluster.frontier.heartbeat('stranger', { threads: 1, format: TASK_FORMAT - 1 }, []);
    return command.stderr.includes('the workers are of an earlier release');
  });
  await cluster.addWorker();
  await expectExact(command);
});

overlapping('workers announce themselves, and a dead one drops off the list', async () => {
  const { version } = JSON.parse(readFileSync(join(DIST, '../package.json'), 'utf8'));
  const cluster = await rig(shared);
  const worker = await cluster.addWorker(['--threads', 3]);
  await cluster.submit([...ENDLESS, '--slice-ms', 20]);
  const report = await until('a rate', async () =>
    (await cluster.frontier.workers()).find(({ stepsPerSecond }) => stepsPerSecond > 0),
  );
  expect(report).toMatchObject({
    host: hostname(),
    pid: worker.pid,
    threads: 3,
    version,
    format: TASK_FORMAT,
  });
  worker.kill('SIGKILL');
  await until('an empty list', async () => (await cluster.frontier.workforce()).workers === 0);
});

overlapping('Ctrl-C cancels the run and says so', async () => {
  const cluster = await rig(shared);
  const [, command] = await Promise.all([cluster.addWorker(), cluster.submit(ENDLESS)]);
  await cluster.searching(command.id);
  command.kill('SIGINT');
  const { status, stderr, results } = await command.done;
  expect({ status, results }).toMatchObject({ status: 130, results: [{ status: 'cancelled', partial: {} }] });
  expect(stderr).toContain(`run ${command.id} was cancelled`);
  expect(await command.view()).toMatchObject({ status: 'cancelled', openTasks: 0 });
});

overlapping('--timeout ends a run, with or without its coordinator', async () => {
  const cluster = await rig(shared);
  /** A coordinator that ends its run before the kill arrives is tried again with more time. */
  async function orphaned(seconds) {
    const command = await cluster.submit([...ENDLESS, '--slice-ms', 20, '--timeout', seconds]);
    command.kill('SIGKILL');
    await command.done;
    return (await command.view()).status === 'running' ? command : orphaned(2 * seconds);
  }
  const orphan = await orphaned(2);
  const { status, results } = await start([...ENDLESS, ...cluster.flags, '--timeout', 2]).done;
  expect({ status, results }).toMatchObject({ status: 1, results: [{ status: 'timeout', partial: {} }] });
  expect(results[0].leaves).toBeUndefined();
  expect((await orphan.view()).status).toBe('running');
  await cluster.addWorker();
  await until('the timeout', async () => (await orphan.view()).status === 'timeout');
});

overlapping('--exit-when-idle waits for the work in hand, and no longer', async () => {
  const cluster = await rig(shared);
  const relay = await cluster.relay();
  relay.holdAfter(5);
  const command = await cluster.submit();
  const worker = await cluster.addWorkerBehind(relay, ['--exit-when-idle', 2], { env: TIMERS_HELD });
  await cluster.caught(relay);
  await releaseTimers(worker);
  await sleep(3500);
  expect(worker.stderr).not.toContain('nothing to do');
  relay.release();
  await expectExact(command);
  expect((await worker.done).status).toBe(0);
  expect(worker.stderr).toContain('nothing to do');
});

overlapping('--exit-when-idle does not wait for a Redis that has gone', async () => {
  const redis = await ownRedis();
  const cluster = await rig(redis);
  const command = await cluster.submit(ENDLESS);
  const worker = await cluster.addWorker(['--exit-when-idle', 2], { env: TIMERS_HELD });
  await cluster.searching(command.id);
  await releaseTimers(worker);
  await redis.kill();
  expect((await worker.done).status).toBe(0);
});

test("a small run is answered beside a slice that does not end, and that slice's own run gets no second thread", async () => {
  const cluster = await rig(shared);
  const worker = await cluster.addWorker(DEBUG);
  const endless = await cluster.submit(ENDLESS);
  await expectExact(await cluster.submit());
  expect(commitsOf(worker).filter(({ run }) => run === endless.id)).toEqual([]);
  worker.kill('SIGTERM');
  await worker.done;
  expect(commitsOf(worker).filter(({ run }) => run === endless.id)).toHaveLength(1);
});
