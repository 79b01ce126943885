/**
 * plantri's planar_code: n, then each vertex's neighbours, numbered from 1 and closed by a 0. Entries are
 * bytes, or, after a leading 0, 16-bit words.
 */
import type { Instance } from '../../instance.ts';
import { UNFINISHED } from '../format.ts';
import { EdgeBuffer } from '../parts/edge-buffer.ts';
import { Fault, startsWith } from '../parts/text.ts';

export const PLANAR_CODE_HEADER = '>>planar_code';
const HEADERS = ['<<', ' le<<', ' be<<'].map((tail) => PLANAR_CODE_HEADER + tail);

/** Passes headers, which joined files have before any graph. */
export function skipPlanarHeaders(bytes: Buffer, start: number): number {
  for (let at = start; ; ) {
    const header = HEADERS.find((text) => startsWith(bytes, at, text));
    if (header === undefined) return at;
    at += header.length;
  }
}

/** A 0 is the same in both byte orders, so only n needs the order to be known. */
export function planarCodeEnd(bytes: Buffer, start: number, isLast: boolean): number {
  const unfinished = isLast ? bytes.length : UNFINISHED;
  const isWide = bytes[start] === 0;
  if (isWide && start + 3 > bytes.length) return unfinished;
  const order = isWide ? byteOrder(bytes, start) : 'byte';
  if (order === undefined) return unfinished;
  const step = isWide ? 2 : 1;
  let at = isWide ? start + 1 : start;
  for (let open = entryAt(bytes, at, order); open > 0; ) {
    at += step;
    if (at + step > bytes.length) return unfinished;
    if (bytes[at] === 0 && bytes[at + step - 1] === 0) open--;
  }
  return at + step;
}

type Order = 'byte' | 'little' | 'big';

function entryAt(bytes: Buffer, at: number, order: Order): number {
  if (order === 'byte') return bytes[at];
  return order === 'little' ? bytes[at] | (bytes[at + 1] << 8) : (bytes[at] << 8) | bytes[at + 1];
}

/**
 * The order in which no entry exceeds n, or undefined if the bytes end before that shows. The plain header
 * leaves the order to the machine that wrote it. The smaller n is tried first, so that no later graph is read.
 */
function byteOrder(bytes: Buffer, start: number): Order | undefined {
  const isLittleSmaller = entryAt(bytes, start + 1, 'little') <= entryAt(bytes, start + 1, 'big');
  const [first, second]: Order[] = isLittleSmaller ? ['little', 'big'] : ['big', 'little'];
  const n = entryAt(bytes, start + 1, first);
  for (let at = start + 3, open = n; open > 0; at += 2) {
    if (at + 2 > bytes.length) return undefined;
    const entry = entryAt(bytes, at, first);
    if (entry > n) return second;
    if (entry === 0) open--;
  }
  return first;
}

export function readPlanarCode(bytes: Buffer, start: number, end: number): Instance {
  const isWide = bytes[start] === 0;
  const order = isWide ? end - start >= 3 && byteOrder(bytes, start) : 'byte';
  if (!order) throw new Fault('the planar_code graph is truncated', start);
  const step = isWide ? 2 : 1;
  const first = isWide ? start + 1 : start;
  const n = entryAt(bytes, first, order);
  const edges = new EdgeBuffer((end - start) / step);
  for (let vertex = 0, at = first + step; vertex < n; at += step) {
    if (at + step > end) throw new Fault(`the planar_code graph is truncated at vertex ${vertex + 1}`, start);
    const neighbour = entryAt(bytes, at, order);
    if (neighbour > n) throw new Fault(`vertex ${vertex + 1} lists ${neighbour}, outside 1 to ${n}`, start);
    if (neighbour === 0) vertex++;
    else edges.add(vertex, neighbour - 1, start);
  }
  const instance = edges.toInstance(n, 1);
  edges.requireBothDirections(instance);
  return instance;
}
