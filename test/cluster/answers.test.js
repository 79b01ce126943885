import { join } from 'node:path';
import { expect, test } from 'vitest';
import { linesOf, output, results, scratch, until } from '../support/cli.js';
import { publicData } from '../support/vectors.js';
import { commitsOf, DEBUG, randomLcf, rig, rigWithWorkers, sharedRedis } from './rig.js';

const shared = sharedRedis();

/** Checks that the command has no answer until there are workers, that one of them commits it, and that it is valid. */
async function expectAnsweredByWorker(...inputs) {
  const cluster = await rig(shared);
  const commands = [];
  for (const input of inputs)
    commands.push(await cluster.submit(['solve', '--method', 'paper', '--json', ...input]));
  for (const command of commands) expect((await command.view()).openTasks).toBeGreaterThan(1);
  const workers = await Promise.all([cluster.addWorker(DEBUG), cluster.addWorker(DEBUG)]);

  for (const [at, command] of commands.entries()) {
    const { stdout, results } = await command.done;
    expect(results).toMatchObject([{ status: 'found' }]);
    const answers = () =>
      workers.flatMap(commitsOf).filter(({ run, next }) => run === command.id && next === 'result');
    await until('the log of the answer', () => answers().length === 1);
    await output(['verify', ...inputs[at], '--results', scratch({ 'out.jsonl': stdout })('out.jsonl')]);
  }
}

test('random instances with 2,000 vertices are answered by a worker', async () => {
  const codes = linesOf(randomLcf(2000, '--count', 3, '--triangle-free', '--x-free'));
  await expectAnsweredByWorker(...codes.map((code) => ['--lcf', code]));
});

test.runIf(publicData)('Flinders graph 1 is answered by a worker', async () => {
  const file = (name) => join(publicData, 'flinders', name);
  await expectAnsweredByWorker([file('graph1.hcp'), '--cycle', file('graph1.tou')]);
});

test('the fallback completes the published algorithm', async () => {
  const { flags } = await rigWithWorkers(shared, 1);
  const answers = await results(['solve', '--method', 'paper', '--lcf', '[5,-5]^8', ...flags]);
  expect(answers).toMatchObject([{ status: 'found', fallback: true, solvedBy: 'branch' }]);
});
