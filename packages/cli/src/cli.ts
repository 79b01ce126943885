#!/usr/bin/env node
/** The command. Whatever goes wrong ends as one line on standard error and an exit status. */
import { RedisError } from '@blue-branch/engine';
import { InputError, messageOf } from '@blue-branch/graph';
import { flagOf, OptionError, QUESTION_NAMES } from '@blue-branch/search';
import { Command, CommanderError } from 'commander';
import { addBatchCommands } from './commands/batch.ts';
import { addDashboardCommand } from './commands/dashboard.ts';
import { addDrawCommand } from './commands/draw.ts';
import { addExamples } from './commands/flags.ts';
import { addConvertCommand, addGenerateCommand } from './commands/graphs.ts';
import { addMergeCommand, addReportCommand } from './commands/results.ts';
import { addSearchCommand } from './commands/search.ts';
import { addVerifyCommand } from './commands/verify.ts';
import { addWorkerCommand } from './commands/worker.ts';
import { VERSION } from './release.ts';
import { EXIT } from './terminal/printer.ts';
import { obeySignalsAsInit } from './terminal/signals.ts';
import { Terminal } from './terminal/terminal.ts';

obeySignalsAsInit();
const terminal = new Terminal();
/** What `--help` or `--version` asked for. */
let help = '';
const program = new Command('blue-branch')
  .description('Given a graph and a Hamiltonian cycle C0, find a second one, or prove that there is none.')
  .version(VERSION)
  .exitOverride()
  .configureOutput({
    writeOut: (text) => {
      help += text;
    },
    outputError: (text) => terminal.complain(usageFault(text)),
  });
addExamples(program, "blue-branch solve --lcf '[5,-5]^8'");

for (const task of QUESTION_NAMES) addSearchCommand(program, terminal, task);
for (const add of [
  addVerifyCommand,
  addGenerateCommand,
  addConvertCommand,
  addDrawCommand,
  addWorkerCommand,
  addDashboardCommand,
  addBatchCommands,
  addReportCommand,
  addMergeCommand,
]) {
  add(program, terminal);
}

void program
  .parseAsync()
  .finally(() => help && terminal.write(help))
  .catch(complainOf)
  .then(() => terminal.end());

function complainOf(error: unknown): void {
  if (error instanceof CommanderError) terminal.raise(error.exitCode === 0 ? EXIT.answered : EXIT.badInput);
  else if (error instanceof OptionError)
    terminal.complain(`${flagOf(error.option)} ${error.reason}`, EXIT.badInput);
  else if (error instanceof InputError) terminal.complain(error.message, EXIT.badInput);
  else terminal.complain(messageOf(error), error instanceof RedisError ? EXIT.redis : EXIT.unanswered);
}

/** Commander's message on one line. It repeats a mistyped argument, which may be a URL with a password. */
function usageFault(text: string): string {
  return text
    .replace(/^error: /, '')
    .trim()
    .replaceAll('\n', ' ')
    .replace(/:\/\/\S*@/g, '://…@');
}
