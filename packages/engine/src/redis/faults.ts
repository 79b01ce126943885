/** What is wrong with a server, in words that go on from "Redis at HOST:PORT". None of them holds a password. */
import { connect } from 'node:net';
import { messageOf } from '@blue-branch/graph';

const OLDEST_VERSION = [6, 2];
const LISTENING_MS = 500;

export const REMEDY_FOR_MEMORY = 'raise maxmemory, or run "blue-branch batch delete --finished"';
export const IS_FULL = `is at its memory limit; ${REMEDY_FOR_MEMORY}`;
export const IS_REPLICA = 'is a replica; use its primary';
export const IS_BUSY = "is busy with another client's script";
const IS_CROWDED = 'has as many clients as it allows; raise maxclients';
export const LACKS_TLS = 'did not take up TLS; if this is its plain port, use redis:// and not rediss://';

/** One field of a reply to INFO. */
export function settingIn(info: string, name: string): string | undefined {
  return new RegExp(`^${name}:(.*?)\\r?$`, 'm').exec(info)?.[1];
}

/** Why the server that gave this reply to INFO must not be used, if it must not. */
export function unfitness(info: string): string | undefined {
  const [major, minor] = (settingIn(info, 'redis_version') ?? '').split('.').map(Number);
  if ((major - OLDEST_VERSION[0] || minor - OLDEST_VERSION[1]) < 0)
    return `is version ${major}.${minor}; ${OLDEST_VERSION.join('.')} or newer is needed`;
  if (settingIn(info, 'cluster_enabled') === '1') return 'is a Redis Cluster; use a single server';
  if (settingIn(info, 'role') === 'slave') return IS_REPLICA;
  const policy = settingIn(info, 'maxmemory_policy') ?? 'noeviction';
  if (policy !== 'noeviction')
    return `has maxmemory-policy ${policy}, which can lose tasks; set it to noeviction`;
  return undefined;
}

/** A server that does not know a command repeats its arguments, and those of the login hold the password. */
export function safeMessage(error: unknown): string {
  return messageOf(error).replace(/, with args beginning with.*/s, '');
}

export function isOutOfMemory(error: unknown): boolean {
  return /\bOOM\b/.test(messageOf(error));
}

/** Whether ioredis cut a connection because a reply did not come. */
export function isSilence({ message }: Error): boolean {
  return message.startsWith('Socket timeout');
}

/** Why a command was refused. */
export function refusalOf(error: unknown): string {
  if (isOutOfMemory(error)) return IS_FULL;
  // Where in a script it happened means nothing to a user.
  const message = safeMessage(error).replace(/ script: \w+, on @user_script.*/s, '');
  if (/NOPERM|ACL failure|user executing the script/.test(message))
    return `does not give this user enough rights (${message}); the manual's page on the cluster has the ACL line`;
  if (/undeclared key/.test(message)) return 'refuses scripts with undeclared keys, which Blue Branch needs';
  return causeOf(error) ?? `refused a command: ${message}`;
}

/** Why a connection failed, if the error tells more than that it did. */
export function causeOf(error: unknown): string | undefined {
  const [code, message] = [codeOf(error), messageOf(error)];
  if (/NOAUTH|WRONGPASS/.test(message)) return 'refused the login; check the password in the URL';
  if (/max number of clients/.test(message)) return IS_CROWDED;
  if (/^DENIED/.test(message)) return 'is in protected mode; give it a password';
  if (/^BUSY /.test(message)) return IS_BUSY;
  if (/READONLY/.test(message)) return IS_REPLICA;
  if (/WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG/.test(code)) return LACKS_TLS;
  if (/CERT|SELF_SIGNED|VERIFY/.test(code))
    return `has a certificate that is not trusted (${code}); name its authority's file in NODE_EXTRA_CA_CERTS`;
  return undefined;
}

/** Why a first connection failed. Only the code is safe to show: a server's own words may repeat the AUTH command. */
export function silenceOf(error: unknown, usesTls: boolean): string {
  const code = codeOf(error);
  const hungUp = ['', 'ECONNRESET', 'EPIPE'].includes(code);
  // Over TLS, a server with too many clients has no way to say so.
  const hint = usesTls ? '; it may have reached maxclients' : '; if it expects TLS, use rediss://';
  return `does not answer${code && ` (${code})`}${hungUp ? hint : ''}`;
}

/**
 * Why a server hangs up on new connections, if it says. A client that speaks first loses those words to the reset
 * that its own write brings about, so this one only listens.
 */
export function causeOfHangingUp(host?: string, port = 6379): Promise<string | undefined> {
  return new Promise((resolve) => {
    const socket = connect({ host, port, timeout: LISTENING_MS });
    socket.on('data', (words) => resolve(causeOf(new Error(String(words).slice(1)))));
    socket.on('timeout', () => socket.destroy()).on('error', () => {});
    socket.on('close', () => resolve(undefined));
  });
}

function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}
