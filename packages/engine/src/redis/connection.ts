/** A checked connection to Redis. No message from here holds a password. */
import { InputError, messageOf } from '@blue-branch/graph';
import { Redis, type RedisOptions } from 'ioredis';
import { RedisError } from '../errors.ts';

/** A server that takes longer to let us in does not answer. */
const GREETING_MS = 4000;
/** A connection that owes a reply and is silent this long is cut and made again. */
const SILENCE_MS = 15_000;
const RETRY_MS = 250;
const OLDEST_VERSION = [6, 2];

export interface ConnectionOptions {
  /** How long an outage may last before every call fails. */
  readonly patienceMs: number;
  readonly warn: (message: string) => void;
}

/** A client that stays closed, as do its duplicates. BullMQ would connect again, and keep the process alive. */
function clientUntil(closed: AbortSignal, options: RedisOptions): Redis {
  const client = new Redis(options).on('error', () => {});
  const connect = client.connect.bind(client);
  closed.addEventListener('abort', () => client.disconnect());
  return Object.assign(client, {
    connect: () => (closed.aborted ? Promise.reject(closed.reason) : connect()),
    duplicate: (changes?: RedisOptions) => clientUntil(closed, { ...options, ...changes }),
  });
}

export class Connection {
  readonly client: Redis;
  /** The server's host and port. */
  readonly address: string;
  readonly #options: RedisOptions;
  /** Rejects each call that is under way. */
  readonly #pending = new Set<(error: RedisError) => void>();
  /** Aborted, with a RedisError, once the connection is closed or given up. */
  readonly #closed = new AbortController();
  #lastError: unknown;
  #outage: NodeJS.Timeout | undefined;

  /** Rejects with a RedisError unless the server answers and will not evict keys. */
  static async open(url: string, options: ConnectionOptions): Promise<Connection> {
    const connection = new Connection(url);
    await connection.#promptly(() => connection.#greet(options.warn));
    connection.#rideOutOutages(options);
    return connection;
  }

  private constructor(url: string) {
    this.#options = {
      ...parseUrl(url),
      maxRetriesPerRequest: null,
      retryStrategy: () => RETRY_MS,
      // After a failover the same name leads to the new primary. 2 sends the refused command again.
      reconnectOnError: ({ message }) => message.includes('READONLY') && 2,
      socketTimeout: SILENCE_MS,
      keepAlive: 5000,
      disconnectTimeout: 0,
    };
    this.address = `${this.#options.host}:${this.#options.port}`;
    this.client = clientUntil(this.#closed.signal, { ...this.#options, lazyConnect: true });
    this.client.on('error', (error) => {
      this.#lastError = error;
    });
  }

  get isUp(): boolean {
    return this.client.status === 'ready';
  }

