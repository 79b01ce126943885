import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, overlapping, run, scratch } from '../support/cli.js';

const DIST = dirname(CLI);
const bytecodeIn = (folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.bytecode'))
    .map((name) => join(folder, name));

test('the Node that built the command accepts its bytecode', async () => {
  const check = scratch({
    'check.cjs': `const { readFileSync } = require('node:fs');
      import(process.argv[2]).then(({ bytecodeFileOf, scriptOf }) => {
        const file = process.argv[3];
        console.log(scriptOf(file, readFileSync(bytecodeFileOf(file))).cachedDataRejected);
      });`,
  });
  const files = ['precompiled.js', 'command.cjs'].map((name) => join(DIST, name));
  expect((await run(files, { script: check('check.cjs') })).stdout).toBe('false\n');
});

for (const [fate, change] of [
  ['missing, as on another Node', rmSync],
  ['cut short', (file) => writeFileSync(file, readFileSync(file).subarray(0, 100))],
]) {
  overlapping(`the command and its threads answer when the bytecode is ${fate}`, async () => {
    const path = scratch({ 'package.json': '{ "type": "module" }' });
    cpSync(DIST, path(), { recursive: true });
    expect(bytecodeIn(path()).length).toBeGreaterThan(0);
    for (const file of bytecodeIn(path())) change(file);
    const input = '[5,-5]^8\n'.repeat(10_000);
    const { status, stdout } = await run(['count', '--summary', '--json'], { input, script: path('cli.js') });
    expect([status, JSON.parse(stdout).histogram]).toEqual([0, [[6, 10_000]]]);
  });
}
