/** Runs what the manual shows: every `sh` and `js` block, page by page. A line `#> TEXT` or `//> TEXT` must be printed. */
import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseInstances } from '@blue-branch/graph';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { cleanEnv, scratch } from '../support/cli.js';
import { nauty } from '../support/nauty.js';
import { startRedis } from '../support/redis.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');
const blocksOf = (page) =>
  [...textOf(page).matchAll(/^```(sh|js)\n(.*?)^```/gms)].map(([, language, code]) => ({ language, code }));

/** A project that has the package installed. `npx` only costs time here, and this very suite stands for `npm`. */
const PRELUDE = `
  set -euo pipefail
  blue-branch() { "${process.execPath}" node_modules/blue-branch/dist/cli.js "$@"; }
  npx() { "$@"; }
  npm() { case "$1" in ci | test) ;; *) return 1 ;; esac; }
`;

/** The examples' Redis is always this one, never whatever listens on the usual port. */
let redis;
beforeAll(async () => {
  redis = await startRedis();
});
afterAll(() => redis?.stop());

test.each(PAGES.filter((page) => blocksOf(page).length > 0))('the examples of %s work', (page) => {
  nauty('geng', ['-q', '4']);
  expect(spawnSync('jq', ['--version']).error, 'the examples need jq: "apt-get install jq"').toBeUndefined();
  const path = scratch();
  mkdirSync(path('node_modules'));
  symlinkSync(ROOT, path('node_modules/blue-branch'));
  cpSync(join(ROOT, 'examples'), path('examples'), { recursive: true });

  for (const { language, code: shown } of blocksOf(page)) {
    const code = shown.replace(/rediss?:\/\/[^\s'"]+/g, redis.url);
    writeFileSync(path('example.mjs'), code);
    const [command, ...args] =
      language === 'sh' ? ['bash', '-c', PRELUDE + code] : [process.execPath, 'example.mjs'];
    const { status, stdout, stderr } = spawnSync(command, args, {
      cwd: path(),
      env: cleanEnv,
      encoding: 'utf8',
      input: '',
      timeout: 100_000,
    });
    expect(status, `${code}\n${stderr}`).toBe(0);
    for (const [, printed] of code.matchAll(/^(?:#|\/\/)> (.*)$/gm)) expect(stdout, code).toContain(printed);
  }
});

const TRIANGLE = [3, 3];
const K4 = [4, 6];

test.each([
  ['Edge lists', [TRIANGLE]],
  ['JSON', [K4]],
])('the example file of %s is recognised and read', (heading, sizes) => {
  const [, file] = /^```\w+\n(.*?)^```/ms.exec(textOf('docs/formats.md').split(`\n## ${heading}\n`)[1]);
  expect(parseInstances(file).map(({ instance }) => [instance.n, instance.edges().length])).toEqual(sizes);
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const anchorsOf = (file) =>
    [...textOf(file).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(
    ([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