  /**
   * Another connection to the same server, which closes with this one. It must not be lazy: BullMQ would try it
   * once, and never recover if that attempt failed.
   */
  another(): Redis {
    return clientUntil(this.#closed.signal, this.#options);
  }

  /** Closes the connection and rejects if the server does not take the subscription. */
  async subscribe(channel: string, listener: (message: string) => void): Promise<void> {
    const subscriber = this.another().on('message', (_channel: string, message: string) => listener(message));
    await this.#promptly(() => this.guard(() => subscriber.subscribe(channel)));
  }

  /** Makes a call that fails, rather than hangs, once the connection is given up. */
  guard<Value>(call: () => Promise<Value>): Promise<Value> {
    if (this.#closed.signal.aborted) return Promise.reject(this.#closed.signal.reason);
    return new Promise((resolve, reject) => {
      this.#pending.add(reject);
      call()
        .then(resolve, (error: unknown) =>
          reject(this.#errorThat(`refused a command: ${safeMessage(error)}`)),
        )
        .finally(() => this.#pending.delete(reject));
    });
  }

  close(): void {
    this.#fail('is no longer connected');
  }

  async #promptly(step: () => Promise<unknown>): Promise<void> {
    const silence = setTimeout(() => this.#fail('does not answer'), GREETING_MS);
    try {
      await step();
    } catch (error) {
      this.close();
      throw error;
    } finally {
      clearTimeout(silence);
    }
  }

  async #greet(warn: ConnectionOptions['warn']): Promise<void> {
    await this.guard(() =>
      this.client.connect().catch((error: unknown) => this.#fail(explain(this.#lastError ?? error))),
    );
    // ioredis carries on in database 0 when it cannot select the one asked for.
    if (this.#options.db) await this.guard(() => this.client.select(this.#options.db ?? 0));
    const info = await this.guard(() => this.client.info());
    const setting = (name: string): string | undefined =>
      new RegExp(`^${name}:(.*?)\\r?$`, 'm').exec(info)?.[1];

    const [major, minor] = (setting('redis_version') ?? '').split('.').map(Number);
    if ((major - OLDEST_VERSION[0] || minor - OLDEST_VERSION[1]) < 0) {
      throw this.#errorThat(`is version ${major}.${minor}; ${OLDEST_VERSION.join('.')} or newer is needed`);
    }
    if (setting('cluster_enabled') === '1') throw this.#errorThat('is a Redis Cluster; use a single server');
    if (setting('role') === 'slave') throw this.#errorThat('is a replica; use its primary');
    const policy = setting('maxmemory_policy') ?? 'noeviction';
    if (policy !== 'noeviction') {
      throw this.#errorThat(`has maxmemory-policy ${policy}, which can lose tasks; set it to noeviction`);
    }
    if (setting('aof_enabled') === '0') {
      warn(
        `Redis at ${this.address} does not persist each write, so a restart can lose runs; set appendonly yes`,
      );
    }
  }

  #rideOutOutages({ patienceMs, warn }: ConnectionOptions): void {
    this.client.on('close', () => {
      if (this.#closed.signal.aborted || this.#outage) return;
      warn(`lost Redis at ${this.address}; reconnecting`);
      const giveUp = (): void => this.#fail(`has not answered for ${patienceMs / 1000} s`);
      this.#outage = Number.isFinite(patienceMs) ? setTimeout(giveUp, patienceMs) : setTimeout(() => {});
    });
    this.client.on('ready', () => {
      if (this.#outage) warn(`Redis at ${this.address} is back`);
      clearTimeout(this.#outage);
      this.#outage = undefined;
    });
  }

  #fail(reason: string): void {
    this.#closed.abort(this.#errorThat(reason));
    clearTimeout(this.#outage);
    for (const reject of this.#pending) reject(this.#closed.signal.reason);
  }

  #errorThat(predicate: string): RedisError {
    return new RedisError(`Redis at ${this.address} ${predicate}`);
  }
}

/** A server that does not know a command repeats its arguments, and those of the login hold the password. */
export function safeMessage(error: unknown): string {
  return messageOf(error).replace(/, with args beginning with.*/s, '');
}

function explain(error: unknown): string {
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  const message = messageOf(error);
  if (/NOAUTH|WRONGPASS/.test(message)) return 'refused the login; check the password in the URL';
  if (/CERT|SELF_SIGNED|VERIFY/.test(code)) {
    return `has a certificate that is not trusted (${code}); name its authority's file in NODE_EXTRA_CA_CERTS`;
  }
  // Only the code is safe to show: a server's own words may repeat the AUTH command.
  return `does not answer${code && ` (${code})`}`;
}

function parseUrl(text: string): RedisOptions {
  try {
    const url = new URL(text);
    const db = url.pathname.slice(1);
    if (
      ['redis:', 'rediss:'].includes(url.protocol) &&
      url.hostname &&
      /^\d*$/.test(db) &&
      !url.hash &&
      !url.search
    ) {
      const host = url.hostname.replace(/^\[|\]$/g, '');
      const servername = /[a-z]/i.test(host) && !host.includes(':') ? host : undefined;
      return {
        host,
        port: Number(url.port || 6379),
        db: Number(db),
        username: decodeURIComponent(url.username) || undefined,
        password: decodeURIComponent(url.password) || undefined,
        tls: url.protocol === 'rediss:' ? { servername } : undefined,
      };
    }
  } catch {
    // Refused below, without repeating a text that may hold a password.
  }
  throw new InputError(
    'the Redis URL must look like redis://[user:password@]host[:port][/db], or rediss:// for TLS, with any of % / ? # in the password percent-encoded',
  );
}
