/** What a researcher does in the browser alone: ask, submit, watch, extend and clean up. */
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { kindOf, QUESTION_NAMES } from '@blue-branch/search';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchBrowser } from '../../support/browser.js';
import { CLI, cleanEnv, cluster, linesOf, scratch, until } from '../../support/cli.js';
import { findRedis } from '../../support/redis.js';
import { gauge, startDashboard } from '../../views/dashboard-support.js';
import { downloaded, expectToFitPhone, loaded, openTab, send, submit } from '../../views/dashboard-tab.js';

const PETERSEN = 'IheA@GUAo';
const MARKUP = '<img src=x onerror=alert(1)>';
let browser;
let redis;
beforeAll(async () => {
  browser = await launchBrowser();
  redis = await findRedis();
});
afterAll(() => Promise.all([browser?.close(), redis?.stop()]));

async function withWorker() {
  const own = cluster(redis.url);
  const [dashboard] = await Promise.all([startDashboard(own), own.addWorker()]);
  return { dashboard, ...(await openTab(browser, dashboard)) };
}

const click = (page, name) => page.getByRole('button', { name, exact: true }).click();
const follow = (page, name) => page.getByRole('link', { name, exact: true }).click();
const pathOf = (page) => new URL(page.url()).pathname;
const file = (name, content) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
const recordsOf = async ({ ask }, batch) =>
  linesOf((await ask(`${batch}/results.jsonl`)).body).map((line) => JSON.parse(line));

test('a pasted graph and an uploaded file get their answers, and a refusal loses nothing', async () => {
  const { page, mishaps } = await withWorker();
  await page.goto('/');
  await follow(page, 'Ask');
  await page.getByLabel('Paste one graph').fill('[5,-5]^8');
  const offered = await page.getByRole('radio').evaluateAll((radios) => radios.map(({ value }) => value));
  expect(offered).toEqual(QUESTION_NAMES.filter((task) => !kindOf(task).invents));
  await expectToFitPhone(page);
  await send(page, 'Ask');
  await page.locator('#headline', { hasText: 'second cycle found' }).waitFor();
  const drawing = page.locator('#drawing img');
  await loaded(drawing);
  await page.setViewportSize({ width: 390, height: 800 });
  const svg = await (await page.request.get(await drawing.getAttribute('src'))).text();
  const scale = await drawing.evaluate(({ width, naturalWidth }) => width / naturalWidth);
  expect(scale * /font-size="(\d+)">\n.*black: /.exec(svg)[1]).toBeGreaterThanOrEqual(12);
  await page.setViewportSize({ width: 1200, height: 800 });

  await follow(page, 'Ask');
  const [files, name] = [page.getByLabel('Or choose files'), `${MARKUP} & it's.g6.gz`];
  const refusal = async (text) => {
    await click(page, 'Ask');
    await page.locator('#fault', { hasText: text }).waitFor();
  };
  await files.setInputFiles(file('large.g6', 'C~\n'.repeat(3e6)));
  await refusal('paste graphs or choose files, but not both');
  await page.getByLabel('Paste one graph').fill('');
  await refusal('An upload may take 8 MiB');
  await files.setInputFiles(file('large.g6.gz', gzipSync('C~\n'.repeat(3e6))));
  await refusal('An upload may take 8 MiB');
  await files.setInputFiles(file(name, gzipSync(`C~\n${PETERSEN}\nF~~~w\nE~~w\n`)));
  await page.getByRole('radio', { name: /^count/ }).check();
  await page.locator('summary:visible', { hasText: 'Options' }).click();
  await page.locator('[name="count.limit"]').fill('many');
  await refusal('limit must be a whole number');
  await page.locator('[name="count.limit"]').fill('');
  await page.locator('[name="count.avoidEdge"]').fill('0, 1');
  await send(page, 'Ask');

  await page.getByText('4 of 4 runs').waitFor();
  expect(await page.locator('h1').textContent()).toBe(`count ${name}`);
  await follow(page, 'Answer');
  await page.locator('th[aria-sort=descending]').waitFor();
  const answers = await page.locator('#results td[data-title=Answer]').allInnerTexts();
  expect(answers.map((answer) => Number.parseInt(answer, 10))).toEqual([240, 36, 1, 0]);

  // The spec goes back into the form, and its file comes with it.
  await follow(page, 'Edit and run again');
  const spec = page.locator('#spec');
  await spec.fill((await spec.inputValue()).replace(/task: .*/, 'task: find }'));
  await expectToFitPhone(page);
  await click(page, 'Submit');
  await page.locator('#fault', { hasText: 'To start afresh' }).waitFor();
  await page.getByLabel('Keep its finished results').uncheck();
  await send(page, 'Submit');
  await page.getByRole('link', { name: '1 not-hamiltonian' }).waitFor();
  expect(mishaps).toEqual([]);
});

