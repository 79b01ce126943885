import { normalize, resolve } from 'node:path';
import type { Stretch } from '@blue-branch/engine';
import type { AnyRecord } from '@blue-branch/experiments';
import { claimFault, generateInstance, InputError, type Instance, messageOf } from '@blue-branch/graph';
import { RESULT_SCHEMA } from '@blue-branch/search';
import type { Command } from 'commander';
import { EXIT, printable } from '../terminal/printer.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { addExamples, addInputFlags, type Flags } from './flags.ts';
import { type Input, type Item, itemsOf, openInput } from './input.ts';

/** `unchecked` is a result with no cycle, such as a count, which only a search could confirm. */
interface Finding {
  readonly index: number;
  /** A batch record's, whose index alone does not name it. */
  readonly id?: string;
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
    .requiredOption(
      '--results <file>',
      "the --json output of solve or long-cycle, or a batch's records; - is standard input",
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
    async function* lines(): AsyncGenerator<string> {
      for await (const finding of check(files, flags, terminal)) {
        const { index, id, status, error } = finding;
        terminal.raise(EXIT_FOR[status]);
        if (flags.json) yield `${JSON.stringify({ schema: RESULT_SCHEMA, ...finding })}\n`;
        else yield `${printable(`#${index}${id ? ` ${id}` : ''}: ${status}${error ? `: ${error}` : ''}`)}\n`;
      }
    }
    await terminal.writeAll(lines());
  });
}

/** One finding for each result, and a refusal for each instance that has none. */
async function* check(files: string[], flags: Flags, terminal: Terminal): AsyncGenerator<Finding> {
  const { readRecords } = await import('@blue-branch/experiments');
  const isNamed = files.length > 0 || flags.lcf !== undefined;
  // Generated instances need no input, so standard input is read only once a result calls for it.
  let graphs = isNamed ? await Graphs.read(files, flags) : undefined;
  let results = 0;

  for await (const result of readRecords(String(flags.results), (warning) =>
    terminal.complain(warning, EXIT.unanswered),
  )) {
    const { index, id, family, n = 0, seed, familyOptions, file } = result;
    results++;
    if (family !== undefined) {
      yield judge(result, () => generateInstance(family, n, seed, familyOptions), messageOf);
    } else if (file !== undefined && isAnotherFile(file, files)) {
      yield { index, id, status: 'unchecked', error: `its graph is in ${file}` };
    } else {
      graphs ??= await Graphs.read(files, flags);
      const item = graphs.take(index);
      if (item)
        yield judge(
          result,
          () => item.problem().instance,
          (error) => item.blame(error).error,
        );
      else if (flags.only === undefined)
        yield { index, id, status: 'refused', error: 'the input has no such instance' };
    }
  }
  if (results === 0) graphs ??= await Graphs.read(files, flags);
  for (const index of graphs?.untaken() ?? []) yield { index, status: 'refused', error: 'it has no result' };
}

/** A record names its file as the spec did, from the spec's folder, so only the end of a path can be compared. */
function isAnotherFile(file: string, [given = '-', ...others]: string[]): boolean {
  if (others.length > 0)
    throw new InputError("a batch numbers each file's graphs from 0; verify one file at a time");
  return given !== '-' && !resolve(given).endsWith(normalize(`/${file}`));
}

/** The input's instances, by index. */
class Graphs {
  readonly #input: Input;
  readonly #stretches: Stretch[] = [];
  readonly #taken = new Set<number>();
  /** The stretch of the last result, parsed. Results mostly come in input order. */
  #items: Item[] = [];

  static async read(files: string[], flags: Flags): Promise<Graphs> {
    const graphs = new Graphs(await openInput(files, flags));
    for await (const stretch of graphs.#input.stretches) graphs.#stretches.push(stretch);
    return graphs;
  }

  private constructor(input: Input) {
    this.#input = input;
  }

  take(index: number): Item | undefined {
    if (!this.#items[index - this.#items[0]?.index]) {
      const stretch = this.#stretches.find(
        ({ index: first, from, to }) => index >= first + from && index < first + to,
      );
      this.#items = stretch ? [...itemsOf(stretch, this.#input, { task: 'solve' })] : [];
    }
    this.#taken.add(index);
    return this.#items[index - this.#items[0]?.index];
  }

  *untaken(): Generator<number> {
    for (const { index: first, from, to } of this.#stretches) {
      for (let index = first + from; index < first + to; index++) if (!this.#taken.has(index)) yield index;
    }
  }
}

function judge(
  result: AnyRecord,
  instanceOf: () => Instance,
  blame: (error: unknown) => string | undefined,
): Finding {
  const { index, id, status, cycle } = result;
  try {
    const instance = instanceOf();
    if (!cycle && status !== 'found') {
      return { index, id, status: 'unchecked', error: `the result is "${status}", and has no cycle` };
    }
    if (!cycle && id !== undefined) {
      return {
        index,
        id,
        status: 'refused',
        error: 'the record has no cycle; put "cycles: true" in the spec',
      };
    }
    const error = claimFault(instance, result);
    return { index, id, status: error ? 'refused' : 'verified', error };
  } catch (error) {
    return { index, id, status: 'invalid', error: blame(error) };
  }
}
