/** Copies of what releases stored. Tests here use only the built command and the public library. */
import { cpSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { afterTest, linesOf, scratch } from '../support/cli.js';
import { startRedis } from '../support/redis.js';

/** A fresh copy of a release's fixtures, as a function from names to paths. */
export function storedCopy(release) {
  const path = scratch();
  cpSync(fileURLToPath(new URL(`../fixtures/releases/${release}`, import.meta.url)), path(), {
    recursive: true,
  });
  return path;
}

export const recordsIn = (file) => linesOf(readFileSync(file, 'utf8')).map((line) => JSON.parse(line));

export const byId = (records) => records.toSorted((a, b) => a.id.localeCompare(b.id));

/** Starts a Redis from the `dump.rdb` in a folder, which it then owns, and gives its URL. */
export async function redisFrom(dir) {
  const redis = await startRedis({ dir });
  afterTest(() => redis.stop());
  return redis.url;
}
