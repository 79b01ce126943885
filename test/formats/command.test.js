/** What an input says besides its graph, as a user of the command meets it. */
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { overlapping, run } from '../support/cli.js';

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

overlapping('the bundle finds its XML parser', async () => {
  const input = '<graphml><graph><edge source="a" target="b"/></graph></graphml>';
  expect((await run(['convert', '--format', 'edges'], { input })).stdout).toBe('a b\n');
});
