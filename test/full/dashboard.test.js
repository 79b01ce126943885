import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchBrowser } from '../support/browser.js';
import { afterTest, cluster, linesOf, output, run, scratch, until } from '../support/cli.js';
import { findRedis, startRedis } from '../support/redis.js';
import { startDashboard } from '../views/dashboard-support.js';
import { expectToFitPhone, loaded, openTab, submit } from '../views/dashboard-tab.js';

const MARKUP = '<img src=x onerror=alert(1)>';
let browser;
let redis;
beforeAll(async () => {
  browser = await launchBrowser();
  redis = await findRedis();
});
afterAll(() => Promise.all([browser?.close(), redis?.stop()]));

test('a batch is submitted, watched and drawn, another is cancelled, and a killed worker goes', async () => {
  const own = cluster(redis.url);
  const { page, mishaps } = await openTab(browser, await startDashboard(own));
  const instances = [{ family: 'random', n: [20, 30, 40], seeds: 20 }];
  await submit(page, { name: MARKUP, instances, runs: [{ task: 'solve', method: 'lollipop' }] });
  expect(await page.locator('h1').textContent()).toBe(MARKUP);
  await page.getByText('0 of 60 runs · 0%').waitFor();

  // From here to the next click, the page changes without being loaded again.
  const [doomed, survivor] = await Promise.all([own.addWorker(), own.addWorker()]);
  await page.getByText('60 of 60 runs · 100%').waitFor();
  await loaded(page.locator('#plot-time img'));
  await expectToFitPhone(page);

  await page.getByLabel('Vertices', { exact: true }).selectOption('30');
  await page.getByRole('button', { name: 'Filter' }).click();
  await page.getByText('20 results').waitFor();
  await page.getByRole('link', { name: 'random, seed 7' }).click();
  await page.getByText('blue-branch generate random --n 30 --seed 7').waitFor();
  await loaded(page.locator('#drawing img'));
  await expectToFitPhone(page);

  const endless = [{ family: 'random', n: 40, seeds: 50_000_000 }];
  await submit(page, { name: 'endless', instances: endless, runs: [{ task: 'tree' }] });
  await page.getByRole('link', { name: 'Overview' }).click();
  const workerRow = ({ pid }) =>
    page.locator('#workers tr').filter({ has: page.getByText(`${pid}`, { exact: true }) });
  await Promise.all([workerRow(doomed).waitFor(), workerRow(survivor).waitFor()]);
  doomed.kill('SIGKILL');

  const row = page.locator('#runs tr', { hasText: 'endless' });
  const progress = () => row.locator('progress').evaluate(({ value }) => value);
  const before = await progress();
  await until('the batch to advance', async () => (await progress()) > before);
  await row.getByText(/ left$/).waitFor();
  await expectToFitPhone(page);
  await row.getByRole('button', { name: 'Cancel' }).click();
  await row.getByText('cancelled').waitFor();

  await workerRow(doomed).waitFor({ state: 'detached' });
  expect(await workerRow(survivor).count()).toBe(1);
  expect(await page.getByRole('link', { name: MARKUP }).count()).toBe(1);
  expect(await page.locator('main img').count()).toBe(0);

  await page.getByRole('link', { name: 'Queue' }).click();
  await page
    .getByRole('link', { name: /^tasks-/ })
    .first()
    .click();
  await page.waitForResponse(/activeQueue=tasks-/);
  expect(mishaps).toEqual([]);
});

