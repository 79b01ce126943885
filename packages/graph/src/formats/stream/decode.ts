/** From an input's bytes to UTF-8 text with newlines: gzip, byte-order marks, UTF-16, old line ends. */

import { createRequire } from 'node:module';
import { InputError, messageOf } from '../../errors.ts';
import { MAX_INSTANCE_BYTES } from '../../limits.ts';
import { grouped } from '../../wording.ts';
import { asBuffer, NEWLINE, RETURN, startsWith } from '../parts/text.ts';

export const TOO_LARGE = `one instance exceeds the limit of ${grouped(MAX_INSTANCE_BYTES)} bytes`;

const GZIP = '\x1f\x8b';
/** Enough bytes to tell gzip and the encodings apart. */
const MARK_LENGTH = 4;
const NOTHING = Buffer.alloc(0);

/** Few inputs are compressed, and loading zlib would slow the start of every command. */
function zlib(): typeof import('node:zlib') {
  return createRequire(process.execPath)('node:zlib');
}

function gzipFault(error: unknown): InputError {
  const { code } = error as NodeJS.ErrnoException;
  if (code === 'ERR_BUFFER_TOO_LARGE') return new InputError(TOO_LARGE);
  return new InputError(
    `the gzip data is ${code === 'Z_BUF_ERROR' ? 'truncated' : `damaged: ${messageOf(error)}`}`,
  );
}

/** The bytes, with gzip undone if they have it. */
export function gunzipped(bytes: Uint8Array): Uint8Array {
  if (!startsWith(asBuffer(bytes), 0, GZIP)) return bytes;
  try {
    return zlib().gunzipSync(bytes, { maxOutputLength: MAX_INSTANCE_BYTES, chunkSize: 1 << 16 });
  } catch (error) {
    throw gzipFault(error);
  }
}

/** The source, with gzip undone if it has it. Output is made only as fast as it is taken. */
export async function* gunzipping(source: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let head: Buffer | undefined = NOTHING;
  let inflater: Inflater | undefined;
  try {
    for await (let piece of source) {
      if (head) {
        head = head.length === 0 ? asBuffer(piece) : Buffer.concat([head, piece]);
        if (head.length < GZIP.length) {
          head = Buffer.from(head);
          continue;
        }
        if (startsWith(head, 0, GZIP)) inflater = new Inflater();
        [piece, head] = [head, undefined];
      }
      if (inflater) yield* inflater.inflate(piece);
      else yield piece;
    }
    if (inflater) yield* inflater.inflate(undefined);
    if (head) yield head;
  } finally {
    inflater?.close();
  }
}

/** zlib's stream, driven by hand: iterating over it would drop the output that precedes an error. */
class Inflater {
  readonly #stream = zlib().createGunzip({ chunkSize: 1 << 16 });
  #error: unknown;
  #hasEnded = false;
  #wake = (): void => {};

  constructor() {
    this.#stream.on('readable', () => this.#wake());
    this.#stream.on('error', (error) => {
      this.#error = error;
    });
    this.#stream.on('close', () => {
      this.#hasEnded = true;
      this.#wake();
    });
  }

  /** The output for one more piece, or, given none, the last of it. */
  async *inflate(piece: Uint8Array | undefined): AsyncGenerator<Uint8Array> {
    let isTaken = false;
    if (piece === undefined) this.#stream.end();
    else {
      this.#stream.write(piece, (error) => {
        isTaken = !error;
        this.#wake();
      });
    }
    for (;;) {
      const output: Buffer | null = this.#stream.read();
      if (output) yield output;
      else if (this.#error) throw gzipFault(this.#error);
      else if (isTaken || this.#hasEnded) return;
      else await new Promise<void>((resolve) => (this.#wake = resolve));
    }
  }

  close(): void {
    this.#stream.destroy();
  }
}

/** Turns text that arrives in pieces into UTF-8 without a byte-order mark, its lines ended by newlines. */
export class TextNormalizer {
  /** The first bytes, until there are enough to show the encoding. */
  #head: Buffer | undefined = NOTHING;
  #utf16: TextDecoder | undefined;
  /** What ends a line, once a line has ended. */
  #lineEnd: typeof NEWLINE | typeof RETURN | undefined;
  /** Returns held back until the next byte shows whether a newline follows them. */
  #returns = NOTHING;

  push(piece: Buffer, isLast: boolean): Buffer {
    let bytes = piece;
    if (this.#head) {
      bytes = this.#head.length === 0 ? piece : Buffer.concat([this.#head, piece]);
      // "C~\n" is shorter than a mark, and must not be kept waiting.
      const isShortLine =
        bytes.length > 1 && bytes.at(-1) === NEWLINE && !bytes.includes(0) && bytes[0] < 128;
      if (bytes.length < MARK_LENGTH && !isLast && !isShortLine) {
        this.#head = Buffer.from(bytes);
        return NOTHING;
      }
      this.#head = undefined;
      bytes = this.#open(bytes);
    }
    if (this.#utf16) bytes = Buffer.from(this.#utf16.decode(bytes, { stream: !isLast }));
    return this.#withNewlines(bytes, isLast);
  }

  #open(bytes: Buffer): Buffer {
    if (startsWith(bytes, 0, '\xff\xfe\0\0') || startsWith(bytes, 0, '\0\0\xfe\xff')) {
      throw new InputError('the text is in UTF-32; save it as UTF-8');
    }
    const zeros = Array.from(bytes.subarray(0, MARK_LENGTH), (byte) => (byte === 0 ? '0' : 'x')).join('');
    if (startsWith(bytes, 0, '\xff\xfe') || zeros === 'x0x0') this.#utf16 = new TextDecoder('utf-16le');
    if (startsWith(bytes, 0, '\xfe\xff') || zeros === '0x0x') this.#utf16 = new TextDecoder('utf-16be');
    return startsWith(bytes, 0, '\xef\xbb\xbf') ? bytes.subarray(3) : bytes;
  }

  /** A return before a newline is white space to every reader. Returns alone must become newlines. */
  #withNewlines(piece: Buffer, isLast: boolean): Buffer {
    let bytes = piece;
    if (this.#lineEnd === undefined) {
      if (this.#returns.length > 0) bytes = Buffer.concat([this.#returns, piece]);
      this.#returns = NOTHING;
      const first = bytes.indexOf(RETURN);
      const newline = bytes.indexOf(NEWLINE);
      if (newline >= 0 && (first < 0 || newline <= first + 2)) this.#lineEnd = NEWLINE;
      else if (first >= 0 && (isLast || first < bytes.length - 2)) this.#lineEnd = RETURN;
      else if (first >= 0) {
        this.#returns = Buffer.from(bytes.subarray(first));
        return bytes.subarray(0, first);
      }
    }
    return this.#lineEnd === RETURN
      ? asBuffer(bytes.map((byte) => (byte === RETURN ? NEWLINE : byte)))
      : bytes;
  }
}
