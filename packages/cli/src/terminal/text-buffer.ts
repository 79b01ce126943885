/**
 * Quick text for results. In a stream of small graphs `JSON.stringify`, `join` and the strings that they make would
 * cost more than all the rest, so lines are gathered here as bytes, and the usual result, which is flat and short
 * and all ASCII, is written straight into them.
 */
import type { Rendered } from '@blue-branch/engine';
import type { Result } from '@blue-branch/search';

/** A whole number below this has at most three digits, which fit in one word with a separator. */
const SMALL = 1000;
const LONGEST_TEXT = 100;
const LONGEST_LIST = 1000;
const LONGEST_LINE = 1 << 14;
const MOST_FIELDS = 64;
const MOST_HELD = 1 << 20;
/** From this size on, what is held is handed over as bytes. */
const LEAST_BULK = 1 << 15;
/** What a writer gives in place of a length for a value that it cannot write. */
const UNUSUAL = -1;

const [QUOTE, COMMA, COLON, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN, CLOSE, NEWLINE, POINT, ZERO] =
  Buffer.from('",:\\[]{}\n.0');

/** Room for what is held, and for one line of characters that take three bytes each. */
const bytes = Buffer.allocUnsafeSlow(MOST_HELD + 3 * LONGEST_LINE);
const words = new DataView(bytes.buffer);
let held = 0;

/** Each small number as three digits in a little-endian word. */
const PADDED = new Int32Array(SMALL).map(
  (_, number) => 0x303030 + ((number / 100) | 0) + (((number / 10) % 10) << 8) + ((number % 10) << 16),
);
/** The same without leading zeros. The top byte says how many digits are left. */
const DIGITS = PADDED.map((word, number) => {
  const zeros = Number(number < 10) + Number(number < 100);
  return (word >> (8 * zeros)) | ((3 - zeros) << 24);
});

/** The fields of the last line that is held, and where each stands. Most come again unchanged, and are copied. */
const lastFields = Array.from({ length: MOST_FIELDS }, () => ({
  key: '',
  value: {} as unknown,
  start: 0,
  end: 0,
}));
/** How many of them that line has. */
let lastCount = 0;

/** Appends text to `rendered`, though perhaps only at the next `release`. */
export function holdText(rendered: Rendered, text: string): void {
  if (text.length <= LONGEST_LINE) held += bytes.write(text, held);
  if (text.length > LONGEST_LINE) rendered.text += takeText() + text;
  else if (held >= MOST_HELD) rendered.text += takeText();
}

/** The same for what `JSON.stringify` gives, and a newline. */
export function holdJsonLine(rendered: Rendered, result: Result): void {
  let length = held;
  let position = 0;
  bytes[length++] = OPEN;
  for (const key in result) {
    const value = result[key as keyof Result];
    const field = lastFields[position++];
    const isRepeated =
      position <= lastCount && field.key === key && field.value === value && typeof value !== 'object';
    const end = isRepeated ? writeCopy(field.start, field.end, length) : writeField(key, value, length);
    if (end === UNUSUAL || end > held + LONGEST_LINE || position === MOST_FIELDS) {
      lastCount = 0;
      holdText(rendered, `${jsonOf(result)}\n`);
      return;
    }
    field.key = key;
    field.value = value;
    field.start = length;
    field.end = end;
    bytes[end] = COMMA;
    length = end + 1;
  }
  bytes[length - 1] = CLOSE;
  bytes[length++] = NEWLINE;
  held = length;
  lastCount = position;
  if (held >= MOST_HELD) rendered.text += takeText();
}

/** Gives `rendered` all that is still held for it. */
export function release(rendered: Rendered): void {
  if (held >= LEAST_BULK) {
    // Shared memory passes to the main thread without a copy.
    rendered.bulk = new Uint8Array(new SharedArrayBuffer(held));
    bytes.copy(rendered.bulk, 0, 0, held);
    held = 0;
  }
  rendered.text += takeText();
}

