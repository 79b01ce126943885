// npm runs this after `npm ci`, before `npm pack`, and in its own clone when it installs from a git URL.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

/** A global install hands its mode down to this script. Standard output belongs to npm, as in `npm pack --json`. */
function npm(args) {
  execSync(`npm ${args} --global=false --location=project`, {
    stdio: ['ignore', process.stderr, process.stderr],
  });
}

// `npx blue-branch` in a checkout runs it too, perhaps while workers are using dist/.
if (process.env.npm_command !== 'exec' || !existsSync('dist/cli.js')) {
  // A global install leaves its clone without the build tools.
  if (!existsSync('node_modules/esbuild')) npm('ci --include=dev --install-links=false --ignore-scripts');
  npm('run build');
}
