/** A checked connection to Redis, which rides out outages for as long as its owner has patience. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Redis, RedisOptions } from 'ioredis';
import { RedisError } from '../errors.ts';
import {
  causeOf,
  causeOfHangingUp,
  IS_BUSY,
  IS_REPLICA,
  isOutOfMemory,
  isSilence,
  LACKS_TLS,
  refusalOf,
  settingIn,
  silenceOf,
  unfitness,
} from './faults.ts';
import { ioredis } from './libraries.ts';
import { parseUrl } from './url.ts';

/** Short waits are counted in ticks, so that time in which this process was too busy to listen does not count. */
const TICK_MS = 250;
/** A server that takes longer to let us in does not answer. */
const GREETING_TICKS = 16;
/** Once its command is interrupted, a connection waits this long for a reply. */
const HURRIED_TICKS = 12;
/** A connection that owes a reply and is silent this long is cut and made again. */
const SILENCE_MS = 15_000;
/**
 * Redis is silent until a command has arrived whole, and buffers on the way hide how far it has come. So a command
 * also gets the time that a link of this speed would take, and twice as long after each time that this was too little.
 */
const SLOW_BYTES_PER_MS = 4;
/** Meanwhile the subscriber's connection shows whether the server is still there, by a ping this often. */
const TENDING_MS = 1000;
const RETRY_MS = 250;
/** A large command fills a small Redis for a moment, so a call that finds it full is tried so many times. */
const TRIES_WHEN_FULL = 6;

export interface ConnectionOptions {
  /** How long an outage may last before every call fails. */
  readonly patienceMs: number;
  readonly warn: (message: string) => void;
}

/** The time from a lost connection until every command that was under way has been answered. */
interface Outage {
  readonly since: number;
  readonly timer?: NodeJS.Timeout;
}

/** A client that stays closed, as do its duplicates. BullMQ would connect again, and keep the process alive. */
function clientUntil(closed: AbortSignal, options: RedisOptions, watch: (client: Redis) => void): Redis {
  const client = new ioredis.Redis(options);
  watch(client);
  const connect = client.connect.bind(client);
  closed.addEventListener('abort', () => client.disconnect());
  return Object.assign(client, {
    connect: () => (closed.aborted ? Promise.reject(closed.reason) : connect()),
    duplicate: (changes?: RedisOptions) => clientUntil(closed, { ...options, ...changes }, watch),
  });
}

export class Connection {
  readonly client: Redis;
  /** The server's host and port. */
  readonly address: string;
  /** Some services refuse INFO inside a script. */
  hasInfoInScripts = true;
  readonly #options: RedisOptions;
  readonly #warn: ConnectionOptions['warn'];
  readonly #patienceMs: number;
  /** Rejects each call that is under way. */
  readonly #pending = new Set<(error: RedisError) => void>();
  /** The size of those calls. */
  #pendingBytes = 0;
  #bytesPerMs = SLOW_BYTES_PER_MS;
  /** Aborted, with a RedisError, once the connection is closed or given up. */
  readonly #closed = new AbortController();
  #lastError: unknown;
  /** Why the server turns connections away or cannot be used, if that is known. */
  #cause: string | undefined;
  #isOpening = true;
  #outage: Outage | undefined;

  /** Rejects with a RedisError unless the server answers and will not evict keys. */
  static async open(url: string, options: ConnectionOptions): Promise<Connection> {
    const connection = new Connection(url, options);
    await connection.#promptly(() => connection.#greet());
    connection.#rideOutOutages();
    return connection;
  }

  private constructor(url: string, { patienceMs, warn }: ConnectionOptions) {
    this.#patienceMs = patienceMs;
    this.#warn = warn;
    this.#options = {
      ...parseUrl(url),
      maxRetriesPerRequest: null,
      retryStrategy: () => RETRY_MS,
      // After a failover the same name may lead to the new primary. 2 sends the refused command again.
      reconnectOnError: (error) => {
        if (causeOf(error) !== IS_REPLICA) return false;
        this.#blame(IS_REPLICA);
        return 2;
      },
      autoResubscribe: false,
      socketTimeout: SILENCE_MS,
      keepAlive: 5000,
      disconnectTimeout: 0,
    };
    this.address = `${this.#options.host}:${this.#options.port}`;
    this.client = this.#newClient({ ...this.#options, lazyConnect: true });
    this.client.on('error', (error) => {
      if (isSilence(error) && this.#isUploading) this.#bytesPerMs /= 2;
    });
  }

