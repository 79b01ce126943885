/** The built command, run as a user would. Whatever a test starts or makes here goes when the test ends. */
import { AsyncLocalStorage } from 'node:async_hooks';
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { onTestFinished, test } from 'vitest';

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

/** A developer's own cluster must not get the tests' work. */
const { BLUE_BRANCH_REDIS_URL, BLUE_BRANCH_PREFIX, ...cleanEnv } = process.env;

export { cleanEnv };

const overlappingTest = new AsyncLocalStorage();

/** A test that mostly waits, and so runs beside its neighbours. */
export function overlapping(name, body) {
  test.concurrent(name, (context) => overlappingTest.run(context, body));
}

/** vitest's own `onTestFinished` cannot tell overlapping tests apart. */
export function afterTest(tidy) {
  (overlappingTest.getStore()?.onTestFinished ?? onTestFinished)(tidy);
}

/**
 * Starts the command. `stdout` and `stderr` grow as it runs; `done` resolves to `{ status, stdout, stderr, results }`,
 * where `status` is as a shell reports it, and `results` parses standard output as JSON lines. With
 * `input: null`, standard input stays open.
 */
export function start(args, { input = '', env = {}, cwd, script = CLI } = {}) {
  const child = spawn(process.execPath, [script, ...args.map(String)], { cwd, env: { ...cleanEnv, ...env } });
  const running = { child, pid: child.pid, stdout: '', stderr: '', kill: (signal) => child.kill(signal) };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      running[name] += text;
    });
  }
  child.stdin.on('error', () => {});
  if (input !== null) child.stdin.end(input);
  running.done = new Promise((resolve) => {
    child.on('close', (code, signal) => {
      const { stdout, stderr } = running;
      resolve({
        status: code ?? 128 + constants.signals[signal],
        stdout,
        stderr,
        get results() {
          return linesOf(stdout).map((line) => JSON.parse(line));
        },
      });
    });
  });
  afterTest(async () => {
    child.kill('SIGKILL');
    await running.done;
  });
  return running;
}

export const run = (args, options) => start(args, options).done;

/** The standard output of a command that must succeed. */
export async function output(args, options) {
  const { status, stdout, stderr } = await run(args, options);
  if (status !== 0)
    throw new Error(`blue-branch ${args.join(' ')} exited with ${status}: ${stderr}${stdout.slice(-500)}`);
  return stdout;
}

/** The JSON results of a command that must succeed. */
export async function results(args, options) {
  return linesOf(await output([...args, '--json'], options)).map((line) => JSON.parse(line));
}

export const linesOf = (text) => text.split('\n').filter(Boolean);

/** A fresh folder with these files in it, as a function from names to paths. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'blue-branch-'));
  afterTest(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return (name = '') => join(folder, name);
}

/** Polls until `probe` gives something truthy, and returns that. */
export async function until(what, probe, seconds = 60) {
  for (const deadline = Date.now() + 1000 * seconds; Date.now() < deadline; await sleep(20)) {
    const found = await probe();
    if (found) return found;
  }
  throw new Error(`still waiting after ${seconds} s for ${what}`);
}

/** A cluster of its own on a Redis that may be shared. `flags` go on every command that uses it. */
export function cluster(url) {
  const prefix = `test-${randomUUID()}`;
  const flags = ['--redis', url, '--prefix', prefix];
  /** Starts a one-thread worker process, and resolves when it is connected. */
  async function addWorker(args = [], options = {}) {
    const worker = start(['worker', ...flags, '--threads', 1, ...args], options);
    await until('a worker to start', () => worker.stderr.includes('worker started'));
    return worker;
  }
  return { url, prefix, flags, addWorker };
}
