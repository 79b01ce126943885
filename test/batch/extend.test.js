/** Raising a batch's limits keeps its finished records. Limits on steps stand in for time where a test needs exact figures. */
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import {
  batchResults,
  batchStatus,
  extendBatch,
  runBatch,
  saveBatch,
  startWorker,
  submitBatch,
  waitForBatch,
  writeReport,
} from '../../dist/index.js';
import { rig, sharedRedis } from '../cluster/rig.js';
import { linesOf, output, results, scratch, start, until } from '../support/cli.js';
import { collect, jsonLines } from '../support/records.js';
import { csvRows, deterministic, manifestOf, recordLines, recordsIn } from './support.js';

const shared = sharedRedis();
const threads = 1;
const LOLLIPOP = [{ task: 'solve', method: 'lollipop' }];
/** The walk takes 1.18^n rotations, so the first two end within their first quantum, and the last one never. */
const timed = (timeout) => ({ timeout, instances: [{ family: 'chain', n: [8, 10, 400] }], runs: LOLLIPOP });
const stepped = (maxSteps, runs = LOLLIPOP) => ({
  maxSteps,
  instances: [{ family: 'chain', n: { from: 10, to: 40 } }],
  runs,
});
const isFound = (line) => line.includes('"found"');

async function newCluster() {
  const own = await rig(shared);
  const on = { redis: shared.url, prefix: own.prefix };
  async function work() {
    const worker = await startWorker({ ...on, threads, logLevel: 'silent' });
    onTestFinished(() => worker.stop());
  }
  const finished = async (id) => (await waitForBatch(id, on)) && collect(batchResults(id, on));
  return { ...own, on, work, finished };
}

test('a folder keeps its finished records under a higher timeout, and reports each run once', async () => {
  const at = scratch();
  await runBatch(timed(0.01), { out: at('a'), threads });
  const before = recordLines(at('a'));
  const outcome = await runBatch(timed(0.02), { out: at('a'), threads });
  expect(outcome).toMatchObject({
    status: 'done',
    total: 3,
    done: 3,
    added: 1,
    counts: { found: 2, timeout: 1 },
  });
  expect(recordLines(at('a')).slice(0, 2)).toEqual(before.filter(isFound));
  expect(linesOf(readFileSync(at('a/replaced.jsonl'), 'utf8'))).toEqual(
    before.filter((line) => !isFound(line)),
  );
  await runBatch(timed(0.02), { out: at('fresh'), threads });
  expect(recordsIn(at('a'))[2].id).toBe(recordsIn(at('fresh')).find(({ n }) => n === 400).id);
  expect(csvRows(at('a'))).toHaveLength(3);
  expect(readFileSync(at('a/report.html'), 'utf8')).toContain('3 runs in 1 series: 2 found, 1 timeout.</p>');

  expect(await runBatch(timed(0.02), { out: at('a'), threads })).toMatchObject({ done: 3, added: 0 });
  await expect(runBatch(timed(0.01), { out: at('a') })).rejects.toThrow(
    '1 of its 3 runs are not in this spec',
  );
});

test('limits can rise step by step, and then go; the records of one question stay one series', async () => {
  const out = scratch()();
  let cutOff = 16;
  for (const maxSteps of [20, 200, undefined]) {
    const { added, counts } = await runBatch(stepped(maxSteps), { out, threads });
    expect(added).toBe(cutOff);
    expect(counts.timeout ?? 0).toBeLessThan(cutOff);
    cutOff = counts.timeout;
  }
  expect(readFileSync(`${out}/report.html`, 'utf8')).toContain('16 runs in 1 series: 16 found.');
});

test('a failed run is done again only under a higher limit', async () => {
  const out = scratch()();
  await runBatch(stepped(1e6), { out, threads });
  const [first, ...rest] = recordsIn(out);
  writeFileSync(`${out}/results.jsonl`, jsonLines([{ ...first, status: 'failed' }, ...rest]));
  expect(await runBatch(stepped(1e6), { out, threads })).toMatchObject({ added: 0 });
  expect(await runBatch(stepped(2e6), { out, threads })).toMatchObject({ added: 1, counts: { found: 16 } });
});

test('a record stands for one run, where a spec asks its question under two limits', async () => {
  const out = scratch()();
  const twice = (...limits) =>
    stepped(
      undefined,
      limits.map((timeout) => ({ ...LOLLIPOP[0], timeout })),
    );
  await runBatch(twice(100), { out, threads });
  expect(await runBatch(twice(200, 300), { out, threads })).toMatchObject({ done: 32, added: 16 });
  expect(await runBatch(twice(400, 500), { out, threads })).toMatchObject({ done: 32, added: 0 });
  expect(await runBatch(twice(500), { out, threads })).toMatchObject({ done: 16, added: 0 });
});

