import { createWriteStream, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Finding } from '@blue-branch/experiments';
import { fileFault, InputError } from '@blue-branch/graph';
import { RESULT_SCHEMA } from '@blue-branch/search';
import type { Command } from 'commander';
import { EXIT, printable } from '../terminal/printer.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { addExamples, addInputFlags, type Flags } from './flags.ts';
import { openInput } from './input.ts';

const EXIT_FOR = {
  verified: EXIT.answered,
  unchecked: EXIT.unanswered,
  refused: EXIT.unanswered,
  invalid: EXIT.badInput,
};

export function addVerifyCommand(program: Command, terminal: Terminal): void {
  const command = program
    .command('verify')
    .description("check each result's cycle, obstacle or proof against its instance, without search");
  addInputFlags(command)
    .requiredOption(
      '--results <file>',
      "a command's --json output, or a batch's records; - is standard input",
    )
    .option('--allow-unchecked', 'exit with 0 even if some results have no evidence, as counts have none')
    .option('--cnf <folder>', 'write each proof by clauses as a DIMACS formula, for any SAT solver')
    .option('--json', 'one JSON object a line');
  addExamples(
    command,
    'blue-branch solve graphs.s6 --prove --json > results.jsonl',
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
      const formulas = flags.cnf === undefined ? undefined : new Formulas(String(flags.cnf));
      for await (const finding of findings) {
        const { index, id, status, error } = finding;
        if (status !== 'unchecked' || !flags.allowUnchecked) terminal.raise(EXIT_FOR[status]);
        const excuse = await formulas?.write(finding);
        if (excuse) terminal.complain(`#${index} has no formula: ${excuse}`, EXIT.answered);
        if (flags.json) yield `${JSON.stringify({ schema: RESULT_SCHEMA, ...finding })}\n`;
        else yield `${printable(`#${index}${id ? ` ${id}` : ''}: ${status}${error ? `: ${error}` : ''}`)}\n`;
      }
    }
    await terminal.writeAll(lines());
  });
}

/** A folder of formulas. Each is named by its result's index, and from the second with that index by a number too. */
class Formulas {
  readonly #folder: string;
  readonly #written = new Map<number, number>();

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** Gives the reason if a proof has no formula. */
  async write({ index, id, formula }: Finding): Promise<string | undefined> {
    const lines = formula?.();
    if (typeof lines !== 'object') return lines;
    const count = (this.#written.get(index) ?? 0) + 1;
    this.#written.set(index, count);
    const file = join(this.#folder, `${index}${count > 1 ? `-${count}` : ''}.cnf`);
    function* all(clauses: Iterable<string>): Generator<string> {
      if (id) yield `c record ${JSON.stringify(id)}\n`;
      yield* clauses;
    }
    try {
      mkdirSync(this.#folder, { recursive: true });
      await pipeline(all(lines), createWriteStream(file));
    } catch (error) {
      throw new InputError(`cannot write ${file}: ${fileFault(error)}`);
    }
    return undefined;
  }
}