test('long runs are shown and counted while in progress, and results sort and filter in place', async () => {
  const own = cluster(redis.url);
  const [dashboard] = await Promise.all([startDashboard(own), own.addWorker()]);
  const { page, mishaps } = await openTab(browser, dashboard);
  const long = {
    instances: [{ family: 'random', n: 300, seeds: 2 }],
    runs: [{ task: 'tree', timeout: 100 }],
  };
  await submit(page, long);
  const id = page.url().split('/').at(-1);
  await page
    .locator('#running tr', { hasText: /random, seed 1.*tree.*300[\d,]+.*\d s.*limit 100 s/s })
    .waitFor();
  await page.getByText('0 of 2 runs · 0%').waitFor();
  await expectToFitPhone(page);
  expect(await output(['batch', 'status', id, ...own.flags])).toMatch(
    /\n {2}random, seed 0, n = 300 {2}tree --timeout 100 {2}\d+ steps in [\d.]+ s {2}roughly \d+%\n/,
  );
  await page.getByRole('button', { name: 'Cancel' }).click();
  await page.getByText('The batch ended before any run').first().waitFor();
  const folder = scratch({})('cancelled');
  await run(['batch', 'results', id, '--out', folder, ...own.flags]);
  expect(readFileSync(`${folder}/report.html`, 'utf8')).toContain('2 of its 2 runs are missing');

  const paper = { task: 'solve', method: 'paper' };
  await submit(page, { instances: [{ family: 'all', n: 10 }], runs: [paper, { ...paper, start: 3 }] });
  await page.getByText('586 of 586 runs').waitFor();
  await page.locator('#page:not([data-refresh])').waitFor();
  const column = (number) => page.locator(`#results td:nth-child(${number})`).allInnerTexts();
  const scrolled = () => page.evaluate(() => scrollY);
  await page.evaluate(() => document.querySelector('#filter').scrollIntoView());
  const place = await scrolled();
  expect(place).toBeGreaterThan(300);

  await page.getByRole('link', { name: 'Steps', exact: true }).click();
  await page.locator('th[aria-sort=descending]').waitFor();
  const records = linesOf((await dashboard.ask(`${new URL(page.url()).pathname}/results.jsonl`)).body).map(
    JSON.parse,
  );
  const most = records.map(({ nodes }) => nodes).sort((one, other) => other - one);
  expect((await column(6)).map(Number)).toEqual(most.slice(0, 25));

  await page.getByLabel('Fallback').selectOption('yes');
  await page.getByLabel('Options').selectOption('--start 3');
  await page.getByRole('button', { name: 'Filter' }).click();
  await page.getByText(/^1 result\s*$/).waitFor();
  expect(await column(2)).toEqual(['solve paper\n--start 3']);
  expect(await scrolled()).toBe(place);
  await page.goBack();
  await page.getByText('586 results').waitFor();
  expect(await page.getByLabel('Fallback').inputValue()).toBe('');
  await page.locator('#results td a').first().click();
  await page.getByRole('heading', { name: 'Run it again' }).waitFor();
  await page.goBack();
  await until('the old place', async () => (await scrolled()) === place);
  expect(mishaps).toEqual([]);
});

test('signing in leads back, a draft is never lost, and a double click starts one batch', async () => {
  const token = 'sixteen-characters-or-more';
  const own = cluster(redis.url);
  const { page, mishaps } = await openTab(browser, await startDashboard(own, ['--token', token]));
  const addresses = [];
  page.on('request', (request) => addresses.push(request.url()));
  async function signIn(given = token) {
    await page.getByLabel('Token').fill(given);
    await page.getByRole('button', { name: 'Open' }).click();
  }
  await page.goto('/?page=3');
  await signIn('not the token');
  await page.getByText('That is not the token.').waitFor();
  await signIn();
  await page.waitForURL('/?page=3');
  await page.getByRole('link', { name: 'New batch' }).click();

  const [spec, submitButton] = [page.locator('#spec'), page.getByRole('button', { name: 'Submit' })];
  const broken = `${'# a comment\n'.repeat(30)}instances: [{ family: ring, n: 6 }\nruns: [{ task: solve }]`;
  await spec.fill(broken);
  await submitButton.click();
  await page.getByText('spec:31: this line opens a [ that is never closed with ]31: instances: [{').waitFor();
  expect(
    await spec.evaluate((field) => [
      field.value.slice(field.selectionStart, field.selectionEnd),
      field.scrollTop > 0,
    ]),
  ).toEqual(['instances: [{ family: ring, n: 6 }', true]);

  const mended = broken.replace('6 }', '6 }]');
  await spec.fill(mended);
  await submitButton.dblclick({ delay: 30 });
  await page.waitForURL(/\/runs\/\w+$/);
  await page.goBack();
  await until('the draft', async () => (await spec.inputValue()) === mended);

  await spec.fill('half a thought');
  await page.getByRole('button', { name: 'Sign out' }).click();
  await signIn();
  await page.getByRole('link', { name: 'New batch' }).click();
  await until('the draft', async () => (await spec.inputValue()) === 'half a thought');
  expect(linesOf(await output(['batch', 'list', ...own.flags]))).toHaveLength(1);
  expect([addresses.filter((address) => address.includes(token)), mishaps]).toEqual([[], []]);
});

