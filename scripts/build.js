// Bundles the workspaces into a flat dist/, with the thread's file beside the entry points.
//
// The bundler must leave `const` as it is. V8 compiles a constant into a kernel's loops, but reads and checks a `var`
// at every use.
import { chmodSync, readFileSync } from 'node:fs';
import { build } from 'rolldown';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

await build({
  input: ['cli', 'index', 'thread'].map((name) => `packages/cli/src/${name}.ts`),
  platform: 'node',
  external: Object.keys(dependencies).map((name) => new RegExp(`^${name}(/|$)`)),
  moduleTypes: { '.css': 'text' },
  transform: { target: 'node20' },
  optimization: { inlineConst: { mode: 'all' } },
  // Not minified: Node prints the whole line on which an uncaught error was thrown.
  output: { dir: 'dist', cleanDir: true, comments: false },
});
chmodSync('dist/cli.js', 0o755);
