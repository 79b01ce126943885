/** The options that say where and how work is done, declared once for the command line and the library. */
import { DEFAULT_PACE, type Progress, type Setting, threadsFor } from '@blue-branch/engine';
import { InputError } from '@blue-branch/graph';
import { OptionError, parseOption, positiveNumber, wholeNumber } from '@blue-branch/search';
import { THREAD_FILE } from './release.ts';

export interface ClusterOptions {
  /** `redis://[user:password@]host[:port][/db]`, or `rediss://` for TLS. */
  redis?: string;
  /** Starts every Redis key, so that several clusters can share a server. The default is `blue-branch`. */
  prefix?: string;
}

export interface WaitOptions {
  /** Cancels the work. */
  signal?: AbortSignal;
  /** Called a few times a second during long work. */
  onProgress?: (progress: Progress) => void;
  /** Gets one line for each thing that a waiting user should know, such as that no worker is connected. */
  onNotice?: (message: string) => void;
}

export interface RunOptions extends ClusterOptions, WaitOptions {
  /** Search threads, without Redis. The default is one for each core, within the CPU quota. */
  threads?: number;
  /** The megabytes that the tables of this process may hold. The default is half of the memory that is left. */
  memory?: number;
  /** Elapsed seconds, after which the result is `timeout`. */
  timeout?: number;
  /** How long a task runs before it is committed. The default is 200. */
  sliceMs?: number;
  /** The open tasks that a run is cut into. The default is 64. */
  width?: number;
  /** A folder in which to save the frontier, and from which the same call goes on. */
  checkpoint?: string;
  /** Seconds between saves. The default is 5. */
  checkpointEvery?: number;
}

export type SettingName = Exclude<keyof RunOptions, keyof WaitOptions>;

interface SettingRule<Value> {
  readonly value: string;
  readonly help: string;
  /** The environment variable that the command reads if the flag is absent. */
  readonly env?: string;
  readonly parse: (value: unknown) => Value;
}

const CHECKPOINT_SECONDS = 5;

export const SETTINGS: { readonly [Name in SettingName]-?: SettingRule<RunOptions[Name]> } = {
  threads: {
    value: 'n',
    help: 'search threads (default: all cores, within the CPU quota)',
    parse: wholeNumber(1, 1024),
  },
  memory: {
    value: 'mb',
    help: "the most that this process's tables may hold (default: half of what is left)",
    parse: wholeNumber(1, 2 ** 30),
  },
  timeout: {
    value: 'seconds',
    help: 'give up on an instance after this much elapsed time',
    parse: positiveNumber,
  },
  redis: { value: 'url', help: "the cluster's Redis", env: 'BLUE_BRANCH_REDIS_URL', parse: text },
  prefix: {
    value: 'name',
    help: 'starts every Redis key (default: blue-branch)',
    env: 'BLUE_BRANCH_PREFIX',
    parse: text,
  },
  sliceMs: {
    value: 'ms',
    help: `how long a task runs before it is committed (default: ${DEFAULT_PACE.sliceMs})`,
    parse: wholeNumber(1, 3_600_000),
  },
  width: {
    value: 'tasks',
    help: `the open tasks that a run is cut into (default: ${DEFAULT_PACE.width})`,
    parse: wholeNumber(1, 100_000),
  },
  checkpoint: { value: 'dir', help: 'save the frontier here, and go on from it when run again', parse: text },
  checkpointEvery: {
    value: 'seconds',
    help: `the time between saves (default: ${CHECKPOINT_SECONDS})`,
    parse: positiveNumber,
  },
};

/** Checks the options and fills in the defaults. Keys that are not settings are not read. */
export function settingOf(given: Readonly<Partial<Record<SettingName, unknown>>> & WaitOptions): Setting {
  const read = <Name extends SettingName>(name: Name): RunOptions[Name] | undefined =>
    given[name] === undefined
      ? undefined
      : parseOption(name, given[name], (SETTINGS[name] as SettingRule<RunOptions[Name]>).parse);
  const [timeout, redis, folder, every] = [
    read('timeout'),
    read('redis'),
    read('checkpoint'),
    read('checkpointEvery'),
  ];
  const megabytes = read('memory');
  if (folder && redis)
    throw new OptionError('checkpoint', 'is for runs without Redis, which keeps the frontier itself');
  if (every && !folder) throw new OptionError('checkpointEvery', 'needs a checkpoint folder');
  return {
    threads: threadsFor(read('threads')),
    threadFile: THREAD_FILE,
    memoryBytes: (megabytes ?? Infinity) * 2 ** 20,
    redis,
    prefix: read('prefix'),
    pace: { sliceMs: read('sliceMs') ?? DEFAULT_PACE.sliceMs, width: read('width') ?? DEFAULT_PACE.width },
    timeoutMs: timeout && 1000 * timeout,
    checkpoint: folder === undefined ? undefined : { folder, everyMs: 1000 * (every ?? CHECKPOINT_SECONDS) },
    signal: given.signal,
    onProgress: given.onProgress,
    onNotice: given.onNotice,
  };
}

/**
 * A library call's options, of which `null` and `undefined` hold none. A misspelt option would otherwise be ignored,
 * and the call would answer another question.
 */
export function checkedOptions<Options extends object>(
  options: Options | null | undefined,
  known?: readonly string[],
): Partial<Options> {
  if (options === null || options === undefined) return {};
  if (typeof options !== 'object')
    throw new InputError(`the options must be an object, not a ${typeof options}`);
  for (const [name, value] of Object.entries(options)) {
    if (known && !known.includes(name)) throw new InputError(`unknown option ${JSON.stringify(name)}`);
    if (value === null || value === undefined) continue;
    if (/^on[A-Z]/.test(name) && typeof value !== 'function')
      throw new OptionError(name, 'must be a function');
    if (name === 'signal' && typeof value.addEventListener !== 'function')
      throw new OptionError(name, 'must be an AbortSignal');
  }
  return options;
}

/** The value is not repeated, since a URL may hold a password. */
function text(value: unknown): string {
  if (typeof value === 'string' && value !== '') return value;
  throw new InputError('must be text, and not empty');
}