test('a study is widened and given more time without losing a result, and its figure is downloaded', async () => {
  const { dashboard, page, mishaps } = await withWorker();
  // The second run can only time out: the lollipop needs 10^14 steps there.
  await submit(
    page,
    `timeout: 0.5
instances: [{ family: capped-chain, n: [38, 200] }]
runs: [{ task: solve, method: lollipop }]`,
  );
  const seconds = page.getByLabel('1 run ended undecided');
  await seconds.fill('0.1');
  const first = await recordsOf(dashboard, pathOf(page));
  await click(page, 'Raise the timeout');
  await page.getByText("must be above the batch's 0.5 s").waitFor();
  await expectToFitPhone(page);
  await seconds.fill('0.6');
  await send(page, 'Raise the timeout');
  await page.locator('#spec', { hasText: 'timeout: 0.6' }).waitFor();
  await seconds.waitFor();

  await follow(page, 'Edit and run again');
  await page.locator('#spec').fill((await page.locator('#spec').inputValue()).replace('38,', '38, 40,'));
  await send(page, 'Submit');
  await page.getByText('3 of 3 runs').waitFor();
  const last = (await recordsOf(dashboard, pathOf(page))).sort((one, other) => one.n - other.n);
  expect(last).toMatchObject([
    first.find(({ n }) => n === 38),
    { n: 40, status: 'found' },
    { n: 200, timeout: 0.6 },
  ]);
  const figure = await downloaded(page, () => page.locator('#plot-growth').getByText('Download').click());
  expect([figure.name, figure.text, mishaps]).toEqual([
    expect.stringMatching(/-growth\.svg$/),
    expect.stringContaining('capped-chain'),
    [],
  ]);
});

test('the overview says what each batch is about, searches them, and deletes only what was confirmed', async () => {
  const dashboard = await startDashboard(cluster(redis.url));
  const { page, mishaps, user } = await openTab(browser, dashboard);
  const add = (name, family, task) =>
    dashboard.submit({ name, instances: [{ family, n: [12, 18] }], runs: [{ task }] });
  const batches = [
    await add(MARKUP, 'ring', 'count'),
    await add('b', 'ring', 'tree'),
    await add('c', 'random', 'tree'),
    await add('d', 'random', 'count'),
  ];
  for (const batch of batches.slice(0, 3)) await dashboard.post(`${batch}/cancel`);
  const listed = (...names) =>
    expect
      .poll(async () => (await page.locator('#runs td a').allInnerTexts()).sort(), { timeout: 60_000 })
      .toEqual(names);
  await page.goto('/');
  await page.getByText('tree on ring, n = 12 to 18').waitFor();
  await page.getByRole('searchbox').fill('Tree ring');
  await click(page, 'Search');
  await listed('b');
  await click(page, 'Delete 1 finished');
  await listed(MARKUP, 'c', 'd');

  user.agrees = false;
  await click(page, `Delete ${MARKUP}`);
  await click(page, 'Delete 2 finished');
  expect(user.asked.slice(1)).toEqual([
    expect.stringContaining(`Delete “${MARKUP}”?`),
    expect.stringContaining('Delete 2 finished?'),
  ]);
  expect((await dashboard.ask(batches[0])).status).toBe(200);
  user.agrees = true;
  await follow(page, MARKUP);
  await click(page, `Delete ${MARKUP}`);
  await listed('c', 'd');

  const confirmed = await page.locator('form[action^="/delete-finished"]').getAttribute('action');
  await dashboard.post(`${batches[3]}/cancel`);
  await dashboard.post(confirmed);
  await listed('d');
  expect([(await dashboard.ask(batches[2])).status, mishaps]).toEqual([404, []]);
});

