/**
 * Installs the working tree outside the checkout in each way that a user can, and uses every part of each copy.
 * It needs the npm registry, git, and a Redis that test/support/redis.js can find.
 */
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { findRedis } from '../test/support/redis.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const HUNG_MS = 300_000;
const SPEC = `name: small
instances: [{ family: random, n: [20, 30, 40], seeds: 3 }]
runs: [{ task: solve, method: paper }, { task: tree }]
`;

/** A developer's own cluster and token must stay out of this. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith('BLUE_BRANCH_')),
);
const scratch = mkdtempSync(join(tmpdir(), 'blue-branch-package-'));
const finished = new AbortController();

/** Resolves to the output of a program that succeeds. The promise's `child` is the process. */
function run(cwd, program, ...args) {
  const options = { cwd, env, timeout: HUNG_MS, signal: finished.signal };
  return promisify(execFile)(program, args, options);
}

function folder(name) {
  mkdirSync(join(scratch, name));
  return join(scratch, name);
}

async function tarball() {
  const { stdout } = await run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', scratch);
  return join(scratch, stdout.trim());
}

/** A repository of the working tree as it is, committed or not. */
async function gitUrl() {
  const repository = folder('repository');
  const { stdout } = await run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  const files = stdout.split('\0').filter((file) => file && existsSync(join(ROOT, file)));
  for (const file of files) cpSync(join(ROOT, file), join(repository, file));
  const identity = ['-c', 'user.name=check', '-c', 'user.email=', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '--all'], [...identity, 'commit', '--message', 'Check']]) {
    await run(repository, 'git', ...args);
  }
  return `git+${pathToFileURL(repository)}`;
}

const INSTALL = ['install', '--prefer-offline', '--no-audit', '--allow-git=all'];

async function installInProject(name, source) {
  const home = folder(name);
  writeFileSync(join(home, 'package.json'), '{ "private": true }');
  await run(home, 'npm', ...INSTALL, await source);
  return { home, command: join(home, 'node_modules/.bin/blue-branch') };
}

async function installGlobally(name, source) {
  const home = folder(name);
  await run(home, 'npm', ...INSTALL, '--global', '--install-links', '--prefix', home, await source);
  return { home, command: join(home, 'bin/blue-branch') };
}

async function resultOf({ home, command }, ...args) {
  return JSON.parse((await run(home, command, ...args, '--json')).stdout);
}

/** Runs a command that serves while `use` runs. It must then end cleanly on SIGTERM. */
async function during({ home, command }, args, use) {
  const server = run(home, command, ...args);
  const early = server.then(() => assert.fail(`${args[0]} ended by itself`));
  await Promise.race([use(server.child), early]);
  server.child.kill('SIGTERM');
  await server;
}

/** Resolves to the leaves of a tree that is too large for one slice. Every other way must count the same. */
async function checkThreads(copy) {
  const { home, command } = copy;
  assert.equal((await resultOf(copy, 'solve', '--lcf', '[5,-5]^8')).status, 'found');
  const { stdout } = await run(home, command, 'generate', 'random', '--n', '80', '--seed', '1');
  writeFileSync(join(home, 'large.lcf'), stdout);
  const { status, tasks, leaves } = await resultOf(
    copy,
    'tree',
    'large.lcf',
    '--threads',
    '2',
    '--slice-ms',
    '1',
  );
  assert.equal(status, 'counted');
  assert.ok(tasks > 2, 'the tree never reached the threads');
  return leaves;
}

async function checkCluster(copy, cluster, leaves) {
  await during(copy, ['worker', ...cluster, '--threads', '1'], async () => {
    assert.equal((await resultOf(copy, 'tree', 'large.lcf', ...cluster)).leaves, leaves);
  });
}

async function fetchText(url, request) {
  const response = await fetch(url, request);
  assert.equal(response.status, 200, `${url} answered ${response.status}`);
  return response.text();
}

/** Fetches a page, and every script and style sheet that it names. */
async function checkPage(url) {
  const page = await fetchText(url);
  const base = new URL(/<base href="(.*?)"/.exec(page)?.[1] ?? '', url);
  const assets = [...page.matchAll(/(?:src|href)="([^"]*\.(?:js|css))"/g)].map(
    ([, path]) => new URL(path, base),
  );
  assert.ok(assets.length >= 2, `${url} lacks its script or its style sheet`);
  for (const asset of assets) {
    assert.equal(asset.origin, url.origin);
    assert.doesNotMatch(await fetchText(asset), /^\s*(<|$)/, `${asset} is empty, or a page`);
  }
}

async function checkDashboard(copy, cluster) {
  await during(copy, ['dashboard', ...cluster, '--port', '0'], async ({ stdout }) => {
    const [line] = await once(stdout, 'data');
    const site = new URL(line.trim());
    await fetchText(new URL('/healthz', site));
    await checkPage(site);
    await checkPage(new URL('/queue', site));
    // The spec is read in a thread, which must find its file.
    const form = {
      method: 'POST',
      headers: { Origin: site.origin },
      body: new URLSearchParams({ spec: SPEC }),
    };
    assert.match(await fetchText(new URL('/runs', site), form), /small/);
  });
}

/** The XML parser is found only when a file needs it. */
async function checkGraphml({ home, command }) {
  writeFileSync(join(home, 'edge.xml'), '<graphml><graph><edge source="a" target="b"/></graph></graphml>');
  assert.equal((await run(home, command, 'convert', 'edge.xml', '--format', 'edges')).stdout, 'a b\n');
}

async function checkBatch(copy) {
  writeFileSync(join(copy.home, 'spec.yaml'), SPEC);
  const { status, counts } = await resultOf(copy, 'batch', 'run', 'spec.yaml', '--out', 'small');
  assert.deepEqual({ status, counts }, { status: 'done', counts: { found: 9, counted: 9 } });
  assert.match(readFileSync(join(copy.home, 'small/report.html'), 'utf8'), /<svg/);
}

async function checkLibrary({ home }, leaves) {
  const declarations = readFileSync(join(home, 'node_modules/blue-branch/dist/index.d.ts'), 'utf8');
  assert.doesNotMatch(declarations, /@blue-branch\/|@internal/);
  cpSync(join(ROOT, 'scripts/installed/program.mts'), join(home, 'program.mts'));
  const compilerOptions = {
    strict: true,
    skipLibCheck: false,
    types: [],
    module: 'nodenext',
    target: 'es2022',
  };
  writeFileSync(join(home, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['program.mts'] }));
  await run(home, process.execPath, join(ROOT, 'node_modules/typescript/bin/tsc'));
  const { stdout } = await run(home, process.execPath, 'program.mjs');
  assert.deepEqual(JSON.parse(stdout), { valid: true, cycles: 24, leaves, records: 18, refused: true });
}

async function check(name, install, source, redisUrl) {
  const copy = await install(name, source);
  const leaves = await checkThreads(copy);
  const cluster = ['--redis', redisUrl, '--prefix', `check-${randomUUID()}`];
  await checkDashboard(copy, cluster);
  await checkCluster(copy, cluster, leaves);
  await checkBatch(copy);
  await checkGraphml(copy);
  if (install === installInProject) await checkLibrary(copy, leaves);
  console.log(`${name}: installed and working after ${Math.round(performance.now() / 1000)} s`);
}

const redis = await findRedis();
try {
  const repository = gitUrl();
  await Promise.all([
    check('tarball', installInProject, tarball(), redis.url),
    check('git', installInProject, repository, redis.url),
    check('git-global', installGlobally, repository, redis.url),
  ]);
} finally {
  finished.abort();
  await redis.stop();
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
