/** Censuses against known tables and `cubhamg`, on threads and on a cluster. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { expect, test } from 'vitest';
import {
  afterTest,
  CLI,
  cleanEnv,
  cluster,
  linesOf,
  output,
  results,
  run,
  scratch,
  start,
  until,
} from '../support/cli.js';
import { nauty } from '../support/nauty.js';
import { startRedis } from '../support/redis.js';
import { graph6, petersen } from '../support/small-graphs.js';
import { publicData, table } from '../support/vectors.js';

const made = new Map();
function generated(command) {
  const [tool, ...args] = command.split(' ');
  if (!made.has(command)) made.set(command, nauty(tool, args).stdout);
  return made.get(command);
}
const cubic = (n) => generated(`geng -q -c -d3 -D3 ${n}`);
const summaryOf = async (input, ...flags) => (await results(['count', '--summary', ...flags], { input }))[0];

test.each(table('census.tsv'))('the summary of $command', async (row) => {
  const { graphs, histogram, least, most, total } = await summaryOf(generated(row.command));
  const [none = 0, one = 0] = [0, 1].map((cycles) => new Map(histogram).get(cycles));
  expect({ ...row, graphs, none, one, least_above_0: least.cycles, most: most.cycles, total }).toEqual(row);
});

test.each(table('properties.tsv'))(
  'the properties of the cubic graphs with $n vertices',
  async ({ n, graphs, ...row }) => {
    const input = cubic(n);
    expect(linesOf(input)).toHaveLength(graphs);
    for (const [property, expected] of Object.entries(row)) {
      const passed = await output(['filter', '--property', property], { input });
      expect(linesOf(passed), property).toHaveLength(expected);
      // An option that the shortcut does not know sends every graph to the plan.
      if (n === 14)
        expect(await output(['filter', '--property', property, '--sequential'], { input })).toBe(passed);
    }
  },
);

test.each([
  [['--cycles', 0], []],
  [['--property', 'edge-in', '--invert'], ['-i']],
])('filter %j writes the bytes of cubhamg %j', async (flags, switches) => {
  const input = cubic(18);
  expect(await output(['filter', ...flags], { input })).toBe(nauty('cubhamg', switches, input).stdout);
});

test.runIf(publicData)('the fullerenes and the Barnette graphs have their published figures', async () => {
  const fullerenes = linesOf(readFileSync(join(publicData, 'fullerenes/all-C20-C48.g6'), 'latin1'));
  const published = linesOf(readFileSync(join(publicData, 'fullerenes/published-min-max.tsv'), 'utf8'))
    .map((line) => line.split('\t'))
    .filter(([kind, n]) => kind === 'all' && n <= 48);
  expect(published).toHaveLength(14);
  for (const [, n, ...ends] of published) {
    const { least, most } = await summaryOf(
      fullerenes.filter((line) => line.charCodeAt(0) - 63 === +n).join('\n'),
    );
    expect([least.cycles, most.cycles], `C${n}`).toEqual(ends.map(Number));
  }
  expect(await summaryOf('', join(publicData, 'barnette/barnette-32.pc'))).toMatchObject({
    graphs: 1543,
    least: { cycles: 18 },
    most: { cycles: 148 },
    total: 134_396,
  });
});

test('graphs that outlast their slices keep their place and their bytes', async () => {
  const hard = await output(['generate', 'random', '--n', 90, '--count', 3]);
  const counts = (await results(['count'], { input: hard })).map(({ cycles }) => cycles);
  const middle = counts.toSorted((a, b) => a - b)[1];
  const input = `C~\n${hard}${graph6(petersen(29, 2))}`;
  const expected = linesOf(hard).filter((_, at) => counts[at] >= middle);
  const flags = ['--slice-ms', 1, '--threads', 2];
  expect(linesOf(await output(['filter', '--cycles', `${middle}:`, ...flags], { input }))).toEqual(expected);
  expect(await output(['filter', '--property', 'hypohamiltonian', ...flags], { input })).toBe(
    graph6(petersen(29, 2)),
  );
});

test('a timeout ends a property that needs very many short searches', async () => {
  const edges = Array.from({ length: 60 }, (_, high) =>
    Array.from({ length: high }, (_, low) => [low, high]),
  ).flat();
  const { status, stdout, stderr } = await run(['filter', '--property', 'pair-in', '--timeout', 0.05], {
    input: graph6({ n: 60, edges }),
  });
  expect([status, stdout, stderr]).toEqual([1, '', expect.stringContaining('timed out, undecided')]);
});

test('a census survives a killed worker, and leaves nothing in Redis', async () => {
  const server = await startRedis();
  const client = new Redis(server.url);
  afterTest(async () => {
    client.disconnect();
    await server.stop();
  });
  const { flags, prefix, addWorker } = cluster(server.url);
  const hard = await output(['generate', 'random', '--n', 100, '--format', 'sparse6']);
  const input = cubic(18).repeat(4) + hard;
  const doomed = await addWorker();
  const census = start(['count', '--summary', '--json', ...flags], { input });
  // The only worker is stopped while it holds a chunk, so that it surely dies with work in hand.
  await until('a worker that holds a chunk', async () => {
    doomed.kill('SIGSTOP');
    const [active] = await client.keys(`${prefix}:*:active`);
    if (!active) doomed.kill('SIGCONT');
    return active;
  });
  doomed.kill('SIGKILL');
  await addWorker();
  expect((await census.done).results).toEqual([await summaryOf(input)]);
  expect(await client.keys(`${prefix}:run:*`)).toEqual([]);

  const passed = await output(['filter', '--cycles', 0, ...flags], { input: cubic(18) });
  expect(passed).toBe(nauty('cubhamg', [], cubic(18)).stdout);
  const path = scratch({
    'spec.yaml': 'instances: [{family: all, n: 14}]\nruns: [{task: count, summary: true}]',
  });
  await output(['batch', 'run', path('spec.yaml'), '--out', path('out'), ...flags]);
  const { instances, hamiltonian_cycles: cycles } = table('totals.tsv').find(({ n }) => n === 14);
  expect(JSON.parse(readFileSync(path('out/results.jsonl'), 'utf8'))).toMatchObject({
    graphs: instances,
    total: cycles,
  });
});

test("the recipe's Python program is answered line by line through one pipe", () => {
  const recipes = readFileSync(new URL('../../docs/recipes.md', import.meta.url), 'utf8');
  // A thousand round trips outlast the time for which a stream stays on the main thread.
  const program = /^```python\n(.*?)^```/ms
    .exec(recipes)[1]
    .replace('"blue-branch"', JSON.stringify([process.execPath, CLI]).slice(1, -1))
    .replace('counter.stdin.close()', 'print(sum(hamiltonian_cycles("F~~~w") for _ in range(1000)))\n$&');
  const { stdout, stderr } = spawnSync('python3', ['-c', program], {
    env: cleanEnv,
    encoding: 'utf8',
    timeout: 100_000,
  });
  expect([stdout, stderr]).toEqual(['3 0\n360000\n', '']);
});
