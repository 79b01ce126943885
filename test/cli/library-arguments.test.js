/** Whatever a program passes, the library answers or names the fault. It never trips over it with a TypeError. */
import { expect, test } from 'vitest';
import * as library from '../../dist/index.js';
import { scratch } from '../support/cli.js';

const { count, generate, InputError, parseInstance, solve } = library;

const functions = Object.entries(library).filter(([name]) => /^[a-z]/.test(name));
const JUNK = [undefined, null, 7, true, {}, [], [null]];
const OPTIONS = ['signal', 'onProgress', 'onNotice', 'onCycle', 'onInvalid', 'format', 'out', 'n', 'shard'];
const JUNK_OPTIONS = OPTIONS.flatMap((name) => [{ [name]: null }, { [name]: 7 }]);

test.each(functions)('%s throws only InputErrors at junk', async (_name, call) => {
  const path = scratch({ 'k4.g6': 'C~\n' });
  const spec = { name: 'k4', instances: [{ lcf: '[2]^4' }], runs: [{ task: 'solve' }] };
  const plausible = [parseInstance('[2]^4'), '[2]^4', 'random', path('k4.g6'), [path('k4.g6')], spec];
  const faults = [];
  for (const first of [...JUNK, ...plausible]) {
    for (const second of [...JUNK, ...JUNK_OPTIONS]) {
      try {
        const outcome = await call(first, second);
        await outcome?.next?.();
        await outcome?.return?.();
      } catch (error) {
        if (!(error instanceof InputError)) faults.push(`${JSON.stringify([first, second])}: ${error}`);
      }
    }
  }
  expect(faults).toEqual([]);
});

test('null stands for no options, and a missing or mistyped one is named', async () => {
  expect(await count('[2]^4', null)).toMatchObject({ cycles: 3 });
  expect(await count('[2]^4', { onCycle: null, signal: null })).toMatchObject({ cycles: 3 });
  expect(parseInstance('C~', null).n).toBe(4);
  expect(() => generate('random')).toThrow('n is needed');
  await expect(library.startWorker()).rejects.toThrow('redis is needed');
  await expect(solve('[2]^4', { onProgress: true })).rejects.toThrow('onProgress must be a function');
  await expect(solve('[2]^4', 'paper')).rejects.toThrow('the options must be an object, not a string');
});
