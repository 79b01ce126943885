// Bundles the workspaces into a flat dist/, with the thread's file beside the entry points.
import { readFileSync, rmSync } from 'node:fs';
import { build } from 'esbuild';
import { inlineConstants } from './inline-constants.js';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: ['cli', 'index', 'thread'].map((name) => `packages/cli/src/${name}.ts`),
  outdir: 'dist',
  bundle: true,
  splitting: true,
  // This writes constants into the kernels' loops, where a bundle would otherwise read them from variables.
  minifySyntax: true,
  // Every command parses the bundle, which takes a third of its start.
  minifyWhitespace: true,
  lineLimit: 200,
  plugins: [inlineConstants],
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: Object.keys(dependencies),
});
