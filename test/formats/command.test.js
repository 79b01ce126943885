/** What an input says besides its graph, as a user of the command meets it. */
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { overlapping, run, scratch } from '../support/cli.js';

const saved = (name) => fileURLToPath(new URL(`../fixtures/saved/${name}`, import.meta.url));
const K4 = '"edges": [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]]';

overlapping('count honours the edges that an input fixes or forbids, together with the flags', async () => {
  const { results } = await run(['count', saved('fixed.hcp'), '-', '--json'], {
    input: `{${K4}}\n{${K4}, "avoidEdge": [0, 1]}\n{${K4}, "keepEdge": [[0, 1], [1, 2]]}\n`,
  });
  expect(results.map(({ cycles }) => cycles)).toEqual([2, 3, 1, 1]);
  const joined = await run(['count', saved('fixed.hcp'), '--keep-edge', '2,5', '--json']);
  expect(joined.results[0].cycles).toBe(1);
});

overlapping('a question that cannot honour them is refused, with a remedy that works', async () => {
  const [refused, converted] = await Promise.all([
    run(['tree', saved('fixed.hcp')]),
    run(['convert', saved('fixed.hcp'), '--format', 'dimacs']),
  ]);
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringMatching(/fixes or forbids.*dimacs/) });
  expect(converted.stderr).toMatch(/dimacs has no place for the edges that the input keeps/);
  expect((await run(['tree'], { input: converted.stdout })).status).toBe(0);
});

overlapping('ignored weights get one notice, however many graphs have them', async () => {
  const input = `{${K4.replace('[0, 1]', '[0, 1, 7]')}}\n`.repeat(50);
  const runs = [
    ['count', '--json'],
    ['convert', '--format', 'graph6'],
  ].map((args) => run(args, { input }));
  for (const { status, stderr } of await Promise.all(runs)) {
    expect([status, stderr]).toEqual([0, "blue-branch: the edges' weights are ignored\n"]);
  }
});

overlapping('every way in takes undirected, and refuses a directed graph without it', async () => {
  const { count, countSummary, parseInstance, readInstances, runBatch } = await import('../../dist/index.js');
  const text = 'digraph { a -> b; b -> c; a -> c }';
  const spec = (entry) => JSON.stringify({ name: 'arcs', instances: [entry], runs: [{ task: 'count' }] });
  const path = scratch({ 'g.dot': text, 'spec.json': spec({ file: 'g.dot', undirected: true }) });
  const undirected = true;
  expect(await run(['count', path('g.dot')])).toMatchObject({
    status: 2,
    stdout: expect.not.stringMatching(/cycle/),
  });
  expect((await run(['count', path('g.dot'), '--undirected', '--json'])).results[0].cycles).toBe(1);
  await expect(count(text)).rejects.toThrow(/directed/);
  expect((await count(text, { undirected })).cycles).toBe(1);
  expect(parseInstance(text, { undirected }).n).toBe(3);
  expect((await readInstances(path('g.dot'), { undirected }).next()).value.n).toBe(3);
  expect((await countSummary(path('g.dot'), { undirected })).most.cycles).toBe(1);
  await runBatch(path('spec.json'), { out: path('out'), threads: 1 });
  expect(JSON.parse(readFileSync(path('out/results.jsonl'), 'utf8')).cycles).toBe(1);
});

overlapping('the bundle finds its XML parser', async () => {
  const input = '<graphml><graph><edge source="a" target="b"/></graph></graphml>';
  expect((await run(['convert', '--format', 'edges'], { input })).stdout).toBe('a b\n');
});