test('shards take higher limits, and still merge', async () => {
  const at = scratch();
  for (const maxSteps of [50, 1e6])
    for (const shard of [1, 2])
      await runBatch(stepped(maxSteps), { out: at(`${shard}`), shard: `${shard}/2`, threads });
  const merged = await results(['merge', at('1/results.jsonl'), at('2/results.jsonl')]);
  expect(merged.map(({ status }) => status)).toEqual(Array(16).fill('found'));
});

test('a summary is done again if it left a graph undecided', async () => {
  const out = scratch()();
  const spec = (maxSteps) => ({
    maxSteps,
    instances: [{ family: 'random', n: [8, 60], seeds: 5 }],
    runs: [{ task: 'count', method: 'branch', summary: true }],
  });
  expect((await runBatch(spec(50), { out, threads })).counts).toEqual({ counted: 1, incomplete: 1 });
  expect(await runBatch(spec(undefined), { out, threads })).toMatchObject({
    done: 2,
    added: 1,
    counts: { counted: 2 },
  });
});

test('a batch on the cluster is extended by a timeout or by a spec', async () => {
  const { on, flags, work, finished, model } = await newCluster();
  await work();
  const first = await submitBatch(timed(0.01), on);
  const found = (await finished(first)).filter(({ status }) => status === 'found');
  const out = scratch()();
  await saveBatch(first, { ...on, out });

  const second = (await output(['batch', 'extend', first, '--timeout', 0.02, ...flags])).trim();
  const records = await finished(second);
  expect(records.filter(({ status }) => status === 'found')).toEqual(found);
  expect(records.filter(({ status }) => status !== 'found')).toMatchObject([{ n: 400, timeout: 0.02 }]);
  expect(await batchStatus(second, on)).toMatchObject({
    total: 3,
    done: 3,
    counts: { found: 2, timeout: 1 },
  });
  expect(await model.attachment(second, 'spec')).toContain('"timeout": 0.02');
  expect(await batchStatus(first, on)).toMatchObject({ status: 'done', done: 3 });
  expect(await saveBatch(second, { ...on, out })).toMatchObject({ done: 3, added: 1 });

  const spec = { ...timed(0.02), instances: [{ family: 'chain', n: [8, 10, 12, 400] }] };
  expect(await finished(await extendBatch(second, { ...on, spec }))).toEqual(
    expect.arrayContaining([...records, expect.objectContaining({ n: 12 })]),
  );
  await expect(extendBatch(second, { ...on, timeout: 0.02 })).rejects.toThrow("above the batch's 0.02 s");
  await expect(extendBatch(second, { ...on, spec: stepped(5) })).rejects.toThrow('another experiment');
});

test('a report over a batch and its extensions counts each run once, in any order', async () => {
  const { on, work, finished } = await newCluster();
  await work();
  const at = scratch({ graphs: '[5,-5]^7\n[5,-5]^9\n' });
  const spec = (maxSteps) => ({
    maxSteps,
    instances: [{ family: 'chain', n: [10, 40, 400] }, { file: at('graphs') }],
    runs: [...LOLLIPOP, { task: 'count', method: 'branch' }],
  });
  const overview = async (...names) => {
    await writeReport(
      names.map((name) => at(name)),
      { out: at('report.html') },
    );
    const page = readFileSync(at('report.html'), 'utf8');
    expect(page).not.toContain('The batch is incomplete');
    return page.match(/\d+ runs in \d+ series: [^.]*/)[0];
  };
  let id;
  for (const [name, maxSteps] of Object.entries({ low: 1, middle: 50, high: 5000 })) {
    const given = spec(maxSteps);
    id = await (id ? extendBatch(id, { ...on, spec: given }) : submitBatch(given, on));
    writeFileSync(at(name), jsonLines(await finished(id)));
  }
  const last = await overview('high');
  expect(last).toMatch(/^10 runs .* timeout/);
  expect(await overview('low', 'middle', 'high')).toBe(last);
  expect(await overview('high', 'low')).toBe(last);

  // One batch that asks a question under two limits has two runs of it, also if it is given twice.
  writeFileSync(at('both'), ['low', 'middle'].map((name) => readFileSync(at(name), 'utf8')).join(''));
  expect(await overview('both', 'low')).toBe(await overview('both'));
});

test('extending a running batch cancels it, and takes its files along', async () => {
  const { on, work, finished } = await newCluster();
  const at = scratch({ graphs: '[5,-5]^7\n[5,-5]^8\n' });
  const first = await submitBatch({ timeout: 100, instances: [{ file: at('graphs') }], runs: LOLLIPOP }, on);
  const second = await extendBatch(first, { ...on, timeout: 200 });
  await work();
  expect(await finished(second)).toMatchObject(Array(2).fill({ status: 'found', timeout: 200 }));
  expect((await batchStatus(first, on)).status).toBe('cancelled');
});

