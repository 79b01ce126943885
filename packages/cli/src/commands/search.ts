/** solve, count, tree and long-cycle. */
import { Coordinator, Stream } from '@blue-branch/engine';
import { makeQuestion, OptionError, oneOf, parseOption, type TaskName } from '@blue-branch/search';
import type { Command } from 'commander';
import { SETTINGS, type SettingName, settingOf } from '../settings.ts';
import { LIST_FORMATS, printerFor, styleOf } from '../terminal/printer.ts';
import type { Terminal } from '../terminal/terminal.ts';
import {
  addExamples,
  addInputFlags,
  addQuestionFlags,
  addSettingFlags,
  type Flags,
  withEnvironment,
} from './flags.ts';
import { openInput } from './input.ts';

const ABOUT: Readonly<Record<TaskName, [description: string, ...examples: string[]]>> = {
  solve: [
    'find a second Hamiltonian cycle in each cubic graph',
    "blue-branch solve --lcf '[5,-5]^8'",
    'blue-branch solve graph.hcp --cycle graph.tour --method lollipop --json',
  ],
  count: [
    'count or list the Hamiltonian cycles of each cubic graph',
    "blue-branch count --lcf '[5,-5]^7'",
    'nauty-geng -c -d3 -D3 12 | blue-branch count --list --format lcf',
  ],
  tree: [
    "measure the published algorithm's whole search tree",
    'blue-branch generate random --n 80 | blue-branch tree',
  ],
  'long-cycle': [
    'find a long cycle other than C0 in each graph of minimum degree 3, in linear time',
    'blue-branch generate regular --n 1000 --degree 5 | blue-branch long-cycle',
  ],
};

export function addSearchCommand(program: Command, terminal: Terminal, task: TaskName): void {
  const [description, ...examples] = ABOUT[task];
  const command = addExamples(program.command(task).description(description), ...examples);
  addInputFlags(command.optionsGroup('Input:'));
  addQuestionFlags(command.optionsGroup('Question:'), task);
  command.optionsGroup('Output:').option('--json', 'one JSON object a line');
  if (task === 'count')
    command.option('--format <name>', `with --list: ${LIST_FORMATS.join(' or ')} (default: labels)`);
  if (task === 'solve')
    command.option('--trace', 'before each result, one JSON line for each rotation or branching');
  const settings = task === 'long-cycle' ? ['threads', 'timeout'] : Object.keys(SETTINGS);
  addSettingFlags(command.optionsGroup('Running:'), settings as SettingName[]);
  if (task !== 'long-cycle')
    command.option(
      '--detach',
      'with --redis: submit the input, print an id for the batch commands, and return',
    );
  command.action((files: string[], flags: Flags) => search(task, files, flags, terminal));
}

async function search(task: TaskName, files: string[], flags: Flags, terminal: Terminal): Promise<void> {
  const question = makeQuestion(task, flags);
  if (flags.format && !question.list) throw new OptionError('format', 'needs --list');
  const list = question.list
    ? parseOption('format', flags.format ?? 'labels', oneOf(LIST_FORMATS))
    : undefined;
  if (flags.detach) {
    const { detach } = await import('./batch-detach.ts');
    return terminal.write(`${await detach(files, flags, question)}\n`);
  }
  const farewell = flags.checkpoint
    ? 'interrupted; the same command goes on from the checkpoint'
    : 'interrupted; the run is cancelled';
  const local = task === 'long-cycle' || flags.trace;
  const setting = settingOf({
    ...(local ? flags : withEnvironment(flags)),
    ...terminal.waitOptions(farewell),
  });
  const input = await openInput(files, flags);
  if (flags.trace) return (await import('./trace.ts')).printTraces(input, question, setting, terminal);

  const style = styleOf(flags.json === true, list);
  const order = { question, cycle: input.cycle, style, pace: setting.pace, timeoutMs: setting.timeoutMs };
  const coordinator = await Coordinator.for(question, setting);
  try {
    await new Stream(coordinator, order, printerFor(style), (printed) => terminal.print(printed)).answer(
      input.stretches,
    );
  } finally {
    await coordinator.close();
  }
}
