/** The instances that a command line names. */
import { Readable } from 'node:stream';
import { entryError, problemOf, type Stretch } from '@blue-branch/engine';
import { type Chunk, InputError, type Label, parseChunk, splitSource } from '@blue-branch/graph';
import { type Problem, parseOption, type Question, type Result, wholeNumber } from '@blue-branch/search';
import { chunksOfFile, inputFormatOf, readCycle } from '../library/instances.ts';
import type { Flags } from './flags.ts';

export interface Input {
  /** Throws an InputError at its end if there was no instance. */
  readonly stretches: AsyncGenerator<Stretch>;
  readonly cycle?: readonly Label[];
}

export async function openInput(files: readonly string[], flags: Flags): Promise<Input> {
  const format = inputFormatOf(flags.inputFormat);
  const only = flags.only === undefined ? undefined : parseOption('only', flags.only, wholeNumber(0));
  const named = files.length > 0 || flags.lcf !== undefined;
  if (!named && process.stdin.isTTY) throw new InputError('name a file, give --lcf CODE, or pipe graphs in');

  async function* chunks(): AsyncGenerator<Chunk> {
    for (const code of Array.isArray(flags.lcf) ? flags.lcf : []) {
      yield* splitSource(Readable.from([Buffer.from(code)]), { file: '--lcf', format: 'lcf' });
    }
    for (const file of named ? files : ['-']) {
      yield* file === '-'
        ? splitSource(process.stdin, { file: 'stdin', format })
        : chunksOfFile(file, format);
    }
  }

  async function* stretches(): AsyncGenerator<Stretch> {
    let index = 0;
    for await (const chunk of chunks()) {
      if (only === undefined) yield { chunk, index, from: 0, to: chunk.count };
      else if (only < index + chunk.count) {
        yield { chunk, index, from: only - index, to: only - index + 1 };
        return;
      }
      index += chunk.count;
    }
    if (index === 0) throw new InputError(`there is no graph in ${files.join(', ') || 'the input'}`);
    if (only !== undefined)
      throw new InputError(`--only ${only} is past the last instance, which is ${index - 1}`);
  }

  return {
    stretches: stretches(),
    cycle: typeof flags.cycle === 'string' ? await readCycle(flags.cycle) : undefined,
  };
}

/** One instance of the input. `problem` throws if it is invalid, and `blame` puts its file and line on an error. */
export interface Item {
  readonly index: number;
  readonly problem: () => Problem;
  readonly blame: (error: unknown) => Result;
}

/** The instances of a stretch, for commands that take them one at a time on this thread. */
export function* itemsOf(
  { chunk, index: first, from, to }: Stretch,
  { cycle }: Input,
  question: Question,
): Generator<Item> {
  let at = 0;
  for (const entry of parseChunk(chunk)) {
    const index = first + at;
    if (at >= from) {
      yield {
        index,
        problem: () => problemOf(entry, index, { question, cycle }),
        blame: (error) => entryError(chunk, entry, index, error),
      };
    }
    if (++at === to) return;
  }
}

export async function* everyItem(input: Input, question: Question): AsyncGenerator<Item> {
  for await (const stretch of input.stretches) yield* itemsOf(stretch, input, question);
}
