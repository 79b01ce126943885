import { InputError } from '../../errors.ts';
import { parseChunk } from './chunk-cursor.ts';
import { gunzipped, gunzipping } from './decode.ts';
import type { Chunk, Entry, ReadOptions } from './records.ts';
import { CHUNK_BYTES, type ChunkStore, Splitter } from './splitter.ts';

/** How much to read at a time: a little less than a chunk, to leave room for the line that the last read cut. */
const READ_SHARE = 15 / 16;
export const READ_BYTES = READ_SHARE * CHUNK_BYTES;
/**
 * The same for chunks that go to this process's threads, and need not fit into Redis. Handing one over costs a
 * millisecond whatever its size, so they are as large as the search of small graphs can take.
 */
export const LOCAL_CHUNK_BYTES = 8 * CHUNK_BYTES;
export const LOCAL_READ_BYTES = READ_SHARE * LOCAL_CHUNK_BYTES;

/**
 * Cuts a file or a pipe into chunks of whole instances, as they arrive. An input that cannot be read to its
 * end gives the chunks before the fault, then one with `error`. A source that is read in larger pieces, of
 * `readBytes`, gets larger chunks.
 */
export async function* splitSource(
  source: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  readBytes = READ_BYTES,
  store?: ChunkStore,
): AsyncGenerator<Chunk> {
  const splitter = new Splitter(options, readBytes / READ_SHARE, store);
  try {
    for await (const piece of gunzipping(source)) yield* splitter.push(piece, false);
    yield* splitter.push(new Uint8Array(0), true);
  } catch (error) {
    yield splitter.failure(error);
  }
}

/** Every instance in some text or bytes. One that cannot be used is an InputError in its entry. */
export function parseInstances(input: string | Uint8Array, options: ReadOptions = {}): Entry[] {
  if (typeof input !== 'string' && !(input instanceof Uint8Array)) {
    throw new InputError('the input must be a string or a Uint8Array');
  }
  const splitter = new Splitter(options);
  const chunks: Chunk[] = [];
  try {
    const bytes = typeof input === 'string' ? Buffer.from(input) : gunzipped(input);
    for (const chunk of splitter.push(bytes, true)) chunks.push(chunk);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    chunks.push(splitter.failure(error));
  }
  return chunks.flatMap((chunk) => [...parseChunk(chunk)]);
}
