// Bundles the workspaces into a flat dist/. The library is ES modules. The command and its threads are CommonJS,
// because only that can be given bytecode on every supported Node: see packages/cli/src/start/precompiled.ts.
//
// The bundler must leave `const` as it is. V8 compiles a constant into a kernel's loops, but reads and checks a `var`
// at every use.
import { chmodSync, copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { build } from 'rolldown';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

/** Part of the command's bundle: one is slow to load from its own files, and the other is no CommonJS. */
const COPIED = ['commander', 'nanoid'];

async function bundle(format, entries, copied = []) {
  const ending = format === 'cjs' ? 'cjs' : 'js';
  const { output } = await build({
    input: entries.map((name) => `packages/cli/src/${name}.ts`),
    platform: 'node',
    external: Object.keys(dependencies)
      .filter((name) => !copied.includes(name))
      .map((name) => new RegExp(`^${name}(/|$)`)),
    moduleTypes: { '.css': 'text' },
    transform: { target: 'node20' },
    optimization: { inlineConst: { mode: 'all' } },
    // Not minified: Node prints the whole line on which an uncaught error was thrown.
    output: {
      dir: 'dist',
      format,
      strict: format === 'cjs',
      comments: false,
      entryFileNames: `[name].${ending}`,
      chunkFileNames: `[name]-[hash].${ending}`,
    },
  });
  return output;
}

rmSync('dist', { recursive: true, force: true });
// Bundled one by one, the entry points share no file, and each is a single read.
for (const entry of ['index', 'start/cli', 'start/precompiled']) await bundle('esm', [entry]);
await bundle('cjs', ['start/thread']);
const chunks = await bundle('cjs', ['command', 'serve'], COPIED);
chmodSync('dist/cli.js', 0o755);
for (const name of COPIED) copyFileSync(`node_modules/${name}/LICENSE`, `dist/${name}.LICENSE`);

const { bytecodeFileOf, scriptOf } = await import('../dist/precompiled.js');
// Only Node's own loader can serve an `import()`, so the few files that have one are left to it.
for (const { fileName } of chunks.filter(({ code }) => !/\bimport\(/.test(code))) {
  const file = `dist/${fileName}`;
  // V8 would otherwise compile each function only when it is first called.
  setFlagsFromString('--no-lazy');
  const script = scriptOf(file);
  setFlagsFromString('--lazy');
  writeFileSync(bytecodeFileOf(file), script.createCachedData());
}
