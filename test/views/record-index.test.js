import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ORDERS, queryOf, RecordIndex } from '../../packages/views/src/dashboard/record-index.ts';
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