  get isUp(): boolean {
    return this.client.status === 'ready';
  }

  get #isUploading(): boolean {
    return this.#pendingBytes > SLOW_BYTES_PER_MS * TENDING_MS;
  }

  /**
   * Another connection to the same server, which closes with this one. It must not be lazy: BullMQ would try it
   * once, and never recover if that attempt failed.
   */
  another(): Redis {
    return this.#newClient(this.#options);
  }

  /**
   * Closes the connection and rejects if the server does not allow the subscription. A full server may refuse it for
   * the time being, at the start or after a reconnect, so it is asked for until it stands.
   */
  async subscribe(channel: string, listener: (message: string) => void): Promise<void> {
    const subscriber = this.another().on('message', (_channel: string, message: string) => listener(message));
    let isSubscribed = false;
    const subscribe = (): Promise<void> =>
      subscriber.subscribe(channel).then(
        () => {
          isSubscribed = true;
        },
        (error: unknown) => {
          if (!isOutOfMemory(error)) throw error;
        },
      );
    this.#isOpening = true;
    await this.#promptly(() => this.guard(subscribe));
    subscriber.on('close', () => {
      isSubscribed = false;
    });
    subscriber.on('ready', () => subscribe().catch(() => {}));
    subscriber.on('error', (error) => isSilence(error) && this.client.disconnect(true));
    void this.#repeat(TENDING_MS, async () => {
      if (!isSubscribed) await subscribe();
      if (this.#isUploading) await subscriber.ping();
    });
  }

  /** Makes a call that fails, rather than hangs, once the connection is given up. It sends about so many `bytes`. */
  guard<Value>(call: () => Promise<Value>, bytes = 0): Promise<Value> {
    if (this.#closed.signal.aborted) return Promise.reject(this.#closed.signal.reason);
    return new Promise((resolve, reject) => {
      this.#pending.add(reject);
      this.#allowFor(bytes);
      this.#despitePassingRefusals(call)
        .then(resolve, (error: unknown) => reject(this.errorThat(refusalOf(error))))
        .finally(() => {
          this.#pending.delete(reject);
          this.#allowFor(-bytes);
        });
    });
  }

  /** From now on, gives up when any call takes seconds. */
  hurry(): void {
    let ticks = 0;
    let stuck = new Set(this.#pending);
    void this.#repeat(TICK_MS, async () => {
      if (![...stuck].some((call) => this.#pending.has(call))) [stuck, ticks] = [new Set(this.#pending), 0];
      if (++ticks < HURRIED_TICKS) return;
      const advice = 'The cancel is not confirmed, so see "blue-branch batch list" for what still runs';
      this.#fail(`${this.#cause ?? 'does not answer'}. ${advice}`);
    });
  }

  close(): void {
    this.#fail('is no longer connected');
  }

  errorThat(predicate: string): RedisError {
    return new RedisError(`Redis at ${this.address} ${predicate}`);
  }

  #newClient(options: RedisOptions): Redis {
    return clientUntil(this.#closed.signal, options, (client) => {
      let attempts = 0;
      client.on('error', (error) => {
        this.#lastError = error;
        this.#blame(causeOf(error));
      });
      client.on('ready', () => {
        attempts = 0;
      });
      // The server has taken this client's connection twice, and let it in neither time.
      client.on('connect', () => ++attempts === 3 && this.#askWhy());
    });
  }

  async #askWhy(): Promise<void> {
    this.#blame(await causeOfHangingUp(this.#options.host, this.#options.port));
  }

  /** A known cause ends the opening at once, unless it will pass. Otherwise it is said once, and waited out like any outage. */
  #blame(cause: string | undefined): void {
    if (cause === undefined || this.#closed.signal.aborted) return;
    if (this.#isOpening && cause !== IS_BUSY) this.#fail(cause);
    else if (cause !== this.#cause) this.#warn(this.errorThat(cause).message);
    this.#cause = cause;
  }

  /** ioredis reads this option anew whenever it begins to wait for a reply. */
  #allowFor(bytes: number): void {
    this.#pendingBytes += bytes;
    this.client.options.socketTimeout = SILENCE_MS + this.#pendingBytes / this.#bytesPerMs;
  }

  /** A full server gets a few tries. One that is busy with a script is waited for like one that is away. */
  async #despitePassingRefusals<Value>(call: () => Promise<Value>): Promise<Value> {
    const giveUpAt = performance.now() + this.#patienceMs;
    for (let tries = 1; ; tries++) {
      try {
        const reply = await call();
        if (this.#cause === IS_BUSY) this.#cause = undefined;
        return reply;
      } catch (error) {
        if (causeOf(error) === IS_BUSY && performance.now() < giveUpAt) this.#blame(IS_BUSY);
        else if (!isOutOfMemory(error) || tries >= TRIES_WHEN_FULL) throw error;
        await sleep(RETRY_MS, undefined, { signal: this.#closed.signal });
      }
    }
  }

  /** Repeats a chore until the connection closes. A chore that fails is simply done again. */
  async #repeat(everyMs: number, chore: () => Promise<void>): Promise<void> {
    while (!this.#closed.signal.aborted) {
      await sleep(everyMs, undefined, { ref: false });
      await chore().catch(() => {});
    }
  }

  async #promptly(step: () => Promise<unknown>): Promise<void> {
    let ticks = 0;
    const silence = setInterval(() => {
      if (++ticks < GREETING_TICKS) return;
      // A plain server takes the start of a TLS handshake for an unfinished command, and waits for the rest.
      const isInHandshake =
        this.#options.tls && this.client.status === 'connecting' && this.client.stream?.remotePort;
      this.#fail(isInHandshake ? LACKS_TLS : (this.#cause ?? 'does not answer'));
    }, TICK_MS);
    try {
      await step();
      this.#isOpening = false;
    } catch (error) {
      this.close();
      throw error;
    } finally {
      clearInterval(silence);
    }
  }

  async #greet(): Promise<void> {
    const { db, tls } = this.#options;
    const explain = async (error: unknown): Promise<void> => {
      const silence = silenceOf(this.#lastError ?? error, Boolean(tls));
      if (!this.#closed.signal.aborted) await this.#askWhy();
      this.#fail(silence);
    };
    await this.guard(() => this.client.connect().catch(explain));
    // ioredis carries on in database 0 when it cannot select the one asked for.
    if (db) await this.guard(() => this.client.select(db));
    const info = await this.guard(() => this.client.info());
    const fault = unfitness(info);
    if (fault) throw this.errorThat(fault);
    const probe = "return type(redis.pcall('INFO', 'memory'))";
    this.hasInfoInScripts = (await this.guard(() => this.client.eval(probe, 0))) === 'string';
    if (settingIn(info, 'aof_enabled') === '0') {
      this.#warn(
        `Redis at ${this.address} does not persist each write, so a restart can lose runs; set appendonly yes`,
      );
    }
  }

  /**
   * A new connection does not end an outage: it may lead to a replica, or be cut by the very command that is sent
   * again. The outage ends when a primary has answered a question that was asked behind all such commands.
   */
  #rideOutOutages(): void {
    const patienceMs = this.#patienceMs;
    const giveUp = (): void => this.#fail(this.#cause ?? `has not answered for ${patienceMs / 1000} s`);
    this.client.on('close', () => {
      if (this.#closed.signal.aborted) return;
      if (this.#outage) {
        if (performance.now() - this.#outage.since >= patienceMs) giveUp();
        return;
      }
      if (this.#cause !== IS_REPLICA) this.#cause = undefined;
      this.#warn(`lost Redis at ${this.address}; reconnecting`);
      const timer = Number.isFinite(patienceMs)
        ? setTimeout(() => this.isUp || giveUp(), patienceMs)
        : undefined;
      this.#outage = { since: performance.now(), timer };
    });
    this.client.on('ready', async () => {
      const { stream } = this.client;
      const info = await this.client.info().catch(() => undefined);
      if (info === undefined || stream !== this.client.stream || !this.#outage) return;
      const fault = unfitness(info);
      if (fault) {
        this.#blame(fault);
        return this.client.disconnect(true);
      }
      clearTimeout(this.#outage.timer);
      [this.#outage, this.#cause] = [undefined, undefined];
      this.#warn(`Redis at ${this.address} is back`);
    });
  }

  #fail(reason: string): void {
    this.#closed.abort(this.errorThat(reason));
    clearTimeout(this.#outage?.timer);
    for (const reject of this.#pending) reject(this.#closed.signal.reason);
  }
}
