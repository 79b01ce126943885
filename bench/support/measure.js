/** Timing whole processes, and printing what was found. */
import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fixture } from '../../test/support/vectors.js';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'blue-branch-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
delete process.env.BLUE_BRANCH_REDIS_URL;

export const scratch = (name) => join(folder, name);

export function saved(name, content) {
  writeFileSync(scratch(name), content);
  return scratch(name);
}

export const ours = (...args) => [process.execPath, CLI, ...args.map(String)];

/** One of nauty's programs, under Debian's name for it or its own. */
export function nauty(tool, ...args) {
  const name = [`nauty-${tool}`, tool].find((command) => !spawnSync(command, ['-help']).error);
  if (!name) throw new Error(`nauty's ${tool} is not on PATH. Install it: "apt-get install nauty".`);
  return [name, ...args.map(String)];
}

/**
 * The seconds that one run takes, with its standard output in the scratch file `out` and its standard error in
 * "err". A run stopped at `cap` seconds gives Infinity; one that fails throws.
 */
export function seconds([command, ...args], { out = 'out', cap = 600 } = {}) {
  const files = [out, 'err'].map((name) => openSync(scratch(name), 'w'));
  const start = performance.now();
  const run = spawnSync(command, args, {
    stdio: ['ignore', ...files],
    timeout: Math.ceil(1000 * cap),
    killSignal: 'SIGKILL',
  });
  const elapsed = (performance.now() - start) / 1000;
  for (const file of files) closeSync(file);
  if (run.error?.code === 'ETIMEDOUT') return Infinity;
  if (run.status !== 0)
    throw new Error(
      `${command} ${args.join(' ')} failed: ${run.error ?? read('err') + read('out').slice(0, 300)}`,
    );
  return elapsed;
}

/** Runs a command for its output, and gives the file that holds it. */
export function made(out, command) {
  seconds(command, { out });
  return scratch(out);
}

export const read = (name) => readFileSync(scratch(name), 'utf8');

export const resultsIn = (name) =>
  read(name)
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Each command's median seconds. The commands take turns, so that a drift of the machine falls on all alike. */
export function medians(rounds, ...commands) {
  const times = Array.from({ length: rounds }, () => commands.map((command) => seconds(command)));
  return commands.map((_, at) => median(times.map((round) => round[at])));
}

export const NODE = [process.execPath, '-e', '0'];

/** The unit for long counts is the time of this: `cubhamg -c` on one random cubic graph with 110 vertices. */
export const yardstick = () => nauty('cubhamg', '-c', fixture('bare/random-110.s6'));
export const measureYardstick = () => seconds(yardstick());

/** The peak resident memory of one of our commands, in MB. */
export function megabytes([node, ...args]) {
  const hook = saved('peak.cjs', "process.on('exit', () => console.error(process.resourceUsage().maxRSS));");
  seconds([node, '--require', hook, ...args]);
  return Number(read('err').trimEnd().split('\n').at(-1)) / 1024;
}

export function time(value) {
  if (value < 1e-3) return `${(1e6 * value).toPrecision(3)} µs`;
  return value < 1 ? `${(1000 * value).toPrecision(3)} ms` : `${value.toPrecision(3)} s`;
}

export const times = (ratio) => `${ratio < 100 ? ratio.toFixed(2) : Math.round(ratio)}×`;

export function printHeading() {
  console.log(`${cpus().length} cores, ${cpus()[0].model}, Node ${process.versions.node}\n`);
  console.log('| Job | Blue Branch | Peer | Ratio |\n|---|---|---|---|');
}

/**
 * Prints a row of the table. A target is no part of it, because the manual has none: its verdict goes to standard
 * error, and a miss sets the exit status.
 */
export function row(what, own, peer = '', ratio = '', target = '', met = true) {
  console.log(`| ${[what, own, peer, ratio].join(' | ')} |`);
  if (target) console.error(`  target ${target}: ${met ? 'met' : 'MISSED'}`);
  if (!met) process.exitCode = 1;
}

/** Prints a row of our seconds beside a peer's. `most` is the target for their ratio, if there is one. */
export function compare(what, own, peerName, peer, most = undefined) {
  const target = most === undefined ? [] : [`at most ${times(most)}`, own <= most * peer];
  row(what, time(own), `${peerName} ${time(peer)}`, times(own / peer), ...target);
}

/** A benchmark of wrong answers would be worthless. */
export function insist(holds, what) {
  if (!holds) throw new Error(`wrong result: ${what}`);
}
