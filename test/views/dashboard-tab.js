/** The dashboard in a real browser. */
import { text } from 'node:stream/consumers';
import { expect } from 'vitest';
import { afterTest, until } from '../support/cli.js';

/**
 * A fresh tab. `mishaps` gathers alerts, script errors, breaches of the policy, and requests to other origins.
 * `user` answers each confirmation, and remembers it.
 */
export async function openTab(browser, { origin }) {
  const context = await browser.newContext({ baseURL: origin });
  afterTest(() => context.close());
  const page = await context.newPage();
  page.setDefaultTimeout(60_000);
  const mishaps = [];
  const user = { agrees: true, asked: [] };
  context.on('request', (request) => new URL(request.url()).origin !== origin && mishaps.push(request.url()));
  page.on('pageerror', (error) => mishaps.push(error.message));
  page.on(
    'console',
    (message) => /Content Security Policy/i.test(message.text()) && mishaps.push(message.text()),
  );
  page.on('dialog', (dialog) => {
    if (dialog.type() !== 'confirm') mishaps.push(`${dialog.type()}: ${dialog.message()}`);
    user.asked.push(dialog.message());
    return user.agrees ? dialog.accept() : dialog.dismiss();
  });
  return { page, mishaps, user };
}

/** Sends a form, and waits for the page of the new batch. A refusal throws its reason. */
export async function send(page, name) {
  const before = page.url();
  await page.getByRole('button', { name, exact: true }).click();
  await until('a new batch', async () => {
    const [fault] = await page
      .locator('#fault')
      .allTextContents()
      .catch(() => []);
    if (fault) throw new Error(`the form was refused: ${fault}`);
    return page.url() !== before;
  });
}

export async function submit(page, spec) {
  await page.goto('/new');
  await page.locator('#spec').fill(typeof spec === 'string' ? spec : JSON.stringify(spec));
  await send(page, 'Submit');
}

export const loaded = (image) =>
  until('an image to load', () => image.evaluate(({ naturalWidth }) => naturalWidth > 0));

export async function expectToFitPhone(page) {
  const desktop = page.viewportSize();
  await page.setViewportSize({ width: 390, height: 800 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
  // A plot's text is 11 or 12 of its own pixels high, and is readable only if the plot is not scaled far down.
  const scales = await page
    .locator('#figures img')
    .evaluateAll((images) => images.map((image) => image.width / image.getAttribute('width')));
  expect(scales.filter((scale) => scale < 0.85)).toEqual([]);
  await page.setViewportSize(desktop);
}

/** Clicks something that starts a download, and resolves to its name and its text. */
export async function downloaded(page, click) {
  const [download] = await Promise.all([page.waitForEvent('download'), click()]);
  return { name: download.suggestedFilename(), text: await text(await download.createReadStream()) };
}
