import type { Command } from 'commander';
import { LOG_LEVELS, startWorker, type WorkerOptions } from '../library/worker.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { addExamples, addSettingFlags, type Flags, withEnvironment } from './flags.ts';

export function addWorkerCommand(program: Command, terminal: Terminal): void {
  const command = program
    .command('worker')
    .description("search a cluster's tasks until stopped; SIGTERM hands them back");
  addSettingFlags(command, ['redis', 'prefix', 'threads', 'memory']);
  command
    .option('--exit-when-idle <seconds>', 'stop after this long with nothing to do')
    .option('--log-level <name>', LOG_LEVELS.join(', '), 'info');
  addExamples(command, 'blue-branch worker --redis redis://localhost:6379 --threads 8');
  command.action(async (flags: Flags) => {
    const signal = terminal.catchSignals();
    const stopAsked = new Promise<undefined>((resolve) =>
      signal.addEventListener('abort', () => resolve(undefined)),
    );
    // startWorker checks every value, typed or as text.
    const worker = await Promise.race([
      startWorker(withEnvironment(flags) as Flags & WorkerOptions),
      stopAsked,
    ]);
    await Promise.race([worker?.stopped, stopAsked]);
    await worker?.stop();
  });
}
