/** Turns the declared options into flags. */
import { INPUT_FORMATS } from '@blue-branch/graph';
import { flagOf, kindOf, type QuestionName } from '@blue-branch/search';
import { type Command, Option } from 'commander';
import { SETTINGS, type SettingName } from '../settings.ts';

/** What commander gives an action: each flag's text, by its name in camel case. */
export type Flags = Readonly<Record<string, unknown>>;

export function optionFor(name: string, value: string | undefined, help: string): Option {
  return new Option(value ? `${flagOf(name)} <${value}>` : flagOf(name), help);
}

function collect(next: string, earlier: readonly string[] = []): string[] {
  return [...earlier, next];
}

export function addQuestionFlags(command: Command, task: QuestionName, except: readonly string[] = []): void {
  for (const [name, { value, help, repeatable, isArgument }] of Object.entries(kindOf(task).options)) {
    if (except.includes(name)) continue;
    if (isArgument) {
      command.argument(`<${name}>`, help);
      continue;
    }
    const option = optionFor(name, value, help);
    if (repeatable) option.argParser(collect);
    command.addOption(option);
  }
}

export function addSettingFlags(command: Command, names: readonly SettingName[]): void {
  for (const name of names) {
    const { value, help, env } = SETTINGS[name];
    command.addOption(optionFor(name, value, env ? `${help} (env: ${env})` : help));
  }
}

/** The flags, with the environment's settings under them. A checkpoint means a run on this machine. */
export function withEnvironment(flags: Flags): Flags {
  const inherited = Object.entries(SETTINGS).flatMap(([name, { env }]) =>
    env && process.env[env] && !flags.checkpoint ? [[name, process.env[env]]] : [],
  );
  return { ...Object.fromEntries(inherited), ...flags };
}

export function addInputFlags(command: Command): Command {
  return command
    .argument('[file...]', 'graph files; - or none is standard input')
    .option('--lcf <code>', 'an instance in LCF notation, such as "[5,-5]^8" (repeatable)', collect)
    .option('--cycle <file>', 'C0, as a TSPLIB tour or a list of labels')
    .option('--input-format <name>', `${INPUT_FORMATS.join(', ')} (default: by content)`)
    .option('--undirected', 'take every arc of a directed graph for an edge')
    .option('--only <index>', 'take only the instance at this position, from 0');
}

export function addExamples(command: Command, ...lines: string[]): Command {
  const heading = lines.length > 1 ? 'Examples' : 'Example';
  return command.addHelpText('after', `\n${heading}:\n${lines.map((line) => `  ${line}`).join('\n')}`);
}
