/** The fast path of edge lists, TSPLIB and DIMACS, nearly all of whose rows are two plain numbers. */
import type { EdgeBuffer } from './edge-buffer.ts';
import { CODE_DIGITS } from './labels.ts';
import { COMMA, NEWLINE, RETURN, SEMICOLON, SPACE, TAB, ZERO } from './text.ts';

export interface PairRows {
  /** The byte that starts each row, or 0. */
  letter: number;
  /** The range of the numbers. `lowest` is stored as 0. */
  lowest: number;
  highest: number;
}

/**
 * Reads such rows for as long as they last, and returns the start of the first other row. That one is left
 * to the format's own reader, so nothing is refused here.
 */
export function readNumberPairs(bytes: Buffer, start: number, edges: EdgeBuffer, rows: PairRows): number {
  const { letter, lowest, highest } = rows;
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
