// Bundles the workspaces into a flat dist/.
import { build } from 'esbuild';

await build({ entryPoints: ['packages/cli/src/index.ts'], bundle: true, format: 'esm', outdir: 'dist' });
