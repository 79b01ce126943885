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
  ['trap', { n: 216 }, 'bd3836de8e4e65ba'],
  ['long-walk', { n: 198 }, 'c81f4e2737443eb2'],
  ['strip', { n: 198, word: '20 12 21 / 02 20 02* / 201 / 12 20' }, '69aeb6f88414e34d'],
  [
    'strip',
    { n: 216, word: '13* 21 31 32 03 10 10* 13* 12/13 20 10 30 13* 02/2103/12 02 02' },
    '26083c0cbcf7bcb6',
  ],
  ['generalized-petersen', { n: 200 }, '9410adc09b93c80f'],
  ['generalized-petersen', { n: 200, step: 7 }, '91ec2b5c2d493c85'],
  ['flower', { n: 196 }, '7cce1408a1d1c78a'],
  ['xor', { n: 198 }, '030f54df4d702ef7'],
  ['grid', { n: 196 }, '0cbc91a7abb39a57'],
  ['grid', { n: 200, rows: 8 }, 'cb7d3b845fe34f09'],
];

test.each(RELEASED)('%s with %j', (family, options, digest) => {
  const instance = generate(family, { ...options, seed: 20240229 });
  const text = formatInstance(instance, family === 'regular' || !instance.cycle() ? 'sparse6' : 'lcf');
  expect(createHash('sha256').update(text).digest('hex').slice(0, 16)).toBe(digest);
});
