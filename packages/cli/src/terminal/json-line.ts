/** Quick text for cycles. In a stream of small graphs, `JSON.stringify` and `join` would cost more than the search. */
import type { Label } from '@blue-branch/graph';
import type { Result } from '@blue-branch/search';

/** A whole number below this has at most three digits, which fit in one word with a separator. */
const SMALL = 1000;

const bytes = Buffer.alloc(4 * SMALL);
const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Each small number's digits as a little-endian word, and how many they are. */
const DIGITS = new Int32Array(SMALL);
const WIDTH = new Uint8Array(SMALL);
for (let number = 0; number < SMALL; number++) {
  const text = String(number);
  WIDTH[number] = text.length;
  for (let at = 0; at < text.length; at++) DIGITS[number] |= text.charCodeAt(at) << (8 * at);
}

/** The labels with a separator between them, if all are small numbers. */
export function joinSmall(labels: readonly Label[], separator: ',' | ' '): string | undefined {
  if (labels.length > SMALL) return undefined;
  const code = separator.charCodeAt(0);
  let length = 0;
  for (let at = 0; at < labels.length; at++) {
    const label = labels[at];
    if (typeof label !== 'number' || label >>> 0 !== label || label >= SMALL) return undefined;
    words.setInt32(length, DIGITS[label] | (code << (8 * WIDTH[label])), true);
    length += WIDTH[label] + 1;
  }
  return bytes.toString('latin1', 0, length - 1);
}

/** The result as a line of JSON, with its cycles last. */
export function jsonLine(result: Result): string {
  const { firstCycle, cycle } = result;
  const first = firstCycle && joinSmall(firstCycle, ',');
  const second = cycle && joinSmall(cycle, ',');
  if (!second || (firstCycle && !first)) return `${JSON.stringify(result)}\n`;
  const head = JSON.stringify({ ...result, firstCycle: undefined, cycle: undefined }).slice(0, -1);
  return `${head}${first ? `,"firstCycle":[${first}]` : ''},"cycle":[${second}]}\n`;
}
