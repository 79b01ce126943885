import { InputError } from '@blue-branch/graph';
import { RESULT_SCHEMA } from '@blue-branch/search';
import type { Command } from 'commander';
import { EXIT, printable } from '../terminal/printer.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { addExamples, addInputFlags, type Flags } from './flags.ts';
import { openInput } from './input.ts';

const EXIT_FOR = {
  verified: EXIT.answered,
  unchecked: EXIT.answered,
  refused: EXIT.unanswered,
  invalid: EXIT.badInput,
};

export function addVerifyCommand(program: Command, terminal: Terminal): void {
  const command = program
    .command('verify')
    .description("check each result's cycle against its instance, without search");
  addInputFlags(command)
    .requiredOption(
      '--results <file>',
      "a command's --json output, or a batch's records; - is standard input",
    )
    .option('--json', 'one JSON object a line');
  addExamples(
    command,
    'blue-branch solve graphs.s6 --json > results.jsonl',
    'blue-branch verify graphs.s6 --results results.jsonl',
  );
  command.action(async (files: string[], flags: Flags) => {
    if (flags.results === '-' && (files.includes('-') || (files.length === 0 && !flags.lcf))) {
      throw new InputError('standard input cannot hold both the graphs and the results');
    }
    const { readRecords, verifyResults } = await import('@blue-branch/experiments');
    const results = readRecords(String(flags.results), (warning) =>
      terminal.complain(warning, EXIT.unanswered),
    );
    const findings = verifyResults(results, {
      files,
      isNamed: files.length > 0 || flags.lcf !== undefined,
      isPartial: flags.only !== undefined,
      open: () => openInput(files, flags),
    });
    async function* lines(): AsyncGenerator<string> {
      for await (const finding of findings) {
        const { index, id, status, error } = finding;
        terminal.raise(EXIT_FOR[status]);
        if (flags.json) yield `${JSON.stringify({ schema: RESULT_SCHEMA, ...finding })}\n`;
        else yield `${printable(`#${index}${id ? ` ${id}` : ''}: ${status}${error ? `: ${error}` : ''}`)}\n`;
      }
    }
    await terminal.writeAll(lines());
  });
}
