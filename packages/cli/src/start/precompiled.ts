/**
 * Loads the bundle's CommonJS files with the bytecode that the build made for them. Parsing and compiling them anew
 * would take longer than solving most graphs, in the command and again in each thread.
 */
import { createRequire, Module } from 'node:module';
import type { Script } from 'node:vm';

// An `import` of Node's own modules reads all their exports, and so loads much that is never used.
const load = createRequire(import.meta.url);
const { existsSync, readFileSync }: typeof import('node:fs') = load('node:fs');
const { dirname }: typeof import('node:path') = load('node:path');
const vm: typeof import('node:vm') = load('node:vm');

/** Bytecode suits only the kind of Node that made it. Any other finds no such file, and reads the source. */
export function bytecodeFileOf(file: string): string {
  return `${file}.${process.version}-${process.platform}-${process.arch}.bytecode`;
}

/** V8 ignores bytecode that was made under other flags. */
export function scriptOf(file: string, cachedData?: Buffer): Script {
  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(file, 'utf8')}\n})`;
  return new vm.Script(source, { filename: file, cachedData });
}

/** Does what `require` does, and shares its cache, so that no file runs twice. */
export function requirePrecompiled(name: string): unknown {
  if (!name.startsWith('./')) return load(name);
  const file = load.resolve(name);
  if (load.cache[file] || !existsSync(bytecodeFileOf(file))) return load(file);
  const module = new Module(file);
  load.cache[file] = module;
  const run = scriptOf(file, readFileSync(bytecodeFileOf(file))).runInThisContext();
  run(module.exports, requirePrecompiled, module, file, dirname(file));
  module.loaded = true;
  return module.exports;
}
