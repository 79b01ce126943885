/** generate and convert. */
import {
  checkFamily,
  FAMILIES,
  FAMILY_OPTIONS,
  type FamilyOptions,
  familySize,
  generateInstance,
  holdsMany,
  InputError,
  type Instance,
  identity,
  lostConstraints,
  messageOf,
  OUTPUT_FORMATS,
  type OutputFormat,
  sameCycle,
  writeInstance,
} from '@blue-branch/graph';
import { OptionError, oneOf, parseOption, wholeNumber } from '@blue-branch/search';
import type { Command } from 'commander';
import { EXIT } from '../terminal/printer.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { addExamples, addInputFlags, type Flags, optionFor } from './flags.ts';
import { everyItem, openInput } from './input.ts';

export function addGenerateCommand(program: Command, terminal: Terminal): void {
  const command = program
    .command('generate')
    .description('write instances of a family, with C0 in label order if it has one')
    .argument('<family>', FAMILIES.join(', '))
    .requiredOption('--n <vertices>', 'the number of vertices')
    .option('--seed <number>', 'the first seed (default: 0)')
    .option('--count <instances>', 'one for each seed from the first (default: 1, or the whole family "all")')
    .option(
      '--format <name>',
      `${OUTPUT_FORMATS.join(', ')} (default: lcf for a cubic graph with C0, else sparse6)`,
    );
  for (const [name, { families, placeholder, help }] of Object.entries(FAMILY_OPTIONS)) {
    command.addOption(optionFor(name, placeholder?.toLowerCase(), `${families.join(', ')}: ${help}`));
  }
  addExamples(
    command,
    'blue-branch generate random --n 100 --count 10 --triangle-free --format sparse6',
    "blue-branch generate strip --word '20 12 21 / 02 20 02* / 201 / 12 20' --n 60",
  );
  command.action((family: string, flags: Flags) => terminal.writeAll(generated(family, flags)));
}

function* generated(family: string, flags: Flags): Generator<string> {
  const whole = (name: string, fallback?: number, least = 0): number =>
    parseOption(name, flags[name] ?? fallback, wholeNumber(least));
  const given = Object.entries(FAMILY_OPTIONS).filter(([name]) => flags[name] !== undefined);
  const options: FamilyOptions = Object.fromEntries(
    given.map(([name, rule]) => [name, rule.type === 'number' ? whole(name) : flags[name]]),
  );
  const [n, first] = [whole('n'), whole('seed', 0)];
  checkFamily(family, n, options);
  const size = family === 'all' ? familySize(family, n) : Number.MAX_SAFE_INTEGER + 1;
  const count = whole('count', family === 'all' && flags.seed === undefined ? size : 1, 1);
  if (count > size - first)
    throw new InputError(`the last seed of family ${family} at n = ${n} is ${size - 1}`);
  const format = flags.format === undefined ? undefined : formatOf(flags.format);
  if (count > 1 && format && !holdsMany(format))
    throw new OptionError('count', `must be 1: a file in format ${format} holds one graph`);
  for (let made = 0; made < count; made++) {
    const instance = generateInstance(family, n, first + made, options);
    yield* writeInstance(instance, format ?? (instance.mate ? 'lcf' : 'sparse6'));
  }
}

export function addConvertCommand(program: Command, terminal: Terminal): void {
  const command = program.command('convert').description('write instances in another format');
  addInputFlags(command).requiredOption('--format <name>', OUTPUT_FORMATS.join(', '));
  addExamples(command, "blue-branch convert --lcf '[5,-5]^8' --format graph6");
  command.action((files: string[], flags: Flags) => terminal.writeAll(converted(files, flags, terminal)));
}

async function* converted(files: string[], flags: Flags, terminal: Terminal): AsyncGenerator<string> {
  const format = formatOf(flags.format);
  let written = 0;
  for await (const item of everyItem(await openInput(files, flags))) {
    if (written > 0 && !holdsMany(format)) {
      throw new InputError(
        `a file in format ${format} holds one graph, and only the first was written; choose with --only`,
      );
    }
    try {
      const instance = item.instance();
      yield* writeInstance(instance, format);
      written++;
      terminal.notice(instance.notice);
      terminal.notice(lostConstraints(instance, format));
      if (losesCycle(instance, format))
        terminal.notice(`format ${format} has no place for C0; lcf and json keep it`);
    } catch (error) {
      terminal.complain(item.place + messageOf(error), EXIT.badInput);
    }
  }
}

function losesCycle({ c0 }: Instance, format: OutputFormat): boolean {
  return format !== 'lcf' && format !== 'json' && c0 !== undefined && !sameCycle(c0, identity(c0.length));
}

function formatOf(name: unknown): OutputFormat {
  return parseOption('format', name, oneOf(OUTPUT_FORMATS));
}
