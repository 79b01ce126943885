/**
 * Quick text for results. In a stream of small graphs `JSON.stringify` and `join` would cost as much as all the
 * rest, so the usual result, which is flat and short and all ASCII, is written here byte by byte. Many lines
 * then become one string at a time.
 */
import type { Label } from '@blue-branch/graph';
import type { Result } from '@blue-branch/search';

/** A whole number below this has at most three digits, which fit in one word with a separator. */
const SMALL = 1000;
const LONGEST_TEXT = 100;
const LONGEST_LINE = 1 << 14;
const MOST_HELD = 1 << 19;
/** What a writer gives in place of a length for a value that it cannot write. */
const UNUSUAL = -1;

const [QUOTE, COMMA, COLON, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN, CLOSE, NEWLINE] =
  Buffer.from('",:\\[]{}\n');

/** Room for what is held, the longest line, and one field more. */
const bytes = Buffer.alloc(MOST_HELD + 2 * LONGEST_LINE);
const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Each small number's digits as a little-endian word, and how many they are. */
const DIGITS = new Int32Array(SMALL);
const WIDTH = new Uint8Array(SMALL);
for (let number = 0; number < SMALL; number++) {
  const text = String(number);
  WIDTH[number] = text.length;
  for (let at = 0; at < text.length; at++) DIGITS[number] |= text.charCodeAt(at) << (8 * at);
}

/** The bytes that wait to be taken. */
let held = 0;

/** Holds what `JSON.stringify` gives, and a newline. Gives the text that cannot be held any longer, if any. */
export function holdJsonLine(result: Result): string {
  let length = held;
  bytes[length++] = OPEN;
  for (const key in result) {
    length = writeString(key, length);
    if (length !== UNUSUAL) {
      bytes[length] = COLON;
      length = writeValue(result[key as keyof Result], length + 1);
    }
    if (length === UNUSUAL || length > held + LONGEST_LINE) return `${takeHeld()}${JSON.stringify(result)}\n`;
    bytes[length++] = COMMA;
  }
  bytes[length - 1] = CLOSE;
  bytes[length++] = NEWLINE;
  held = length;
  return held < MOST_HELD ? '' : takeHeld();
}

export function takeHeld(): string {
  const text = bytes.toString('latin1', 0, held);
  held = 0;
  return text;
}

/** The labels with a space between them, if all are small numbers. */
export function joinSmall(labels: readonly Label[]): string | undefined {
  const length = writeSmall(labels, 0x20, held);
  return length === UNUSUAL ? undefined : bytes.toString('latin1', held, length - 1);
}

// Each writer takes the length of the line so far, and gives the new one.

function writeValue(value: unknown, length: number): number {
  if (typeof value === 'string') return writeString(value, length);
  if (typeof value === 'number' && value >>> 0 === value && value < SMALL) {
    words.setInt32(length, DIGITS[value], true);
    return length + WIDTH[value];
  }
  if (typeof value === 'boolean' || Number.isFinite(value)) return writePlain(String(value), length);
  if (!Array.isArray(value)) return UNUSUAL;
  bytes[length] = OPEN_LIST;
  const end = writeSmall(value, COMMA, length + 1);
  if (end !== UNUSUAL) bytes[end - 1] = CLOSE_LIST;
  return end;
}

function writeString(text: string, length: number): number {
  bytes[length] = QUOTE;
  const end = writePlain(text, length + 1);
  if (end === UNUSUAL) return UNUSUAL;
  bytes[end] = QUOTE;
  return end + 1;
}

function writePlain(text: string, length: number): number {
  if (text.length > LONGEST_TEXT) return UNUSUAL;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code < 0x20 || code > 0x7e || code === QUOTE || code === BACKSLASH) return UNUSUAL;
    bytes[length + at] = code;
  }
  return length + text.length;
}

/** Each number is followed by the separator. */
function writeSmall(numbers: readonly unknown[], separator: number, start: number): number {
  if (numbers.length === 0 || numbers.length > SMALL) return UNUSUAL;
  let length = start;
  for (let at = 0; at < numbers.length; at++) {
    const number = numbers[at];
    if (typeof number !== 'number' || number >>> 0 !== number || number >= SMALL) return UNUSUAL;
    const width = WIDTH[number];
    words.setInt32(length, DIGITS[number] | (separator << (8 * width)), true);
    length += width + 1;
  }
  return length;
}