function takeText(): string {
  const text = bytes.toString('utf8', 0, held);
  held = lastCount = 0;
  return text;
}

/** The values with the separator between them, if there are some and all are whole numbers from 0 to 2^31 - 1. */
export function joinWhole(values: readonly unknown[], separator: ' ' | ','): string | undefined {
  let text: string | undefined;
  for (let from = 0; from < values.length; from += LONGEST_LIST) {
    const to = Math.min(from + LONGEST_LIST, values.length);
    const length = writeList(values, from, to, separator.charCodeAt(0), held);
    if (length === UNUSUAL) return undefined;
    text = (text ?? '') + bytes.toString('latin1', held, to < values.length ? length : length - 1);
  }
  return text;
}

/** A result that is long or unusual, field by field. Most of it is often one list of vertices. */
function jsonOf(result: Result): string {
  let text = '';
  for (const [key, value] of Object.entries(result)) {
    const list = Array.isArray(value) ? joinWhole(value, ',') : undefined;
    const json: string | undefined = list ? `[${list}]` : JSON.stringify(value);
    if (json !== undefined) text += `${text && ','}${JSON.stringify(key)}:${json}`;
  }
  return `{${text}}`;
}

// Each writer takes the length of the text so far, and gives the new one. It may scribble on the three bytes after that.

function writeCopy(start: number, end: number, length: number): number {
  const view = words;
  for (let at = start; at < end; at += 4) view.setInt32(length + at - start, view.getInt32(at, true), true);
  return length + end - start;
}

function writeField(key: string, value: unknown, start: number): number {
  let length = writeString(key, start);
  if (length === UNUSUAL) return UNUSUAL;
  bytes[length++] = COLON;
  if (typeof value === 'string') return writeString(value, length);
  if (typeof value === 'number') return writeNumber(value, length);
  if (typeof value === 'boolean') return writePlain(String(value), length);
  if (!Array.isArray(value) || value.length === 0 || value.length > LONGEST_LIST) return UNUSUAL;
  bytes[length] = OPEN_LIST;
  const end = writeList(value, 0, value.length, COMMA, length + 1);
  if (end !== UNUSUAL) bytes[end - 1] = CLOSE_LIST;
  return end;
}

/** Whole numbers and thousandths, such as an index or a time, need no string. */
function writeNumber(value: number, start: number): number {
  const thousandths = Math.round(1000 * value);
  if (!(value >= 0 && value < 2 ** 31 && thousandths / 1000 === value))
    return Number.isFinite(value) ? writePlain(String(value), start) : UNUSUAL;
  const whole = value | 0;
  let length = writeWhole(whole, start);
  let fraction = (thousandths - 1000 * whole) | 0;
  if (fraction > 0) bytes[length++] = POINT;
  for (; fraction > 0; fraction = 10 * (fraction % 100)) bytes[length++] = ZERO + ((fraction / 100) | 0);
  return length;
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

function writeWhole(number: number, start: number): number {
  const thousands = (number / SMALL) | 0;
  if (thousands === 0) {
    words.setInt32(start, DIGITS[number], true);
    return start + (DIGITS[number] >> 24);
  }
  const length = writeWhole(thousands, start);
  words.setInt32(length, PADDED[number - SMALL * thousands], true);
  return length + 3;
}

/** Each number is followed by the separator. */
function writeList(
  numbers: readonly unknown[],
  from: number,
  to: number,
  separator: number,
  start: number,
): number {
  const view = words;
  const table = DIGITS;
  let length = start;
  for (let at = from; at < to; at++) {
    const number = numbers[at];
    if (typeof number !== 'number' || (number & 0x7fffffff) !== number) return UNUSUAL;
    if (number < SMALL) {
      const digits = table[number];
      const width = digits >> 24;
      view.setInt32(length, (digits & 0xffffff) | (separator << (8 * width)), true);
      length = (length + width + 1) | 0;
    } else {
      length = writeWhole(number, length);
      bytes[length++] = separator;
    }
  }
  return length;
}
