/** Brendan McKay's graph6 and sparse6: one graph a line, six bits a byte, each byte biased by 63. */

import { newInts } from '../../arrays.ts';
import { InputError } from '../../errors.ts';
import type { Graph } from '../../graph.ts';
import { Instance } from '../../instance.ts';
import { MAX_EDGES, MAX_INSTANCE_BYTES } from '../../limits.ts';
import { grouped } from '../../wording.ts';
import { checkEdgeCount, checkVertexCount, EdgeBuffer, graphOfEnds, isSimple } from '../parts/edge-buffer.ts';
import { PIECE_LENGTH } from '../parts/pieces.ts';
import {
  COLON,
  Fault,
  GREATER_THAN,
  type Line,
  SEMICOLON,
  skipBlankLines,
  startsWith,
  trimEnd,
  wordsOf,
} from '../parts/text.ts';

const BIAS = 63;
/** The highest byte. In a size it announces a longer form. */
const TILDE = 126;
const AMPERSAND = 38;
/** graph6 is searched for edges in blocks of this many bytes. */
const BLOCK = 32;
const HEADERS = ['>>graph6<<', '>>sparse6<<', '>>digraph6<<'];

/** The edge ends of every small graph pass through here. */
const shortEnds = new Int32Array(1 << 14);

export function isNautyByte(byte: number): boolean {
  return byte >= BIAS && byte <= TILDE;
}

/** Passes blank lines, comments and headers, which joined files have on any line. */
export function skipToNautyLine(bytes: Buffer, start: number): number {
  for (let at = start; ; ) {
    at = skipBlankLines(bytes, at);
    if (at === bytes.length || bytes[at] !== GREATER_THAN) return at;
    const header = HEADERS.find((text) => startsWith(bytes, at, text));
    if (header === undefined) return at;
    at += header.length;
  }
}

/** Whether a line has only the format's bytes and, for graph6, the right length if it is whole. */
export function looksLikeNauty({ bytes, start, end, isWhole }: Line): boolean {
  const body = bytes[start] === COLON ? start + 1 : start;
  if (body === end || firstStrayByte(bytes, body, Math.min(end, body + 1000)) >= 0) return false;
  if (body > start || !isWhole) return true;
  const data = sizeEnd(bytes, start, end);
  return data <= end && end - data === graph6Length(sizeAt(bytes, start, data));
}

export function readNauty(bytes: Buffer, start: number, lineEnd: number): Instance {
  const end = trimEnd(bytes, start, lineEnd);
  if (bytes[start] === AMPERSAND) throw new Fault('digraph6 is directed; convert it with underlyingg', start);
  if (bytes[start] === SEMICOLON) throw new Fault('incremental sparse6 is not read; use copyg -s', start);
  const size = bytes[start] === COLON ? start + 1 : start;
  const data = sizeEnd(bytes, size, end);
  refuseStrayBytes(bytes, start, Math.min(data, end));
  if (data > end) throw new Fault(`the ${formatAt(bytes, start)} line is truncated in its size`, start);
  const declared = sizeAt(bytes, size, data);
  checkVertexCount(declared, start);
  const read = size > start ? readSparse6 : readGraph6;
  return new Instance(read(bytes, start, data, end, declared | 0), 0);
}

function formatAt(bytes: Buffer, start: number): string {
  return bytes[start] === COLON ? 'sparse6' : 'graph6';
}

/** A size takes 1, 4 or 8 bytes. */
function sizeEnd(bytes: Buffer, start: number, end: number): number {
  if (start >= end || bytes[start] !== TILDE) return start + 1;
  return start + (start + 1 < end && bytes[start + 1] === TILDE ? 8 : 4);
}

function sizeAt(bytes: Buffer, start: number, end: number): number {
  let n = 0;
  for (let at = start + ((end - start) >> 2); at < end; at++) n = 64 * n + bytes[at] - BIAS;
  return n;
}

function graph6Length(n: number): number {
  return Math.ceil((n * (n - 1)) / 12);
}

/** The bits that sparse6 spends on a vertex. */
function vertexBits(n: number): number {
  return n <= 1 ? 0 : 32 - Math.clz32(n - 1);
}

function firstStrayByte(bytes: Buffer, start: number, end: number): number {
  for (let at = start; at < end; at++) if (!isNautyByte(bytes[at])) return at;
  return -1;
}

