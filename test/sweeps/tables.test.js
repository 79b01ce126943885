/** Whole questions by tables, where that takes seconds. */
import { readFileSync } from 'node:fs';
import { Instance } from '@blue-branch/graph';
import { expect, test } from 'vitest';
import { ask } from '../support/asking.js';
import { everyChordArray, isSecondCycle } from '../support/brute-force.js';
import { results } from '../support/cli.js';
import { fixture, publicData, table } from '../support/vectors.js';

test.each([4, 6, 8, 10, 12, 14])('table and branch agree on every instance with %i vertices', (n) => {
  const wrong = [...everyChordArray(n)].filter((mate) => {
    const instance = Instance.ofChords(mate);
    const [byTable, byBranch] = ['table', 'branch'].map(
      (method) => ask(instance, 'count', { method }).cycles,
    );
    return !(
      byTable >= 3 &&
      byTable === byBranch &&
      isSecondCycle(mate, ask(instance, 'solve', { method: 'table' }).cycle)
    );
  });
  expect(wrong).toEqual([]);
});

// The two longest are checked where they are timed, in bench/.
const KNOWN = table('counts.tsv').filter(({ file }) => !/fullerene-240|random-130/.test(file));

test('plain count gives every known total', async () => {
  const counts = await results(['count', ...KNOWN.map(({ file }) => fixture(file))]);
  const known = readFileSync(fixture('counts.tsv'), 'utf8');
  for (const [at, { file }] of KNOWN.entries()) expect(known).toContain(`${file}\t${counts[at].cycles}\t`);
});

test('plain solve decides every thin graph on one thread', async () => {
  const thin = KNOWN.filter(({ file, cycles }) => cycles <= 3 || file.startsWith('traps'));
  const files = [...thin.map(({ file }) => file), 'traps/wide-trap-2480.lcf', 'traps/wide-trap-19840.lcf'];
  const answers = await results(['solve', '--threads', 1, ...files.map(fixture)]);
  expect(answers.map(({ status }) => status)).toEqual(
    files.map((_, at) => (thin[at]?.cycles === 0 ? 'not-hamiltonian' : 'found')),
  );
});

test.runIf(publicData)('the public graphs have their known totals', async () => {
  const flinders = [2, 56].map((number) => `${publicData}/flinders/graph${number}.hcp`);
  expect((await results(['count', ...flinders])).map(({ cycles }) => cycles)).toEqual([
    2596,
    '51680708854858323136',
  ]);
  const named = await results(['solve', '--threads', 1, `${publicData}/non-hamiltonian/named-33.g6`]);
  expect(named.map(({ status }) => status)).toEqual(Array(33).fill('not-hamiltonian'));
});
