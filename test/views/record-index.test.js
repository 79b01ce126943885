import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ORDERS, queryOf, RecordIndex, stepsOf } from '../../packages/views/src/dashboard/record-index.ts';
import { batchRecord } from '../support/records.js';

const fields = fc.record({
  family: fc.constantFrom('chain', 'random'),
  seed: fc.constantFrom(0, 2, 10, 1e9),
  n: fc.constantFrom(8, 10, 100),
  method: fc.constantFrom('branch', 'paper'),
  status: fc.constantFrom('found', 'timeout'),
  nodes: fc.nat(3),
  states: fc.nat(3),
  ms: fc.constantFrom(0, 0.5, 20),
  fallback: fc.boolean(),
});

const KEYS = {
  instance: ({ family, seed }) => `${family} ${String(seed).padStart(12, '0')}`,
  question: ({ method }) => method,
  answer: ({ status }) => status === 'found',
  status: ({ status }) => status,
  n: ({ n }) => n,
  steps: ({ nodes, states }) => nodes + states,
  ms: ({ ms }) => ms,
};

test('a page of a sorted list is what a stable sort of all the records gives', () => {
  const page = [
    fc.constantFrom(...ORDERS),
    fc.constantFrom('', '-'),
    fc.nat(40),
    fc.integer({ min: 1, max: 9 }),
  ];
  const property = fc.property(
    fc.array(fields, { maxLength: 80, size: 'max' }),
    ...page,
    (runs, order, sign, skip, count) => {
      const index = new RecordIndex();
      for (const run of runs) index.add(batchRecord(run));
      const keyAt = (position) => KEYS[order](runs[position]);
      const wanted = [...runs.keys()]
        .filter((position) => runs[position].fallback)
        .sort((one, other) => (sign ? -1 : 1) * ((keyAt(one) > keyAt(other)) - (keyAt(one) < keyAt(other))));
      expect(index.select(queryOf({ sort: sign + order, fallback: 'yes', n: '' }), skip, count)).toEqual({
        matches: wanted.length,
        positions: wanted.slice(skip, skip + count),
      });
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('counts sort by their value at any size, above runs with no answer', () => {
  const ascending = [0, 9, 10, 2 ** 53 - 1, '9007199254740992', '9'.repeat(400), `1${'0'.repeat(400)}`];
  const index = new RecordIndex();
  for (const cycles of ascending.toReversed())
    index.add(batchRecord({ task: 'count', status: 'counted', cycles }));
  index.add(batchRecord({ task: 'count', status: 'timeout', partial: { cycles: 50 } }));
  expect(index.select({ sort: 'answer' }, 0, 9).positions).toEqual([7, 6, 5, 4, 3, 2, 1, 0]);
});

test('a hunt has the steps of its find, and never those of its climb', () => {
  const hunt = (fields) => stepsOf(batchRecord({ task: 'hunt', nodes: 0, rotations: 5_000_000, ...fields }));
  expect([hunt({ steps: 47 }), hunt({ status: 'timeout' })]).toEqual([47, undefined]);
});
