import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, output, scratch } from '../support/cli.js';

test('an edit of the built files takes effect, even if it keeps their length', async () => {
  const path = scratch({ 'package.json': '{ "type": "module" }' });
  cpSync(dirname(CLI), path(), { recursive: true });
  for (const name of readdirSync(path()).filter((name) => name.endsWith('js'))) {
    writeFileSync(path(name), readFileSync(path(name), 'utf8').replace('Given a graph', 'Taken a graph'));
  }
  expect(await output(['--help'], { script: path('cli.js') })).toContain('Taken a graph');
});