test('typing, focus and selection outlast refreshes, a refusal and an outage', async () => {
  const own = await startRedis();
  afterTest(() => own.stop());
  const token = 'sixteen-characters-or-more';
  const { flags } = cluster(own.url);
  const dashboard = await startDashboard({ flags }, ['--token', token]);
  const { page, mishaps } = await openTab(browser, dashboard);
  await page.goto('/new');
  await page.getByLabel('Token').fill(token);
  await page.getByRole('button', { name: 'Open' }).click();

  const [spec, typed] = [page.locator('#spec'), '\nname: 7\nnonsense: true'];
  await spec.fill(typed);
  await page.getByRole('button', { name: 'Submit' }).click();
  await page.locator('#fault', { hasText: 'spec:3: nonsense' }).waitFor();
  expect(await spec.inputValue()).toBe(typed);
  await page.goto('/');

  async function addBatch(name) {
    const batch = { name, instances: [{ family: 'ring', n: 6 }], runs: [{ task: 'solve' }] };
    await dashboard.post('/runs', { spec: JSON.stringify(batch) }, { Authorization: `Bearer ${token}` });
    await page.getByRole('link', { name }).waitFor();
  }
  await addBatch('first');
  await page.getByRole('button', { name: 'Cancel first' }).focus();
  await page.evaluate(() =>
    getSelection().selectAllChildren(document.querySelector('#runs td small:last-child')),
  );
  const attention = () => page.evaluate(() => [document.activeElement.ariaLabel, String(getSelection())]);
  const held = await attention();
  expect(held).toEqual(['Cancel first', expect.stringContaining(' ago')]);
  await addBatch('second');
  expect(await attention()).toEqual(held);

  const queue = await page.context().newPage();
  await queue.goto('/queue');
  await page.setViewportSize({ width: 800, height: 400 });
  await page.getByRole('searchbox').fill('half a thought');
  await own.kill();
  const notice = page.getByText(/^Redis at .* does not answer/);
  await notice.waitFor();
  expect(await notice.evaluate((node) => [scrollY > 0, node.getBoundingClientRect().top >= 0])).toEqual([
    true,
    true,
  ]);
  await queue.getByText('Redis does not answer.').waitFor();
  const late = await page.context().newPage();
  await late.goto('/new');
  await late.getByRole('button', { name: 'Submit' }).click();
  await late.getByText('Submit again').waitFor();
  await own.restart();
  await notice.waitFor({ state: 'detached' });
  await queue.locator('#outage').waitFor({ state: 'hidden' });
  await page.getByRole('heading', { name: 'Idle' }).waitFor();
  await page.keyboard.type(', and the rest');
  expect(await page.getByRole('searchbox').inputValue()).toBe('half a thought, and the rest');
  await late.getByRole('button', { name: 'Submit' }).click();
  await late.waitForURL(/\/runs\/\w+$/);

  dashboard.kill('SIGTERM');
  await page.getByText('The dashboard does not answer.').waitFor();
  expect(mishaps).toEqual([]);
});
