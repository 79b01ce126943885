import fc from 'fast-check';
import { expect, test } from 'vitest';
import { holdJsonLine, joinSmall, takeHeld } from '../../packages/cli/src/terminal/text-buffer.ts';

const labels = fc.oneof(
  fc.array(fc.nat(999), { maxLength: 1100, size: 'max' }),
  fc.array(fc.oneof(fc.integer({ min: -2, max: 1002 }), fc.constant(0.5), fc.string())),
);

test('the quick line says what JSON.stringify would', () => {
  const results = fc.record(
    {
      index: fc.nat(),
      cycle: labels,
      error: fc.oneof(fc.string(), fc.string({ unit: 'binary' }), fc.constant(undefined)),
      ms: fc.double(),
      fallback: fc.boolean(),
      firstCycle: labels,
    },
    { requiredKeys: ['index'] },
  );
  const property = fc.property(fc.array(results, { maxLength: 3 }), (several) => {
    const lines = several.map((result) => `${JSON.stringify(result)}\n`);
    expect(several.map(holdJsonLine).join('') + takeHeld()).toBe(lines.join(''));
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
  expect(joinSmall([0, 9, 10, 99, 100, 999])).toBe('0 9 10 99 100 999');
});
