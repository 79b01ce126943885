/** The fast path of edge lists, TSPLIB and DIMACS, nearly all of whose rows are two plain numbers. */
import type { EdgeBuffer } from './edge-buffer.ts';
import { CODE_DIGITS } from './labels.ts';
import { COMMA, NEWLINE, RETURN, SEMICOLON, SPACE, TAB, ZERO } from './text.ts';

/**
 * Reads such rows for as long as they last, and returns the start of the first other row. That one is left
 * to the format's own reader, so nothing is refused here. Given n, the numbers lie in 1 to n and are stored less 1.
 * `letter` is the byte that starts each row, if any.
 */
export function readNumberPairs(bytes: Buffer, start: number, edges: EdgeBuffer, n = 0, letter = 0): number {
  const [lowest, highest] = n > 0 ? [1, n] : [0, 10 ** CODE_DIGITS];
  // A read past the end gives undefined, which stops every loop below.
  let row = start;
  while (row < bytes.length) {
    let at = row;
    if (letter !== 0 && (bytes[at++] !== letter || bytes[at] !== SPACE)) break;
    while (bytes[at] === SPACE) at++;
    const first = at;
    let source = 0;
    let digit = bytes[at] - ZERO;
    for (; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO) source = (10 * source + digit) | 0;
    if (!isPlain(bytes, first, at) || source < lowest || source > highest) break;
    const separator = bytes[at++];
    if (separator !== SPACE && separator !== COMMA && separator !== TAB && separator !== SEMICOLON) break;
    while (bytes[at] === SPACE) at++;
    const second = at;
    let target = 0;
    digit = bytes[at] - ZERO;
    for (; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO) target = (10 * target + digit) | 0;
    if (!isPlain(bytes, second, at) || target < lowest || target > highest) break;
    while (bytes[at] === RETURN || bytes[at] === SPACE) at++;
    if (bytes[at] !== NEWLINE) break;
    edges.add(source - lowest, target - lowest, row);
    row = at + 1;
  }
  return row;
}

function isPlain(bytes: Buffer, start: number, end: number): boolean {
  return end > start && end - start <= CODE_DIGITS && (bytes[start] !== ZERO || end === start + 1);
}
