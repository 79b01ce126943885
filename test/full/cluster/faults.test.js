import { expect } from 'vitest';
import { follow } from '../../../packages/engine/src/coordinator/follow.ts';
import {
  ENDLESS,
  expectExact,
  loggingRedis,
  ownRedis,
  printed,
  question,
  rig,
  says,
  sharedRedis,
  TREE,
} from '../../cluster/rig.js';
import { into, newRun, tasks } from '../../engine/frontiers.js';
import { overlapping, scratch, start, until } from '../../support/cli.js';

const shared = sharedRedis();
const COUNT = question('count', 80);
const LONGER_TREE = question('tree', 104);
const tasksRun = async (command) => Number((await command.view()).counters.tasks ?? 0);

/** A cluster some way into a run, with each of its workers held at a commit. */
async function midRun(redis, count = 1, args = undefined) {
  const cluster = await rig(redis);
  const relay = await cluster.relay();
  relay.holdAfter(5);
  const workers = await Promise.all(Array.from({ length: count }, () => cluster.addWorkerBehind(relay)));
  const command = await cluster.submit(args);
  return { cluster, relay, workers, command, jobs: await cluster.caught(relay, count) };
}

overlapping('another worker commits the task of a killed one', async () => {
  const { cluster, workers, command, jobs } = await midRun(shared);
  workers[0].kill('SIGKILL');
  await cluster.addWorker();
  await cluster.closed(jobs[0]);
  await expectExact(command);
});

overlapping('all workers are killed, and new ones finish the count', async () => {
  const { cluster, workers, command } = await midRun(shared, 2, COUNT.args);
  for (const worker of workers) worker.kill('SIGKILL');
  await says(command, 'no worker is connected');
  await Promise.all([cluster.addWorker(), cluster.addWorker()]);
  await expectExact(command, COUNT);
});

overlapping('a count at degree 5 is the same by a table, on threads, and through a kill', async () => {
  const file = scratch({ graph: printed('generate', 'regular', '--n', 20, '--degree', 5) })('graph');
  const { cycles } = JSON.parse(printed('count', file, '--json', '--method', 'table'));
  const expected = { totals: { status: 'counted', cycles } };
  const args = ['count', file, '--json', '--method', 'branch', '--slice-ms', 1];
  await expectExact(start([...args, '--threads', 2]), expected);
  const { cluster, workers, command } = await midRun(shared, 2, args);
  workers[0].kill('SIGKILL');
  workers[1].kill('SIGKILL');
  await cluster.addWorker();
  await expectExact(command, expected);
});

overlapping('a worker that was stopped past its lock comes back, and its commit is refused', async () => {
  const { cluster, relay, workers, command, jobs } = await midRun(shared);
  const [sleeper] = workers;
  sleeper.kill('SIGSTOP');

  const second = await cluster.relay();
  second.hold(() => second.commits.slice(0, -1).some(({ task }) => task === jobs[0].task));
  await cluster.addWorkerBehind(second);
  await cluster.closed(jobs[0]);
  await cluster.caught(second);

  const before = await command.view();
  const listed = async () => (await cluster.frontier.workers()).some(({ pid }) => pid === sleeper.pid);
  await until('the sleeper to be taken for dead', async () => !(await listed()));
  relay.hold(({ task }) => task !== jobs[0].task);
  sleeper.kill('SIGCONT');
  // Its heartbeat and its next commit both travel behind the late commit.
  await until('a sign of life', async () => relay.held.length > 0 || (await listed()));
  expect((await command.view()).counters).toEqual(before.counters);
  relay.release();
  second.release();
  await expectExact(command);
});

overlapping('the sweep queues what a worker committed and was killed before queueing', async () => {
  const cluster = await rig(shared);
  const { frontier } = cluster;
  const relay = await cluster.relay();
  const committing = relay.loseReplyAfter(5);
  const [worker, command] = await Promise.all([cluster.addWorkerBehind(relay), cluster.submit()]);
  await cluster.closed(await committing);
  worker.kill('SIGKILL');

  const due = await frontier.ask(async (redis) => {
    const group = await redis.hget(frontier.key(command.id), 'group');
    return redis.zrange(`${frontier.space}group:${group}:queued`, 0, -1);
  });
  expect(await Promise.all(due.map((name) => frontier.queue.getJob(name.split(' ')[2])))).toContain(
    undefined,
  );
  await cluster.addWorker();
  await expectExact(command);
});

overlapping('a task that two workers run at once is counted once', async () => {
  const { cluster, relay, command, jobs } = await midRun(shared);
  const [{ run, phase, task }] = jobs;
  await cluster.frontier.queue.add('task', { run, phase, task }, { jobId: 'twin', lifo: true });
  const second = await cluster.relay();
  second.hold((job) => job.task === task);
  await cluster.addWorkerBehind(second);
  await cluster.caught(second);
  expect((await cluster.stored(jobs[0])).deliveries).toBe(2);
  second.release();
  relay.release();
  await expectExact(command);
});