function refuseStrayBytes(bytes: Buffer, start: number, end: number): void {
  const at = firstStrayByte(bytes, bytes[start] === COLON ? start + 1 : start, end);
  if (at < 0) return;
  const shown = bytes[at] >= 32 && bytes[at] < BIAS ? ` ("${String.fromCharCode(bytes[at])}")` : '';
  const place = `byte ${bytes[at]}${shown} at column ${at - start + 1}`;
  throw new Fault(`${place} is outside ${formatAt(bytes, start)}, which uses bytes 63 to 126`, start);
}

/** Bit j(j-1)/2 + i says whether i < j are adjacent. Nearly every byte of a sparse graph is empty. */
function readGraph6(bytes: Buffer, start: number, data: number, end: number, n: number): Graph {
  if (end - data !== graph6Length(n)) {
    refuseStrayBytes(bytes, start, end);
    const fault = end - data < graph6Length(n) ? 'truncated' : 'too long';
    const lengths = `${grouped(data - start + graph6Length(n))} bytes, and it has ${grouped(end - start)}`;
    throw new Fault(`the graph6 line is ${fault}: ${grouped(n)} vertices take ${lengths}`, start);
  }
  let ends = shortEnds;
  let filled = 0;
  // The first bit of byte `mark` stands for the pair (low, high), where low may lie outside the column.
  let low = 0;
  let high = 1;
  const words = wordsOf(bytes);
  for (let block = data, mark = data; block < end; block += BLOCK) {
    if (filled + 12 * BLOCK > ends.length) {
      checkEdgeCount(filled / 2, start);
      const larger = new Int32Array(2 * ends.length);
      larger.set(ends);
      ends = larger;
    }
    for (let busy = busyBytes(words, block, end); busy !== 0; busy &= busy - 1) {
      const at = block + 31 - Math.clz32(busy & -busy);
      let bits = bytes[at] - BIAS;
      if (bits >>> 6 !== 0) refuseStrayBytes(bytes, start, end);
      low += 6 * (at - mark);
      mark = at;
      do {
        const bit = Math.clz32(bits) - 26;
        bits ^= 32 >> bit;
        while (low + bit >= high) low -= high++;
        ends[filled++] = low + bit;
        ends[filled++] = high;
      } while (bits !== 0);
    }
  }
  if (filled > 0 && high >= n) throw new Fault('the graph6 line has bits set in its padding', start);
  checkEdgeCount(filled / 2, start);
  return graphOfEnds(n, ends, filled >> 1);
}

