import { InputError } from '@blue-branch/graph';

/** The version of the keys and what they hold. */
const KEY_FORMAT = 'v1';

export const DEFAULT_PREFIX = 'blue-branch';
export const QUEUE_NAME = `tasks-${KEY_FORMAT}`;

/** What every ledger key starts with. The prefix is the only text of a user's that enters a key. */
export function keySpace(prefix: string): string {
  if (!/^[\w.:-]{1,64}$/.test(prefix)) {
    throw new InputError(
      `the key prefix must be 1 to 64 letters, digits or . : _ -, not ${JSON.stringify(prefix)}`,
    );
  }
  return `${prefix}:${KEY_FORMAT}:`;
}
