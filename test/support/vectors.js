import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const fixture = (name) => fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url));

/** The rows of a fixture table, keyed by its header, with numbers parsed. */
export function table(name) {
  const [header, ...rows] = readFileSync(fixture(name), 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
  const parsed = (cell) => (/^\d+$/.test(cell) ? Number(cell) : cell);
  return rows.map((row) => Object.fromEntries(header.map((key, at) => [key, parsed(row[at])])));
}

/** The folder of public collections, which are not ours to ship. Undefined if this checkout has none. */
export const publicData = process.env.BLUE_BRANCH_PUBLIC_DATA || undefined;

if (publicData && !existsSync(publicData)) {
  throw new Error(`BLUE_BRANCH_PUBLIC_DATA names ${publicData}, which does not exist`);
}