test('a folder that waits for a batch fetches it, and then raises its limits', async () => {
  const { on, flags, work } = await newCluster();
  const at = scratch({ spec: JSON.stringify(stepped(50)) });
  const submitter = start(['batch', 'run', at('spec'), '--out', at('out'), ...flags]);
  await until('the submission', () => submitter.stderr.includes('submitted batch'));
  submitter.kill('SIGKILL');
  await submitter.done;
  await work();
  expect(await runBatch(stepped(1e6), { ...on, out: at('out') })).toMatchObject({
    done: 16,
    counts: { found: 16 },
  });
  expect(new Set(recordsIn(at('out')).map(({ options }) => options.maxSteps))).toEqual(new Set([50, 1e6]));
  expect(manifestOf(at('out')).submission).toBeUndefined();
});

test.each([
  [
    'many small graphs',
    [
      { family: 'all', n: [8, 12] },
      { family: 'gnm', n: 12, m: [20, 30], seeds: [1, 2, 3, 70, 71] },
    ],
    {},
  ],
  ['graphs that outlast a slice', [{ family: 'random', n: 70, seeds: 4 }], { method: 'branch' }],
  [
    'tables',
    [
      { family: 'grid', n: 100 },
      { family: 'random-regular', n: 30, seeds: 2 },
    ],
    {},
  ],
  ['paths', [{ family: 'gnm', n: 10, m: 16, seeds: 20 }], { path: true }],
  ['limits', [{ family: 'random', n: 40, seeds: 30 }], { limit: 40, method: 'branch', maxSteps: 150 }],
])('a submitted summary of %s is the one that a command makes', async (_, instances, options) => {
  const { on, work, finished } = await newCluster();
  const spec = { instances, runs: [{ task: 'count', summary: true, ...options }] };
  const id = await submitBatch(spec, { ...on, sliceMs: 1, width: 4 });
  await work();
  const at = scratch();
  const { total, counts } = await runBatch(spec, { out: at('local'), threads });
  expect(deterministic(await finished(id))).toEqual(deterministic(recordsIn(at('local'))));
  expect(await batchStatus(id, on)).toMatchObject({ status: 'done', total, done: total, counts });
  expect((await batchStatus(id, on)).steps).toBeGreaterThan(0);
  expect(await saveBatch(id, { ...on, out: at('saved') })).toMatchObject({
    status: 'done',
    total,
    done: total,
  });
  expect(await runBatch(spec, { out: at('saved'), threads })).toMatchObject({ added: 0 });
});

test('the checksum of generated graphs tells them apart, and adds up over seeds', async () => {
  const summaryOf = async (instance, maxSteps) => {
    const out = scratch()();
    const runs = [{ task: 'count', method: 'branch', summary: true, maxSteps }];
    await runBatch({ instances: [{ family: 'gnm', n: 12, m: 40, ...instance }], runs }, { out, threads });
    return recordsIn(out)[0];
  };
  const sums = [];
  for (const other of [{ seeds: [1, 2, 3] }, { seeds: [1] }, { seeds: [2, 3] }, { m: 41 }, { n: 13 }])
    sums.push((await summaryOf({ seeds: [1], ...other })).checksum);
  expect(new Set([0, ...sums]).size).toBe(6);
  expect((sums[1] + sums[2]) % 2 ** 52).toBe(sums[0]);
  expect(await summaryOf({ seeds: [1, 2, 3] }, 1)).toMatchObject({ undecidedChecksum: sums[0] });
});

test('a submitted summary is refused when its counters pass their limit', async () => {
  const { on, work, finished, frontier } = await newCluster();
  await work();
  const instances = [{ family: 'random', n: 40, seeds: 1e9 }];
  const id = await submitBatch({ instances, runs: [{ task: 'count', summary: true }] }, on);
  const run = await until('the summary', async () => (await frontier.promotedViews(id))[0]);
  const examples = Array.from({ length: 200 }, (_, at) => [
    `figure:least ${at + 1} ${'x'.repeat(20_000)}`,
    1,
  ]);
  await frontier.ask((redis) => redis.hset(frontier.key(run.id, 'counters'), Object.fromEntries(examples)));
  expect(await finished(id)).toMatchObject([
    { status: 'invalid', n: 40, error: expect.stringMatching(/4 MB/) },
  ]);
  expect(await frontier.ask((redis) => redis.exists(frontier.key(run.id, 'counters')))).toBe(0);
  const out = scratch()();
  expect(await saveBatch(id, { ...on, out })).toMatchObject({ done: 1, counts: { invalid: 1 } });
});

test('a submitted summary is extended too', async () => {
  const { on, work, finished } = await newCluster();
  await work();
  const instances = [{ family: 'random', n: [8, 600], seeds: 1 }];
  const first = await submitBatch({ timeout: 0.01, instances, runs: [{ task: 'count', summary: true }] }, on);
  await finished(first);
  const records = await finished(await extendBatch(first, { ...on, timeout: 0.02 }));
  expect(records.sort((one, other) => one.n - other.n)).toMatchObject([
    { status: 'counted', timeout: 0.01 },
    { status: 'incomplete', undecided: 1, timeout: 0.02 },
  ]);
});