/** A bit for each byte of the block that is not empty, found four bytes at a time and without a branch. */
function busyBytes(words: DataView, block: number, end: number): number {
  const length = Math.min(BLOCK, end - block);
  let busy = 0;
  let at = 0;
  for (; at + 4 <= length; at += 4) {
    const word = words.getInt32(block + at, true) ^ 0x3f3f3f3f;
    const topBits = (((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word) & 0x80808080;
    // The product gathers the four top bits into bits 24 to 27.
    busy |= (Math.imul(topBits >>> 7, 0x01020408) >>> 24) << at;
  }
  for (; at < length; at++) if (words.getUint8(block + at) !== BIAS) busy |= 1 << at;
  return busy;
}

/** Each item is a bit that advances the current vertex, then a vertex: a later one to jump to, or a neighbour. */
function readSparse6(bytes: Buffer, start: number, data: number, end: number, n: number): Graph {
  const width = vertexBits(n);
  const mask = (1 << width) - 1;
  const most = Math.min(Math.floor((6 * (end - data)) / (width + 1)), (n * (n + 1)) / 2 + 1, MAX_EDGES + 1);
  const ends = 2 * most <= shortEnds.length ? shortEnds : new Int32Array(2 * most);
  let filled = 0;
  let current = 0;
  let at = data;
  // The low `held` bits of `window` are read and not yet used: at most 26 + 5. `seen` ORs every byte.
  let window = 0;
  let held = 0;
  let seen = 0;
  while (filled < ends.length) {
    for (; held <= width && at < end; held += 6) {
      const bits = bytes[at++] - BIAS;
      seen |= bits;
      window = (window << 6) | bits;
    }
    if (held <= width) break;
    const item = window >> (held - width - 1);
    const vertex = item & mask;
    current += (item >> width) & 1;
    if (current >= n || vertex >= n) break;
    held -= width + 1;
    if (vertex > current) current = vertex;
    else {
      ends[filled++] = vertex;
      ends[filled++] = current;
    }
  }
  if (seen >>> 6 !== 0 || at < end) refuseStrayBytes(bytes, start, end);
  checkEdgeCount(filled / 2, start);
  const graph = graphOfEnds(n, ends, filled >> 1);
  if (!isSimple(graph)) {
    // The reader of edges explains the loop or the repeat.
    const edges = new EdgeBuffer(filled / 2);
    for (let end = 0; end < filled; end += 2) edges.add(ends[end], ends[end + 1], start);
    edges.toInstance(n, 0);
  }
  // Padding is all ones but perhaps its first bit. Some programs add a whole byte of it.
  const ones = held === 0 ? 0 : (1 << (held - 1)) - 1;
  while (at < end && bytes[at] === TILDE) at++;
  if (at < end || (window & ones) !== ones) {
    const fault = held > width ? `goes past its ${grouped(n)} vertices` : 'is truncated within an edge';
    throw new Fault(`the sparse6 line ${fault}`, start);
  }
  return graph;
}

function sizeText(n: number): string {
  const digits = (count: number): string =>
    String.fromCharCode(
      ...Array.from({ length: count }, (_, at) => BIAS + ((n >> (6 * (count - 1 - at))) & 63)),
    );
  if (n < 63) return digits(1);
  return n < 63 * 64 * 64 ? `~${digits(3)}` : `~~${digits(6)}`;
}

/** Every edge as (low, high), sorted by its high end and then its low end: the order of both formats. */
function endsByColumn({ n, offsets, neighbours }: Graph): Int32Array {
  const next = newInts(n + 1);
  for (let low = 0; low < n; low++) {
    for (let slot = offsets[low]; slot < offsets[low + 1]; slot++) {
      if (low < neighbours[slot]) next[neighbours[slot] + 1] += 2;
    }
  }
  for (let high = 0; high < n; high++) next[high + 1] += next[high];
  const ends = newInts(next[n]);
  for (let low = 0; low < n; low++) {
    for (let slot = offsets[low]; slot < offsets[low + 1]; slot++) {
      const high = neighbours[slot];
      if (high < low) continue;
      ends[next[high]++] = low;
      ends[next[high]++] = high;
    }
  }
  return ends;
}

export function* writeGraph6({ graph, n }: Instance): Generator<string> {
  const length = graph6Length(n);
  if (length > MAX_INSTANCE_BYTES) {
    throw new InputError(`graph6 would take ${grouped(length)} bytes for this graph; use sparse6`);
  }
  const ends = endsByColumn(graph);
  yield sizeText(n);
  for (let start = 0, at = 0; start < length; start += PIECE_LENGTH) {
    const piece = Buffer.allocUnsafe(Math.min(PIECE_LENGTH, length - start)).fill(BIAS);
    for (; at < ends.length; at += 2) {
      const position = (ends[at + 1] * (ends[at + 1] - 1)) / 2 + ends[at] - 6 * start;
      if (position >= 6 * piece.length) break;
      const bit = position | 0;
      piece[(bit / 6) | 0] += 32 >> (bit % 6);
    }
    yield piece.toString('latin1');
  }
  yield '\n';
}

export function* writeSparse6({ graph, n }: Instance): Generator<string> {
  const width = vertexBits(n);
  const ends = endsByColumn(graph);
  const line = Buffer.allocUnsafe(Math.ceil((ends.length * (width + 1)) / 6));
  let length = 0;
  let window = 0;
  let held = 0;
  const put = (bits: number, count: number): void => {
    window = (window << count) | bits;
    for (held += count; held >= 6; held -= 6) line[length++] = BIAS + ((window >> (held - 6)) & 63);
  };
  let current = 0;
  for (let at = 0; at < ends.length; at += 2) {
    const high = ends[at + 1];
    if (high > current + 1) put((1 << width) | high, width + 1);
    put((high === current + 1 ? 1 << width : 0) | ends[at], width + 1);
    current = high;
  }
  if (held > 0) {
    const padding = 6 - held;
    // Ones alone would read as a loop at the last vertex here, so the padding starts with a zero.
    const readsAsLoop = padding > width && current === n - 2 && n === 1 << width;
    put((1 << (readsAsLoop ? padding - 1 : padding)) - 1, padding);
  }
  yield `:${sizeText(n)}`;
  for (let start = 0; start < length; start += PIECE_LENGTH) {
    yield line.toString('latin1', start, Math.min(start + PIECE_LENGTH, length));
  }
  yield '\n';
}
