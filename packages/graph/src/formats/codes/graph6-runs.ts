/** A generator writes millions of short lines of one length. Finding their ends one by one would cost more than searching them. */
import { NEWLINE, RETURN } from '../parts/text.ts';

/** Four bytes are read as one word. Less their biases, graph6's bytes lack their two highest bits. */
const BIASES = 0x3f3f3f3f;
const STRAY_BITS = 0xc0c0c0c0 | 0;

/**
 * How many of the lines after the one from `start` to `end` have its length, its line end, and only graph6's bytes.
 * None that ends beyond `limit` is counted.
 */
export function linesAlike(bytes: DataView, start: number, end: number, limit: number): number {
  const stride = end + 1 - start;
  const hasReturn = bytes.getUint8(end - 1) === RETURN;
  const lastWord = end - start - (hasReturn ? 5 : 4);
  if (lastWord < 0) return 0;
  const stop = Math.min(limit + 1, bytes.byteLength) - stride;
  let lines = 0;
  for (let line = end + 1; line <= stop; line += stride, lines++) {
    let seen = bytes.getInt32(line + lastWord, true) - BIASES;
    for (let at = 0; at < lastWord; at += 4) seen |= bytes.getInt32(line + at, true) - BIASES;
    if ((seen & STRAY_BITS) !== 0 || bytes.getUint8(line + stride - 1) !== NEWLINE) break;
    if (hasReturn && bytes.getUint8(line + stride - 2) !== RETURN) break;
  }
  return lines;
}
