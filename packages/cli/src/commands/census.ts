/** The two searches that print no line for each graph: a filter's copies, and a summary. */
import { closeSync, openSync, statSync, writeFileSync } from 'node:fs';
import { type Coordinator, Stream, type Undecided } from '@blue-branch/engine';
import { summarise } from '@blue-branch/experiments/census';
import { BlueBranchError, type Chunk, fileFault, InputError, Joiner } from '@blue-branch/graph';
import { OptionError, type Question } from '@blue-branch/search';
import { COPY_STYLE, EXIT, EXIT_FOR, rendererFor, undecidedText } from '../terminal/printer.ts';
import { summaryText } from '../terminal/summary-text.ts';
import type { Terminal } from '../terminal/terminal.ts';
import type { Flags } from './flags.ts';
import type { Input } from './input.ts';

export async function takeCensus(
  coordinator: Coordinator,
  question: Question,
  input: Input,
  flags: Flags,
  terminal: Terminal,
): Promise<void> {
  const file = flags.undecided === undefined ? undefined : new UndecidedFile(String(flags.undecided), input);
  function report(undecided: readonly Undecided[], chunk: Chunk): void {
    for (const { result } of undecided) terminal.complain(undecidedText(result), EXIT_FOR[result.status]);
    file?.append(chunk, undecided.map(({ copy }) => copy).join(''));
  }

  try {
    if (question.summary) {
      const summary = await summarise(coordinator, question, input, report);
      return await terminal.write(flags.json ? `${JSON.stringify(summary)}\n` : summaryText(summary));
    }
    const { pace, timeoutMs } = coordinator.setting;
    const request = { question, cycle: input.cycle, style: COPY_STYLE, pace, timeoutMs };
    const passed = new Joiner();
    await new Stream(
      coordinator,
      request,
      rendererFor(COPY_STYLE),
      async ({ text, undecided, notice }, chunk) => {
        terminal.notice(notice);
        report(undecided ?? [], chunk);
        if (text) await terminal.write(passed.join(chunk, text), 'latin1');
      },
    ).answer(input.segments);
  } catch (error) {
    // Status 1 would say that the census is whole, but for its undecided graphs.
    terminal.raise(EXIT.badInput);
    throw error;
  } finally {
    file?.close();
  }
}

/** The file that gets a copy of each undecided graph. It is emptied at once, so that no earlier run's graphs remain. */
class UndecidedFile {
  readonly #path: string;
  readonly #descriptor: number;
  readonly #joiner = new Joiner();

  constructor(path: string, input: Input) {
    this.#path = path;
    try {
      const own = statSync(path, { throwIfNoEntry: false });
      if (own?.isFile() && input.reads(own)) throw new InputError('it is an input, which would be lost');
      this.#descriptor = openSync(path, 'w');
    } catch (error) {
      throw new OptionError('undecided', `cannot write ${path}: ${fileFault(error)}`);
    }
  }

  append(chunk: Chunk, copies: string): void {
    const text = this.#joiner.join(chunk, copies);
    try {
      writeFileSync(this.#descriptor, text, 'latin1');
    } catch (error) {
      throw new BlueBranchError(`cannot write ${this.#path}: ${fileFault(error)}`);
    }
  }

  close(): void {
    closeSync(this.#descriptor);
  }
}
