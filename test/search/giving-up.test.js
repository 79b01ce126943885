/** A kernel that gives up says nothing about a graph's cycles, whichever phase of whichever plan it runs. */
import { readFileSync } from 'node:fs';
import { generateInstance, parseInstances } from '@blue-branch/graph';
import { Attempt, makeQuestion, QUESTION_NAMES, Slice } from '@blue-branch/search';
import { expect, test } from 'vitest';
import { everyStartSearch } from '../../packages/search/src/core/every-start.ts';
import { restartSearch } from '../../packages/search/src/core/restarts.ts';
import { ask, bare } from '../support/asking.js';
import { fixture } from '../support/vectors.js';
import { finish } from '../support/walks.js';

const QUITTER = {
  start: () => ({ run: () => 'gave-up', gaveUp: { cause: 'memory', message: 'no room' } }),
};

/** The result when the chosen phases, numbered from 0, run that kernel, and how many phases there were. */
function askWithQuitter(instance, task, options, isChosen) {
  class Sabotaged extends Attempt {
    get phase() {
      return isChosen(this.history.length) ? { ...super.phase, search: QUITTER } : super.phase;
    }
  }
  const attempt = new Sabotaged({ instance, question: makeQuestion(task, options), index: 0 });
  const clock = { elapsed: () => 0, interrupted: () => false };
  return { result: new Slice(attempt, { clock, ms: Infinity }).proceed(1), phases: attempt.history.length };
}

const cubic = bare(generateInstance('random', 20, 1), 1);
const dense = bare(generateInstance('regular', 10, 1, { degree: 8 }), 1);
const [{ instance: hard }] = parseInstances(readFileSync(fixture('hard/petersen-198.lcf')));
const [{ instance: petersen }] = parseInstances(Buffer.from('IheA@GUAo'));

const CASES = [
  ...['auto', 'paper', 'branch', 'lollipop', 'table', 'learn'].map((method) => ['solve', { method }, cubic]),
  ['solve', {}, hard],
  ...['auto', 'branch', 'table'].map((method) => ['count', { method }, cubic]),
  ...['auto', 'branch', 'table'].map((method) => ['find', { method }, cubic]),
  ['count', {}, dense],
  ['count', { limit: 1 }, cubic],
  ['count', { perEdge: true }, cubic],
  ['count', { shard: '0/2' }, cubic],
  ['filter', { cycles: '3:' }, cubic],
  ['filter', { property: ['hypohamiltonian'] }, petersen],
  ['tree', {}, cubic],
  ['long-cycle', {}, cubic],
  ['hunt', { objective: 'tree', evaluations: 3 }, generateInstance('random', 12)],
];

test('every question has a case here', () => {
  expect(new Set(CASES.map(([task]) => task))).toEqual(new Set(QUESTION_NAMES));
});

test.each(CASES)('%s %j fails, or is answered rightly by a later phase', (task, options, instance) => {
  const everywhere = askWithQuitter(instance, task, options, () => true).result;
  expect(everywhere).toMatchObject({
    status: 'failed',
    error: expect.stringMatching(/^no room; raise --memory/),
  });

  const { status, cycles } = ask(instance, task, options);
  const { phases } = askWithQuitter(instance, task, options, () => false);
  for (let chosen = 0; chosen < phases; chosen++) {
    const { result, phases: ran } = askWithQuitter(instance, task, options, (phase) => phase === chosen);
    if (ran === chosen + 1) expect(result.status).toBe('failed');
    else expect([result.status, result.cycles]).toEqual([status, cycles]);
  }
});

test.each([
  ['every start', everyStartSearch(4, () => QUITTER)],
  ['restarts', restartSearch({ search: () => QUITTER, allowance: 1, setUpEffort: 0 })],
])('%s gives up with its kernel', (_, search) => {
  expect(finish(search).verdict).toBe('gave-up');
});
