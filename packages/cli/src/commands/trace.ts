/** solve --trace, which runs on this thread so that its lines come in the order of the steps. */
import { setImmediate as breathe } from 'node:timers/promises';
import { boundedMemory, renderResult, type Setting, startClock } from '@blue-branch/engine';
import { OptionError, type Problem, type Question, type Result, trace } from '@blue-branch/search';
import { rendererFor, styleOf } from '../terminal/printer.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { everyItem, type Input } from './input.ts';

/** Signals are heard only between bursts of this length. */
const BURST_MS = 20;

export async function printTraces(
  input: Input,
  question: Question,
  setting: Setting,
  terminal: Terminal,
): Promise<void> {
  if (setting.redis || setting.checkpoint)
    throw new OptionError('trace', 'runs on one thread, without Redis or checkpoints');
  if (question.start === 'all') throw new OptionError('trace', 'follows one start, not all');
  for await (const item of everyItem(input)) {
    const traced = async (): Promise<Result> =>
      printTrace({ instance: item.instance(), question, index: item.index }, setting, terminal);
    const result = await traced().catch((error: unknown) => item.errorResult(question, error));
    await terminal.print(renderResult(rendererFor(styleOf(true)), result));
    if (terminal.signal.aborted) return;
  }
}

async function printTrace(
  problem: Problem,
  { timeoutMs, memoryBytes }: Setting,
  terminal: Terminal,
): Promise<Result> {
  const clock = startClock(() => terminal.signal.aborted);
  const steps = trace(problem, clock, timeoutMs, boundedMemory(memoryBytes));
  for (let step = steps.next(); ; await breathe()) {
    let lines = '';
    for (const end = clock.elapsed() + BURST_MS; !step.done && clock.elapsed() < end; step = steps.next()) {
      if (step.value) lines += `${JSON.stringify(step.value)}\n`;
    }
    await terminal.write(lines);
    if (step.done) return step.value;
  }
}
