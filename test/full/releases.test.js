/** Work that release 1.0.0 left open goes on from where it was. */
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { redisFrom, storedCopy } from '../releases/support.js';
import { output, results, run, start } from '../support/cli.js';

/**
 * A run that started again would reach the same totals. So each test adds this to the stored count of tasks, which
 * decides nothing, and looks for it in the result.
 */
const MARK = 1_000_000;

/** Marks the only checkpoint in a folder, in the file format of release 1.0.0. */
function markCheckpoint(folder) {
  const file = `${folder}/${readdirSync(folder)[0]}`;
  const { format, saved } = JSON.parse(readFileSync(file, 'utf8'));
  saved.counters.tasks = String(Number(saved.counters.tasks) + MARK);
  const checksum = createHash('sha256').update(JSON.stringify(saved)).digest('hex').slice(0, 16);
  writeFileSync(file, JSON.stringify({ format, checksum, saved }));
}

test('a tree goes on from its checkpoint', async () => {
  const path = storedCopy();
  markCheckpoint(path('checkpoint'));
  const [result] = await results(['tree', path('large.lcf'), '--checkpoint', path('checkpoint')]);
  expect(result).toMatchObject({ status: 'counted', nodes: 2_434_222, alternatingCycles: 1_456_552 });
  expect(result.tasks).toBeGreaterThan(MARK);
});

test('a new worker finishes a batch in Redis', async () => {
  const flags = ['--redis', await redisFrom(storedCopy()())];
  start(['worker', ...flags, '--threads', 2]);
  await output(['batch', 'wait', 'xlvbtojzwmscmwzy', ...flags]);
  const { results: records } = await run(['batch', 'results', 'xlvbtojzwmscmwzy', ...flags]);
  expect(records.map(({ status }) => status)).toEqual(Array(12).fill('counted'));
  expect(records.reduce((sum, { nodes }) => sum + nodes, 0)).toBe(7_838_507);
});
