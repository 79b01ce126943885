/** The instances that a command line names. */
import { fstatSync, type Stats, statSync } from 'node:fs';
import { PassThrough, pipeline, Readable } from 'node:stream';
import { enterSharedRoom, type Item, itemsOf, type Segment } from '@blue-branch/engine';
import { InputHash } from '@blue-branch/experiments/census';
import {
  type Chunk,
  InputError,
  type Label,
  LOCAL_READ_BYTES,
  READ_BYTES,
  splitSource,
} from '@blue-branch/graph';
import { parseOption, wholeNumber } from '@blue-branch/search';
import { bytesOfFile, readCycle, readingOf } from '../library/instances.ts';
import type { Flags } from './flags.ts';

export interface Input {
  /** Throws an InputError at its end if there was no instance, unless that is allowed. */
  readonly segments: AsyncGenerator<Segment>;
  readonly cycle?: readonly Label[];
  /** A hash of the bytes read so far, if one was asked for. */
  digest(): string;
  /** Whether this file is one that it reads, under whatever name. */
  reads(file: Stats): boolean;
}

interface InputRules {
  /** The input may be another filter's output, and so hold no graph. */
  readonly mayBeEmpty?: boolean;
  readonly isHashed?: boolean;
  /** Its chunks go to this process's threads, and need not fit into Redis. */
  readonly isLocal?: boolean;
  /** They go through a `Stream` with several threads. */
  readonly isShared?: boolean;
}

export async function openInput(
  files: readonly string[],
  flags: Flags,
  { mayBeEmpty, isHashed, isLocal, isShared }: InputRules = {},
): Promise<Input> {
  const reading = readingOf({ format: flags.inputFormat, undirected: flags.undirected });
  const only = flags.only === undefined ? undefined : parseOption('only', flags.only, wholeNumber(0));
  const named = files.length > 0 || flags.lcf !== undefined;
  if (!named && process.stdin.isTTY) throw new InputError('name a file, give --lcf CODE, or pipe graphs in');

  const sources = named ? files : ['-'];
  const readBytes = isLocal ? LOCAL_READ_BYTES : READ_BYTES;
  // A chunk that `--only` passes over would never leave the room.
  const store = isShared && only === undefined ? enterSharedRoom : undefined;
  const hash = new InputHash(isHashed === true);

  async function* chunks(): AsyncGenerator<Chunk> {
    for (const code of Array.isArray(flags.lcf) ? flags.lcf : []) {
      yield* splitSource(hash.through(Readable.from([Buffer.from(code)])), { file: '--lcf', format: 'lcf' });
    }
    for (const name of sources) {
      const [file, bytes] =
        name === '-' ? ['stdin', standardInput(readBytes)] : [name, bytesOfFile(name, readBytes)];
      yield* splitSource(hash.through(bytes), { file, ...reading }, readBytes, store);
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
    if (index === 0 && !(mayBeEmpty && only === undefined))
      throw new InputError(`there is no graph in ${files.join(', ') || 'the input'}`);
    if (only !== undefined)
      throw new InputError(`--only ${only} is past the last instance, which is ${index - 1}`);
  }

  return {
    segments: segments(),
    cycle: typeof flags.cycle === 'string' ? await readCycle(flags.cycle) : undefined,
    digest: () => hash.digest(),
    reads: ({ dev, ino }) =>
      sources.some((file) => {
        const own = file === '-' ? fstatSync(0) : statSync(file, { throwIfNoEntry: false });
        return own?.dev === dev && own.ino === ino;
      }),
  };
}

/** A pipe gives little at a time. While the search is behind, its pieces are gathered into whole chunks. */
function standardInput(readBytes: number): Readable {
  // An error reaches the reader through the last stream, so the callback has nothing to do.
  return pipeline(process.stdin, new PassThrough({ highWaterMark: (3 * readBytes) / 4 }), () => {});
}

/** The instances, for commands that take them one at a time on this thread. */
export async function* everyItem({ segments, cycle }: Input): AsyncGenerator<Item> {
  for await (const segment of segments) yield* itemsOf(segment, cycle);
}
