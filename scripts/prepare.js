// npm runs this after `npm ci`, before `npm pack`, and in its own clone when it installs from a git URL.
//
// A global install from git fills one folder twice: npm's helper process installs the clone there while npm itself
// unpacks the dependencies, and they collide. npm finishes a package that has `bundleDependencies` before it unpacks
// any other, which is the only reason that package.json bundles one small library.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

/** A global install hands its mode down to this script. Standard output belongs to npm, as in `npm pack --json`. */
function npm(args) {
  execSync(`npm ${args} --global=false --location=project`, {
    stdio: ['ignore', process.stderr, process.stderr],
  });
}

const {
  npm_config_global,
  npm_config_install_links,
  npm_command,
  _PACOTE_NO_PREPARE_: inClone,
} = process.env;

// Without the flag, npm links the global command to its temporary clone, and then deletes the clone.
if (inClone && npm_config_global === 'true' && npm_config_install_links !== 'true') {
  console.error("blue-branch: a global install from a git URL needs npm's --install-links");
  process.exit(1);
}

// `npx blue-branch` in a checkout runs it too, perhaps while workers are using dist/.
if (npm_command !== 'exec' || !existsSync('dist/cli.js')) {
  // A global install leaves its clone without the build tools.
  if (!existsSync('node_modules/rolldown')) npm('ci --include=dev --install-links=false --ignore-scripts');
  npm('run build');
}
