/** The instances that a command line names. */
import { Readable } from 'node:stream';
import { type Item, itemsOf, type Segment } from '@blue-branch/engine';
import { type Chunk, InputError, type Label, splitSource } from '@blue-branch/graph';
import { parseOption, wholeNumber } from '@blue-branch/search';
import { chunksOfFile, inputFormatOf, readCycle } from '../library/instances.ts';
import type { Flags } from './flags.ts';

export interface Input {
  /** Throws an InputError at its end if there was no instance. */
  readonly segments: AsyncGenerator<Segment>;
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

  async function* segments(): AsyncGenerator<Segment> {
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
    segments: segments(),
    cycle: typeof flags.cycle === 'string' ? await readCycle(flags.cycle) : undefined,
  };
}

/** The instances, for commands that take them one at a time on this thread. */
export async function* everyItem({ segments, cycle }: Input): AsyncGenerator<Item> {
  for await (const segment of segments) yield* itemsOf(segment, cycle);
}
