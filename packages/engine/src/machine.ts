/** What this process may really use: the least that the machine, its control groups and `ulimit -v` leave it. */
import { readFileSync } from 'node:fs';
import { availableParallelism, freemem, totalmem } from 'node:os';
import { spareAddresses } from '@blue-branch/search';

/** V8 would reserve 512 MB of address space for each thread's compiled code, of which a search fills about 5. */
export const CODE_RANGE_MB = 32;

/** Twice what a search thread takes without tables, of memory and of address space. */
const THREAD_MEMORY = 64 << 20;
const THREAD_ADDRESS_SPACE = 256 << 20;

// Each thread loads this module before it searches anything.
if (addressSpaceLeft() < Infinity) spareAddresses();

/** Measured once, since the library may be called for each of a million small graphs. */
let threadBounds: { readonly usual: number; readonly most: number } | undefined;

/**
 * The threads to run: by default one for each core, within the CPU quota and the memory. V8 ends the whole process if
 * a thread finds no address space, so that bounds even a number that was asked for.
 */
export function threadsFor(asked: number | undefined): number {
  threadBounds ??= {
    usual: Math.min(
      availableParallelism(),
      ...cgroupsOf('cpu').map(cpuQuotaIn),
      memoryLeft() / THREAD_MEMORY,
    ),
    most: addressSpaceLeft() / THREAD_ADDRESS_SPACE,
  };
  return Math.max(1, Math.floor(Math.min(asked ?? threadBounds.usual, threadBounds.most)));
}

function cpuQuotaIn(folder: string): number {
  const read = (name: string): string => textOf(`${folder}/cpu.${name}`);
  // Version 2 of control groups has the first name, and version 1 the others. No quota is written as "max", or as -1.
  const [quota, period] = (read('max') || `${read('cfs_quota_us')} ${read('cfs_period_us')}`)
    .split(' ')
    .map(Number);
  return quota > 0 ? quota / period : Infinity;
}

/** The bytes that could be allocated just now. Cached files count as free, since the system would drop them. */
export function memoryLeft(): number {
  // macOS calls only untouched memory free, and compresses or swaps the rest rather than kill.
  const free = process.platform === 'darwin' ? totalmem() - process.memoryUsage.rss() : freemem();
  return Math.min(free, addressSpaceLeft(), ...cgroupsOf('memory').map(memoryLeftIn));
}

function memoryLeftIn(folder: string): number {
  const read = (name: string): string => textOf(`${folder}/memory.${name}`);
  const limit = Number.parseInt(read('max') || read('limit_in_bytes'), 10);
  if (!(limit < 2 ** 62)) return Infinity;
  const stat = read('stat');
  const cached = (name: string): number => numberAfter(`total_${name}`, stat) ?? numberAfter(name, stat) ?? 0;
  return (
    limit -
    Number(read('current') || read('usage_in_bytes')) +
    cached('active_file') +
    cached('inactive_file')
  );
}

function addressSpaceLeft(): number {
  const limit = numberAfter('Max address space', textOf('/proc/self/limits'));
  return limit === undefined
    ? Infinity
    : limit - 1024 * (numberAfter('VmSize:', textOf('/proc/self/status')) ?? 0);
}

/** The folders of this process's group and of all its ancestors. Slurm puts its limits on an ancestor. */
function cgroupsOf(controller: 'cpu' | 'memory'): string[] {
  const groups = [...textOf('/proc/self/cgroup').matchAll(/^\d+:(.*?):(.*)$/gm)];
  const [, mount, path] =
    groups.find(([, names]) => names.split(',').includes(controller)) ??
    groups.find(([, names]) => !names) ??
    [];
  const steps = path?.split('/') ?? [];
  return steps.map(
    (_, depth) => `/sys/fs/cgroup${mount && `/${mount}`}${steps.slice(0, depth + 1).join('/')}`,
  );
}

/** The number on the line that begins with this name. */
function numberAfter(name: string, text: string): number | undefined {
  const digits = new RegExp(`^${name}\\s+(\\d+)`, 'm').exec(text)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** It is empty where the system has no such file. */
function textOf(file: string): string {
  try {
    return readFileSync(file, 'utf8').trim();
  } catch {
    return '';
  }
}
