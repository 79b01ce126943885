/** Tells an input's format from its first lines. */
import { InputError } from '../errors.ts';
import { looksLikeDimacs } from './dimacs.ts';
import type { InputFormat } from './format.ts';
import { looksLikeLcf } from './lcf.ts';
import { isNautyByte, looksLikeNauty, skipToNautyLine } from './nauty.ts';
import { COLON, lineEnd, lineText, OPEN_BRACKET, trimEnd } from './text.ts';
import { looksLikeTsplib } from './tsplib.ts';

export const PLANAR_CODE_HEADER = '>>planar_code';

/** The format of one line in a stream that may mix LCF with graph6 and sparse6. */
export function formatOfLine(bytes: Buffer, start: number, usual: InputFormat): InputFormat {
  if (usual !== 'lcf') {
    return bytes[start] === OPEN_BRACKET && !isNautyByte(bytes[start + 1]) ? 'lcf' : usual;
  }
  if (bytes[start] === OPEN_BRACKET && !isNautyByte(bytes[start + 1])) return usual;
  return looksLikeNauty(bytes, start, trimEnd(bytes, start, lineEnd(bytes, start)), true) ? 'graph6' : usual;
}

export function recognise(bytes: Buffer, isLast: boolean): InputFormat | undefined {
  let seen = 0;
  for (let at = skipToNautyLine(bytes, 0); at < bytes.length && seen < 50; seen++) {
    const end = lineEnd(bytes, at);
    if (end === bytes.length && !isLast) return undefined;
    const line = lineText(bytes, at);
    if (looksLikeTsplib(line)) return 'hcp';
    if (looksLikeDimacs(line)) return 'dimacs';
    if (looksLikeLcf(line)) return 'lcf';
    if (looksLikeNauty(bytes, at, trimEnd(bytes, at, end), true))
      return bytes[at] === COLON ? 'sparse6' : 'graph6';
    at = skipToNautyLine(bytes, end);
  }
  if (seen < 50 && !isLast) return undefined;
  if (seen <= 1) return 'graph6';
  throw new InputError('the format is not recognised; name it with --input-format');
}
