import { InputError } from '@blue-branch/graph';
import type { RedisOptions } from 'ioredis';

export function parseUrl(text: string): RedisOptions {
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
