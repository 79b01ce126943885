/** Every command that writes, with room for ten different parts of its output: it is whole, or the status is not 0. */
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { afterTest, CLI, cleanEnv, cluster, output, scratch } from '../support/cli.js';
import { startRedis } from '../support/redis.js';
import { graph6, petersen } from '../support/small-graphs.js';

const SPEC = 'name: small\ninstances: [{ family: random, n: 20, seeds: 5 }]\nruns: [{ task: count }]\n';

/** The inputs of the commands, and for those that need one, a cluster with a finished batch. */
async function prepared(command) {
  const path = scratch({ 'spec.yaml': SPEC });
  writeFileSync(path('graphs'), await output(['generate', 'random', '--n', 40, '--count', 30]));
  writeFileSync(path('results'), await output(['solve', path('graphs'), '--json']));
  writeFileSync(path('refuted'), graph6(petersen(11, 2)));
  writeFileSync(path('proof'), await output(['find', path('refuted'), '--prove', '--json']));
  if (!command.includes('REDIS')) return { path, command };
  const redis = await startRedis();
  afterTest(() => redis.stop());
  const { flags, addWorker } = cluster(redis.url);
  await addWorker();
  const id = (await output(['batch', 'submit', path('spec.yaml'), ...flags])).trim();
  await output(['batch', 'wait', id, ...flags]);
  return { path, command: command.replace(' ID', ` ${id}`).replace('REDIS', flags.join(' ')) };
}

/** Runs the command in an empty folder, where no file may pass `limit` bytes, and reads all that it wrote. */
function written(path, command, limit) {
  rmSync(path('out'), { recursive: true, force: true });
  mkdirSync(path('out/folder'), { recursive: true });
  const limited = ['prlimit', `--fsize=${limit}`, process.execPath, CLI, ...command.split(' ')];
  const options = { cwd: path('out/folder'), env: cleanEnv };
  const { status } = spawnSync('sh', ['-c', 'exec "$@" > ../stdout', 'sh', ...limited], options);
  const files = readdirSync(path('out'), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => readFileSync(`${parentPath}/${name}`, 'latin1'));
  return { status, files };
}

/** Times and ids differ between runs, so a whole file is known by its number of lines and its last character. */
const shapesOf = (files) => files.map((text) => [text.split('\n').length, text.at(-1)]);

test.each([
  'solve ../../graphs',
  'solve ../../graphs --only 0 --method lollipop --trace',
  'count ../../graphs --json',
  'count ../../graphs --only 0 --list',
  'count ../../graphs --only 0 --per-edge',
  'count ../../graphs --summary',
  'count ../../graphs --summary --max-steps 1 --undecided hard',
  'filter ../../graphs --cycles 1:',
  'find ../../graphs',
  'tree ../../graphs',
  'long-cycle ../../graphs',
  'hunt lollipop --n 12 --seeds 2 --evaluations 100 --json',
  'verify ../../graphs --results ../../results',
  'verify ../../refuted --results ../../proof --cnf .',
  'generate random --n 100 --count 1000',
  'convert ../../graphs --format json',
  'draw ../../graphs --only 0 --out drawing.svg',
  'merge ../../results',
  'report ../../results --out report.html',
  'batch run ../../spec.yaml --out .',
  'batch submit ../../spec.yaml REDIS',
  'batch status ID REDIS --json',
  'batch wait ID REDIS',
  'batch results ID REDIS',
  'batch results ID REDIS --out .',
  'batch cancel ID REDIS',
  'batch list REDIS',
  'count ../../graphs REDIS',
  'count ../../graphs REDIS --detach',
  '--help',
  '--version',
])('%s', async (given) => {
  const { path, command } = await prepared(given);
  const whole = written(path, command, 'unlimited');
  expect(whole.status).toBe(given.includes('--undecided') ? 1 : 0);
  const longest = Math.max(...whole.files.map(({ length }) => length));
  let failures = 0;
  for (let ninth = 0; ninth <= 9; ninth++) {
    const { status, files } = written(path, command, Math.floor(((longest - 1) * ninth) / 9));
    if (status === whole.status) expect(shapesOf(files)).toEqual(shapesOf(whole.files));
    else if (status > 0) failures++;
    else expect.fail(`the status is ${status}`);
  }
  expect(failures).toBeGreaterThan(5);
});
