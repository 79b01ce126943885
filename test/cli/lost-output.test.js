/** A command whose output is not whole says so in its exit status. test/sweeps/writers.test.js tries every writer. */
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { CLI, cleanEnv, scratch, start, until } from '../support/cli.js';

test.each([
  ['filter --cycles 1: graphs.g6'],
  ['generate random --n 100 --count 10'],
  ['count --list --lcf [5,-5]^7'],
  ['count --help'],
])('%s fails if its last write fits only in part', (command) => {
  const path = scratch({ 'graphs.g6': 'C~\n'.repeat(500) });
  const args = ['-c', 'ulimit -f 1; exec "$@" > out', 'sh', process.execPath, CLI, ...command.split(' ')];
  expect(spawnSync('sh', args, { cwd: path(), env: cleanEnv, encoding: 'utf8' })).toMatchObject({
    status: 2,
    stderr: 'blue-branch: cannot write the output: file too large\n',
  });
});

test.each(['SIGINT', 'SIGTERM'])('a census dies of %s once it has tidied up', async (signal) => {
  const census = start(['filter', '--cycles', 3], { input: null });
  census.child.stdin.write('C~\n');
  await until('the first graph', () => census.stdout);
  census.kill(signal);
  expect(await once(census.child, 'close')).toEqual([null, signal]);
  expect(census.stderr).toContain('interrupted');
});