overlapping('a run goes on when its coordinator is killed', async () => {
  const { cluster, relay, command } = await midRun(shared);
  command.kill('SIGKILL');
  await command.done;
  relay.release();
  await until('the end', async () => (await cluster.model.find(command.id)).status === 'done');
  await expectExact(start(['batch', 'results', command.id, ...cluster.flags]));
});

overlapping('Redis is killed, and restarts from its whole log', async () => {
  const redis = await loggingRedis();
  const { relay, command } = await midRun(redis, 2);
  const kept = await tasksRun(command);
  await redis.restart();
  expect(await tasksRun(command)).toBe(kept);
  relay.release();
  await expectExact(command);
  expect(command.stderr).toMatch(/lost Redis at .*reconnecting\n.*is back\n/s);
});

// In a wide frontier the workers hold tasks that outlive the cut. In a narrow one, tasks that it undoes.
for (const width of [64, 4]) {
  overlapping(`Redis loses its last commits while workers hold tasks, at width ${width}`, async () => {
    const redis = await loggingRedis();
    const tree = width === 64 ? TREE : LONGER_TREE;
    const args = [...tree.args, '--slice-ms', 1, '--width', width];
    const { cluster, relay, command } = await midRun(redis, 2, args);
    const [cutBack, kept] = [redis.bookmark(), await tasksRun(command)];
    relay.holdAfter(12);
    const jobs = await cluster.caught(relay, 2);
    expect(await tasksRun(command)).toBeGreaterThan(kept + 5);

    await redis.kill();
    cutBack();
    await redis.restart();
    expect(await tasksRun(command)).toBe(kept);
    const undone = (await Promise.all(jobs.map(cluster.stored))).includes(null);
    expect(undone).toBe(width === 4);
    relay.release();
    await expectExact(command, tree);
  });
}

overlapping('a reader notices lost records, even when the last one is made again in its place', async () => {
  const redis = await loggingRedis();
  const { frontier } = await rig(redis);
  const id = await frontier.submit(newRun({ tasks: tasks(3) }));
  const [one, two] = (await frontier.queue.getWaiting()).map(({ data }) => data);
  const record = (job, text) => frontier.commit(job, into([], { records: [text] }));
  const cutBack = redis.bookmark();
  await record(one, 'lost');
  await record(two, 'the same');
  const reader = follow(frontier, id);
  expect((await reader.next()).value).toEqual(['lost', 'the same']);

  await redis.kill();
  cutBack();
  await redis.restart();
  await record(one, 'never read');
  await record(two, 'the same');
  await frontier.end(id, 'cancelled');
  await expect(reader.next()).rejects.toThrow('Redis lost part of the output');
});

overlapping('Redis restarts empty: the command says so, and the worker serves the next one', async () => {
  const redis = await ownRedis();
  const { cluster, relay, command } = await midRun(redis);
  await redis.restart();
  relay.release();
  const { status, stdout, stderr } = await command.done;
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toContain(`Redis no longer has run ${command.id}: it restarted empty`);
  await expectExact(await cluster.submit());
});

overlapping('connections are cut after a commit has gone in, and it is sent again', async () => {
  const cluster = await rig(shared);
  const relay = await cluster.relay();
  const committing = relay.loseReplyAfter(5);
  const args = [...TREE.args, '--slice-ms', 5, '--redis', relay.url];
  const [, command] = await Promise.all([cluster.addWorkerBehind(relay), cluster.submit(args)]);
  const job = await committing;
  await cluster.closed(job);
  relay.cut();
  await says(command, 'lost Redis');
  relay.mend();
  await expectExact(command);
  expect(relay.commits.filter(({ task }) => task === job.task).length).toBeGreaterThan(1);
});

overlapping('a worker that missed a cancel drops its endless slice all the same', async () => {
  const cluster = await rig(shared);
  const relay = await cluster.relay();
  const [worker, endless] = await Promise.all([cluster.addWorkerBehind(relay), cluster.submit(ENDLESS)]);
  await cluster.searching(endless.id);
  relay.cut();
  await says(worker, 'lost Redis');
  endless.kill('SIGINT');
  await endless.done;
  expect((await endless.view()).status).toBe('cancelled');
  expect(relay.commits).toEqual([]);
  relay.mend();
  // Its one thread is free for this only if the slice has stopped.
  await expectExact(await cluster.submit());
});

overlapping('a worker recovers when its further connections fail at the first attempt', async () => {
  const cluster = await rig(shared);
  const relay = await cluster.relay();
  // The ledger's gets through. The subscriber's is tried twice, and then the queue opens two.
  relay.unlucky = [2, 4, 5];
  const [, command] = await Promise.all([cluster.addWorkerBehind(relay), cluster.submit()]);
  await expectExact(command);
});
