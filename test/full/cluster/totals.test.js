import { test } from 'vitest';
import { expectExact, question, rig, sharedRedis, TREE } from '../../cluster/rig.js';
import { start } from '../../support/cli.js';

const shared = sharedRedis();

test('totals are the same whatever the workers, the slice and the width', async () => {
  const cluster = await rig(shared);
  const count = question('count', 90);
  for (const [threads, sliceMs, width] of [
    [1, 1, 1],
    [2, 1, 500],
    [1, 1000, 7],
  ]) {
    await cluster.addWorker(['--threads', threads]);
    const pace = ['--slice-ms', sliceMs, '--width', width, ...cluster.flags];
    await Promise.all([TREE, count].map((asked) => expectExact(start([...asked.args, ...pace]), asked)));
  }
});
