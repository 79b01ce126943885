/** From an input's bytes to UTF-8 text with newlines. zlib and TextDecoder do the work. */
import { pipeline } from 'node:stream';
import { InputError, messageOf } from '../../errors.ts';
import { MAX_INSTANCE_BYTES } from '../../limits.ts';
import { grouped } from '../../wording.ts';
import { asBuffer, NEWLINE, RETURN } from '../parts/text.ts';

export const TOO_LARGE = `one instance exceeds the limit of ${grouped(MAX_INSTANCE_BYTES)} bytes`;

/** Enough bytes to show gzip, an encoding, or the header of a binary format. */
const HEAD_BYTES = 16;
const GZIP = { chunkSize: 1 << 16 };

/** Few inputs are compressed, and loading zlib would slow the start of every command. */
const zlib = () => process.getBuiltinModule('node:zlib');
const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

function gzipFault(error: unknown): unknown {
  const { code } = error as NodeJS.ErrnoException;
  if (code === 'ERR_BUFFER_TOO_LARGE') return new InputError(TOO_LARGE);
  const cause = code === 'Z_BUF_ERROR' ? 'truncated' : `damaged: ${messageOf(error)}`;
  return code?.startsWith('Z_') ? new InputError(`the gzip data is ${cause}`) : error;
}

/** The bytes, with gzip undone if they have it. */
export function gunzipped(bytes: Uint8Array): Uint8Array {
  try {
    return isGzip(bytes) ? zlib().gunzipSync(bytes, { ...GZIP, maxOutputLength: MAX_INSTANCE_BYTES }) : bytes;
  } catch (error) {
    throw gzipFault(error);
  }
}

/** The source, with gzip undone if it has it. Its first piece has a whole line, or is long enough to show what it is. */
export async function* gunzipping(
  source: AsyncIterable<Uint8Array>,
  isInner = false,
): AsyncGenerator<Uint8Array> {
  const pieces = source[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < (head.includes(NEWLINE) ? 2 : HEAD_BYTES)) {
    const { done, value } = await pieces.next();
    if (done) break;
    head = Buffer.concat([head, value]);
  }
  const isZipped = isGzip(head) && !isInner;
  async function* whole(): AsyncGenerator<Uint8Array> {
    yield head;
    // zlib keeps a piece for a while, and the source may fill its buffer again.
    for await (const piece of { [Symbol.asyncIterator]: () => pieces })
      yield isZipped ? Buffer.from(piece) : piece;
  }
  // An error reaches the reader through the last stream, so the callback has nothing to do.
  const gunzip = isZipped ? pipeline(whole, zlib().createGunzip(GZIP), () => {}) : undefined;
  try {
    yield* gunzip ? gunzipping(gunzip, true) : whole();
  } catch (error) {
    // What was unpacked before the fault may hold whole graphs.
    if (gunzip?.readableLength) yield gunzip.read();
    throw gzipFault(error);
  } finally {
    if (!gunzip) await pieces.return?.();
  }
}

/** What turns each piece of the text that starts with `head` into UTF-8 whose lines end in newlines. */
export function textDecoder([first, second, third]: Uint8Array): (piece: Buffer, isLast: boolean) => Buffer {
  // UTF-16 starts with its byte-order mark, or with an ASCII character, half of which is 0.
  const order = first === 0xff || second === 0 ? 'le' : first === 0xfe || first === 0 ? 'be' : undefined;
  const utf16 = order && new TextDecoder(`utf-16${order}`);
  let markBytes = first === 0xef && second === 0xbb && third === 0xbf ? 3 : 0;
  let hasNewlines = false;
  let returns = Buffer.alloc(0);
  return (piece, isLast) => {
    const text = utf16 ? Buffer.from(utf16.decode(piece, { stream: !isLast })) : piece.subarray(markBytes);
    markBytes = 0;
    if (hasNewlines) return text;
    // Until the first newline a return ends a line, but the last ones must wait to see if a newline follows.
    const bytes = returns.length > 0 ? Buffer.concat([returns, text]) : text;
    hasNewlines = bytes.includes(NEWLINE);
    let end = hasNewlines ? bytes.indexOf(NEWLINE) : bytes.length;
    for (const least = end - 2; end > least && bytes[end - 1] === RETURN; ) end--;
    const kept = hasNewlines || isLast ? bytes.length : end;
    returns = Buffer.from(bytes.subarray(kept));
    if (!bytes.subarray(0, end).includes(RETURN)) return bytes.subarray(0, kept);
    return asBuffer(
      bytes.subarray(0, kept).map((byte, at) => (byte === RETURN && at < end ? NEWLINE : byte)),
    );
  };
}
