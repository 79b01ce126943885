import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { RedisFrontier } from '@blue-branch/engine/redis';
import { batchRun, parseSpec } from '@blue-branch/experiments';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { afterTest, cluster, linesOf, output, run, scratch, start, until } from '../../support/cli.js';
import { findRedis } from '../../support/redis.js';
import { startDashboard } from '../../views/dashboard-support.js';

let redis;
beforeAll(async () => {
  redis = await findRedis();
});
afterAll(() => redis.stop());

const DONE = 'class="badge done"';
const positionsIn = (page) => [...page.matchAll(/id="result-(\d+)"/g)].map(([, digits]) => Number(digits));
const runsIn = (page) => [...page.matchAll(/id="run-(\w+)"/g)].map(([, id]) => `/runs/${id}`);
const recordsIn = (body) => linesOf(body).map((line) => JSON.parse(line));

test('a batch can be followed, paged, filtered, plotted and downloaded', async () => {
  const own = cluster(redis.url);
  const { ask, submit, showing } = await startDashboard(own);
  expect((await ask('/')).body).toContain('No worker is connected');
  const batch = await submit({
    name: '"quoted" & <b>bold</b>',
    instances: [
      { family: 'random', n: [10, 20, 30], seeds: 30 },
      { family: 'regular', n: 10, seeds: 2 },
    ],
    runs: [{ task: 'solve', method: 'lollipop' }, { task: 'tree' }],
  });
  await showing('/', 'No worker is connected; start one');
  expect((await ask('/metrics')).body).toMatch(/^blue_branch_open_tasks [1-9]\d*$/m);
  await own.addWorker();
  const first = await showing(batch, DONE);
  expect(first).toContain('&quot;quoted&quot; &amp; &lt;b&gt;bold&lt;/b&gt;');
  expect(first).not.toContain('<b>');

  const { body, headers } = await ask(`${batch}/results.jsonl`);
  expect(headers['content-disposition']).toContain('attachment');
  expect(body).toBe((await run(['batch', 'results', batch.split('/')[2], ...own.flags])).stdout);
  const records = recordsIn(body);
  expect(records).toHaveLength(184);
  const csvIds = linesOf((await ask(`${batch}/results.csv`)).body).map((line) => line.split(',')[0]);
  expect(csvIds).toEqual(['id', ...records.map(({ id }) => id)]);

  await showing(batch, 'growth.svg?results=184');
  expect((await ask(`${batch}/growth.svg`)).body).toContain('solve lollipop');
  const filters = {
    '': () => true,
    'status=invalid': ({ status }) => status === 'invalid',
    'question=tree&n=20': ({ task, n }) => task === 'tree' && n === 20,
    'source=random&question=solve+lollipop': ({ family, task }) => family === 'random' && task === 'solve',
    'fallback=no&options=none': ({ fallback }) => fallback === false,
    'source=%3Cb%3E': () => false,
  };
  for (const [query, passes] of Object.entries(filters)) {
    const wanted = records.flatMap((record, position) => (passes(record) ? [position] : []));
    for (let page = 1; page <= 9; page++) {
      const shown = (await ask(`${batch}?${query}&page=${page}`)).body;
      expect(positionsIn(shown)).toEqual(wanted.slice(25 * (page - 1), 25 * page));
      expect(shown).not.toContain('<b>');
    }
  }

  // A dashboard that has only just started has read nothing, and drawn nothing.
  const restarted = await startDashboard(own);
  for (const name of ['growth', 'time']) {
    expect((await restarted.ask(`${batch}/${name}.svg`)).body).toBe((await ask(`${batch}/${name}.svg`)).body);
    expect((await restarted.ask(`${batch}/${name}.svg`)).status).toBe(200);
  }

  expect(await showing('/', 'vertex 0 has degree 4')).toContain('>4 invalid</a>');
  await showing('/metrics', 'blue_branch_runs{kind="batch",status="done"} 1\n');
  const metrics = linesOf(await showing('/metrics', 'blue_branch_workers 1\n'));
  for (const line of ['threads 1', 'open_tasks 0', 'results 184'])
    expect(metrics).toContain(`blue_branch_${line}`);
  for (const path of [
    '/runs/absent',
    `${batch}/results/184`,
    `${batch}/results/${'9'.repeat(400)}`,
    `${batch}/growth-9.svg`,
    `${batch}/results/0/cycle.txt`,
    '/absent',
  ]) {
    expect((await ask(path)).status).toBe(404);
  }
});

