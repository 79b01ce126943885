/** A command whose output is not whole says so in its exit status. test/sweeps/writers.test.js tries every writer. */
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { storedCopy } from '../releases/support.js';
import { CLI, cleanEnv, run, scratch, start, until } from '../support/cli.js';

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

test('a folder with a torn last line is resumed where an appending file cannot be cut, as on Windows', async () => {
  const path = storedCopy('1.1.0');
  appendFileSync(path('finished/results.jsonl'), '{"schema":1,"ind');
  writeFileSync(
    path('windows.cjs'),
    `const fs = require('node:fs');
    const { openSync, ftruncateSync } = fs;
    const appends = new Map();
    fs.openSync = (file, flags, mode) => {
      const descriptor = openSync(file, flags, mode);
      appends.set(descriptor, String(flags).includes('a'));
      return descriptor;
    };
    fs.ftruncateSync = (descriptor, length) => {
      if (appends.get(descriptor)) throw new Error('EPERM: operation not permitted, ftruncate');
      ftruncateSync(descriptor, length);
    };
    require('node:module').syncBuiltinESMExports();`,
  );
  const options = { cwd: path(), env: { NODE_OPTIONS: '--require ./windows.cjs' } };
  const ran = await run(['batch', 'run', 'spec.yaml', '--out', 'finished', '--json'], options);
  expect(ran.results).toMatchObject([{ status: 'done', done: 116 }]);
});
