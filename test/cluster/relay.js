/**
 * A loopback proxy in front of a test's Redis. It sees each commit before Redis does, and can hold it there.
 * A worker that is held so has a task for certain, and its run cannot end, however fast or slow the machine.
 */
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterTest } from '../support/cli.js';

const COMMIT = /"job":(\{[^}]*\}),"counters"/;

export class Relay {
  url;
  /** The job of every commit that was sent, with the time. */
  commits = [];
  /** Those that are being held. */
  held = [];
  #links = new Set();
  #holds = () => false;
  #losesReply = () => false;
  #down = false;
  #arrivals = 0;
  /** The connections to turn away, counted from 1. */
  unlucky = [];
  /** How fast each connection carries data to Redis. The rest waits in the relay, where the sender cannot see it. */
  bytesPerSecond = Infinity;
  /** A connection is cut when it has carried this much to Redis. */
  mostBytes = Infinity;
  /** Changes what is sent to Redis. */
  rewrite = (chunk) => chunk;

  static async to(redisUrl) {
    const relay = new Relay();
    const url = new URL(redisUrl);
    const target = { host: url.hostname, port: Number(url.port || 6379), noDelay: true };
    const server = createServer({ noDelay: true }, (client) => relay.#link(client, target));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    afterTest(() => {
      relay.cut();
      server.close();
    });
    url.host = `127.0.0.1:${server.address().port}`;
    relay.url = url.href;
    return relay;
  }

  /** Lets the held commits go. From now on it holds the chosen ones, and all behind them on their connections. */
  hold(chosen) {
    this.#holds = chosen;
    this.held = [];
    for (const link of this.#links) {
      for (const chunk of link.backlog ?? []) link.server.write(chunk);
      link.backlog = undefined;
    }
  }

  /** Lets so many more commits through, and holds the rest. */
  holdAfter(count) {
    const limit = this.commits.length + count;
    this.hold(() => this.commits.length > limit);
  }

  release() {
    this.hold(() => false);
  }

  /** Lets a later commit reach Redis, and nothing come back on its connection. Resolves to its job. */
  loseReplyAfter(count) {
    const chosen = this.commits.length + count + 1;
    return new Promise((resolve) => {
      this.#losesReply = (job) => {
        if (this.commits.length === chosen) resolve(job);
        return this.commits.length === chosen;
      };
    });
  }

  /** Cuts every connection, and each new one until `mend`. What was held is lost. */
  cut() {
    this.#down = true;
    for (const { client } of this.#links) client.destroy();
  }

  mend() {
    this.#down = false;
  }

  #link(client, target) {
    if (this.unlucky.includes(++this.#arrivals) || this.#down) return client.destroy();
    const server = connect(target);
    const link = { client, server, backlog: undefined, mute: false, sent: 0, line: Promise.resolve() };
    this.#links.add(link);
    for (const socket of [client, server]) {
      socket.on('error', () => {});
      socket.on('close', () => {
        client.destroy();
        server.destroy();
        this.#links.delete(link);
      });
    }
    server.on('data', (chunk) => link.mute || client.write(chunk));
    client.on('data', (chunk) => {
      const match = COMMIT.exec(chunk.toString('latin1'));
      if (match) this.#inspect(link, { ...JSON.parse(match[1]), at: performance.now() });
      if (link.backlog) link.backlog.push(chunk);
      else this.#send(link, this.rewrite(chunk));
    });
  }

  #send(link, chunk) {
    link.sent += chunk.length;
    if (link.sent > this.mostBytes) link.client.destroy();
    else if (this.bytesPerSecond === Infinity) link.server.write(chunk);
    else {
      const ms = (1000 * chunk.length) / this.bytesPerSecond;
      link.line = link.line
        .then(() => sleep(ms, undefined, { ref: false }))
        .then(() => link.server.write(chunk));
    }
  }

  #inspect(link, job) {
    this.commits.push(job);
    link.mute ||= this.#losesReply(job);
    if (!this.#holds(job)) return;
    this.held.push(job);
    link.backlog ??= [];
  }
}
