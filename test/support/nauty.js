import { spawnSync } from 'node:child_process';

/** Runs one of nauty's programs, under Debian's name for it or its own. */
export function nauty(tool, args = [], input = '') {
  for (const command of [`nauty-${tool}`, tool]) {
    const run = spawnSync(command, args, { input, encoding: 'latin1', maxBuffer: 2 ** 30 });
    if (run.error?.code === 'ENOENT') continue;
    if (run.status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${run.error ?? run.stderr}`);
    return run;
  }
  throw new Error(
    `nauty's ${tool} is not on PATH. Install it: "apt-get install nauty" or "brew install nauty".`,
  );
}
