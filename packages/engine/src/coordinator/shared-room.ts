/** Room for the chunks that are on their way through the threads, which read them there without a copy of their own. */
import { LOCAL_CHUNK_BYTES } from '@blue-branch/graph';

/** A place holds the largest chunk of several instances. A much smaller one would waste it. */
const LEAST_BYTES = LOCAL_CHUNK_BYTES / 4;

/** Places are used again, since V8 frees shared memory only when every thread has happened to collect its garbage. */
const free: SharedArrayBuffer[] = [];
const placeOf = new WeakMap<Uint8Array, SharedArrayBuffer>();

/** A copy of these bytes in the room, if they suit it. It is for a `Stream`, which gives the place back. */
export function enterSharedRoom(given: Uint8Array): Uint8Array | undefined {
  if (given.length < LEAST_BYTES || given.length > LOCAL_CHUNK_BYTES) return undefined;
  const place = free.pop() ?? new SharedArrayBuffer(LOCAL_CHUNK_BYTES);
  // In Node 20 only `fill` copies into shared memory at full speed. `set` and `copy` may go a byte at a time.
  const bytes = Buffer.from(place, 0, given.length).fill(given);
  placeOf.set(bytes, place);
  return bytes;
}

/** If the bytes are in the room, they must not be read again. */
export function leaveSharedRoom(bytes: Uint8Array): void {
  const place = placeOf.get(bytes);
  if (place) free.push(place);
}
