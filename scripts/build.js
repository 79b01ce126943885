// Bundles the workspaces into a flat dist/ of ES modules: the library, the command and its search threads.
//
// The bundler must leave `const` as it is. V8 compiles a constant into a kernel's loops, but reads and checks a `var`
// at every use.
import { chmodSync, copyFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { build } from 'rolldown';
import './assemble.js';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

/** Part of the bundle, because every command needs them, and they are slow to load from their own files. */
const COPIED = ['commander', 'nanoid', 'p-queue', 'p-timeout', 'eventemitter3'];

rmSync('dist', { recursive: true, force: true });
await build({
  input: ['index', 'cli', 'thread'].map((name) => `packages/cli/src/${name}.ts`),
  platform: 'node',
  external: Object.keys(dependencies)
    .filter((name) => !COPIED.includes(name))
    .map((name) => new RegExp(`^${name}(/|$)`)),
  moduleTypes: { '.css': 'text' },
  transform: { target: 'node20' },
  optimization: { inlineConst: { mode: 'all' } },
  // Not minified: Node prints the whole line on which an uncaught error was thrown.
  // One character beyond Latin-1 would make V8 hold a whole file at two bytes a character, and read it more slowly.
  output: { dir: 'dist', format: 'esm', comments: false, charset: 'ascii' },
});
chmodSync('dist/cli.js', 0o755);
for (const name of COPIED) {
  const licence = readdirSync(`node_modules/${name}`).find((file) => /^license$/i.test(file));
  copyFileSync(`node_modules/${name}/${licence}`, `dist/${name}.LICENSE`);
}
