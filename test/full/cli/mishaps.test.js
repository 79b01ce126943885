/** Damaged files, full disks, stalled readers and a container's process 1. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { afterTest, CLI, cleanEnv, output, run, scratch, start, until } from '../../support/cli.js';

const random = (n) => output(['generate', 'random', '--n', n]);

/** Runs the command where no file can grow past one block, which a writer cannot tell from a full disk. */
const onFullDisk = (args, input) =>
  spawnSync('sh', ['-c', 'ulimit -f 1; exec "$@"', 'sh', process.execPath, CLI, ...args], {
    input,
    env: cleanEnv,
    encoding: 'utf8',
    maxBuffer: 1 << 24,
  });

test('a damaged checkpoint fails its own instance only, and drafts are swept away', async () => {
  const path = scratch({ 'notes.json.1.tmp': 'not ours' });
  const input = `${await random(400)}[2]^4\n`;
  const args = ['tree', '--json', '--checkpoint', path(), '--slice-ms', 5];
  const saving = start(args, { input });
  const file = await until('a checkpoint', () =>
    readdirSync(path()).find((name) => /^tree-.*json$/.test(name)),
  );
  saving.kill('SIGTERM');
  await saving.done;
  writeFileSync(path(file), '{"format":1,');
  writeFileSync(path(`${file}.4711.tmp`), '{"form');

  const { status, stderr, results } = await run(args, { input });
  expect(results).toMatchObject([
    { status: 'invalid', error: expect.stringContaining(`${file} is damaged`) },
    { status: 'counted', n: 4 },
  ]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('instance 0: ')]);
  expect(readdirSync(path())).toEqual(['notes.json.1.tmp', file]);
});

test('a full disk leaves no part of a checkpoint', async () => {
  const path = scratch();
  const { status, stderr } = onFullDisk(
    ['tree', '--checkpoint', path(), '--slice-ms', '5'],
    await random(400),
  );
  expect([status, stderr]).toEqual([1, expect.stringContaining('cannot save the checkpoint')]);
  expect(readdirSync(path())).toEqual([]);
});

test('an answer that its checkpoint has no room for is still printed', async () => {
  const args = ['solve', '--method', 'lollipop', '--checkpoint', scratch()(), '--checkpoint-every', '600'];
  const { status, stdout, stderr } = onFullDisk(args, await random(200_002));
  expect([status, stderr]).toEqual([0, expect.stringContaining('cannot save the checkpoint')]);
  expect(stdout.slice(0, 100)).toContain('second cycle found by lollipop');
});

test('a full disk leaves the old drawing, or none', () => {
  const path = scratch({ 'old.svg': '<svg/>' });
  for (const name of ['old.svg', 'new.svg']) {
    const { status, stderr } = onFullDisk(['draw', '--lcf', '[5,-5]^8', '--out', path(name)]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(`cannot write ${path(name)}`)]);
  }
  expect(readdirSync(path())).toEqual(['old.svg']);
  expect(readFileSync(path('old.svg'), 'utf8')).toBe('<svg/>');
});

test('a drawing goes through a link, keeps the mode of the file, and can go to a pipe', async () => {
  const path = scratch();
  writeFileSync(path('private.svg'), '', { mode: 0o600 });
  symlinkSync(path('private.svg'), path('link.svg'));
  await output(['draw', '--lcf', '[2]^4', '--out', path('link.svg')]);
  expect(lstatSync(path('link.svg')).isSymbolicLink()).toBe(true);
  expect(statSync(path('private.svg')).mode & 0o777).toBe(0o600);
  const command = '"$@" draw --lcf "[2]^4" --out /dev/stdout | cat';
  const piped = spawnSync('sh', ['-c', command, 'sh', process.execPath, CLI], { encoding: 'utf8' });
  expect(piped.stdout).toContain(readFileSync(path('private.svg'), 'utf8'));
  expect(piped.stdout).toContain('</svg>');
});

test.each([
  ['a listing', ['count', '--list', '--lcf', '[3,3,3,-3,-3,-3]^40'], ''],
  ['a stream', ['solve', '--json'], '[5,-5]^7\n'.repeat(100_000)],
])('Ctrl-C ends %s whose reader has stalled', async (_what, args, input) => {
  const running = start(args, { input });
  const { stdout } = running.child;
  stdout.pause();
  await until('the pipe to fill', () => stdout.readableLength >= stdout.readableHighWaterMark);
  await sleep(300);
  running.kill('SIGINT');
  expect(await once(running.child, 'exit')).toEqual([null, 'SIGINT']);
  stdout.resume();
});

// A real process 1 needs privileges. A process that only thinks it is one shows, by its status, that a handler acted.
test.each([
  ['convert, waiting for input,', ['convert', '--format', 'json'], 'SIGTERM', 143],
  [
    'generate, which never waits,',
    ['generate', 'random', '--n', '20', '--count', '1000000000'],
    'SIGINT',
    130,
  ],
  ['count, which tidies up first,', ['count', '--lcf', '[5,-5]^7', '-'], 'SIGTERM', 143],
])('as process 1, %s obeys a signal', async (_what, args, signal, status) => {
  const path = scratch({
    'init.cjs': `Object.defineProperty(process, 'pid', { value: 1 });
      process.on('newListener', (name) => name === 'SIGTERM' && process.stderr.write('listening\\n'));`,
  });
  const child = spawn(process.execPath, ['--require', path('init.cjs'), CLI, ...args], {
    env: cleanEnv,
    stdio: ['pipe', 'ignore', 'pipe'],
  });
  afterTest(() => child.kill('SIGKILL'));
  let said = '';
  child.stderr.on('data', (text) => {
    said += text;
  });
  await until('the handlers', () => said.split('listening').length > (args[0] === 'count' ? 2 : 1));
  await sleep(100);
  child.kill(signal);
  expect(await once(child, 'exit')).toEqual([status, null]);
});
