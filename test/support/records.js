/** Seeded records of known growth, and files to keep them in. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Random } from '@blue-branch/graph';

export const jsonLines = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

/** A temporary folder. `write` takes records, text or bytes, and returns the file's path. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'blue-branch-test-'));
  const path = (name) => join(folder, name);
  return {
    path,
    write(name, content) {
      writeFileSync(path(name), Array.isArray(content) ? jsonLines(content) : content);
      return path(name);
    },
    remove: () => rmSync(folder, { recursive: true }),
  };
}

export async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

/** A finished batch record, with an id that follows from its fields. */
export function batchRecord(fields) {
  const record = {
    schema: 1,
    index: 0,
    n: 10,
    status: 'found',
    task: 'solve',
    family: 'random',
    seed: 0,
    ...fields,
  };
  return { id: JSON.stringify(record), version: '1.0.0', ...record };
}

/** Runs whose steps are log-normal about `median(n)`. Those past `cutOff` steps time out there. */
export function growingRuns({
  sizes,
  median,
  seeds = 1,
  spread = 0,
  cutOff = Infinity,
  stream = 1,
  ...fields
}) {
  const random = new Random(stream);
  const uniform = () => (random.below(2 ** 30) + 0.5) / 2 ** 30;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return sizes.flatMap((n) =>
    Array.from({ length: seeds }, (_, seed) => {
      const steps = Math.round(median(n) * Math.exp(spread * normal()));
      const nodes = Math.min(steps, cutOff);
      const status = steps > cutOff ? { status: 'timeout' } : {};
      return batchRecord({ n, seed, nodes, ms: 0.02 + nodes / 5000, ...fields, ...status });
    }),
  );
}
