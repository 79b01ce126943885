/** Starts and stops the dashboard. This is an entry point of its own, so that drawing loads no server. */
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { RedisFrontier } from '@blue-branch/engine/redis';
import { InputError } from '@blue-branch/graph';
import { getRequestListener } from '@hono/node-server';
import { checkExposure } from './access.ts';
import { Cluster } from './cluster.ts';
import { Monitor } from './monitor.ts';
import { routes } from './routes.ts';

/** The time that a client has to send its whole request. */
const REQUEST_MS = 30_000;

export interface DashboardOptions {
  readonly redis: string;
  readonly prefix?: string;
  readonly host: string;
  readonly port: number;
  readonly token?: string;
  /** Gets one line for each outage and each unexpected error. */
  readonly warn: (message: string) => void;
}

export interface Dashboard {
  readonly url: string;
  stop(): Promise<void>;
}

/** Rejects with a RedisError if Redis cannot be used. Later outages are waited out. */
export async function startDashboard(options: DashboardOptions): Promise<Dashboard> {
  const { redis, prefix, host, port, token, warn } = options;
  checkExposure(host, token);
  // A dashboard that fails to start says one line, so Redis's warnings wait until it has.
  const early: string[] = [];
  let say = (message: string): unknown => early.push(message);
  const frontier = await RedisFrontier.open({
    url: redis,
    prefix,
    patienceMs: Infinity,
    warn: (message) => say(message),
  });
  const cluster = new Cluster(frontier);
  const monitor = new Monitor(cluster);
  const app = routes(cluster, monitor, token, warn);
  const server = createServer({ requestTimeout: REQUEST_MS }, getRequestListener(app.fetch));

  async function stop(): Promise<void> {
    monitor.stop();
    const closed = new Promise((resolve) => server.close(resolve));
    server.closeAllConnections();
    await Promise.all([closed, frontier.close()]);
  }

  try {
    const url = await listen(server, host, port);
    say = warn;
    for (const message of early) warn(message);
    return { url, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function listen(server: Server, host: string, port: number): Promise<string> {
  const name = isIPv6(host) ? `[${host}]` : host;
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(
      code === 'EADDRINUSE'
        ? `port ${port} on ${name} is in use; choose another with --port, or 0 for any free one`
        : `cannot listen on ${name}:${port} (${code}); check --host and --port`,
    );
  }
  return `http://${name}:${(server.address() as AddressInfo).port}/`;
}
