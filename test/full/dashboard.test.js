import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { afterTest, cluster, until } from '../support/cli.js';
import { findRedis, startRedis } from '../support/redis.js';
import { startDashboard } from '../views/dashboard-support.js';

const MARKUP = '<img src=x onerror=alert(1)>';
const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

function findChromium() {
  const { BLUE_BRANCH_CHROMIUM, PATH = '' } = process.env;
  const onPath = PATH.split(delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
  );
  const found = (BLUE_BRANCH_CHROMIUM ? [BLUE_BRANCH_CHROMIUM] : onPath).find((path) => existsSync(path));
  if (found) return found;
  throw new Error(
    'These tests need Chromium. Put it on PATH ("apt-get install chromium"), or give its path in BLUE_BRANCH_CHROMIUM.',
  );
}

let browser;
let redis;
beforeAll(async () => {
  browser = await chromium.launch({ executablePath: findChromium(), args: QUIET });
  redis = await findRedis();
});
afterAll(() => Promise.all([browser?.close(), redis?.stop()]));

/** A fresh tab. `mishaps` gathers alerts, script errors, breaches of the policy, and requests to other origins. */
async function openTab({ origin }) {
  const context = await browser.newContext({ baseURL: origin });
  afterTest(() => context.close());
  const page = await context.newPage();
  page.setDefaultTimeout(60_000);
  const mishaps = [];
  context.on('request', (request) => new URL(request.url()).origin !== origin && mishaps.push(request.url()));
  page.on('pageerror', (error) => mishaps.push(error.message));
  page.on(
    'console',
    (message) => /Content Security Policy/i.test(message.text()) && mishaps.push(message.text()),
  );
  page.on('dialog', (dialog) => {
    if (dialog.type() !== 'confirm') mishaps.push(`${dialog.type()}: ${dialog.message()}`);
    return dialog.accept();
  });
  return { page, mishaps };
}

async function submit(page, spec) {
  await page.goto('/');
  await page.locator('#spec').fill(JSON.stringify(spec));
  await page.getByRole('button', { name: 'Submit' }).click();
  await page.waitForURL(/\/runs\/\w+$/);
}

const loaded = (image) =>
  until('an image to load', () => image.evaluate(({ naturalWidth }) => naturalWidth > 0));

async function expectToFitPhone(page) {
  const desktop = page.viewportSize();
  await page.setViewportSize({ width: 390, height: 800 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
  await page.setViewportSize(desktop);
}

test('a batch is submitted, watched and drawn, another is cancelled, and a killed worker goes', async () => {
  const own = cluster(redis.url);
  const { page, mishaps } = await openTab(await startDashboard(own));
  const instances = [{ family: 'random', n: [20, 30, 40], seeds: 20 }];
  await submit(page, { name: MARKUP, instances, runs: [{ task: 'solve', method: 'lollipop' }] });
  expect(await page.locator('h1').textContent()).toBe(MARKUP);
  await page.getByText('0 of 60 runs · 0%').waitFor();

  // From here to the next click, the page changes without being loaded again.
  const [doomed, survivor] = await Promise.all([own.addWorker(), own.addWorker()]);
  await page.getByText('60 of 60 runs · 100%').waitFor();
  await loaded(page.locator('#growth img'));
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
  await page.waitForLoadState('networkidle');
  expect(mishaps).toEqual([]);
});

test('typing, focus and selection outlast refreshes, a refusal and an outage', async () => {
  const own = await startRedis();
  afterTest(() => own.stop());
  const token = 'sixteen-characters-or-more';
  const { flags } = cluster(own.url);
  const dashboard = await startDashboard({ flags }, ['--token', token]);
  const { page, mishaps } = await openTab(dashboard);
  await page.goto('/');
  await page.getByLabel('Token').fill(token);
  await page.getByRole('button', { name: 'Open' }).click();

  const [spec, typed] = [page.locator('#spec'), '\nname: 7\nnonsense: true'];
  await spec.fill(typed);
  await page.getByRole('button', { name: 'Submit' }).click();
  await page.locator('#spec-fault', { hasText: 'spec:3: nonsense' }).waitFor();
  expect(await spec.inputValue()).toBe(typed);

  async function addBatch(name) {
    const batch = { name, instances: [{ family: 'ring', n: 6 }], runs: [{ task: 'solve' }] };
    await dashboard.post('/runs', { spec: JSON.stringify(batch) }, { Authorization: `Bearer ${token}` });
    await page.getByRole('link', { name }).waitFor();
  }
  await addBatch('first');
  await page.getByRole('button', { name: 'Cancel first' }).focus();
  await page.evaluate(() => getSelection().selectAllChildren(document.querySelector('#runs td small')));
  const attention = () => page.evaluate(() => [document.activeElement.ariaLabel, String(getSelection())]);
  const held = await attention();
  expect(held).toEqual(['Cancel first', expect.stringContaining(' ago')]);
  await addBatch('second');
  expect(await attention()).toEqual(held);

  await spec.fill('half a thought');
  await own.kill();
  const notice = page.getByText(/^Redis at .* does not answer/);
  await notice.waitFor();
  await own.restart();
  await notice.waitFor({ state: 'detached' });
  await page.getByRole('heading', { name: 'Idle' }).waitFor();
  await page.keyboard.type(', and the rest');
  expect(await spec.inputValue()).toBe('half a thought, and the rest');

  dashboard.kill('SIGTERM');
  await page.getByText('The dashboard does not answer.').waitFor();
  expect(mishaps).toEqual([]);
});
