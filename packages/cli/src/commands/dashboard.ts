import { OptionError, parseOption, wholeNumber } from '@blue-branch/search';
import type { Command } from 'commander';
import { settingOf } from '../settings.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { addExamples, addSettingFlags, type Flags, withEnvironment } from './flags.ts';

const TOKEN_VARIABLE = 'BLUE_BRANCH_DASHBOARD_TOKEN';

export function addDashboardCommand(program: Command, terminal: Terminal): void {
  const command = program
    .command('dashboard')
    .description('serve a live page and Prometheus metrics for a cluster, until stopped');
  addSettingFlags(command, ['redis', 'prefix']);
  command
    .option('--port <number>', 'the port to listen on; 0 picks a free one', '8080')
    .option('--host <address>', 'the address to listen on; any but loopback needs a token', '127.0.0.1')
    .option('--token <secret>', `what visitors must give: 16 characters or more (env: ${TOKEN_VARIABLE})`);
  addExamples(command, 'blue-branch dashboard --redis redis://localhost:6379 --port 8080');
  command.action(async (flags: Flags & { host: string; token?: string }) => {
    const signal = terminal.catchSignals();
    const stopAsked = new Promise<undefined>((resolve) =>
      signal.addEventListener('abort', () => resolve(undefined)),
    );
    const { redis, prefix } = settingOf(withEnvironment(flags));
    if (redis === undefined) throw new OptionError('redis', 'is needed');
    const port = parseOption('port', flags.port, wholeNumber(0, 65_535));
    const token = flags.token ?? (process.env[TOKEN_VARIABLE] || undefined);
    const warn = (message: string): void => terminal.complain(message);

    const { startDashboard } = await import('@blue-branch/views/dashboard');
    const starting = startDashboard({ redis, prefix, host: flags.host, port, token, warn });
    const dashboard = await Promise.race([starting, stopAsked]);
    if (!dashboard) return;
    await terminal.write(`${dashboard.url}\n`);
    await stopAsked;
    await dashboard.stop();
  });
}