test('a result is drawn, or its page says why not', async () => {
  const own = cluster(redis.url);
  const [{ ask, submit, showing }] = await Promise.all([startDashboard(own), own.addWorker()]);
  async function pageOf(instance, asked, more = {}) {
    const batch = await submit({ instances: [instance], runs: [asked], ...more });
    await showing(batch, DONE);
    return (await ask(`${batch}/results/0`)).body;
  }
  const drawingIn = async (page) => (await ask(/src="([^"]*drawing\.svg)"/.exec(page)[1])).body;
  const small = { family: 'random', n: 30 };
  const lollipop = { task: 'solve', method: 'lollipop' };

  const [kept, solvedAgain] = [
    await pageOf(small, lollipop, { cycles: true }),
    await pageOf(small, lollipop),
  ];
  expect(kept).not.toContain('solved again');
  expect(solvedAgain).toContain('solved again');
  expect(solvedAgain.replace(/<\/?span>/g, '')).toContain(
    'npx blue-branch generate random --n 30 --seed 0 | npx blue-branch solve --method lollipop',
  );
  expect(await drawingIn(solvedAgain)).toBe(await drawingIn(kept));

  const fromThree = await pageOf(small, { task: 'find', path: true, from: 3 });
  expect(fromThree).toContain('Hamiltonian path found');
  expect(await drawingIn(fromThree)).toContain('on the path (29)');
  const oddGrid = await pageOf({ family: 'grid', n: 25 }, { task: 'find' });
  expect(await drawingIn(oddGrid)).toContain('An obstacle to a Hamiltonian cycle');

  const k4 = { family: 'gnm', n: 4, m: 6, seeds: 2 };
  expect(await pageOf(k4, { task: 'count', path: true, summary: true })).toContain(
    '24 Hamiltonian paths in 2 graphs',
  );
  expect(await pageOf(small, { task: 'count' })).toContain('this run is a count');
  expect(await pageOf(small, { ...lollipop, maxSteps: 0 })).toContain('does not mean that there is none');
  expect(await pageOf({ family: 'random', n: 20_002 }, { task: 'solve' })).toContain(
    'at most 20,000 vertices',
  );
  expect(await pageOf({ family: 'capped-chain', n: 100 }, lollipop)).toContain(
    'found none in 1,000,000 steps',
  );

  const path = scratch({
    'graphs.lcf': '[3,-3]^4\n[5,-5]^8\n',
    'spec.yaml': 'instances: [{ file: graphs.lcf }]\nruns: [{ task: solve }]',
  });
  const filed = `/runs/${(await output(['batch', 'submit', path('spec.yaml'), ...own.flags])).trim()}`;
  await showing(filed, DONE);
  const position = recordsIn((await ask(`${filed}/results.jsonl`)).body).findIndex(
    ({ index }) => index === 1,
  );
  expect(await drawingIn((await ask(`${filed}/results/${position}`)).body)).toContain('n = 16.');

  const solved = await output(['solve', '--lcf', '[5,-5]^7', '--json', ...own.flags]);
  const [single] = runsIn(await showing('/', 'solve, n = 14'));
  expect(await drawingIn((await ask(single)).body)).toContain('n = 14.');
  expect((await ask(`${single}/results.jsonl`)).body).toBe(solved);

  await run(['count', '--lcf', '[5,-5]^9', '--max-steps', 1, ...own.flags]);
  expect(await showing('/', 'class="badge timeout"')).toContain('count, n = 18');
});

test('a long cycle is cut between numbers and can be downloaded, and two lengths read as two', async () => {
  const own = cluster(redis.url);
  const [{ ask, submit, showing }] = await Promise.all([startDashboard(own), own.addWorker()]);
  const instances = [{ family: 'random', n: 2000, seeds: 12 }];
  const batch = await submit({ instances, runs: [{ task: 'solve', method: 'lollipop' }], cycles: true });
  await showing(batch, DONE);
  const records = recordsIn((await ask(`${batch}/results.jsonl`)).body);
  const position = records.findIndex(({ difference }) => difference.length === 2);
  const [{ cycle, difference }, path] = [records[position], `${batch}/results/${position}`];
  const { body } = await ask(path);
  expect(body).toContain(`>${difference[0]} and ${difference[1]}<`);
  const [, shown, more] = />([\d ]+) … and ([\d,]+) more/.exec(body);
  expect(shown).toBe(cycle.slice(0, 2000 - Number(more.replace(',', ''))).join(' '));
  expect(linesOf((await ask(`${path}/cycle.txt`)).body).map(Number)).toEqual(cycle);
  expect(JSON.parse((await ask(`${path}/result.json`)).body)).toEqual(records[position]);
});

test('a single run that is cancelled or times out keeps its work, and its bar stays short of the end', async () => {
  const own = cluster(redis.url);
  const [{ ask, post, showing }] = await Promise.all([startDashboard(own), own.addWorker()]);
  const input = await output(['generate', 'random', '--n', 200]);
  const command = start(['tree', '--slice-ms', 20, ...own.flags], { input });
  const [path] = runsIn(await showing('/', 'tree, n = 200'));
  const status = async (of) =>
    JSON.parse(await output(['batch', 'status', of.split('/')[2], '--json', ...own.flags]));
  const before = await until('some progress', async () => (await status(path)).progress);
  await post(`${path}/cancel`);
  await command.done;
  await run(['tree', '--max-steps', 300_000, '--slice-ms', 5, ...own.flags], { input });
  const [limited] = runsIn(await showing('/', 'class="badge timeout"'));

  for (const [ended, outcome, least] of [
    [path, 'cancelled', before],
    [limited, 'timeout', 0],
  ]) {
    const [result] = recordsIn((await ask(`${ended}/results.jsonl`)).body);
    expect([result.status, result.nodes > 0, result.ms > 0]).toEqual([outcome, true, true]);
    const { body } = await ask(ended);
    expect(body).toContain(`<dd>${result.nodes.toLocaleString('en')}</dd>`);
    expect(body).toMatch(
      new RegExp(`leaves so far</dt><dd><[^>]*>${result.partial.leaves.toLocaleString('en')}<`),
    );
    const bar = Number(/<progress[^>]* value="([^"]*)"/.exec(body)[1]);
    expect([bar >= least, bar < 0.5]).toEqual([true, true]);
  }
});

