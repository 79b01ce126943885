/** One command for each question. */
import { Coordinator, renderResult, Stream } from '@blue-branch/engine';
import { InputError, messageOf } from '@blue-branch/graph';
import {
  kindOf,
  makeQuestion,
  OptionError,
  oneOf,
  parseOption,
  type QuestionName,
} from '@blue-branch/search';
import type { Command } from 'commander';
import { climbs } from '../climbs.ts';
import { SETTINGS, type SettingName, settingOf } from '../settings.ts';
import { LIST_FORMATS, rendererFor, styleOf } from '../terminal/printer.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { takeCensus } from './census.ts';
import {
  addExamples,
  addInputFlags,
  addQuestionFlags,
  addSettingFlags,
  type Flags,
  withEnvironment,
} from './flags.ts';
import { openInput } from './input.ts';

export function addSearchCommand(program: Command, terminal: Terminal, task: QuestionName): void {
  const { help, examples, options, traces, nature, selects, invents } = kindOf(task);
  const command = addExamples(program.command(task).description(help), ...examples);
  if (!invents) addInputFlags(command.optionsGroup('Input:'));
  addQuestionFlags(command.optionsGroup('Question:'), task);
  if (invents)
    command.option(
      '--seeds <count>',
      `one run for each seed from the first (default: ${invents.defaultSeeds})`,
    );
  command
    .optionsGroup('Output:')
    .option('--json', selects ? 'in place of the graphs, a result for each' : 'one JSON object a line');
  if (options.list)
    command.option('--format <name>', `with --list: ${LIST_FORMATS.join(' or ')} (default: labels)`);
  if (selects || options.summary)
    command.option(
      '--undecided <file>',
      `${selects ? '' : 'with --summary: '}copy the undecided graphs to this file`,
    );
  if (traces) command.option('--trace', 'before each result, one JSON line for each rotation or branching');
  const settings = nature === 'linear' ? ['threads', 'memory', 'timeout'] : Object.keys(SETTINGS);
  addSettingFlags(command.optionsGroup('Running:'), settings as SettingName[]);
  if (nature !== 'linear')
    command.option(
      '--detach',
      'with --redis: submit the input, print an id for the batch commands, and return',
    );
  if (invents) command.action(() => search(task, [], withArguments(command, task), terminal));
  else command.action((files: string[], flags: Flags) => search(task, files, flags, terminal));
}

/** The flags of a question that has arguments in place of files. */
function withArguments(command: Command, task: QuestionName): Flags {
  const flags = command.opts();
  for (const [at, argument] of command.registeredArguments.entries()) {
    const [name, value] = [argument.name(), command.args[at]];
    try {
      flags[name] = kindOf(task).options[name].parse(value);
    } catch (error) {
      throw new InputError(`the ${name} ${messageOf(error)}`);
    }
  }
  return flags;
}

async function search(task: QuestionName, files: string[], flags: Flags, terminal: Terminal): Promise<void> {
  const question = makeQuestion(task, flags);
  if (flags.format && !question.list) throw new OptionError('format', 'needs --list');
  if (flags.format === 'lcf' && question.path)
    throw new OptionError('format', 'lcf holds a cycle, and no path');
  const list = question.list
    ? parseOption('format', flags.format ?? 'labels', oneOf(LIST_FORMATS))
    : undefined;
  const isCensus =
    question.summary === true || (kindOf(task).selects === true && !flags.json && !flags.detach);
  if (question.prove && isCensus)
    throw new OptionError('prove', 'needs --json, since only a result holds a proof');
  if (flags.undecided !== undefined && !isCensus)
    throw new OptionError('undecided', 'has no use where each graph gets a result');
  if (flags.detach) {
    const { detach } = await import('./batch-detach.ts');
    return terminal.write(`${await detach(files, flags, question)}\n`);
  }
  const farewell = flags.checkpoint
    ? 'interrupted; the same command goes on from the checkpoint'
    : 'interrupted; the run is cancelled';
  const local = kindOf(task).nature === 'linear' || flags.trace;
  const setting = settingOf({
    ...(local ? flags : withEnvironment(flags)),
    ...terminal.waitOptions(farewell),
  });
  const style = styleOf(flags.json === true, list);
  if (kindOf(task).invents) {
    for await (const result of climbs(question, flags.seeds, setting)) {
      await terminal.print(renderResult(rendererFor(style), result));
      if (setting.signal?.aborted && result.status === 'cancelled') break;
    }
    return;
  }
  const input = await openInput(files, flags, {
    mayBeEmpty: isCensus,
    isHashed: isCensus && !!question.shard,
    isLocal: setting.redis === undefined,
    isShared: setting.redis === undefined && setting.threads > 1 && !flags.trace,
  });
  if (flags.trace) return (await import('./trace.ts')).printTraces(input, question, setting, terminal);

  const request = { question, cycle: input.cycle, style, pace: setting.pace, timeoutMs: setting.timeoutMs };
  const coordinator = await Coordinator.for(question, { ...setting, lendsThread: true });
  try {
    if (isCensus) return await takeCensus(coordinator, question, input, flags, terminal);
    await new Stream(coordinator, request, rendererFor(style), (rendered) => terminal.print(rendered)).answer(
      input.segments,
    );
  } finally {
    await coordinator.close();
  }
}
