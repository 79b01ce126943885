import { OptionError, oneOf, parseOption, positiveNumber } from '@blue-branch/search';
import { VERSION } from '../release.ts';
import { type ClusterOptions, checkedOptions, settingOf } from '../settings.ts';

/** @internal */
export const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;

export interface WorkerOptions extends ClusterOptions {
  redis: string;
  /** The default is one for each core. */
  threads?: number;
  /** The megabytes that its tables may hold. The default is half the machine's or container's memory. */
  memory?: number;
  /** Stop after this many seconds with nothing to do. */
  exitWhenIdle?: number;
  /** For the JSON log on standard error. The default is `warn`. */
  logLevel?: 'debug' | 'info' | 'warn' | 'error' | 'silent';
}

export interface RunningWorker {
  /** Hands its work back and disconnects, within two seconds. */
  stop(): Promise<void>;
  /** Resolves when it has stopped, on request or for idleness. */
  readonly stopped: Promise<void>;
}

/** Joins a cluster. Rejects with a RedisError if Redis cannot be used; later outages are waited out. */
export async function startWorker(given: WorkerOptions): Promise<RunningWorker> {
  const options = checkedOptions(given, ['redis', 'prefix', 'threads', 'memory', 'exitWhenIdle', 'logLevel']);
  const { redis, prefix, threads, threadFile, memoryBytes } = settingOf(options);
  if (redis === undefined) throw new OptionError('redis', 'is needed');
  const level = parseOption('logLevel', options.logLevel ?? 'warn', oneOf(LOG_LEVELS));
  const idle = options.exitWhenIdle;
  const idleMs = idle === undefined ? undefined : 1000 * parseOption('exitWhenIdle', idle, positiveNumber);

  const [{ logAt }, { ClusterWorker, RedisFrontier }] = await Promise.all([
    import('./worker-log.ts'),
    import('@blue-branch/engine/redis'),
  ]);
  const log = logAt(level);
  const frontier = await RedisFrontier.open({
    url: redis,
    prefix,
    patienceMs: Infinity,
    warn: (text) => log.warn(text),
  });
  const worker = new ClusterWorker(frontier, {
    threads,
    threadFile,
    memoryBytes,
    version: VERSION,
    log,
    idleMs,
  });
  return { stop: () => worker.stop(), stopped: worker.stopped };
}
