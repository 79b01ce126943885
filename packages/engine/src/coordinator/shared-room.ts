/** Room for the chunks that are on their way through the threads, which read them there without a copy of their own. */
import { type Chunk, LOCAL_CHUNK_BYTES } from '@blue-branch/graph';

/** A place holds the largest chunk of several instances. A much smaller one would waste it. */
const LEAST_BYTES = LOCAL_CHUNK_BYTES / 4;

/** Its places are used again, since V8 frees shared memory only when every thread has happened to collect its garbage. */
export class SharedRoom {
  readonly #free: ArrayBufferLike[] = [];

  /** The same chunk with its bytes in this room, if they suit it. */
  enter(chunk: Chunk): Chunk | undefined {
    const { length } = chunk.bytes;
    if (chunk.count === 1 || length < LEAST_BYTES || length > LOCAL_CHUNK_BYTES) return undefined;
    const bytes = Buffer.from(this.#free.pop() ?? new SharedArrayBuffer(LOCAL_CHUNK_BYTES), 0, length);
    // In Node 20 only `fill` copies into shared memory at full speed. `set` and `copy` may go a byte at a time.
    bytes.fill(chunk.bytes);
    return { ...chunk, bytes };
  }

  /** For a chunk that `enter` gave. Its bytes must not be read again. */
  leave({ bytes }: Chunk): void {
    this.#free.push(bytes.buffer);
  }
}