test('a run in progress has a page that leads to its result, and a limit is not progress', async () => {
  const { dashboard, page, mishaps } = await withWorker();
  await submit(page, {
    instances: [{ family: 'random', n: 300, seeds: 2 }],
    runs: [{ task: 'tree', maxSteps: 1e12 }],
  });
  const batch = pathOf(page);
  await page.locator('#running tbody tr').nth(1).waitFor();
  await until('both pages to count the same tasks', async () => {
    const shown = /Open tasks<\/dt><dd>(\d+)/.exec((await dashboard.ask(batch)).body)[1];
    return shown > 0 && Number(shown) === (await gauge(dashboard, 'blue_branch_open_tasks'));
  });
  await follow(page, 'random, seed 1');
  await page.getByText('limit 1,000,000,000,000').waitFor();
  await expectToFitPhone(page);
  await dashboard.post(`${batch}/cancel`);
  await page.getByText('The batch ended before this run did.').waitFor();

  // The lollipop needs 10^14 steps here, so the run can only time out.
  const hopeless = await dashboard.submit({
    instances: [{ family: 'capped-chain', n: 200 }],
    runs: [{ task: 'solve', method: 'lollipop', timeout: 3 }],
  });
  const [shown, link] = await until('a link', async () =>
    /href="([^"]*\/running\/[^"]*)".*?<\/tr>/s.exec((await dashboard.ask(hopeless)).body),
  );
  expect(shown).toMatch(/limit 3 s.*may end at any moment/s);
  expect(shown).not.toContain('%');
  await page.goto(link);
  await page.getByText('timed out, undecided').waitFor();
  expect([pathOf(page), mishaps]).toEqual([`${hopeless}/results/0`, []]);
});

test('signing in from a download link leaves the form, and the queue page has a way back and notices a sign-out', async () => {
  const token = 'sixteen-characters-or-more';
  const dashboard = await startDashboard(cluster(redis.url), ['--token', token]);
  const { page, mishaps } = await openTab(browser, dashboard);
  const spec = '{ instances: [{ family: ring, n: 6 }], runs: [{ task: solve }] }';
  const batch = (await dashboard.post('/runs', { spec }, { Authorization: `Bearer ${token}` })).headers
    .location;
  await page.goto(`${batch}/results.csv`);
  await page.getByLabel('Token').fill(token);
  expect((await downloaded(page, () => click(page, 'Open'))).text).toMatch(/^id,/);
  expect(await page.getByLabel('Token').count()).toBe(0);
  await follow(page, 'Go to the batch');

  const queue = await page.context().newPage();
  await queue.goto('/queue');
  await follow(queue, '← Back to the dashboard');
  await follow(queue, 'Queue');
  await queue
    .getByRole('link', { name: /^tasks-/ })
    .first()
    .waitFor();
  await click(page, 'Sign out');
  await queue.getByRole('heading', { name: 'Token needed' }).waitFor();
  expect(mishaps).toEqual([]);
});

test('every command that a batch’s pages show gives its record again, in a fresh process', async () => {
  const { dashboard, page } = await withWorker();
  await page.goto('/new');
  await page.locator('#spec').fill(`
    timeout: 600
    cycles: true
    instances: [{ family: random, n: 24, seeds: [5], triangleFree: true }, { file: "-it's mine.lcf" }]
    runs: [{ task: solve }, { task: find, path: true, from: 3 }, { task: count, avoidEdge: [[0, 1]] }, { task: count, limit: 3 }, { task: tree, maxSteps: 2 }, { task: filter, cycles: "3:" }]`);
  await page.getByLabel('Files that it names').setInputFiles(file("-it's mine.lcf", '[5,-5]^7\n'));
  await send(page, 'Submit');
  await page.getByText('12 of 12 runs').waitFor();
  const upload = await downloaded(page, () => follow(page, "-it's mine.lcf"));
  const cwd = scratch({ [upload.name]: upload.text })();
  const hunt = await dashboard.submit({
    instances: [{ n: 12 }],
    runs: [{ task: 'hunt', objective: 'lollipop', evaluations: 500 }],
  });
  await dashboard.showing(hunt, '1 of 1 run');

  async function again(path) {
    await page.goto(path);
    const line = (await page.locator('#repeat code').first().textContent()).replaceAll(
      'npx blue-branch',
      '"$0" "$1"',
    );
    // A run that was cut off makes the command's status 1.
    const script = `${line} --json || test $? = 1`;
    const { stdout } = await promisify(execFile)('sh', ['-c', script, process.execPath, CLI], {
      cwd,
      env: cleanEnv,
    });
    return JSON.parse(stdout);
  }
  const essence = ({ status, n, cycle, path, cycles, partial, nodes, rotations, states }) => ({
    status,
    n,
    cycle,
    path,
    cycles,
    partial,
    nodes,
    rotations,
    states,
  });
  const batch = pathOf(page);
  for (const [position, record] of (await recordsOf(dashboard, batch)).entries()) {
    expect(essence(await again(`${batch}/results/${position}`))).toEqual(essence(record));
  }
  expect((await again(hunt)).rotations).toBe((await recordsOf(dashboard, hunt))[0].steps);
});
