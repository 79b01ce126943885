/** Input arrives in chunks of bytes. A segment is some of the instances of one chunk. */
import {
  type Chunk,
  ChunkCursor,
  type Entry,
  InputError,
  type Instance,
  type Label,
  withCycle,
} from '@blue-branch/graph';
import { errorResult, type Question, type Result } from '@blue-branch/search';

/** The instances `from` to `to` - 1 of a chunk, whose first has position `index` in the whole input. */
export interface Segment {
  readonly chunk: Chunk;
  readonly index: number;
  readonly from: number;
  readonly to: number;
}

/** One instance of an input, which may be invalid. */
export class Item {
  /** Its position in the whole input. */
  readonly index: number;
  readonly #file: string;
  readonly #entry: Entry;
  readonly #cycle: readonly Label[] | undefined;

  constructor(index: number, file: string, entry: Entry, cycle?: readonly Label[]) {
    this.index = index;
    this.#file = file;
    this.#entry = entry;
    this.#cycle = cycle;
  }

  /** Throws an InputError if it could not be read, or if the C0 that was given apart does not fit it. */
  instance(): Instance {
    const { instance } = this.#entry;
    if (instance instanceof InputError) throw instance;
    return this.#cycle ? withCycle(instance, this.#cycle) : instance;
  }

  /** What goes before an error about it: its file and line. A reader's own errors have those already. */
  get place(): string {
    return this.#entry.instance instanceof InputError ? '' : `${this.#file}:${this.#entry.line}: `;
  }

  /** The result for an error that was thrown about it. */
  errorResult(question: Question, error: unknown): Result {
    const { instance } = this.#entry;
    const { n, notice } = instance instanceof InputError ? { n: undefined, notice: undefined } : instance;
    return {
      ...errorResult(question, { index: this.index, n }, error, this.place),
      ...(notice && { notice }),
    };
  }
}

/** The instance at which a cursor over this segment's chunk stands. `cycle` is C0, from a file of its own. */
export function itemAt({ chunk, index }: Segment, cursor: ChunkCursor, cycle?: readonly Label[]): Item {
  return new Item(index + cursor.at, chunk.file, cursor.entry(), cycle);
}

/** Parses a segment's instances one at a time. */
export function* itemsOf(segment: Segment, cycle?: readonly Label[]): Generator<Item> {
  const cursor = new ChunkCursor(segment.chunk);
  for (let at = segment.from; at < segment.to; at++) yield itemAt(segment, cursor.moveTo(at), cycle);
}

/** Each chunk of an input, whole. */
export async function* segmentsOf(chunks: Iterable<Chunk> | AsyncIterable<Chunk>): AsyncGenerator<Segment> {
  let index = 0;
  for await (const chunk of chunks) {
    yield { chunk, index, from: 0, to: chunk.count };
    index += chunk.count;
  }
}
