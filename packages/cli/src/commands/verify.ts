import type { Stretch } from '@blue-branch/engine';
import { claimFault, InputError } from '@blue-branch/graph';
import { RESULT_SCHEMA, type Result } from '@blue-branch/search';
import type { Command } from 'commander';
import { EXIT, printable } from '../terminal/printer.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { addExamples, addInputFlags, type Flags } from './flags.ts';
import { type Input, type Item, itemsOf, openInput } from './input.ts';

/** `unchecked` is a result with no cycle, such as a count, which only a search could confirm. */
interface Finding {
  readonly index: number;
  readonly status: 'verified' | 'unchecked' | 'refused' | 'invalid';
  readonly error?: string;
}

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
    .requiredOption('--results <file>', 'the --json output of solve or long-cycle; - is standard input')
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
    async function* lines(): AsyncGenerator<string> {
      for await (const finding of check(await openInput(files, flags), flags, terminal)) {
        const { index, status, error } = finding;
        terminal.raise(EXIT_FOR[status]);
        if (flags.json) yield `${JSON.stringify({ schema: RESULT_SCHEMA, ...finding })}\n`;
        else yield `#${index}: ${status}${error ? `: ${printable(error)}` : ''}\n`;
      }
    }
    await terminal.writeAll(lines());
  });
}

/** One finding for each result, and a refusal for each instance that has none. */
async function* check(input: Input, flags: Flags, terminal: Terminal): AsyncGenerator<Finding> {
  const { readRecords } = await import('@blue-branch/experiments');
  const stretches: Stretch[] = [];
  for await (const stretch of input.stretches) stretches.push(stretch);
  const answered = new Set<number>();
  /** The stretch of the last result, parsed. Results mostly come in input order. */
  let items: Item[] = [];

  for await (const result of readRecords(String(flags.results), (warning) =>
    terminal.complain(warning, EXIT.unanswered),
  )) {
    const { index } = result;
    if (!items[index - items[0]?.index]) {
      const stretch = stretches.find(
        ({ index: first, from, to }) => index >= first + from && index < first + to,
      );
      items = stretch ? [...itemsOf(stretch, input, { task: 'solve' })] : [];
    }
    answered.add(index);
    if (items.length > 0) yield judge(items[index - items[0].index], result);
    else if (flags.only === undefined)
      yield { index, status: 'refused', error: 'the input has no such instance' };
  }
  for (const { index: first, from, to } of stretches) {
    for (let index = first + from; index < first + to; index++) {
      if (!answered.has(index)) yield { index, status: 'refused', error: 'it has no result' };
    }
  }
}

function judge({ index, problem, blame }: Item, result: Result): Finding {
  try {
    const { instance } = problem();
    if (result.status !== 'found' && !result.cycle) {
      return { index, status: 'unchecked', error: `the result is "${result.status}", and has no cycle` };
    }
    const error = claimFault(instance, result);
    return { index, status: error ? 'refused' : 'verified', error };
  } catch (error) {
    return { index, status: 'invalid', error: blame(error).error };
  }
}
