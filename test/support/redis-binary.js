/** Finds a redis-server program, or unpacks one. A program is `{ command, env }`. */
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rename, rm } from 'node:fs/promises';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const CACHE = fileURLToPath(new URL('../../node_modules/.cache/redis', import.meta.url));
const DEBIAN_PACKAGES = ['redis-server', 'redis-tools', 'libjemalloc2', 'liblzf1', 'libatomic1'];
const STEP_TIMEOUT_MS = 45_000;

const run = (command, args, options) =>
  promisify(execFile)(command, args, { timeout: STEP_TIMEOUT_MS, ...options });

async function checked(program) {
  await run(program.command, ['--version'], { env: program.env });
  return program;
}

export function redisOnPath() {
  return checked({ command: 'redis-server', env: process.env });
}

/** The program in an unpacked tree, in conda's layout or in Debian's. */
async function programIn(tree) {
  const fromConda = join(tree, 'bin/redis-server');
  if (existsSync(fromConda)) return checked({ command: fromConda, env: process.env });
  const libraries = join(tree, 'usr/lib');
  const folders = (await readdir(libraries)).map((name) => join(libraries, name));
  const LD_LIBRARY_PATH = [...folders, process.env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter);
  return checked({ command: join(tree, 'usr/bin/redis-server'), env: { ...process.env, LD_LIBRARY_PATH } });
}

async function unpackFromConda(tree, scratch) {
  const args = [
    'create',
    '--yes',
    '--prefix',
    tree,
    '--override-channels',
    '-c',
    'conda-forge',
    'redis-server',
  ];
  await run('micromamba', args, { env: { ...process.env, CONDA_PKGS_DIRS: scratch } });
}

async function unpackFromDebian(tree, scratch) {
  const apt = (...args) => run('apt-get', args, { cwd: scratch });
  try {
    await apt('download', ...DEBIAN_PACKAGES);
  } catch {
    // Containers often have stale package lists or none. Lists of our own need no root.
    await mkdir(join(scratch, 'lists/partial'), { recursive: true });
    const ownLists = ['-o', `Dir::State::Lists=${join(scratch, 'lists')}`, '-o', `Dir::Cache=${scratch}`];
    await apt(...ownLists, 'update');
    await apt(...ownLists, 'download', ...DEBIAN_PACKAGES);
  }
  for (const name of await readdir(scratch)) {
    if (name.endsWith('.deb')) await run('dpkg', ['-x', join(scratch, name), tree]);
  }
}

/**
 * Each caller unpacks in a folder of its own and renames the result into place. So test files that race need no
 * lock, and one that is killed leaves nothing half done in the cache.
 */
async function fillCache(unpack) {
  await mkdir(dirname(CACHE), { recursive: true });
  const scratch = await mkdtemp(`${CACHE}-`);
  try {
    const [tree, downloads] = [join(scratch, 'tree'), join(scratch, 'downloads')];
    await mkdir(downloads);
    await unpack(tree, downloads);
    await programIn(tree);
    await rename(tree, CACHE);
  } catch (error) {
    const anotherWon = existsSync(CACHE);
    if (!anotherWon) throw error;
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

/** The copy in node_modules/.cache, which is fetched on first use. */
export async function unpackedRedis() {
  if (!existsSync(CACHE)) {
    await firstThatWorks('No copy could be fetched.', {
      'conda-forge': () => fillCache(unpackFromConda),
      apt: () => fillCache(unpackFromDebian),
    });
  }
  return programIn(CACHE).catch((error) => {
    throw new Error(`${CACHE} does not run, so delete it: ${error.message}`);
  });
}

/** Tries the named ways in order. If all fail, the error is `summary` and then each one's reason. */
export async function firstThatWorks(summary, ways) {
  const reasons = [];
  for (const [name, way] of Object.entries(ways)) {
    try {
      return await way();
    } catch (error) {
      reasons.push(`${name}: ${error.message.trim()}`.replace(/^/gm, '  '));
    }
  }
  throw new Error([summary, ...reasons].join('\n'));
}
