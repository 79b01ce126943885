/** A family, a size, a seed and options name the same bytes in every release. Never change a row: add one. */
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { formatInstance, generate } from '../../dist/index.js';

const RELEASED = [
  ['random', { n: 200 }, '3186031ba8374228'],
  ['random', { n: 200, triangleFree: true }, 'f4194ef166ba618b'],
  ['random', { n: 200, xFree: true }, '3186031ba8374228'],
  ['random', { n: 20, triangleFree: true, xFree: true }, 'bdbba3a04b2e2c52'],
  ['regular', { n: 200 }, 'f3b87a31194c99ed'],
  ['regular', { n: 20, degree: 15 }, '3b2d7b101f47273b'],
  ['ring', { n: 198 }, '214932b14bd6f31e'],
  ['crossed-ladders', { n: 200 }, '590a777f43ad288d'],
  ['petersen', { n: 198 }, '3e41fcae31bc0110'],
  ['chain', { n: 200 }, 'bb29d2fb4e53bbd9'],
  ['capped-chain', { n: 200 }, '2305c3d2f0f8caca'],
  ['nested', { n: 194 }, 'd0ec2cb9124d933c'],
  ['nested-wide', { n: 194 }, 'd0ec2cb9124d933c'],
  ['nested-deep', { n: 194 }, '932c4fb8d76730b2'],
  ['all', { n: 30 }, 'f1ea8d5627be6515'],
];

test.each(RELEASED)('%s with %j', (family, options, digest) => {
  const instance = generate(family, { ...options, seed: 20240229 });
  const text = formatInstance(instance, family === 'regular' ? 'sparse6' : 'lcf');
  expect(createHash('sha256').update(text).digest('hex').slice(0, 16)).toBe(digest);
});
