/** The learner on a whole census, and on graphs that no other method answers. */

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseInstance } from '../../../packages/cli/src/index.ts';
import { cyclesOf } from '../../support/any-degree.js';
import { ask, askInSlices, bare } from '../../support/asking.js';
import { results } from '../../support/cli.js';
import { expectAnswer, TUNINGS } from '../../support/learning.js';
import { nauty } from '../../support/nauty.js';
import { graphOf } from '../../support/table-graphs.js';
import { fixture, table } from '../../support/vectors.js';

test('it agrees with brute force on every connected graph with up to 8 vertices', () => {
  let seed = 0;
  for (let n = 1; n <= 8; n++) {
    for (const line of nauty('geng', ['-q', '-c', String(n)])
      .stdout.trimEnd()
      .split('\n')) {
      const edges = parseInstance(line, { format: 'graph6' }).edges();
      const cycles = cyclesOf(n, edges);
      const options = { seed, tuning: TUNINGS[seed++ % TUNINGS.length] };
      expectAnswer(graphOf(edges, n), { goal: 'first', ...options }, cycles.length > 0);
      if (cycles.length === 0) continue;
      const along = edges.map((edge) => edge.map((vertex) => cycles[0].indexOf(vertex)));
      expectAnswer(graphOf(along, n), { goal: 'second', ...options }, cycles.length > 1);
    }
  }
  expect(seed).toBe(12_113);
});

const WIDE = table('wide/verdicts.tsv');
const wide = (name) => parseInstance(readFileSync(fixture(`wide/${name}`)));

test('plain solve gives the verdict of every wide graph', async () => {
  const answers = await results([
    'solve',
    '--threads',
    2,
    ...WIDE.map(({ file }) => fixture(`wide/${file}`)),
  ]);
  expect(answers.map(({ status }) => status)).toEqual(WIDE.map(({ solve }) => solve));
});

test('a hard race gives most of its steps to the learner, under any labels', () => {
  const result = ask(bare(wide('xor-540.s6'), 1), 'find');
  expect(result.status).toBe('not-hamiltonian');
  expect(result.rotations).toBeLessThan(result.propagations);
});

test('a race that is never split still names the method that exhausted it', () => {
  const result = askInSlices(wide('xor-450-15.s6'), 'solve', {}, 1);
  expect(result).toMatchObject({ status: 'unique', solvedBy: 'learn' });
});

test('the learner keeps its work from slice to slice', () => {
  const instance = wide('xor-450-3.s6');
  const { status, propagations } = ask(instance, 'find', { method: 'learn' });
  expect(askInSlices(instance, 'find', { method: 'learn' }, 1)).toMatchObject({ status, propagations });
});
