import { answer, Coordinator, type Item, renderResult, writeWhole } from '@blue-branch/engine';
import { fileFault, InputError } from '@blue-branch/graph';
import { kindOf, makeQuestion, type Question, type Result } from '@blue-branch/search';
import type { Command } from 'commander';
import { settingOf } from '../settings.ts';
import { EXIT, rendererFor, styleOf } from '../terminal/printer.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { addExamples, addInputFlags, addQuestionFlags, addSettingFlags, type Flags } from './flags.ts';
import { everyItem, openInput } from './input.ts';

const LACKING: Partial<Record<Result['status'], string>> = {
  'not-hamiltonian': 'cycle',
  'not-traceable': 'path',
  unique: 'second cycle',
};

export function addDrawCommand(program: Command, terminal: Terminal): void {
  const command = program
    .command('draw')
    .description(
      'solve one instance and draw how the second cycle differs from C0, or draw one cycle or path, or an obstacle',
    );
  addInputFlags(command)
    .requiredOption('--out <file>', 'the SVG file to write')
    .option('--title <text>', 'a heading for the drawing')
    .option('--json', 'print the result as JSON')
    .option('--find', 'draw any one Hamiltonian cycle, with the options of find');
  addQuestionFlags(command, 'solve', ['echo', 'prove']);
  addQuestionFlags(command, 'find', Object.keys(kindOf('solve').options));
  addSettingFlags(command, ['threads', 'memory', 'timeout']);
  addExamples(command, "blue-branch draw --lcf '[5,-5]^8' --out moebius-kantor.svg");
  command.action(async (files: string[], flags: Flags) => {
    const question = makeQuestion(flags.find || flags.path ? 'find' : 'solve', flags);
    const items: Item[] = [];
    for await (const item of everyItem(await openInput(files, flags))) {
      if (items.push(item) > 1) throw new InputError('draw takes one instance; choose it with --only');
    }
    const coordinator = new Coordinator(
      settingOf({ ...flags, ...terminal.waitOptions('interrupted; nothing is drawn') }),
    );
    const { result, svg } = await draw(items[0], question, coordinator, flags).finally(() =>
      coordinator.close(),
    );
    const out = String(flags.out);
    try {
      if (svg) writeWhole(out, svg);
    } catch (error) {
      throw new InputError(`cannot write ${out}: ${fileFault(error)}`);
    }
    const lacking = svg ? undefined : LACKING[result.status];
    if (lacking) terminal.complain(`there is no ${lacking} to draw`, EXIT.unanswered);
    await terminal.print(renderResult(rendererFor(styleOf(flags.json === true)), result));
  });
}

async function draw(
  item: Item,
  question: Question,
  coordinator: Coordinator,
  { title }: Flags,
): Promise<{ result: Result; svg?: string }> {
  const { checkDrawable, drawResult } = await import('@blue-branch/views');
  try {
    const problem = { instance: item.instance(), question, index: item.index };
    checkDrawable(problem.instance);
    const result = await answer(coordinator, problem);
    const options = { title: typeof title === 'string' ? title : undefined };
    return {
      result,
      svg: (result.cycle ?? result.path ?? result.obstacle) && drawResult(problem.instance, result, options),
    };
  } catch (error) {
    return { result: item.errorResult(question, error) };
  }
}
