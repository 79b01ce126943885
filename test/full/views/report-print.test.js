/** The report as a browser lays it out and as librsvg draws it, in whatever font this machine falls back on. */
import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { writeReport } from '@blue-branch/experiments';
import { afterAll, expect, test } from 'vitest';
import { launchBrowser } from '../../support/browser.js';
import { afterTest } from '../../support/cli.js';
import { growingRuns, scratchFolder } from '../../support/records.js';

/** What A4 leaves inside the page's margins, in CSS pixels. */
const PAPER = { width: 672, height: 1001 };

const scratch = scratchFolder();
afterAll(scratch.remove);

test('on A4 no text leaves its panel, and no panel or table leaves the page', async () => {
  const options = { sequential: true, keepEdge: [[100_000, 100_001]], maxSteps: 1e12 };
  const records = [
    ...['auto', 'branch', 'lollipop', 'paper', 'table'].flatMap((method, at) =>
      growingRuns({
        sizes: [40, 60, 80, 99],
        median: (n) => at * 1.3 ** n,
        seeds: 5,
        spread: 1,
        cutOff: 1e11,
        method,
        options,
      }),
    ),
    ...growingRuns({
      sizes: [1e6, 3e6, 2e7],
      median: (n) => n * 1e6,
      family: undefined,
      file: `${'WIDE_NAME_'.repeat(9)}.g6`,
      task: 'tree',
      status: 'counted',
      leaves: '9'.repeat(15),
      hamiltonianLeaves: '9'.repeat(15),
      alternatingCycles: '9'.repeat(60),
    }),
    ...[0, 1, 10 ** 9].flatMap((cycles, at) =>
      [1_000_000, 2_000_000, 40_000_000].slice(at).flatMap((m) =>
        growingRuns({
          sizes: [100_000],
          median: () => m,
          task: 'count',
          status: 'counted',
          family: 'gnm',
          familyOptions: { m },
          cycles,
        }),
      ),
    ),
  ];
  const [html, ...svgs] = await writeReport([scratch.write('r.jsonl', records)], scratch.path('r.html'));
  expect(svgs.length).toBeGreaterThan(3);
  for (const svg of svgs) expect(execFileSync('rsvg-convert', [svg]).length).toBeGreaterThan(5000);

  const browser = await launchBrowser();
  afterTest(() => browser.close());
  const page = await browser.newPage({ viewport: PAPER });
  await page.emulateMedia({ media: 'print' });
  await page.goto(pathToFileURL(html).href);
  const faults = await page.evaluate(({ width, height }) => {
    const all = (selector) => [...document.querySelectorAll(selector)];
    const box = (node) => node.getBoundingClientRect();
    const isCut = (text) => {
      const [own, frame] = [box(text), box(text.closest('svg'))];
      return (
        own.left < frame.left || own.right > frame.right || own.top < frame.top || own.bottom > frame.bottom
      );
    };
    const overlaps = (text) => text.nextElementSibling && box(text).right > box(text.nextElementSibling).left;
    return [
      ...all('svg text').filter(isCut),
      ...all('[aria-label="x-axis tick label"] text').filter(overlaps),
      ...all('figure, table, code').filter(
        (node) => box(node).right > width + 1 || box(node).height > height,
      ),
    ].map((node) => node.textContent.slice(0, 60));
  }, PAPER);
  expect(faults).toEqual([]);
});
