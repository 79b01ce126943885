/** A program written against release 1.0.0 still compiles against the declarations, and still runs. */
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { afterTest, output } from '../support/cli.js';
import { startRedis } from '../support/redis.js';
import { storedCopy } from './support.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

test('a program that calls every export of release 1.0.0 compiles and runs', async () => {
  const path = storedCopy('1.0.0');
  mkdirSync(path('node_modules'));
  symlinkSync(ROOT, path('node_modules/blue-branch'));
  symlinkSync(join(ROOT, 'node_modules/@types'), path('node_modules/@types'));
  const compilerOptions = { strict: true, types: ['node'], module: 'nodenext', target: 'es2022' };
  writeFileSync(path('tsconfig.json'), JSON.stringify({ compilerOptions, files: ['program.mts'] }));
  await output([], { script: 'scripts/declarations.js', cwd: ROOT });
  await output([], { script: join(ROOT, 'node_modules/typescript/bin/tsc'), cwd: path() });

  const redis = await startRedis();
  afterTest(() => redis.stop());
  const said = await output([redis.url, 'frozen'], { script: 'program.mjs', cwd: path() });
  expect(said).toBe('every call worked\n');
});
