import { nothingRendered, textOf } from '@blue-branch/engine';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { holdJsonLine, joinWhole, release } from '../../packages/cli/src/terminal/text-buffer.ts';

const labels = fc.oneof(
  fc.array(fc.nat(999), { maxLength: 1100, size: 'max' }),
  fc.array(fc.nat(), { maxLength: 1100, size: 'max' }),
  fc.array(fc.oneof(fc.integer({ min: -2, max: 1002 }), fc.constant(0.5), fc.string())),
);

const thousandths = fc
  .oneof(fc.nat(3000), fc.maxSafeInteger(), fc.bigInt(0n, 2n ** 42n).map(Number))
  .map((count) => count / 1000);

test('the quick line says what JSON.stringify would', () => {
  const results = fc.record(
    {
      index: fc.oneof(fc.nat(1100), fc.nat(), fc.constantFrom(2 ** 31 - 1, 2 ** 31, 10 ** 9, -0)),
      cycle: labels,
      error: fc.oneof(fc.string(), fc.string({ unit: 'binary' }), fc.constant(undefined)),
      ms: fc.oneof(fc.double(), thousandths),
      fallback: fc.boolean(),
      firstCycle: labels,
    },
    { requiredKeys: ['index'] },
  );
  // A line shares fields with the one before it, as a stream's do.
  const property = fc.property(fc.array(results, { maxLength: 4 }), fc.nat(40), (several, repeats) => {
    const stream = several.flatMap((result) => [
      result,
      ...Array(repeats).fill({ ...several[0], ...result }),
    ]);
    const rendered = nothingRendered();
    for (const result of stream) holdJsonLine(rendered, result);
    release(rendered);
    expect(textOf(rendered)).toBe(stream.map((result) => `${JSON.stringify(result)}\n`).join(''));
  });
  fc.assert(property, { seed: 7, numRuns: 100 });
});

test('whole numbers are joined in lists of any length, and nothing else is', () => {
  const bounds = [0, 9, 10, 99, 100, 999, 1000, 1001, 999_999, 1_000_000, 1_000_010, 2 ** 31 - 1];
  for (const length of [1, 12, 999, 1000, 1001, 3000]) {
    const numbers = Array.from({ length }, (_, at) => bounds[at] ?? (at * at * at) % 2 ** 31);
    expect(joinWhole(numbers, ' ')).toBe(numbers.join(' '));
    for (const other of [-1, 0.5, 2 ** 31, '7']) expect(joinWhole([...numbers, other], ' ')).toBeUndefined();
  }
});