test('the overview lists what is running first, a page at a time', async () => {
  const { ask, post, submit } = await startDashboard(cluster(redis.url));
  const batches = [];
  for (let count = 0; count < 11; count++) {
    batches.unshift(await submit({ instances: [{ family: 'ring', n: 6 }], runs: [{ task: 'solve' }] }));
  }
  expect((await post(`${batches[0]}/cancel?page=2`)).headers.location).toBe('/?page=2');
  const { body } = await ask('/?page=2');
  expect([runsIn(body), body]).toEqual([[batches[0]], expect.stringContaining('class="badge cancelled"')]);
  expect(runsIn((await ask('/')).body)).toEqual(batches.slice(1));
});

test('the report on a download says what a cancelled batch lacks, as does that on the command’s output', async () => {
  const own = cluster(redis.url);
  const [{ ask, post, submit, showing }] = await Promise.all([startDashboard(own), own.addWorker()]);
  const batch = await submit({
    instances: [{ family: 'random', n: [10, 300], seeds: 3 }],
    runs: [{ task: 'tree' }],
  });
  await showing(batch, '3 of 6 runs');
  await post(`${batch}/cancel`);
  const { body, headers } = await ask(`${batch}/results.jsonl`);
  expect(headers['content-disposition']).toContain('-incomplete.jsonl');
  expect((await run(['batch', 'results', batch.split('/')[2], ...own.flags])).stdout).toBe(body);
  const path = scratch({ 'part.jsonl': body, 'again.jsonl': body });
  for (const files of [['part.jsonl'], ['part.jsonl', 'again.jsonl']]) {
    await output(['report', ...files.map(path), '--out', path('report.html')]);
    expect(readFileSync(path('report.html'), 'utf8')).toContain('3 of its 6 runs are missing');
  }
  await showing(batch, 'from the first 3 of 6 results');
});

test('a run of an older task format is not called paused while a worker is there', async () => {
  const own = cluster(redis.url);
  const [{ ask, showing }] = await Promise.all([startDashboard(own), own.addWorker()]);
  const frontier = await RedisFrontier.open({ ...own, warn() {} });
  afterTest(() => frontier.close());
  const endless = await parseSpec(
    '{ instances: [{ family: random, n: 20, seeds: 9000000 }], runs: [{ task: tree }] }',
  );
  const id = await frontier.submit({ ...batchRun(endless, { sliceMs: 20, width: 2 }), format: 1 });
  await showing(`/runs/${id}`, 'id="result-0"');
  expect(await showing('/', 'running on 1 worker')).not.toContain('badge waiting');
  expect((await ask(`/runs/${id}`)).body).not.toContain('not moving');
});

test('a run waits, and says why, while every worker is of an earlier release', async () => {
  const own = cluster(redis.url);
  const [{ ask, submit }, frontier] = await Promise.all([
    startDashboard(own),
    RedisFrontier.open({ ...own, warn() {} }),
  ]);
  afterTest(() => frontier.close());
  const batch = await submit({ instances: [{ family: 'ring', n: 6 }], runs: [{ task: 'solve' }] });
  await until('the reason', async () => {
    await frontier.heartbeat('old', { host: 'old', pid: 1, threads: 1, format: 2, stepsPerSecond: 0 }, []);
    return (await ask(batch)).body.includes('The workers are of an earlier release');
  });
});

test('a download whose batch is deleted fails, rather than end early', async () => {
  const own = cluster(redis.url);
  const [dashboard] = await Promise.all([startDashboard(own), own.addWorker()]);
  // About 20 MB, which is more than the sockets between the two ends can hold.
  const instances = [{ family: 'random', n: 10_000, seeds: 400 }];
  const batch = await dashboard.submit({ instances, runs: [{ task: 'solve' }], cycles: true });
  await dashboard.showing('/', DONE);
  const begin = async () => (await once(get(`${dashboard.origin}${batch}/results.jsonl`), 'response'))[0];
  const [abandoned, response] = [await begin(), await begin()];
  abandoned.destroy();
  await output(['batch', 'delete', batch.split('/')[2], ...own.flags]);
  await expect(text(response)).rejects.toThrow('aborted');
  expect((await dashboard.ask('/healthz')).status).toBe(200);
  const logged = linesOf(dashboard.stderr).filter((line) => !line.includes('appendonly'));
  expect(logged).toEqual([
    expect.stringContaining('a download was cut off: Redis no longer has the results'),
  ]);
});
