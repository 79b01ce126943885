import { expect, test } from 'vitest';
import { output } from '../../support/cli.js';

test("every command's help has an example", async () => {
  const commandsOf = async (...path) => {
    const help = await output([...path, '--help']);
    expect(help, path.join(' ')).toMatch(/\nExamples?:\n {2}.*blue-branch /);
    const listed = [...(help.split('Commands:')[1]?.split('\n\n')[0] ?? '').matchAll(/^ {2}([a-z-]+)/gm)];
    return listed.map(([, name]) => [...path, name]).filter((command) => command.at(-1) !== 'help');
  };
  const commands = await commandsOf();
  expect(commands.flat()).toEqual(
    expect.arrayContaining(['solve', 'count', 'tree', 'verify', 'generate', 'worker']),
  );
  for (const command of commands) commands.push(...(await commandsOf(...command)));
});
