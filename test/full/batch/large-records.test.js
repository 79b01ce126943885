/** Batches whose records together are more than a command may hold, or than a user would wait for. */
import { appendFileSync, readdirSync } from 'node:fs';
import { expect } from 'vitest';
import { runBatch } from '../../../dist/index.js';
import { manifestOf, recordLines, specText } from '../../batch/support.js';
import { rig, says, sharedRedis } from '../../cluster/rig.js';
import { overlapping, run, scratch, start, until } from '../../support/cli.js';

const shared = sharedRedis();
const SOLVE = [{ task: 'solve' }];

/** A folder whose submitter was killed before any worker had come. */
async function abandoned(instances, runs) {
  const cluster = await rig(shared);
  const at = scratch({ spec: specText(instances, runs, { cycles: true }) });
  const args = ['batch', 'run', at('spec'), '--out', at('out'), '--json', ...cluster.flags];
  const submitter = start(args);
  await says(submitter, 'submitted batch');
  submitter.kill('SIGKILL');
  await submitter.done;
  const { id } = manifestOf(at('out')).submission;
  const status = () => cluster.frontier.view(id);
  return { ...cluster, at, args, id, status };
}

overlapping(
  '60 MB of records are resumed and printed in a heap of 48 MB, and Ctrl-C ends the fetching',
  async () => {
    const seeds = 100;
    const { at, args, id, flags, status, addWorker, relay } = await abandoned(
      [{ family: 'random', n: 100_000, seeds }],
      SOLVE,
    );
    await addWorker();
    await until('the end', async () => (await status()).status === 'done', 100);

    // Each read takes several requests, and this link lets only a few through in a second.
    const slow = Object.assign(await relay(), { bytesPerSecond: 20_000 });
    const interrupted = start([...args, '--redis', slow.url]);
    await until('a record', () => recordLines(at('out')).length > 0);
    interrupted.kill('SIGINT');
    const [{ done }] = (await interrupted.done).results;
    expect(done).toBeLessThan(seeds);

    const env = { NODE_OPTIONS: '--max-old-space-size=48' };
    expect(await run(args, { env })).toMatchObject({
      status: 0,
      results: [{ id, done: seeds, added: seeds - done }],
    });
    const printed = await run(['batch', 'results', id, ...flags], { env });
    expect(printed.status).toBe(0);
    expect(printed.stdout === `${recordLines(at('out')).join('\n')}\n`).toBe(true);
  },
);

overlapping('Ctrl-C ends the reading of a long folder, and cancels the batch that it waits for', async () => {
  const { at, args, status } = await abandoned([{ family: 'random', n: 20, seeds: 3 }], SOLVE);
  await runBatch(
    { instances: [{ family: 'random', n: 20, seeds: 2 }], runs: SOLVE, cycles: true },
    { out: at('two') },
  );
  const [first, second] = recordLines(at('two'));
  appendFileSync(at('out/results.jsonl'), `${`${first}\n`.repeat(400_000)}${second}\n`);

  const resumed = start(args);
  await until('its lock', () => readdirSync(at('out')).some((name) => name.includes(`-${resumed.pid}-`)));
  resumed.kill('SIGINT');
  const { stderr, results } = await resumed.done;
  expect(stderr).toMatch(/was not read to its end.*\n.*the batch is cancelled/);
  expect(results).toMatchObject([{ status: 'cancelled', added: 0, files: [] }]);
  expect(results[0].done).toBeLessThan(2);
  expect((await status()).status).toBe('cancelled');
});
