import { createHash } from 'node:crypto';
import { generateInstance } from '@blue-branch/graph';
import { expect, test } from 'vitest';

const range = (length) => Array.from({ length }, (_, at) => at);

/** Checks that the graph is simple. */
function degreesOf({ graph: { n, offsets, neighbours } }) {
  return range(n).map((v) => {
    const row = new Set(neighbours.subarray(offsets[v], offsets[v + 1]));
    if (row.has(v) || row.size < offsets[v + 1] - offsets[v]) throw new Error(`not simple at ${v}`);
    return row.size;
  });
}

test('gnm has every number of edges, and no C0', () => {
  for (let n = 3; n <= 12; n++) {
    for (let m = 1; 2 * m <= n * (n - 1); m++) {
      const instance = generateInstance('gnm', n, m, { m });
      expect([degreesOf(instance).reduce((sum, degree) => sum + degree), instance.c0]).toEqual([
        2 * m,
        undefined,
      ]);
    }
  }
});

test('with one seed, a gnm graph of more edges contains one of fewer', () => {
  const [fewer, more] = [300, 700].map((m) => generateInstance('gnm', 60, 5, { m }).edges().map(String));
  expect(fewer.filter((edge) => !more.includes(edge))).toEqual([]);
});

test.each(['random-regular', 'regular'])(
  '%s has every degree at every size that the degree allows',
  (family) => {
    const cases = range(24).flatMap((n) => range(n).map((degree) => [n, degree]));
    for (const [n, degree] of [...cases, [101, 100], [199, 100], [201, 100], [10_001, 10]]) {
      if (degree < 3 || (n * degree) % 2 === 1) continue;
      const instance = generateInstance(family, n, 1, { degree });
      expect(degreesOf(instance)).toEqual(Array(n).fill(degree));
      const alongC0 = instance.edges().filter(([low, high]) => high - low === 1 || high - low === n - 1);
      if (family === 'regular') expect([alongC0.length, instance.cycle()]).toEqual([n, range(n)]);
      else expect(instance.c0).toBeUndefined();
    }
  },
);

// The labelled graphs: 10 choose 3, 10 choose 8, and OEIS A002829 and A005815.
test.each([
  ['gnm', 5, { m: 3 }, 120],
  ['gnm', 5, { m: 8 }, 45],
  ['random-regular', 6, { degree: 3 }, 70],
  ['random-regular', 7, { degree: 4 }, 465],
])('%s with n = %i and %o is uniform', (family, n, options, graphs) => {
  const each = 30;
  const drawn = new Map();
  for (const seed of range(each * graphs)) {
    const key = generateInstance(family, n, seed, options).edges().join(' ');
    drawn.set(key, (drawn.get(key) ?? 0) + 1);
  }
  expect(drawn.size).toBe(graphs);
  const chiSquared = [...drawn.values()].reduce((sum, count) => sum + (count - each) ** 2 / each, 0);
  expect(chiSquared).toBeLessThan(graphs + 4 * Math.sqrt(2 * graphs));
});

test.each([
  [['gnm', 10], 'family gnm needs m'],
  [['gnm', 10, 0, { m: 46 }], 'of m = 46 with n = 10; the smallest size is 11'],
  [['gnm', 2e6, 0, { m: 5 }], 'the limit is 1000010'],
  [['regular', 11, 0, { degree: 5 }], 'the nearest sizes are 10 and 12'],
  [['random-regular', 11, 0, { degree: 3 }], 'the nearest sizes are 10 and 12'],
])('%j is refused', (request, cause) => {
  expect(() => generateInstance(...request)).toThrow(cause);
});

// People cite a family, a size and a seed in place of a file. Never update these hashes.
test.each([
  ['gnm', 200, { m: 700 }, '1f84952a0003c2b4'],
  ['gnm', 20, { m: 150 }, 'a0104ad1eb07db05'],
  ['random-regular', 200, { degree: 3 }, '484ba133ab2655a9'],
  ['random-regular', 201, { degree: 6 }, 'f4b47142c46a175c'],
  ['random-regular', 20, { degree: 12 }, 'ba43d2933d011364'],
  ['regular', 201, {}, '54aa6c39f186992b'],
  ['regular', 21, { degree: 12 }, '7c6f97ee3f083d05'],
])('%s with n = %i and %o never changes', (family, n, options, pinned) => {
  const outputs = [0, 1, 2, 10 ** 15].map((seed) => generateInstance(family, n, seed, options).edges());
  expect(createHash('sha256').update(JSON.stringify(outputs)).digest('hex').slice(0, 16)).toBe(pinned);
});
