/** Runs that release 1.1.0 left open, and that today's plan answers without their search. */
import { readFileSync } from 'node:fs';
import { firstSlice, searchHandler, startClock } from '@blue-branch/engine';
import { parseInstances } from '@blue-branch/graph';
import { makeQuestion } from '@blue-branch/search';
import { expect, test } from 'vitest';
import { EXHAUSTED } from '../../packages/engine/src/protocol.ts';
import { fixture } from '../support/vectors.js';

const TASK = JSON.stringify({ state: { fresh: true }, turns: 0 });
const GAVE_UP = { gaveUp: { cause: 'cost', message: 'too wide' } };

test.each([
  ['its table', TASK, [], {}],
  ['a later phase', TASK, [GAVE_UP], { cycles: '0' }],
  ['the end of a phase', EXHAUSTED, [], { cycles: '0' }],
])('a count that stood at %s is ended by an obstacle', (_, payload, history, counters) => {
  const [{ instance }] = parseInstances(readFileSync(fixture('wide/hubs-29.s6')));
  const problem = { instance, question: makeQuestion('count', {}), index: 0 };
  const pace = { sliceMs: 200, width: 1 };
  const { input } = firstSlice(problem, { ms: 0, pace, opensOnly: true, skipsShortcut: true }).run;
  const nextAfter = (phaseData, payload) =>
    searchHandler(
      input,
      phaseData,
    )({ ...pace, clock: startClock(), payload, host: { threads: 1, residents: 0 }, counters }).next;

  const { data, tasks } = nextAfter(JSON.stringify({ format: 2, history }), payload);
  expect(JSON.parse(nextAfter(data, tasks[0].payload).result)).toMatchObject({
    status: 'counted',
    cycles: 0,
  });
});
