/** The README's cluster commands, each of which wants a terminal of its own. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { linesOf, scratch, start, until } from '../support/cli.js';
import { startRedis } from '../support/redis.js';

const inRoot = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));

test("the README's three commands run a batch on a worker, and the dashboard shows it", async () => {
  const redis = await startRedis({ args: ['--appendonly', 'yes'] });
  onTestFinished(() => redis.stop());
  const path = scratch();
  // Two seeds try the commands as well as a hundred, and sooner.
  const spec = readFileSync(inRoot('examples/growth.yaml'), 'utf8').replace('seeds: 100', 'seeds: 2');
  mkdirSync(path('examples'));
  writeFileSync(path('examples/growth.yaml'), spec);
  const shown = [...readFileSync(inRoot('README.md'), 'utf8').matchAll(/^\$ npx blue-branch (.*)$/gm)];
  const commands = shown.map(([, line]) => line.replace(/redis:\/\/\S+/, redis.url).split(' '));
  expect(commands.map(([name]) => name)).toEqual(['worker', 'batch', 'dashboard']);
  for (const words of commands) expect(words).toContain(redis.url);
  commands[2].push('--port', 0);

  const options = { cwd: path(), env: { BLUE_BRANCH_DASHBOARD_TOKEN: '' } };
  const [, batch, dashboard] = commands.map((words) => start(words, options));
  const { status, stdout, stderr } = await batch.done;
  expect(status, stderr).toBe(0);
  const [counts, ...files] = linesOf(stdout);
  expect(counts).toBe('growth: 44 of 44 runs: 22 counted, 22 found');
  expect(files.filter((file) => existsSync(path(file)))).toContain('growth/report.html');

  const url = await until('the dashboard to start', () => dashboard.stdout.trim());
  expect(await (await fetch(url)).text()).toContain('44 of 44 runs');
});
