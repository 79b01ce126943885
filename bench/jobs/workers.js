/** How soon a worker lets go of a slice that would last an hour. The tests check only that it does. */
import { setTimeout as sleep } from 'node:timers/promises';
import { insist, row, time } from '../support/measure.js';
import { launch, openCluster, randomInstances } from '../support/processes.js';

async function secondsUntil(probe) {
  const began = performance.now();
  while (!(await probe())) {
    insist(performance.now() - began < 60_000, 'the cluster is stuck');
    await sleep(5);
  }
  return (performance.now() - began) / 1000;
}

/** Prints the seconds that `act` resolves to, on a new cluster whose one worker is in the middle of a slice. */
async function midSlice(what, most, act) {
  const cluster = await openCluster();
  try {
    const { client, flags, addWorker } = cluster;
    const worker = await addWorker();
    const command = launch(['tree', ...flags, '--slice-ms', 3_600_000], await randomInstances(400));
    const active = () => client.lrange('blue-branch:tasks-v1:active', 0, -1);
    // A run's first slices are short. The long one is the first that is still in hand a second later.
    let task;
    await secondsUntil(async () => {
      [task] = await active();
      await sleep(1000);
      return (await active()).includes(task);
    });
    const taken = await act({ ...cluster, worker, command, active, task });
    row(what, time(taken), '', '', `within ${most} s`, taken <= most);
  } finally {
    await cluster.close();
  }
}

export async function lettingGo() {
  const stop = ({ worker }) => {
    worker.kill('SIGTERM');
    return secondsUntil(() => worker.exitCode !== null);
  };
  await midSlice('A busy worker exits on SIGTERM', 2, stop);
  await midSlice('The same, with Redis silent', 2, async (cluster) => {
    await cluster.client.call('CLIENT', 'PAUSE', 10_000);
    return stop(cluster);
  });
  await midSlice('A cancelled run frees its thread', 1, ({ command, active }) => {
    command.kill('SIGINT');
    return secondsUntil(async () => (await active()).length === 0);
  });
  await midSlice(
    "A killed worker's task is offered again",
    20,
    async ({ worker, addWorker, active, task }) => {
      worker.kill('SIGKILL');
      const offered = secondsUntil(async () => !(await active()).includes(task));
      await addWorker();
      return offered;
    },
  );
}
